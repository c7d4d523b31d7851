// Package dialect parses Starlark with the parts of Python's syntax that
// notebook users expect. It rewrites them, token by token and keeping every
// line's number, into plain Starlark that calls the helpers named here.
package dialect

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"go.starlark.net/syntax"
)

// The functions that rewritten source calls, which an evaluator must provide.
const (
	Pow    = "__pow__"    // (x, y) is x ** y
	Format = "__format__" // (template, *values) is an f-string
	Set    = "__set__"    // (list) is a set literal
	Chain  = "__chain__"  // (a, "<", b, "<", lambda: c, ...) is a < b < c
	Unpack = "__unpack__" // (x, shape) is a tuple with a value for each target of a, *b = x
	Join   = "__join__"   // (a, b) is a dict of the keyword arguments **a, **b
	Fail   = "__fail__"   // (condition, message) reports a failed assert
	Import = "__import__" // (name) is a built-in module
	Help   = "__help__"   // (x) is x?
	Now    = "__now__"    // () starts the clock of %time
	Timed  = "__timed__"  // (start, value) reports the time since Now and returns value
	Who    = "__who__"    // () is %who
	Reset  = "__reset__"  // () is %reset
)

// Options turns on all that Starlark leaves out by default.
var Options = &syntax.FileOptions{
	Set: true, While: true, TopLevelControl: true, GlobalReassign: true, LoadBindsGlobally: true, Recursion: true,
}

// Clean returns source without a byte-order mark, and with Unix line ends.
func Clean(source string) string {
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.TrimPrefix(source, "\ufeff"))
}

// EndsInSemicolon reports whether source's last token is a semicolon, which hides a cell's value.
func EndsInSemicolon(source string) bool {
	for _, t := range slices.Backward(Scan(source)) {
		if t.Kind != Newline {
			return t.Is(";")
		}
	}
	return false
}

// Parse returns the plain Starlark for source. Any error is a syntax.Error.
func Parse(name, source string) (*syntax.File, error) {
	plain, err := rewrite(name, source)
	if err != nil {
		return nil, err
	}
	file, err := parsePlain(name, plain)
	if err != nil {
		return nil, err
	}
	return file, unpackStars(file)
}

// parsePlain parses what rewrite returned.
func parsePlain(name, plain string) (*syntax.File, error) {
	file, err := Options.Parse(name, plain, 0)
	bad, ok := errors.AsType[syntax.Error](err)
	if !ok {
		return file, err
	}
	if strings.HasPrefix(bad.Msg, "got newline") && bad.Pos.Col == 1 {
		bad.Pos.Line-- // The parser has read past the end of the line at fault.
	}
	bad.Msg += parserRemedies[bad.Msg]
	return nil, bad
}

// parserRemedies holds what to add to the parser's messages about forms that Python has.
var parserRemedies = map[string]string{
	"got '*', want primary expression":  "; a * unpacks only in a call or among targets, so join lists with +",
	"got '=', want newline":             "; there is no a = b = 0, so type a, b = 0, 0",
	"got else, want primary expression": "; an else needs an if at the same indent, and a loop has none",
}

// rewrite returns source as Starlark can parse it, line for line. Any error is a syntax.Error.
func rewrite(name, source string) (string, error) {
	r := rewriter{name: name, source: Clean(source)}
	s := scanner{source: r.source}
	tokens, _ := s.until(func() bool { return false })
	if s.tooDeep {
		r.refuse(tokens[len(tokens)-1], "brackets are nested more than %d deep", maxDepth)
	}
	var out strings.Builder
	for len(tokens) > 0 && r.err == nil {
		end := 0
		for end < len(tokens) && tokens[end].Kind != Newline {
			end++
		}
		if end > 0 {
			// The indent must stay as it is, whatever comes to stand first.
			out.WriteString(tokens[0].space)
			render(&out, unspaced(r.line(tokens[:end])))
		}
		out.WriteByte('\n')
		tokens = tokens[min(end+1, len(tokens)):]
	}
	return out.String(), r.err
}

// A rewriter keeps its first error.
type rewriter struct {
	name, source string
	err          error
}

func (r *rewriter) refuse(at Token, format string, args ...any) {
	if r.err == nil {
		line := 1 + strings.Count(r.source[:at.Offset], "\n")
		r.err = syntax.Error{Pos: syntax.MakePosition(&r.name, int32(line), 0), Msg: fmt.Sprintf(format, args...)}
	}
}

// text returns the source of tokens that are as they were scanned.
func (r *rewriter) text(tokens []Token) string {
	if len(tokens) == 0 {
		return ""
	}
	return r.source[tokens[0].Offset:tokens[len(tokens)-1].End]
}
