package dialect

import (
	"slices"
	"strings"
)

// A Kind is a class of tokens.
type Kind int

// The kinds of Token.
const (
	Operator Kind = iota
	Name
	Keyword
	Number
	String
	Group   // a pair of brackets and what is between them
	Newline // the end of a logical line
)

// A Token is a word of source, or a bracketed group of them.
type Token struct {
	Kind Kind
	// Text is the token as written. Of a group it is the opening bracket, and of
	// an f-string it is the literal without its expressions.
	Text string
	// Inner holds a group's tokens, and an f-string's expressions as groups.
	Inner []Token
	// Offset and End delimit the token in the source, in bytes.
	Offset, End int
	// Open marks a string or a group that is never closed.
	Open bool

	space     string // the blanks, comments and continued lines before the token
	tail      string // a group's closing bracket, with the space before it
	formatted bool   // an f-string
}

var keywords = strings.Fields(`and as async await break class continue def del elif else except finally for
	from global if import in is lambda load nonlocal not or pass raise return try while with yield`)

// Is reports whether the token is one of these words, operators or opening brackets.
func (t Token) Is(texts ...string) bool { return t.Kind != String && slices.Contains(texts, t.Text) }

// isOperand reports whether an expression can end with the token.
func (t Token) isOperand() bool {
	return t.Kind == Name || t.Kind == Number || t.Kind == String || t.Kind == Group
}

func word(text string) Token { return Token{Kind: Name, Text: text, space: " "} }

func operator(text string) Token { return Token{Kind: Operator, Text: text} }

func group(brackets string, inner ...Token) Token {
	return Token{Kind: Group, Text: brackets[:1], Inner: inner, tail: brackets[1:]}
}

// call returns the tokens of a call that stands where the token at stood.
func call(at Token, function string, args ...[]Token) []Token {
	var inner []Token
	for _, arg := range args {
		inner = append(append(inner, arg...), operator(","))
	}
	return []Token{{Kind: Name, Text: function, space: at.space + " ", Offset: at.Offset}, group("()", inner...)}
}

// unspaced returns the tokens without the space before the first, which the caller has moved.
func unspaced(tokens []Token) []Token {
	tokens = slices.Clone(tokens)
	if len(tokens) > 0 {
		tokens[0].space = ""
	}
	return tokens
}

func render(out *strings.Builder, tokens []Token) {
	for _, t := range tokens {
		out.WriteString(t.space)
		out.WriteString(t.Text)
		render(out, t.Inner)
		out.WriteString(t.tail)
	}
}

// index returns the position of the first token that is one of texts, or -1.
// What belongs to the head of a lambda does not count.
func index(tokens []Token, texts ...string) int {
	heads := 0
	for i, t := range tokens {
		switch {
		case t.Is("lambda"):
			heads++
		case heads > 0 && t.Is(":"):
			heads--
		case heads == 0 && t.Is(texts...):
			return i
		}
	}
	return -1
}

// split parts tokens at each comma.
func split(tokens []Token) [][]Token {
	var parts [][]Token
	for len(tokens) > 0 {
		i := index(tokens, ",")
		if i < 0 {
			return append(parts, tokens)
		}
		parts, tokens = append(parts, tokens[:i]), tokens[i+1:]
	}
	return parts
}
