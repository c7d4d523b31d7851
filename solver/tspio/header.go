package tspio

import (
	"slices"
	"strings"
	"unicode"

	"luciola/solver/tspio/internal/numeral"
)

// A role is what a column of a table of points holds.
type role int

// Where a header fits several roles equally, the earliest wins: "X (lon)" is a longitude.
const (
	latRole      = role(numeral.Latitude)
	lonRole      = role(numeral.Longitude)
	xRole   role = iota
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
	xRole: strings.Fields("x xs xcoord xcoordinate xkoordinate xpos coordx posx px " +
		"easting east rechtswert ostwert abscisse 横坐标 橫坐標"),
	yRole: strings.Fields("y ys ycoord ycoordinate ykoordinate ypos coordy posy py " +
		"northing north hochwert nordwert ordonnée 纵坐标 縱坐標"),
	zRole:  strings.Fields("z zs zcoord zcoordinate zkoordinate zpos coordz posz pz"),
	idRole: strings.Fields("id ids node no nr num number nummer index idx # № 编号 編號 序号 序號 节点"),
	nameRole: strings.Fields("name names label labels city cities town place location stop site title point " +
		"ort stadt nom ville nombre ciudad nome название город 名称 名稱 名字 城市 地点 地名 站点"),
}

// words splits a header into lower-case words, at changes of case or script too.
func words(header string) []string {
	var found []string
	var word []rune
	last := ' '
	for _, r := range numeral.Plain(header) + " " {
		isLetter := unicode.IsLetter(r)
		changes := unicode.IsLower(last) && unicode.IsUpper(r) || isIdeograph(last) != isIdeograph(r)
		if len(word) > 0 && (!isLetter || changes) {
			found, word = append(found, string(word)), word[:0]
		}
		if isLetter {
			word = append(word, unicode.ToLower(r))
		}
		last = r
	}
	return found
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
	bare, _, _ := strings.Cut(strings.ReplaceAll(numeral.Plain(header), "[", "("), "(")
	exact, parts := strings.Join(words(bare), ""), words(header)
	if exact == "" || numeral.HasDigit(bare) {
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
	if strings.Contains(strings.ToUpper(strings.Join(header, " ")), " T U V W X Y") {
		// These are the names of cities, which run through the alphabet.
		return c
	}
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
	return all(roles, func(r role) bool { return c[r] != nil })
}

// locates reports whether the header names a pair of coordinates.
func (c casting) locates() bool { return c.has(xRole, yRole) || c.has(latRole, lonRole) }

func isAxis(header string) bool {
	r, fit := roleOf(header)
	return fit > 0 && r < idRole
}

func isLabel(header string) bool {
	r, fit := roleOf(header)
	return fit > 0 && r >= idRole
}

var genericWords = wordSet("var col column field dim unnamed spalte 列")

// isGeneric reports whether a header is one that a program makes up, such as V1.
func isGeneric(header string) bool {
	word := strings.Join(words(header), "")
	return len(word) <= 1 || genericWords[word]
}

// A vocabulary is a set of words in lower case.
type vocabulary map[string]bool

func wordSet(list string) vocabulary {
	set := vocabulary{}
	for word := range strings.FieldsSeq(list) {
		set[word] = true
	}
	return set
}

func (v vocabulary) has(word string) bool        { return v[strings.ToLower(word)] }
func (v vocabulary) occursIn(header string) bool { return slices.ContainsFunc(words(header), v.has) }
