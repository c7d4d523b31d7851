package tspio

import (
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"regexp"
	"strings"
	"unicode/utf8"
)

var jsonStart = regexp.MustCompile(`^\s*(\{|\[\s*([\[\]{"\d-]|$))`)

func isJSON(text string) bool { return jsonStart.MatchString(text[:min(len(text), 1024)]) }

// checkJSON counts the values of a text, which are several in JSON Lines. It
// accepts the Infinity and NaN that Python writes.
func (s *source) checkJSON(text string) (values int, err error) {
	if strings.Contains(text, "Infinity") || strings.Contains(text, "NaN") {
		text = strings.NewReplacer("Infinity", "10000000", "NaN", "100").Replace(text)
	}
	data := []byte(text)
	for offset := skipSeparators(text, 0); offset < len(text); values++ {
		end, depth := valueEnd(text, offset)
		if depth > MaxNesting {
			return 0, s.errorf(end, "the nesting is over the limit of %d", MaxNesting)
		}
		if value := data[offset:max(end, offset+1)]; !json.Valid(value) {
			err := json.Unmarshal(value, new(struct{}))
			if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
				offset += max(0, int(syntax.Offset)-1)
			}
			return 0, s.errorf(offset+1, "invalid JSON: %w", err)
		}
		offset = skipSeparators(text, end)
	}
	return values, nil
}

func isSeparator(b byte) bool { return b == ',' || b == ' ' || b == '\n' || b == ':' || b == '\t' }

func skipSeparators(text string, at int) int {
	for at < len(text) && isSeparator(text[at]) {
		at++
	}
	return at
}

// valueEnd returns the end of the value that begins at an offset, and its depth.
// It gives up past MaxNesting.
func valueEnd(text string, at int) (end, deepest int) {
	if first := text[at]; first != '"' && first != '[' && first != '{' {
		for at < len(text) && !isSeparator(text[at]) && text[at] != ']' && text[at] != '}' {
			at++
		}
		return at, 0
	}
	for depth := 0; at < len(text); at++ {
		switch text[at] {
		case '"':
			for at++; at < len(text) && text[at] != '"'; at++ {
				if text[at] == '\\' {
					at++
				}
			}
		case '[', '{':
			depth++
			deepest = max(deepest, depth)
		case ']', '}':
			depth--
		default:
			continue
		}
		if depth == 0 || depth > MaxNesting {
			break
		}
	}
	return min(at+1, len(text)), deepest
}

// A node is a value within JSON that has been checked. Unlike what package json
// decodes, it keeps the order of keys and its place, and takes no memory.
type node struct {
	text string
	// place is one more than its offset in the file.
	place int
}

// parseJSON returns the file's value, or an array of them if it has several.
// From here on, places in the source are those of nodes.
func (s *source) parseJSON(text string) (node, error) {
	s.locate = func(place int) string {
		before := text[:place-1]
		column := 1 + utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:])
		return fmt.Sprintf("line %d, column %d", lineAt(text, place-1), column)
	}
	values, err := s.checkJSON(text)
	if err != nil {
		return node{}, err
	}
	if values > 1 {
		return node{"[" + text + "]", whole}, nil
	}
	start := skipSeparators(text, 0)
	return node{strings.TrimRight(text[start:], ",: \t\n"), start + 1}, nil
}

func (n node) isArray() bool     { return strings.HasPrefix(n.text, "[") }
func (n node) isObject() bool    { return strings.HasPrefix(n.text, "{") }
func (n node) isContainer() bool { return n.isArray() || n.isObject() }

// children yields an object's members, or an array's elements with empty keys.
func (n node) children() iter.Seq2[string, node] {
	return func(yield func(string, node) bool) {
		at := 1
		next := func() node {
			start := at
			end, _ := valueEnd(n.text, start)
			at = skipSeparators(n.text, end)
			return node{n.text[start:end], n.place + start}
		}
		for at = skipSeparators(n.text, at); n.isContainer() && at < len(n.text)-1; {
			key := ""
			if n.isObject() {
				key = next().cell()
			}
			if !yield(key, next()) {
				return
			}
		}
	}
}

// member returns an object's member, in any letter case, or an empty node.
func (n node) member(key string) node {
	for name, child := range n.children() {
		if strings.EqualFold(name, key) {
			return child
		}
	}
	return node{}
}

func (n node) first() node {
	for _, child := range n.children() {
		return child
	}
	return node{}
}

// cell returns a string's content, or the text of any other value.
func (n node) cell() string {
	if !strings.HasPrefix(n.text, `"`) {
		return n.text
	}
	content := n.text[1 : len(n.text)-1]
	if !strings.Contains(content, `\`) {
		return content
	}
	var unescaped string                           // apart from content, which would otherwise move to the heap
	_ = json.Unmarshal([]byte(n.text), &unescaped) // it has been checked
	return unescaped
}
