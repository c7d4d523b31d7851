package capture

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unsafe"

	"go.starlark.net/starlark"

	"luciola/internal/base/runscope"
	"luciola/internal/base/tabletext"
)

// tablesName is the variable in which a program finds the copies of its tables.
// It is random, so that no user's name hides it.
var tablesName = "tables_" + rand.Text()

// A readTable is the content of a table's text. All runs share it, and each makes its own list or dict from it.
type readTable struct {
	bracket byte
	// values has the elements, or the keys and values in turn. None of them can change.
	values starlark.Tuple
	// spare has dicts that a run has left unchanged. To fill one takes many times as long as to check it.
	spare sync.Pool
}

// takeTables returns the program that a text is without its tables, and new copies of those.
// The program has the same lines. A table that cannot be read stays in it, so the parser says what is wrong.
func (c *Codec) takeTables(ctx context.Context, text string) (program string, tables starlark.Tuple) {
	var kept strings.Builder
	from := 0
	for _, span := range tabletext.Find(text) {
		start, end := span.Start, span.End
		source := text[start:end]
		table, err := c.read.getAmong(maxTables, source, func() (*readTable, error) { return parseTable(source) })
		if err != nil {
			continue
		}
		before, reference := text[from:start], fmt.Sprintf("%s[%d]", tablesName, len(tables))
		if assignment, fills := asAssignment(before); fills && strings.HasPrefix(text[end:], ")\n") {
			before, end = assignment, end+len(")")
		}
		kept.WriteString(before + reference)
		tables, from = append(tables, table.copy(ctx)), end
	}
	kept.WriteString(text[from:])
	return kept.String(), tables
}

// asAssignment rewrites a text that ends in "x = []\nx.extend(" to end in "x = []\nx = ", which saves a copy.
func asAssignment(text string) (_ string, ok bool) {
	lineStart := strings.LastIndexByte(text, '\n') + 1
	name, call, _ := strings.Cut(text[lineStart:], ".")
	empty := map[string]string{"extend(": "[]", "update(": "{}"}[call]
	return text[:lineStart] + name + " = ", strings.HasSuffix(text[:lineStart], "\n"+name+" = "+empty+"\n")
}

func (t *readTable) copy(ctx context.Context) starlark.Value {
	switch t.bracket {
	case '(':
		return t.values
	case '[':
		return starlark.NewList(slices.Clone(t.values))
	}
	dict, isSpare := t.spare.Get().(*starlark.Dict)
	if !isSpare {
		dict = starlark.NewDict(len(t.values) / 2)
		for pair := range slices.Chunk(t.values, 2) {
			_ = dict.SetKey(pair[0], pair[1]) // Every key can be hashed.
		}
	}
	runscope.Recycle(ctx, func() {
		if t.isContentOf(dict) {
			t.spare.Put(dict)
		}
	})
	return dict
}

// isContentOf reports whether a dict is as good as a new copy.
func (t *readTable) isContentOf(dict *starlark.Dict) bool {
	if 2*dict.Len() != len(t.values) {
		return false
	}
	rest := t.values
	for key, value := range dict.Entries() {
		if !isSame(key, rest[0]) || !isSame(value, rest[1]) {
			return false
		}
		rest = rest[2:]
	}
	// This changes nothing, and fails if the dict is locked.
	return dict.SetKey(t.values[0], t.values[1]) == nil
}

// isSame reports whether two values have one type and one address. With ==, 0.0 is -0.0, and tuples panic.
func isSame(a, b starlark.Value) bool {
	type words [2]unsafe.Pointer
	return *(*words)(unsafe.Pointer(&a)) == *(*words)(unsafe.Pointer(&b))
}

var errNoTable = errors.New("the text is not as a table is written")

var wordValues = map[string]starlark.Value{
	"None": starlark.None, "True": starlark.True, "False": starlark.False,
	`float("inf")`:  starlark.Float(math.Inf(1)),
	`float("-inf")`: starlark.Float(math.Inf(-1)),
	`float("nan")`:  starlark.Float(math.NaN()),
}

// A tableParser reads what a tableWriter has written. A method that meets anything else returns nil.
type tableParser struct{ rest string }

func parseTable(text string) (*readTable, error) {
	TablesRead.Add(1)
	p, table := tableParser{text[1:]}, &readTable{bracket: text[0]}
	room := make(starlark.Tuple, 0, strings.Count(text, ",")+strings.Count(text, ":")+1)
	table.values = slices.Clip(p.elements(room, text[len(text)-1:], maxTupleDepth))
	if len(table.values) == 0 || p.rest != "" {
		return nil, errNoTable
	}
	return table, nil
}

func (p *tableParser) skip(prefix string) (found bool) {
	p.rest, found = strings.CutPrefix(p.rest, prefix)
	return found
}

// elements appends all up to a closing bracket.
func (p *tableParser) elements(values starlark.Tuple, closing string, levels int) starlark.Tuple {
	for {
		value := p.value(levels)
		values = append(values, value)
		switch isSingle := closing == ")" && len(values) == 1; {
		case value == nil:
			return nil
		case closing == "}" && len(values)%2 == 1:
			if !p.skip(": ") {
				return nil
			}
		case isSingle && p.skip(",)"), !isSingle && p.skip(closing):
			return values
		case !p.skip(", "):
			return nil
		}
	}
}

func (p *tableParser) value(levels int) starlark.Value {
	if p.skip("()") {
		return starlark.Tuple{}
	}
	if levels > 0 && p.skip("(") {
		if tuple := p.elements(make(starlark.Tuple, 0, 2), ")", levels-1); tuple != nil {
			return slices.Clip(tuple)
		}
		return nil
	}
	if p.rest != "" && p.rest[0] > '9' {
		word := tabletext.WordAt(p.rest)
		p.skip(word)
		return wordValues[word]
	}
	return p.number()
}

func (p *tableParser) number() starlark.Value {
	length, isFloat := 0, false
	for ; length < len(p.rest); length++ {
		if c := p.rest[length]; c == '.' || c == 'e' {
			isFloat = true
		} else if (c < '0' || c > '9') && c != '-' && c != '+' {
			break
		}
	}
	text := p.rest[:length]
	p.rest = p.rest[length:]
	if isFloat {
		if x, err := strconv.ParseFloat(text, 64); err == nil {
			return starlark.Float(x)
		}
	} else if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return starlark.MakeInt64(n)
	}
	return nil
}
