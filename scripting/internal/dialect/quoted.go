package dialect

import (
	"strings"

	"go.starlark.net/syntax"
)

// quoted scans a string whose prefix has been read. An f-string becomes a
// template for str.format, with the expressions apart.
func (s *scanner) quoted(prefix string) Token {
	quote := s.rest()[:1]
	if triple := strings.Repeat(quote, 3); s.sees(triple) {
		quote = triple
	}
	s.at += len(quote)
	t := Token{Kind: String, formatted: strings.ContainsAny(prefix, "fF")}
	var text strings.Builder
	text.WriteString(strings.Trim(prefix, "fF") + quote)
	for fields := 0; !s.sees(quote); {
		size := 1
		switch {
		case s.rest() == "", s.sees("\n") && len(quote) == 1:
			t.Text, t.Open = text.String(), true
			return t
		case s.sees(`\`) && len(s.rest()) > 1 && !s.sees(`\{`), fields == 0 && s.sees("{{"):
			size = 2
		case t.formatted && s.sees("{"):
			fields++
			text.WriteString(s.field(&t))
			continue
		case s.sees("}") && fields > 0:
			fields--
		}
		text.WriteString(s.take(String, size).Text)
	}
	s.at += len(quote)
	t.Text = text.String() + quote
	return t
}

// field adds the expression after a brace to an f-string, and returns what
// stands for both in the template.
func (s *scanner) field(t *Token) string {
	s.at++
	start := s.at
	expression := group("()")
	tokens, space := s.nested(func() bool {
		return s.seesCloser() || s.sees(":") || s.sees("!") && !s.sees("!=") || s.sees("=") && !s.sees("==")
	})
	expression.Inner, expression.tail = tokens, space+")"
	expression.Offset, expression.End, expression.Open = start-1, s.at, s.rest() == ""
	if !s.sees("=") {
		t.Inner = append(t.Inner, expression)
		return "{"
	}
	// f"{x=}" shows the expression too.
	s.at += len(s.rest()) - len(strings.TrimLeft(s.rest()[1:], " "))
	t.Inner = append(t.Inner, group("()", literal(s.source[start:s.at])), expression)
	if s.sees("}") {
		return "{}{!r"
	}
	return "{}{"
}

func literal(text string) Token {
	return Token{Kind: String, Text: syntax.Quote(strings.ToValidUTF8(text, "?"), false)}
}
