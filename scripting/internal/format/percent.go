package format

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"go.starlark.net/starlark"
)

// A directive is what follows a percent sign. Its key has its brackets, and its precision has its point.
type directive struct{ key, flags, width, precision, verb string }

// directiveSyntax matches what follows the key. As in Python, the sizes of C have no effect.
var directiveSyntax = regexp.MustCompile(`^([-+ #0]*)(\*|\d*)(\.\*|\.\d*)?[hlL]?([sradiuoxXeEfFgGc%])`)

// Percent returns template % operand. It notes corrections under ctx.
func Percent(ctx context.Context, template string, operand starlark.Value) (string, error) {
	p := percent{operand: operand, args: starlark.Tuple{operand}}
	if tuple, ok := operand.(starlark.Tuple); ok {
		p.args = tuple
	}
	var out strings.Builder
	for {
		before, after, found := strings.Cut(template, "%")
		out.WriteString(before)
		if !found {
			break
		}
		d, rest, ok := cutDirective(after)
		switch {
		case !ok && strings.HasPrefix(after, "("), d.verb == "%" && after[0] != '%':
			return "", refuse(ctx, notDirective, "%"+after)
		case !ok:
			return "", fmt.Errorf(notDirective, "%"+after)
		}
		text, err := p.convert(ctx, d)
		if err != nil {
			return "", err
		}
		if out.WriteString(text); out.Len() > MaxBytes {
			return "", ErrTooLong
		}
		template = rest
	}
	if len(p.args) > 0 && !mayGoUnused(operand) {
		return "", errors.New("too many arguments for format string")
	}
	return out.String(), nil
}

const notDirective = "%.8q is not a format such as %%s, %%d or %%.2f; for a percent sign, type %%%%"

// mayGoUnused reports whether Python takes an operand for a mapping, as it does nearly all that can be indexed.
func mayGoUnused(operand starlark.Value) bool {
	switch operand.(type) {
	case starlark.String, starlark.Tuple:
		return false
	case starlark.Mapping, starlark.Indexable:
		return true
	}
	return false
}

// cutDirective reads the directive at the start of a text, whose percent sign has been read.
func cutDirective(text string) (_ directive, rest string, ok bool) {
	var key string
	if strings.HasPrefix(text, "(") {
		key = text[:closingIndex(text, '(', ')')+1]
	}
	m := directiveSyntax.FindStringSubmatch(text[len(key):])
	if m == nil {
		return directive{}, "", false
	}
	return directive{key, m[1], m[2], m[3], m[4]}, text[len(key)+len(m[0]):], true
}

// A percent holds the arguments that directives have not yet taken.
type percent struct {
	operand starlark.Value
	args    starlark.Tuple
	// keyed says that a directive has had a key, after which only keys give arguments.
	keyed bool
}

func (p *percent) convert(ctx context.Context, d directive) (string, error) {
	if d.verb == "%" {
		return "%", nil
	}
	if d.key != "" {
		v, err := p.lookUp(d.key)
		if err != nil {
			return "", err
		}
		p.args, p.keyed = starlark.Tuple{v}, true
	}
	s, err := p.spec(ctx, d)
	if err != nil {
		return "", err
	}
	v, err := p.take(ctx)
	if err != nil {
		return "", err
	}
	switch s.verb {
	case "s", "r", "a":
		text, err := conversions[s.verb](v)
		return s.text(text), err
	case "c":
		return s.character(ctx, v)
	}
	if s.zero {
		s.fill, s.align = "0", "="
	}
	return s.percentNumber(ctx, v)
}

// spec returns what a directive asks for. It takes an argument for each *.
func (p *percent) spec(ctx context.Context, d directive) (s spec, err error) {
	has := func(flag string) bool { return strings.Contains(d.flags, flag) }
	s = spec{verb: d.verb, align: ">", precision: -1, alternate: has("#")}
	if s.width, err = p.size(ctx, d.width); err != nil {
		return s, err
	}
	if d.precision != "" {
		if s.precision, err = p.size(ctx, d.precision[1:]); err != nil {
			return s, err
		}
		// A negative precision counts as 0, which for an int or a character is like none.
		if s.precision < 0 && !s.hasVerb("c", "d", "i", "u", "o", "x", "X") {
			s.precision = 0
			percentFlags.Note(ctx)
		}
	}
	if has("-") || s.width < 0 {
		s.align, s.width = "<", max(s.width, -s.width)
	} else {
		s.zero = has("0")
	}
	if has("+") {
		s.sign = "+"
	} else if has(" ") {
		s.sign = " "
	}
	return s, s.checkSize()
}

// character is %c, which takes a code point or a character. It ignores the precision and the flag 0.
func (s spec) character(ctx context.Context, v starlark.Value) (string, error) {
	text, isText := starlark.AsString(v)
	if s.zero && s.width > 1 || isText && s.precision == 0 {
		percentFlags.Note(ctx)
	}
	if !isText {
		return s.percentNumber(ctx, v)
	}
	if utf8.RuneCountInString(text) != 1 {
		return "", refuse(ctx, "format c needs an int or one character, got %.40q; for a string, type %%s", text)
	}
	return s.pad("", text), nil
}

func (s spec) percentNumber(ctx context.Context, v starlark.Value) (string, error) {
	if b, ok := v.(starlark.Bool); ok {
		v = boolToInt(b)
	}
	_, isInt := v.(starlark.Int)
	x, isFloat := v.(starlark.Float)
	switch {
	case !isInt && !isFloat:
		return "", needsNumber(s.verb, v)
	case s.hasVerb("e", "E", "f", "F", "g", "G"):
		return s.float(ctx, v)
	case isFloat && !s.hasVerb("d", "i", "u"):
		return "", needsInt(s.verb, x)
	}
	n, err := starlark.NumberToInt(v)
	if err != nil {
		return "", err
	}
	return s.integer(ctx, n)
}

// size reads a width or a precision, of which * takes an argument.
func (p *percent) size(ctx context.Context, text string) (int, error) {
	if text != "*" {
		return count(text, 0), nil
	}
	v, err := p.take(ctx)
	if err != nil {
		return 0, err
	}
	n, err := starlark.AsInt32(v)
	if err != nil {
		return 0, fmt.Errorf("the * of a format: %w", err)
	}
	return n, nil
}

// take returns the next argument.
func (p *percent) take(ctx context.Context) (starlark.Value, error) {
	switch {
	case len(p.args) > 0:
		v := p.args[0]
		p.args = p.args[1:]
		return v, nil
	case p.keyed:
		return nil, refuse(ctx, "after a format with a key, such as %%(name)s, every format needs a key")
	}
	return nil, errNotEnough
}

var errNotEnough = errors.New("not enough arguments for format string")

// lookUp returns the operand's value for a key in brackets.
func (p *percent) lookUp(key string) (starlark.Value, error) {
	mapping, ok := p.operand.(starlark.Mapping)
	if !ok {
		return nil, fmt.Errorf("format %%%s needs a dict, got %s", key, p.operand.Type())
	}
	return entry(mapping, starlark.String(key[1:len(key)-1]))
}

func entry(mapping starlark.Mapping, key starlark.Value) (starlark.Value, error) {
	v, found, err := mapping.Get(key)
	if err == nil && !found {
		err = fmt.Errorf("key %s not in %s", key, mapping.Type())
	}
	return v, err
}
