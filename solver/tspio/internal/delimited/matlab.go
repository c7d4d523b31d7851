package delimited

import (
	"regexp"
	"strings"

	"luciola/solver/tspio/internal/numeral"
)

var (
	// factorLine and blockLine match the likes of "1.0e+03 *" or "10^3 ×", and "Columns 1 through 7".
	factorLine = regexp.MustCompile(`(?mi)^(?:\w+ *=)?[ \t]*(?:1\.?0*e([-+]?\d+)|10\^?(-?\d+))[ \t]*[*×][ \t,;]*$`)
	blockLine  = regexp.MustCompile(`(?m)^[ \t]*Columns? \d+( (through|and) \d+)?:?[ \t]*$`)
	magnitude  = regexp.MustCompile(`[\d.]+`)
)

// IsDisplay reports whether a text is a matrix as MATLAB and Octave show it: under a common factor, or in blocks of
// columns.
func IsDisplay(text string) bool {
	start := text[:min(len(text), 1024)]
	return factorLine.MatchString(start) || blockLine.MatchString(start)
}

// UndoDisplay rewrites such a text as plain rows, or returns the number of a line that is none. The factor becomes
// each number's exponent, so that nothing is rounded twice.
func UndoDisplay(text string) (plain string, badLine int) {
	lines, exponent := strings.Split(text, "\n"), ""
	// The first block has its rows at the lines in rows, and those of later blocks are added to them.
	var rows []int
	blocks, next := 0, 0
	for k, line := range lines {
		factor, values := factorLine.FindStringSubmatch(line), strings.Fields(line)
		lines[k] = ""
		switch isRow := numeral.Count(values)+strings.Count(line, "NaN") == len(values); {
		case factor != nil && rows == nil:
			exponent = "e" + factor[1] + factor[2]
		case blockLine.MatchString(line):
			blocks, next = blocks+1, 0
		case len(values) == 0 || values[0] == ">>":
		case !isRow && blocks == 0 && exponent == "":
			// A title stays, so that its numbers are reported.
			lines[k] = line
		case !isRow || blocks > 1 && next == len(rows):
			return "", k + 1
		case blocks > 1:
			lines[rows[next]] += " " + magnitude.ReplaceAllString(line, "${0}"+exponent)
			next++
		default:
			lines[k], rows = magnitude.ReplaceAllString(line, "${0}"+exponent), append(rows, k)
		}
	}
	return strings.Join(lines, "\n"), 0
}
