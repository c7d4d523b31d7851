package needs

import "strings"

// WithoutTables empties the statements by which captured Starlark fills a list or a dict with
// nothing but numbers. They have no bearing on a version, and reading a million would take seconds.
func WithoutTables(text string) string {
	var kept strings.Builder
	for line := range strings.Lines(text) {
		call, numbers, _ := strings.Cut(line, "(")
		fills := strings.HasSuffix(call, ".extend") || strings.HasSuffix(call, ".update")
		if fills && line[0] != ' ' && strings.TrimLeft(numbers, "0123456789.e+-,: ()[]{}") == "\n" {
			line = call + "()\n"
		}
		kept.WriteString(line)
	}
	return kept.String()
}
