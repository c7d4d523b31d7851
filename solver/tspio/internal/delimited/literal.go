package delimited

import (
	"regexp"
	"strings"
)

var (
	literalStart = regexp.MustCompile(`^\s*(?:\w[\w. \[\]]*=\s*)?(?:np\.|numpy\.)?(?:array)?([\[({])`)
	// As in x = [1 2 3] and y = [4 5 6], where the names label the rows.
	assignment = regexp.MustCompile(`(?m)^ *(\w+) *= *(?:np\.array)?([\[({])`)
	// As in {0, 5, 6}, // depot
	remarkAfterRow = regexp.MustCompile(`([\]}][,;]?)[ \t]*//.*`)
	// As in (1,5; 2,5), where the commas do not part values.
	semicolonInParentheses = regexp.MustCompile(`\([^()\[\]]*;`)
)

// Literal rewrites an array as Python, NumPy, MATLAB or C would show it, such
// as [(0, 1), (2, 3)] or [0 1; 2 3], as rows of cells between spaces.
func Literal(text string, maxDepth int) (string, bool) {
	if strings.Contains(text, "//") {
		text = remarkAfterRow.ReplaceAllString(text, "$1")
	}
	start := literalStart.FindStringSubmatchIndex(text[:min(len(text), 1024)])
	end := strings.TrimRight(text, " \t\n;,")
	if start == nil || !strings.ContainsAny(end[len(end)-1:], "])}") || strings.HasPrefix(text[start[2]:], `{"`) ||
		strings.Contains(text, "{") && strings.Contains(text, ":") ||
		strings.Contains(text, "(") && semicolonInParentheses.MatchString(text) {
		return "", false
	}
	rows := []byte(strings.Repeat("\n", strings.Count(text[:start[2]], "\n")) + text[start[2]:])
	if strings.Count(text, "=") > 1 && len(assignment.FindAllString(text, 2)) == 2 {
		rows = []byte(assignment.ReplaceAllString(text, "$1 $2"))
	}
	var depth int
	var quote byte
	for k, b := range rows {
		switch {
		case b == quote || b == '\n':
			quote = 0
		case quote != 0:
		case b == '"' || b == '\'':
			quote = b
		case b == '[' || b == '(' || b == '{':
			depth++
			rows[k] = ' '
		case b == ']' || b == ')' || b == '}':
			depth--
			rows[k] = RowBreak
		case b == ';':
			rows[k] = RowBreak
		case b == ',':
			rows[k] = ' '
		}
		if depth > maxDepth {
			break
		}
	}
	return string(rows), depth == 0
}
