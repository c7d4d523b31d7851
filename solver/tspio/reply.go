package tspio

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"luciola/solver/tsp"
)

var (
	// replyMark matches the keys of services that write an object for each leg.
	replyMark = regexp.MustCompile(`"((origin|destination)(_addresses|_?[iI]ndex)|sources_to_targets|routeSummary|` +
		`numOrigins|allToAll|elements"\s*:\s*\[\s*\{\s*"(distance|duration|status))"\s*:`)
	measureWords = wordSet("distance distances duration durations time times length weights")
	// serviceWords are what services put beside plain matrices of their measures.
	serviceWords = wordSet("sources destinations targets metadata info hints")
)

// isReply reports whether a value is what a routing service answers when asked for a distance matrix. The tables
// are the keys of its members that hold arrays or objects.
func isReply(n node, tables []string) bool {
	isKnown := func(key string) bool { return measureWords.occursIn(key) || serviceWords[key] }
	return replyMark.MatchString(n.Text[:min(len(n.Text), 1<<16)]) || len(tables) > 1 && all(tables, isKnown)
}

// A leg is a value of a reply that lies between an origin and a destination.
type leg struct {
	from, to int
	// measure is the nearest key above the value that names one, or is empty.
	measure string
	value   node
}

// visitLegs finds the legs in any service's reply. Their ends are the indices that they state, or else their
// positions in the two innermost arrays, or in one that lists a matrix of some width row by row.
func visitLegs(n node, measure string, at []int, width int, visit func(leg)) {
	if !n.IsContainer() {
		if last := len(at) - 1; last > 0 {
			visit(leg{at[last-1], at[last], measure, n})
		} else if last == 0 && width > 0 {
			visit(leg{at[0] / width, at[0] % width, measure, n})
		}
		return
	}
	stated := [2]int{}
	for key, child := range n.Children() {
		number, _ := strconv.Atoi(child.Text)
		switch strings.ToLower(strings.ReplaceAll(key, "_", "")) {
		case "originindex":
			stated[0], at = number, stated[:]
		case "destinationindex":
			stated[1], at = number, stated[:]
		case "numdestinations":
			width = number
		}
	}
	k := 0
	for key, child := range n.Children() {
		switch {
		case n.IsArray():
			visitLegs(child, measure, append(slices.Clip(at), k), width, visit)
		case measureWords.occursIn(key) || key == "errorCodes":
			visitLegs(child, key, at, width, visit)
		default:
			visitLegs(child, measure, at, width, visit)
		}
		k++
	}
}

// number reads a leg's value, which may be seconds as in "160s".
func (l leg) number() (float64, bool) {
	d, err := strconv.ParseFloat(strings.TrimSuffix(l.value.Cell(), "s"), 64)
	return d, err == nil && l.measure != "" && min(l.from, l.to) >= 0
}

func (s *source) readReply(root node) (in *tsp.Instance, hasLegs bool) {
	var measures []string
	var origins, destinations, values int
	visitLegs(root, "", nil, 0, func(l leg) {
		origins, destinations, values = max(origins, l.from+1), max(destinations, l.to+1), values+1
		if _, ok := l.number(); ok && !slices.Contains(measures, l.measure) && len(measures) < MaxColumns {
			measures = append(measures, l.measure)
		}
	})
	n, labels := origins, root.Member("origin_addresses").Cells()
	switch {
	case measures == nil:
		return nil, false
	case n != destinations || !slices.Equal(labels, root.Member("destination_addresses").Cells()):
		s.failf(whole, "the %d origins of this reply are not its %d destinations; %s",
			n, destinations, samePlaces)
	case n > tsp.MaxMatrixCities || values < n*(n-1)/2 || slices.Contains(measures, "errorCodes"):
		s.failf(whole, "this reply lacks many pairs of its %d places, or has errors", n)
	}
	chosen := measures[s.pickMeasure("reply of a routing service", measures)]
	rows, loops := unknownDistances(n), make([]float64, n)
	visitLegs(root, "", nil, 0, func(l leg) {
		switch d, ok := l.number(); {
		case min(l.from, l.to) < 0:
		case ok && l.measure == chosen && l.from == l.to:
			loops[l.from] = d
		case ok && l.measure == chosen && d >= 0:
			rows[l.from][l.to] = d
		case math.IsNaN(rows[l.from][l.to]):
			// The service has answered for the pair, perhaps that it found no route.
			rows[l.from][l.to] = math.Inf(1)
		}
	})
	for i, loop := range loops {
		if slices.ContainsFunc(rows[i], func(d float64) bool { return d > 0 && d < loop }) {
			s.failf(whole, "origin %d is far from destination %d; %s", i+1, i+1, samePlaces)
		}
		if j := slices.Index(rows[i], math.Inf(1)); j >= 0 {
			s.warnf(whole, "there is no %s from place %d to place %d, so there is no road", chosen, i+1, j+1)
		}
	}
	if len(labels) != n {
		labels = make([]string, n)
		for i := range labels {
			labels[i] = strconv.Itoa(i + 1)
		}
	}
	s.corrected("the reply of a routing service is read as a matrix of one of its measures")
	s.found = quote(chosen) + " in the reply of a routing service"
	return s.fromPairs(rows, labels), true
}

const samePlaces = "ask the service for the same places as both, in the same order"
