package tspio

import (
	"slices"
	"strings"
	"unicode"
)

// A role is what a column of a table of points holds.
type role int

// Where a header fits several roles equally, the earliest wins: "X (lon)" is a longitude.
const (
	latRole role = iota
	lonRole
	xRole
	yRole
	zRole
	idRole
	nameRole
	roleCount
)

var roleNames = []string{"lat", "lon", "x", "y", "z", "id", "name"}

func (r role) String() string { return roleNames[r] }

// roleWords has the headers of each role, the more telling first.
var roleWords = [roleCount][]string{
	latRole: strings.Fields("lat latitude lats latitudes latitud breite breitengrad breedtegraad широта 纬度 緯度 北纬 위도"),
	lonRole: strings.Fields("lon longitude lng long lons lngs longs longitudes longitud " +
		"länge laenge längengrad laengengrad lengtegraad долгота 经度 經度 経度 东经 경도"),
	xRole:  strings.Fields("x xs xcoord xcoordinate xkoordinate xpos coordx posx px easting east rechtswert ostwert abscisse 横坐标 橫坐標"),
	yRole:  strings.Fields("y ys ycoord ycoordinate ykoordinate ypos coordy posy py northing north hochwert nordwert ordonnée 纵坐标 縱坐標"),
	zRole:  strings.Fields("z zs zcoord zcoordinate zkoordinate zpos coordz posz pz"),
	idRole: strings.Fields("id ids node no nr num number nummer index idx # № 编号 編號 序号 序號 节点"),
	nameRole: strings.Fields("name names label labels city cities town place location stop site title point " +
		"ort stadt nom ville nombre ciudad nome название город 名称 名稱 名字 城市 地点 地名 站点"),
}

// words splits a header into lower-case words, at changes of case or script too.
func words(header string) []string {
	var all []string
	var word []rune
	last := ' '
	for _, r := range plain(header) + " " {
		isLetter := unicode.IsLetter(r)
		if len(word) > 0 && (!isLetter || unicode.IsLower(last) && unicode.IsUpper(r) || isIdeograph(last) != isIdeograph(r)) {
			all, word = append(all, string(word)), word[:0]
		}
		if isLetter {
			word = append(word, unicode.ToLower(r))
		}
		last = r
	}
	return all
}

func isIdeograph(r rune) bool { return unicode.Is(unicode.Han, r) }

// exactFit is the least fit of a header that is a role's word and nothing else.
const exactFit = 200

// roleOf returns the role of a header, and how well it fits, or 0 if none does.
func roleOf(header string) (best role, fit int) {
	const longest = 200
	if len(header) > longest {
		return 0, 0
	}
	// A unit does not make a header less exact.
	bare, _, _ := strings.Cut(strings.ReplaceAll(plain(header), "[", "("), "(")
	exact, parts := strings.Join(words(bare), ""), words(header)
	if exact == "" || strings.ContainsAny(bare, "0123456789") {
		exact = strings.ToLower(header)
	}
	for r, known := range roleWords {
		for rank, word := range known {
			// Only labels are ranked: two columns for one axis are an ambiguity.
			if role(r) < idRole {
				rank = 0
			}
			inPart := slices.ContainsFunc(parts, func(part string) bool {
				// Chinese has no spaces between its words.
				return part == word || isIdeograph([]rune(word)[0]) && strings.Contains(part, word)
			})
			switch {
			case exact == word && (role(r) >= idRole || best > lonRole || fit == 0):
				return role(r), exactFit + len(known) - rank
			case inPart && fit == 0:
				best, fit = role(r), exactFit/2-rank
			}
		}
	}
	return best, fit
}

// A casting says which columns of a header fit each role best.
type casting [roleCount][]int

func cast(header []string) casting {
	var c casting
	var best [roleCount]int
	for column, cell := range header {
		r, fit := roleOf(cell)
		switch {
		case fit == 0 || fit < best[r]:
		case fit > best[r]:
			c[r], best[r] = []int{column}, fit
		default:
			c[r] = append(c[r], column)
		}
	}
	return c
}

func (c casting) has(roles ...role) bool {
	return !slices.ContainsFunc(roles, func(r role) bool { return c[r] == nil })
}

// locates reports whether the header names a pair of coordinates.
func (c casting) locates() bool { return c.has(xRole, yRole) || c.has(latRole, lonRole) }

// isGeneric reports whether a header is one that a program makes up, such as V1.
func isGeneric(header string) bool {
	word := strings.Join(words(header), "")
	return len(word) <= 1 || slices.Contains([]string{"var", "col", "column", "field", "dim", "unnamed", "spalte", "列"}, word)
}

// isEdgeList reports whether a header is that of a list of distances between pairs.
func isEdgeList(header []string) bool {
	all := words(strings.Join(header, " "))
	for _, pair := range [][2]string{{"from", "to"}, {"source", "target"}, {"origin", "destination"}, {"von", "nach"}, {"起点", "终点"}} {
		if slices.Contains(all, pair[0]) && slices.Contains(all, pair[1]) && len(header) >= 3 {
			return true
		}
	}
	return false
}
