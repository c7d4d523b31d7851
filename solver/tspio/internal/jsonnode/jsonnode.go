// Package jsonnode walks JSON where it lies.
//
// Parse checks a text once. A Node is then only a piece of that text, whose children are found by scanning it
// again. Unlike what package json decodes, it keeps the order of keys and its place, and takes no memory.
package jsonnode

import (
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"regexp"
	"strings"
)

var jsonStart = regexp.MustCompile(`^\s*(\{|\[\s*([\[\]{"\d-]|$))`)

// MaxNesting bounds the depth of a text.
const MaxNesting = 64

// Begins reports whether a text begins as an object or an array does.
func Begins(text string) bool { return jsonStart.MatchString(text[:min(len(text), 1024)]) }

// Parse returns the value of a text, or an array of them if it has several, as JSON Lines do. It accepts the
// Infinity and NaN that Python writes. With an error, the node has only the place of the fault.
func Parse(original string) (Node, error) {
	text, values := original, 0
	if strings.Contains(text, "Infinity") || strings.Contains(text, "NaN") {
		text = strings.NewReplacer("Infinity", "10000000", "NaN", "100").Replace(text)
	}
	data := []byte(text)
	for offset := skipSeparators(text, 0); offset < len(text); values++ {
		end, depth := valueEnd(text, offset)
		if depth > MaxNesting {
			return Node{Place: end}, fmt.Errorf("the nesting is over the limit of %d", MaxNesting)
		}
		if value := data[offset:max(end, offset+1)]; !json.Valid(value) {
			err := json.Unmarshal(value, new(struct{}))
			if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
				offset += max(0, int(syntax.Offset)-1)
			}
			return Node{Place: offset + 1}, fmt.Errorf("invalid JSON: %w", err)
		}
		offset = skipSeparators(text, end)
	}
	if values > 1 {
		return Node{"[" + original + "]", 0}, nil
	}
	start := skipSeparators(text, 0)
	return Node{strings.TrimRight(original[start:], ",: \t\n"), start + 1}, nil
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

// A Node is a value within JSON that has been checked.
type Node struct {
	Text string
	// Place is one more than its offset in the file.
	Place int
}

// IsArray reports whether the value is an array.
func (n Node) IsArray() bool { return strings.HasPrefix(n.Text, "[") }

// IsObject reports whether the value is an object.
func (n Node) IsObject() bool { return strings.HasPrefix(n.Text, "{") }

// IsContainer reports whether the value is an array or an object.
func (n Node) IsContainer() bool { return n.IsArray() || n.IsObject() }

// Children yields an object's members, or an array's elements with empty keys.
func (n Node) Children() iter.Seq2[string, Node] {
	return func(yield func(string, Node) bool) {
		at := 1
		next := func() Node {
			start := at
			end, _ := valueEnd(n.Text, start)
			at = skipSeparators(n.Text, end)
			return Node{n.Text[start:end], n.Place + start}
		}
		for at = skipSeparators(n.Text, at); n.IsContainer() && at < len(n.Text)-1; {
			key := ""
			if n.IsObject() {
				key = next().Cell()
			}
			if !yield(key, next()) {
				return
			}
		}
	}
}

// Member returns an object's member, in any letter case, or an empty node.
func (n Node) Member(key string) Node {
	for name, child := range n.Children() {
		if !n.IsObject() {
			break
		} else if strings.EqualFold(name, key) {
			return child
		}
	}
	return Node{}
}

// First returns the first child, or an empty node.
func (n Node) First() Node {
	for _, child := range n.Children() {
		return child
	}
	return Node{}
}

// Cell returns a string's content, or the text of any other value.
func (n Node) Cell() string {
	if !strings.HasPrefix(n.Text, `"`) {
		return n.Text
	}
	content := n.Text[1 : len(n.Text)-1]
	if !strings.Contains(content, `\`) {
		return content
	}
	var unescaped string                           // apart from content, which would otherwise move to the heap
	_ = json.Unmarshal([]byte(n.Text), &unescaped) // it has been checked
	return unescaped
}

// Keys returns the keys of the children.
func (n Node) Keys() (keys []string) {
	for key := range n.Children() {
		keys = append(keys, key)
	}
	return keys
}

// Cells returns the Cell of each child.
func (n Node) Cells() (cells []string) {
	for _, child := range n.Children() {
		cells = append(cells, child.Cell())
	}
	return cells
}
