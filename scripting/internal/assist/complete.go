package assist

import (
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/dialect"
	"luciola/scripting/internal/lang"
)

var keywords = strings.Fields("and assert break continue def elif else for from if import in is lambda load not or pass return while")

// Complete returns the ways to finish the word before the cursor, and where that word starts.
func (a *Assistant) Complete(source string, cursor int) (matches []string, start int) {
	candidates, start := a.read(source).candidates(source[:cursor])
	seen := map[string]bool{}
	for _, candidate := range candidates {
		if strings.HasPrefix(candidate, source[start:cursor]) && !seen[candidate] {
			seen[candidate] = true
			matches = append(matches, candidate)
		}
	}
	return matches, start
}

// candidates returns what may stand at the end of source, which is the cell up to the cursor.
func (c *cell) candidates(source string) (candidates []string, start int) {
	at := contextAtEnd(source)
	row, gap := at.row, source
	start = len(source)
	if n := len(row); n > 0 {
		last := row[n-1]
		gap = source[last.End:]
		switch {
		case last.Kind == dialect.String && last.Open:
			start = last.Offset + strings.IndexAny(source[last.Offset:], `"'`) + 1
			return c.inString(at, source[start:]), start
		case gap == "" && (last.Kind == dialect.Name || last.Kind == dialect.Keyword):
			row, start = row[:n-1], last.Offset
		case gap == "" && last.Kind != dialect.Operator && last.Kind != dialect.Newline:
			return nil, start
		}
	}
	if strings.Contains(gap[strings.LastIndexByte(gap, '\n')+1:], "#") {
		return nil, start
	}
	switch line, n := source[strings.LastIndexByte(source, '\n')+1:start], len(row); {
	case line == "%" || line == "%%":
		return []string{"%time", "%who", "%reset", "%%time", "%%go"}, start - len(line)
	case n > 0 && row[n-1].Is("."):
		if owner, ok := lang.WithMethods(c.valueAtEnd(row[:n-1])).(starlark.HasAttrs); ok {
			candidates = slices.Sorted(slices.Values(owner.AttrNames()))
		}
		return candidates, start
	case at.inCall && (n == 0 || row[n-1].Is(",")):
		candidates = unusedKeywords(c.valueAtEnd(at.callees[0]), row)
	}
	return slices.Concat(candidates, c.Env.AttrNames(), keywords, namesIn(dialect.Scan(source[:start]))), start
}

// unusedKeywords returns "name=" for each parameter of fn that the arguments do not yet name.
func unusedKeywords(fn starlark.Value, arguments []dialect.Token) []string {
	var names []string
	switch fn := fn.(type) {
	case *builtin.Func:
		names = fn.Keywords()
	case *starlark.Function:
		names = declaration(fn).Keywords()
	}
	for i := 1; i < len(arguments); i++ {
		if arguments[i].Is("=") {
			names = slices.DeleteFunc(names, func(name string) bool { return name == arguments[i-1].Text })
		}
	}
	for i := range names {
		names[i] += "="
	}
	return names
}

// namesIn returns the variables that the cell mentions, which may not have run yet.
func namesIn(tokens []dialect.Token) []string {
	var names []string
	for i, t := range tokens {
		if t.Kind == dialect.Name && (i == 0 || !tokens[i-1].Is(".")) {
			names = append(names, t.Text)
		}
		if i > 1 && tokens[i-2].Is("def") {
			names = append(names, namesIn(t.Inner)...)
		}
	}
	return names
}

// Pending reports whether a console should ask for another line of source, and with what indent.
func Pending(source string) (indent string, pending bool) {
	line := source[strings.LastIndexByte(source, '\n')+1:]
	indent = line[:len(line)-len(strings.TrimLeft(line, " \t"))]
	tokens := dialect.Scan(source)
	if len(tokens) == 0 {
		return "", false
	}
	last := tokens[len(tokens)-1]
	switch {
	case last.Open && last.Kind == dialect.String:
		text := strings.TrimLeft(last.Text, "rbfF")
		return "", strings.HasPrefix(text, `"""`) || strings.HasPrefix(text, "'''")
	case last.Is(":"), last.Open && len(last.Inner) == 0:
		return indent + "    ", true
	case last.Open, strings.HasSuffix(line, `\`):
		return indent, true
	case indent == line:
		return "", false
	}
	// A block, and a cell with a magic first line, go on until an empty line.
	first := len(tokens) - 1
	for first > 0 && tokens[first-1].Kind != dialect.Newline {
		first--
	}
	before := source[:tokens[first].Offset]
	indent = before[strings.LastIndexByte(before, '\n')+1:]
	return indent, first > 0 && indent != "" || strings.HasPrefix(source, "%%")
}
