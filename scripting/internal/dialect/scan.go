package dialect

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// maxDepth bounds the nesting of brackets and f-strings.
const maxDepth = 200

// Scan returns the tokens of any text. It leaves errors to the parser, so that
// it also serves for source that is still being typed.
func Scan(source string) []Token {
	s := scanner{source: source}
	tokens, _ := s.until(func() bool { return false })
	return tokens
}

type scanner struct {
	source  string
	at      int
	depth   int
	tooDeep bool
}

func (s *scanner) rest() string { return s.source[s.at:] }

func (s *scanner) sees(prefix string) bool { return strings.HasPrefix(s.rest(), prefix) }

// until scans tokens up to the end of the source or to where stop holds. It
// also returns the space after them.
func (s *scanner) until(stop func() bool) (tokens []Token, space string) {
	for {
		space = s.space()
		if s.rest() == "" || stop() {
			return tokens, space
		}
		start := s.at
		t := s.token()
		t.space, t.Offset, t.End = space, start, s.at
		tokens = append(tokens, t)
	}
}

// nested is like until, one level of brackets down.
func (s *scanner) nested(stop func() bool) (tokens []Token, space string) {
	if s.depth == maxDepth {
		s.tooDeep, s.at = true, len(s.source)
	}
	s.depth++
	defer func() { s.depth-- }()
	return s.until(stop)
}

func (s *scanner) space() string {
	start := s.at
	for {
		switch {
		case s.sees(" "), s.sees("\t"), s.sees("\r"), s.sees("\n") && s.depth > 0:
			s.at++
		case s.sees("\\\n"):
			s.at += 2
		case s.sees("#"):
			comment, _, _ := strings.Cut(s.rest(), "\n")
			s.at += len(comment)
		default:
			return s.source[start:s.at]
		}
	}
}

var (
	number    = regexp.MustCompile(`^(0[xXoObB][0-9a-fA-F_]+|(\d[\d_]*\.?[\d_]*|\.\d[\d_]*)([eE][-+]?\d+)?)`)
	operators = strings.Fields("**= //= <<= >>= ** // << >> <= >= == != += -= *= /= %= &= |= ^= -> :=")
	prefixes  = strings.Fields("r b rb f F rf fr")
)

func (s *scanner) token() Token {
	rest := s.rest()
	first, size := utf8.DecodeRuneInString(rest)
	switch {
	case first == '\n':
		return s.take(Newline, 1)
	case first == '"' || first == '\'':
		return s.quoted("")
	case strings.ContainsRune("([{", first):
		return s.group()
	case first == '_' || unicode.IsLetter(first):
		return s.word()
	case first == '.' || unicode.IsDigit(first):
		if digits := number.FindString(rest); digits != "" {
			return s.take(Number, len(digits))
		}
	}
	if i := slices.IndexFunc(operators, s.sees); i >= 0 {
		size = len(operators[i])
	}
	return s.take(Operator, size)
}

func (s *scanner) take(kind Kind, size int) Token {
	s.at += size
	return Token{Kind: kind, Text: s.source[s.at-size : s.at]}
}

// InName reports whether a character can be part of a name.
func InName(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

func (s *scanner) word() Token {
	t := s.take(Name, len(s.rest())-len(strings.TrimLeftFunc(s.rest(), InName)))
	switch {
	case (s.sees(`"`) || s.sees("'")) && slices.Contains(prefixes, t.Text):
		return s.quoted(t.Text)
	case slices.Contains(keywords, t.Text):
		t.Kind = Keyword
	}
	return t
}

func (s *scanner) seesCloser() bool { return s.sees(")") || s.sees("]") || s.sees("}") }

func (s *scanner) group() Token {
	t := s.take(Group, 1)
	t.Inner, t.tail = s.nested(s.seesCloser)
	if t.Open = s.rest() == ""; !t.Open {
		t.tail += s.take(Operator, 1).Text
	}
	return t
}
