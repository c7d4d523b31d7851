package dialect

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// maxBrackets bounds the nesting of brackets and f-strings.
const maxBrackets = 200

// Scan returns the tokens of any text. It leaves errors to the parser, so that
// it also serves for source that is still being typed.
func Scan(source string) []Token { return newScanner(source).all() }

type scanner struct {
	source string
	// at is the offset of the next byte.
	at int
	// brackets counts those that are open.
	brackets int
	// place is that of the offset placed, which follows at whenever a place is asked for.
	place  place
	placed int
	// fault is the first thing found wrong with a string or with brackets.
	fault *fault
}

// A fault is an error that the parser reports when it reaches the token around it.
type fault struct {
	offset  int
	place   place
	message string
}

func newScanner(source string) *scanner { return &scanner{source: source, place: place{1, 1}} }

func (s *scanner) rest() string { return s.source[s.at:] }

func (s *scanner) atEnd() bool { return s.at == len(s.source) }

func (s *scanner) sees(prefix string) bool { return strings.HasPrefix(s.rest(), prefix) }

func (s *scanner) seesOneOf(characters string) bool {
	return !s.atEnd() && strings.IndexByte(characters, s.source[s.at]) >= 0
}

func (s *scanner) skipAll(characters string) {
	for s.seesOneOf(characters) {
		s.at++
	}
}

// here returns the place of the next character.
func (s *scanner) here() place {
	for _, character := range s.source[s.placed:s.at] {
		if character == '\n' {
			s.place = place{line: s.place.line + 1}
		}
		s.place.column++
	}
	s.placed = s.at
	return s.place
}

// begin returns a token that starts at the next character.
func (s *scanner) begin(kind Kind) Token { return Token{Kind: kind, Offset: s.at, start: s.here()} }

// note records a fault at the start of a token, unless there has been one.
func (s *scanner) note(at Token, format string, args ...any) {
	if s.fault == nil {
		s.fault = &fault{at.Offset, at.start, fmt.Sprintf(format, args...)}
	}
}

func (s *scanner) all() []Token { return s.until(func() bool { return false }) }

// until scans tokens up to the end of the source, or to where stop holds.
func (s *scanner) until(stop func() bool) []Token {
	var tokens []Token
	for s.skipSpace(); !s.atEnd() && !stop(); s.skipSpace() {
		tokens = append(tokens, s.token())
	}
	return tokens
}

// fill scans the tokens of a group whose opening bracket has been read.
func (s *scanner) fill(group *Token, stop func() bool) {
	if s.brackets == maxBrackets {
		s.note(*group, "brackets are nested more than %d deep", maxBrackets)
		s.at = len(s.source)
	}
	s.brackets++
	group.Inner = s.until(stop)
	s.brackets--
	group.End, group.end, group.Open = s.at, s.here(), s.atEnd()
}

// skipSpace passes blanks, comments, and the line ends that do not end a logical line.
func (s *scanner) skipSpace() {
	for {
		switch {
		case s.seesOneOf(" \t\r"), s.brackets > 0 && s.sees("\n"):
			s.at++
		case s.sees(`\`) && endsLine(s.rest()[1:]):
			_, nextLine, _ := strings.Cut(s.rest(), "\n")
			s.at = len(s.source) - len(nextLine)
		case s.sees("#"):
			comment, _, _ := strings.Cut(s.rest(), "\n")
			s.at += len(comment)
		default:
			return
		}
	}
}

// endsLine reports whether text has only blanks or a comment in its first line.
func endsLine(text string) bool {
	text = strings.TrimLeft(text, " \t")
	return text == "" || text[0] == '\n' || text[0] == '#'
}

// longOperators is in order of length, so that the first one that fits is the longest.
var longOperators = strings.Fields("**= //= <<= >>= ** // << >> <= >= == != += -= *= /= %= &= |= ^= -> :=")

func (s *scanner) token() Token {
	t := s.begin(Operator)
	first, size := utf8.DecodeRuneInString(s.rest())
	switch {
	case s.seesOneOf(openers):
		return s.group()
	case first == '\n':
		t.Kind = Newline
		s.at++
	case s.seesOneOf(quotes):
		s.quoted(&t)
	case first == '_' || unicode.IsLetter(first):
		s.word(&t)
	case startsWithDigit(strings.TrimPrefix(s.rest(), ".")):
		t.Kind = Number
		s.skipNumber()
	case first == ',': // Large tables are mostly commas, so these are not looked up.
		s.at++
	default:
		if i := slices.IndexFunc(longOperators, s.sees); i >= 0 {
			size = len(longOperators[i])
		}
		s.at += size
	}
	t.Text, t.End, t.end = s.source[t.Offset:s.at], s.at, s.here()
	return t
}

// InName reports whether a character can be part of a name.
func InName(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

// word scans a name, a keyword, or a string with a prefix.
func (s *scanner) word(t *Token) {
	s.at = len(s.source) - len(strings.TrimLeftFunc(s.rest(), InName))
	switch word := s.source[t.Offset:s.at]; {
	case s.seesOneOf(quotes) && stringPrefixes[word]:
		s.quoted(t)
	case keywords[word]:
		t.Kind = Keyword
	default:
		t.Kind = Name
	}
}

// Each of the openers has its closer at the same index.
const (
	openers = "([{"
	closers = ")]}"
)

func closerOf(opener string) string { return string(closers[strings.Index(openers, opener)]) }

func (s *scanner) group() Token {
	t := s.begin(Group)
	t.Text = s.rest()[:1]
	s.at++
	s.fill(&t, func() bool { return s.seesOneOf(closers) })
	if t.Open {
		s.note(t, "the %s here is never closed", t.Text)
		return t
	}
	if !s.sees(closerOf(t.Text)) {
		s.note(t, "the %s here is closed by %s on line %d", t.Text, s.rest()[:1], t.end.line)
	}
	s.at++
	t.End = s.at
	return t
}
