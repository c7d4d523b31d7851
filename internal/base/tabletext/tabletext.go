// Package tabletext finds the tables of numbers in the text of a captured Starlark function.
//
// A table may take megabytes, where the rest of the text takes a page. Parsers, patterns and
// package json are far too slow for it, so each of them gets the text without its tables.
//
// A table is a list, a tuple or a dict, outside any function's body, that holds only numbers,
// None, bools, and tuples of these. So it has no bearing on what the function's code uses.
package tabletext

import "strings"

// words are what a table may hold besides plain numbers.
var words = []string{"None", "True", "False", `float("inf")`, `float("-inf")`, `float("nan")`}

// shortest is the length of the shortest text that counts as a table.
const shortest = 24

// A byteSet has 1 for each member.
type byteSet [256]uint8

func setOf(members string) *byteSet {
	var set byteSet
	for _, member := range []byte(members) {
		set[member] = 1
	}
	return &set
}

// span returns how many bytes at the start of text are members.
func (s *byteSet) span(text string) int {
	rest := text
	for len(rest) >= 8 {
		if s[rest[0]]&s[rest[1]]&s[rest[2]]&s[rest[3]]&s[rest[4]]&s[rest[5]]&s[rest[6]]&s[rest[7]] == 0 {
			break
		}
		rest = rest[8:]
	}
	for rest != "" && s[rest[0]] == 1 {
		rest = rest[1:]
	}
	return len(text) - len(rest)
}

const numberBytes = "0123456789.e+-,: "

var (
	numbers = setOf(numberBytes)
	// numbersAndTuples serves within a list or a dict, which does not end at a parenthesis.
	numbersAndTuples = setOf(numberBytes + "()")
)

// A Span says where a table starts and ends.
type Span struct{ Start, End int }

var found recent[string, []Span]

// Find returns the tables of a text, in order. The caller must not change the slice.
func Find(text string) []Span {
	if len(text) < Long {
		return find(text)
	}
	return found.get(text, func() []Span { return find(text) })
}

func find(text string) (tables []Span) {
	for at := 0; at < len(text); {
		rest := text[at:]
		switch {
		case strings.HasPrefix(rest, "\n "):
			body, _, _ := strings.Cut(rest[1:], "\n")
			at += 1 + len(body)
		case rest[0] == '"':
			at += stringLength(rest)
		case at > 0 && opensValue(text[at-1], rest[0]):
			length := groupLength(rest)
			if length >= shortest {
				tables = append(tables, Span{at, at + length})
			}
			at += max(length, 1)
		default:
			at++
		}
	}
	return tables
}

// opensValue reports whether a byte is a bracket that begins a value, and not a call or an index.
func opensValue(before, bracket byte) bool {
	return strings.IndexByte("([{", bracket) >= 0 && strings.IndexByte("([{ ", before) >= 0
}

// stringLength returns that of the string literal at the start of text.
func stringLength(text string) int {
	at := 1
	for ; at < len(text) && text[at] != '"'; at++ {
		if text[at] == '\\' {
			at++
		}
	}
	return at + 1
}

// groupLength returns the length of the brackets at the start of text, or 0 if they hold what no table does.
func groupLength(text string) int {
	closing, skipped := closingOf(text[0]), numbersAndTuples
	if closing == ')' {
		skipped = numbers
	}
	for at, depth := 1, 1; ; {
		at += skipped.span(text[at:])
		switch {
		case at == len(text):
			return 0
		case text[at] == '(':
			at, depth = at+1, depth+1
		case text[at] == closing && depth == 1:
			return at + 1
		case text[at] == closing:
			at, depth = at+1, depth-1
		default:
			word := WordAt(text[at:])
			if word == "" {
				return 0
			}
			at += len(word)
		}
	}
}

func closingOf(bracket byte) byte { return ")]}"[strings.IndexByte("([{", bracket)] }

// WordAt returns the value other than a plain number that text begins with, or "".
func WordAt(text string) string {
	for _, word := range words {
		if strings.HasPrefix(text, word) {
			return word
		}
	}
	return ""
}

// Emptied returns the text with only the brackets of its tables.
func Emptied(text string) string {
	var kept strings.Builder
	from := 0
	for _, table := range Find(text) {
		kept.WriteString(text[from : table.Start+1])
		from = table.End - 1
	}
	kept.WriteString(text[from:])
	return kept.String()
}
