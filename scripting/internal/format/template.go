package format

import (
	"context"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"go.starlark.net/starlark"
)

// Template returns template.format(*args, **kwargs). It notes corrections under ctx.
func Template(ctx context.Context, template string, args starlark.Tuple, kwargs []starlark.Tuple) (string, error) {
	f := filler{args: args, kwargs: kwargs}
	return f.fill(ctx, template, 0)
}

type filler struct {
	args   starlark.Tuple
	kwargs []starlark.Tuple
	// next is the argument for the next field without a name.
	next int
	// numbered says that a field has given its argument's number.
	numbered bool
}

// A field is what stands between two braces: {name.path[0]!conversion:spec}.
type field struct{ name, path, conversion, spec string }

var (
	// fieldStart matches a field as far as its spec, or to its end if it has none.
	fieldStart = regexp.MustCompile(`^\{([^{}!:.[]*)((?:\.[^{}!:.[]+|\[[^\]]+\])*)(?:!([rsa]))?([:}])`)
	// pathStep matches the first attribute or index of a path.
	pathStep = regexp.MustCompile(`^(?:\.([^.[]+)|\[([^\]]+)\])`)
)

// fill replaces the fields of a template, or at a depth of 1 those in a field's spec.
func (f *filler) fill(ctx context.Context, template string, depth int) (string, error) {
	var out strings.Builder
	for at := strings.IndexAny(template, "{}"); at >= 0; at = strings.IndexAny(template, "{}") {
		out.WriteString(template[:at])
		template = template[at:]
		if len(template) > 1 && template[1] == template[0] {
			out.WriteByte(template[0])
			template = template[2:]
			continue
		}
		next, rest, ok := cutField(template)
		if !ok {
			return "", fmt.Errorf("%.12q is not a field such as {} or {:.2f}; for a brace itself, type it twice", template)
		}
		if depth > 1 {
			return "", fmt.Errorf("the field %.12q is nested too deeply in other fields", template)
		}
		text, err := f.replacement(ctx, next, depth)
		if err != nil {
			return "", err
		}
		if out.WriteString(text); out.Len() > MaxBytes {
			return "", ErrTooLong
		}
		template = rest
	}
	return out.String() + template, nil
}

// cutField reads the field at the start of a text.
func cutField(text string) (_ field, rest string, ok bool) {
	m := fieldStart.FindStringSubmatch(text)
	if m == nil {
		return field{}, "", false
	}
	f := field{name: m[1], path: m[2], conversion: m[3]}
	if m[4] == "}" {
		return f, text[len(m[0]):], true
	}
	text = text[len(m[0])-1:] // The colon stands in for the opening brace.
	end := closingIndex(text, '{', '}')
	if end < 0 {
		return field{}, "", false
	}
	f.spec = text[1:end]
	return f, text[end+1:], true
}

// closingIndex returns the place of the bracket that closes a text's first byte, or -1.
func closingIndex(text string, opener, closer byte) int {
	depth := 1
	for i := 1; i < len(text); i++ {
		switch text[i] {
		case opener:
			depth++
		case closer:
			depth--
		}
		if depth == 0 {
			return i
		}
	}
	return -1
}

func (f *filler) replacement(ctx context.Context, field field, depth int) (string, error) {
	v, err := f.argument(ctx, field.name)
	if err != nil {
		return "", err
	}
	if v, err = follow(v, field.path); err != nil {
		return "", fmt.Errorf("{%s%s}: %w", field.name, field.path, err)
	}
	if convert := conversions[field.conversion]; convert != nil {
		text, err := convert(v)
		if err != nil {
			return "", err
		}
		v = starlark.String(text)
	}
	specification, err := f.fill(ctx, field.spec, depth+1)
	if err != nil {
		return "", err
	}
	return Value(ctx, v, specification)
}

func (f *filler) argument(ctx context.Context, name string) (starlark.Value, error) {
	i, isNumber := number(name)
	switch {
	case name == "":
		i = f.next
		f.next++
	case isNumber:
		f.numbered = true
	default:
		return f.keyword(ctx, name)
	}
	if f.numbered && f.next > 0 {
		return nil, refuse(ctx, "a format string cannot have both {} and numbered fields such as {0}")
	}
	if i >= len(f.args) {
		return nil, errNotEnough
	}
	return f.args[i], nil
}

func (f *filler) keyword(ctx context.Context, name string) (starlark.Value, error) {
	for _, pair := range f.kwargs {
		if pair[0] == starlark.String(name) {
			return pair[1], nil
		}
	}
	if i, err := strconv.Atoi(name); err == nil && i >= 0 {
		return nil, refuse(ctx, "the number of the field {%s} cannot have a sign", name)
	}
	return nil, fmt.Errorf("there is no argument named %s", name)
}

// number reads a text that has only digits.
func number(text string) (_ int, ok bool) {
	if text == "" || strings.Trim(text, "0123456789") != "" {
		return 0, false
	}
	return count(text, 0), true
}

// follow returns the part of v that a path such as .best[0] leads to.
func follow(v starlark.Value, path string) (_ starlark.Value, err error) {
	for path != "" && err == nil {
		step := pathStep.FindStringSubmatch(path)
		if step[1] != "" {
			v, err = attribute(v, step[1])
		} else {
			v, err = element(v, step[2])
		}
		path = path[len(step[0]):]
	}
	return v, err
}

func attribute(v starlark.Value, name string) (starlark.Value, error) {
	if owner, ok := v.(starlark.HasAttrs); ok {
		if member, err := owner.Attr(name); member != nil || err != nil {
			return member, err
		}
	}
	return nil, fmt.Errorf("%s has no .%s field or method", v.Type(), name)
}

// element returns v[key]. A key of digits is an int, and any other is a string.
func element(v starlark.Value, key string) (starlark.Value, error) {
	i, isNumber := number(key)
	if mapping, ok := v.(starlark.Mapping); ok {
		if isNumber {
			return entry(mapping, starlark.MakeInt(i))
		}
		return entry(mapping, starlark.String(key))
	}
	sequence, ok := v.(starlark.Indexable)
	switch {
	case !ok:
		return nil, fmt.Errorf("%s cannot be indexed", v.Type())
	case !isNumber:
		return nil, fmt.Errorf("an index of a %s must be digits here; an f-string can hold any expression", v.Type())
	case i >= sequence.Len():
		return nil, fmt.Errorf("the %s has only %d elements", v.Type(), sequence.Len())
	}
	return sequence.Index(i), nil
}
