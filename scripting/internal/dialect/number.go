package dialect

import (
	"math/big"
	"strconv"
	"strings"

	"go.starlark.net/syntax"
)

const digits = "0123456789"

func startsWithDigit(text string) bool { return text != "" && '0' <= text[0] && text[0] <= '9' }

// digitsAfterPrefix returns the digits of the base that a number's prefix names, or "" if it has no prefix.
func digitsAfterPrefix(number string) string {
	switch number[:min(2, len(number))] {
	case "0b", "0B":
		return "01"
	case "0o", "0O":
		return "01234567"
	case "0x", "0X":
		return digits + "abcdefABCDEF"
	}
	return ""
}

func (s *scanner) skipNumber() {
	if allowed := digitsAfterPrefix(s.rest()); allowed != "" {
		s.at += len("0x")
		s.skipAll(allowed + "_")
		return
	}
	s.skipAll(digits + "_")
	if s.sees(".") {
		s.at++
		s.skipAll(digits + "_")
	}
	if !s.seesOneOf("eE") {
		return
	}
	mantissaEnd := s.at
	s.at++
	if s.seesOneOf("+-") {
		s.at++
	}
	if startsWithDigit(s.rest()) {
		s.skipAll(digits)
	} else {
		s.at = mantissaEnd // The e begins a word.
	}
}

// number parses an int or a float. Its Raw, which stored keys hold, has no underscores.
func (p *parser) number() syntax.Expr {
	t := p.next()
	text := strings.ReplaceAll(t.Text, "_", "")
	literal := &syntax.Literal{Token: syntax.INT, TokenPos: p.position(t.start), Raw: text}
	decimal := digitsAfterPrefix(text) == ""
	if decimal && strings.ContainsAny(text, ".eE") {
		value, err := strconv.ParseFloat(text, 64)
		if err != nil {
			p.fail(t.start, "%.40s is too large for a float: for infinity, type math.inf", text)
		}
		literal.Token, literal.Value = syntax.FLOAT, value
		return literal
	}
	if significant := strings.TrimLeft(text, "0"); decimal && significant != text && significant != "" {
		p.fail(t.start, "an int cannot start with 0: type %.40s, or put 0o before an octal number", significant)
	}
	if small, err := strconv.ParseInt(text, 0, 64); err == nil {
		literal.Value = small
	} else if large, ok := new(big.Int).SetString(text, 0); ok {
		literal.Value = large
	} else {
		p.fail(t.start, "%s needs digits after it", text)
	}
	return literal
}
