package format

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"go.starlark.net/starlark"
)

var directive = regexp.MustCompile(`^%(\([^)]*\))?([-+ #0]*)(\*|\d*)(\.\*|\.\d*)?([srdiuoxXeEfFgGc%])`)

// Percent returns template % operand.
func Percent(template string, operand starlark.Value) (string, error) {
	p := percent{operand: operand, args: starlark.Tuple{operand}}
	if tuple, ok := operand.(starlark.Tuple); ok {
		p.args = tuple
	}
	var out strings.Builder
	for at := strings.IndexByte(template, '%'); at >= 0; at = strings.IndexByte(template, '%') {
		m := directive.FindStringSubmatch(template[at:])
		if m == nil {
			return "", fmt.Errorf("%.8q is not a format such as %%s, %%d or %%.2f; for a percent sign, type %%%%", template[at:])
		}
		text, err := p.convert(m[1], m[2], m[3], m[4], m[5])
		if err != nil {
			return "", err
		}
		if out.WriteString(template[:at] + text); out.Len() > MaxBytes {
			return "", ErrTooLong
		}
		template = template[at+len(m[0]):]
	}
	if _, named := operand.(starlark.Mapping); len(p.args) > 0 && !named {
		return "", errors.New("too many arguments for format string")
	}
	return out.String() + template, nil
}

// A percent holds the arguments that directives have not yet taken.
type percent struct {
	operand starlark.Value
	args    starlark.Tuple
}

func (p *percent) convert(key, flags, width, precision, verb string) (string, error) {
	if verb == "%" {
		return "%", nil
	}
	has := func(flag string) bool { return strings.Contains(flags, flag) }
	s := spec{verb: verb, precision: -1, alternate: has("#")}
	var err error
	if s.width, err = p.size(width); err != nil {
		return "", err
	}
	if precision != "" {
		if s.precision, err = p.size(precision[1:]); err != nil {
			return "", err
		}
	}
	switch {
	case has("-") || s.width < 0:
		s.align, s.width = "<", max(s.width, -s.width)
	case has("0") && verb != "s" && verb != "r":
		s.zero = true
	default:
		s.align = ">"
	}
	if has("+") {
		s.sign = "+"
	} else if has(" ") {
		s.sign = " "
	}
	v, err := p.take(key)
	if err != nil {
		return "", err
	}
	return s.applyPercent(v)
}

// applyPercent is like apply, for the verbs of the % operator.
func (s spec) applyPercent(v starlark.Value) (text string, err error) {
	switch s.verb {
	case "r":
		text, err = Repr(v)
		v, s.verb = starlark.String(text), "s"
	case "d", "i", "u":
		if s.verb = "d"; v.Type() == "float" {
			v, err = starlark.NumberToInt(v)
		}
	case "c":
		if v.Type() == "string" {
			s.verb = "s"
		}
	}
	if err != nil {
		return "", err
	}
	return s.apply(v)
}

// size reads a width or a precision, of which * takes an argument.
func (p *percent) size(text string) (int, error) {
	if text != "*" {
		return count(text, 0), nil
	}
	v, err := p.take("")
	if err != nil {
		return 0, err
	}
	return starlark.AsInt32(v)
}

// take returns the argument with a bracketed key, or else the next one.
func (p *percent) take(key string) (starlark.Value, error) {
	if key == "" {
		if len(p.args) == 0 {
			return nil, errors.New("not enough arguments for format string")
		}
		v := p.args[0]
		p.args = p.args[1:]
		return v, nil
	}
	mapping, ok := p.operand.(starlark.Mapping)
	if !ok {
		return nil, fmt.Errorf("format %%%s needs a dict, got %s", key, p.operand.Type())
	}
	name := starlark.String(key[1 : len(key)-1])
	v, found, err := mapping.Get(name)
	if err == nil && !found {
		err = fmt.Errorf("key %s not in dict", name)
	}
	return v, err
}
