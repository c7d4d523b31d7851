package format

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"go.starlark.net/starlark"

	"luciola/internal/base/floattext"
)

// maxWidth bounds a field's width and its precision.
const maxWidth = 100_000

// A spec is a parsed format specification, with Python's names for its parts.
type spec struct {
	fill, align, sign, grouping, verb string
	// unsignedZero, alternate and zero are the flags z, # and 0.
	unsignedZero, alternate, zero bool
	width                         int
	precision                     int // negative if absent
}

var specSyntax = regexp.MustCompile(
	`(?s)^(?:(.)?([<>=^]))?([-+ ])?(z)?(#)?(0)?(\d*)([,_])?(?:\.(\d+))?([sdbcoxXneEfFgG%])?$`)

// Value formats v as Python's format(v, specification) does. Where Python has no
// format for a type, it formats the value's text. It notes corrections under ctx.
func Value(ctx context.Context, v starlark.Value, specification string) (string, error) {
	if specification == "" {
		return Str(v)
	}
	s, err := parseSpec(specification)
	if err != nil {
		return "", err
	}
	if b, ok := v.(starlark.Bool); ok && !s.suitsText() && s.verb != "s" {
		if s.verb == "" {
			boolAsNumber.Note(ctx)
		}
		v = boolToInt(b)
	}
	n, isInt := v.(starlark.Int)
	x, isFloat := v.(starlark.Float)
	switch {
	case isInt && s.hasVerb("", "d", "b", "c", "o", "x", "X", "n"):
		if misfit := s.misfitForInt(); misfit != "" {
			return "", refuse(ctx, "the format %q of an int cannot have %s", specification, misfit)
		}
		return s.integer(ctx, n)
	case (isInt || isFloat) && s.verb == "s":
		return "", refuse(ctx, "format s needs a string, got %s; leave out the s", v.Type())
	case isFloat && s.verb == "n" && s.grouping != "":
		return "", fmt.Errorf("the format %q cannot have both n and %s", specification, s.grouping)
	case isFloat && s.hasVerb("d", "b", "c", "o", "x", "X"):
		return "", needsInt(s.verb, x)
	case isInt || isFloat:
		return s.float(ctx, v)
	case !s.hasVerb("", "s"):
		return "", needsNumber(s.verb, v)
	case !s.suitsText():
		return "", refuse(ctx, "the format %q needs a number, got %s", specification, v.Type())
	}
	text, err := Str(v)
	return s.text(text), err
}

func parseSpec(specification string) (spec, error) {
	m := specSyntax.FindStringSubmatch(specification)
	if m == nil {
		return spec{}, fmt.Errorf("%q is not a format such as .2f, >8 or ,d", specification)
	}
	s := spec{
		fill: m[1], align: m[2], sign: m[3], unsignedZero: m[4] != "", alternate: m[5] != "", zero: m[6] != "",
		width: count(m[7], 0), grouping: m[8], precision: count(m[9], -1), verb: m[10],
	}
	if s.zero {
		s.fill = cmp.Or(s.fill, "0")
	}
	return s, s.checkSize()
}

// count reads digits. Too many give the largest int, which checkSize refuses.
func count(digits string, absent int) int {
	if digits == "" {
		return absent
	}
	n, _ := strconv.Atoi(digits)
	return n
}

func (s spec) checkSize() error {
	if s.width > maxWidth || s.precision > maxWidth {
		return fmt.Errorf("a width or a precision can be at most %d", maxWidth)
	}
	return nil
}

func (s spec) hasVerb(verbs ...string) bool { return slices.Contains(verbs, s.verb) }

// suitsText reports whether the spec has nothing that only a number can have.
func (s spec) suitsText() bool {
	return s.hasVerb("", "s") && s.sign == "" && s.grouping == "" && s.align != "=" && !s.unsignedZero && !s.alternate
}

// misfitForInt names a part that does not go with the spec's verb for ints, or returns "".
func (s spec) misfitForInt() string {
	switch {
	case s.precision >= 0:
		return "a precision; end it with f or g"
	case s.unsignedZero:
		return "z"
	case s.grouping == "," && !s.hasVerb("", "d"), s.grouping == "_" && s.hasVerb("c", "n"):
		return fmt.Sprintf("both %q and %q", s.grouping, s.verb)
	case s.verb == "c" && (s.sign != "" || s.alternate):
		return "a sign or # with c"
	}
	return ""
}

func boolToInt(b starlark.Bool) starlark.Int {
	if b {
		return starlark.MakeInt(1)
	}
	return starlark.MakeInt(0)
}

func needsInt(verb string, x starlark.Float) error {
	return fmt.Errorf("format %s needs an int, got the float %s; try .0f", verb, floattext.Shortest(float64(x)))
}

func needsNumber(verb string, v starlark.Value) error {
	return fmt.Errorf("format %s needs a number, got %s", verb, v.Type())
}

// text cuts a text to the precision, and pads it.
func (s spec) text(text string) string {
	if s.precision >= 0 {
		text = fmt.Sprintf("%.*s", s.precision, text)
	}
	s.align = cmp.Or(s.align, "<")
	return s.pad("", text)
}

// pad brings a text to the width. The prefix is what = puts before the fill: a sign, and the mark of a base.
func (s spec) pad(prefix, text string) string {
	missing := max(0, s.width-len(prefix)-utf8.RuneCountInString(text))
	fill := func(n int) string { return strings.Repeat(cmp.Or(s.fill, " "), n) }
	switch s.align {
	case "<":
		return prefix + text + fill(missing)
	case "^":
		return fill(missing/2) + prefix + text + fill(missing-missing/2)
	case "=":
		return prefix + fill(missing) + text
	}
	return fill(missing) + prefix + text
}
