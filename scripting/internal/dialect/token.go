package dialect

import (
	"slices"
	"strings"
)

// A Kind is a class of tokens.
type Kind uint8

// The kinds of Token.
const (
	Operator Kind = iota // also any character that has no meaning
	Name
	Keyword
	Number
	String
	Group   // a pair of brackets and what is between them
	Newline // the end of a logical line

	closer // what the parser sees after the last token of a group
)

// A Token is a word of source, or a bracketed group of them.
type Token struct {
	Kind Kind
	// Open marks a string or a group that is never closed.
	Open bool
	// Text is the token as written. Of a group it is the opening bracket.
	Text string
	// Inner holds a group's tokens, and an f-string's expressions as groups in parentheses.
	Inner []Token
	// Offset and End delimit the token in the source, in bytes.
	Offset, End int

	// start is the place of the first character. end is that of a group's closing
	// bracket, or of the character after any other token.
	start, end place
	// content is the value of a string. Of an f-string it is a template for str.format.
	content string
}

// A place is a line and a column. Both count from 1, and columns count characters.
type place struct{ line, column int32 }

// keywords holds Python's reserved words, but for the constants, which Starlark
// has as names, and assert, which is also the name of a module in tests.
var keywords = setOf(`and as async await break class continue def del elif else except finally for
	from global if import in is lambda nonlocal not or pass raise return try while with yield`)

func setOf(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

// Is reports whether the token is one of these words, operators or opening brackets.
func (t *Token) Is(texts ...string) bool { return slices.Contains(texts, t.Text) }

// prefix returns the letters before a string's opening quote.
func (t *Token) prefix() string { return t.Text[:strings.IndexAny(t.Text, `"'`)] }
