package format

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"go.starlark.net/starlark"
)

// Template returns template.format(*args, **kwargs).
func Template(template string, args starlark.Tuple, kwargs []starlark.Tuple) (string, error) {
	f := filler{args: args, kwargs: kwargs}
	return f.fill(template)
}

type filler struct {
	args   starlark.Tuple
	kwargs []starlark.Tuple
	next   int // the argument for the next field without a name
}

// fieldSyntax matches a name, a conversion, and a spec that may hold fields of its own.
var fieldSyntax = regexp.MustCompile(`^\{([^{}!:]*)(![rs])?(?::((?:[^{}]|\{[^{}]*\})*))?\}`)

func (f *filler) fill(template string) (string, error) {
	var out strings.Builder
	for at := strings.IndexAny(template, "{}"); at >= 0; at = strings.IndexAny(template, "{}") {
		out.WriteString(template[:at])
		template = template[at:]
		if len(template) > 1 && template[1] == template[0] {
			out.WriteByte(template[0])
			template = template[2:]
			continue
		}
		m := fieldSyntax.FindStringSubmatch(template)
		if m == nil {
			return "", fmt.Errorf("%.12q is not a field such as {} or {:.2f}; for a brace itself, type it twice", template)
		}
		text, err := f.field(m[1], m[2], m[3])
		if err != nil {
			return "", err
		}
		if out.WriteString(text); out.Len() > MaxBytes {
			return "", ErrTooLong
		}
		template = template[len(m[0]):]
	}
	return out.String() + template, nil
}

func (f *filler) field(name, conversion, specification string) (string, error) {
	v, err := f.argument(name)
	if err != nil {
		return "", err
	}
	if convert := map[string]func(starlark.Value) (string, error){"!r": Repr, "!s": Str}[conversion]; convert != nil {
		text, err := convert(v)
		if err != nil {
			return "", err
		}
		v = starlark.String(text)
	}
	if specification, err = f.fill(specification); err != nil {
		return "", err
	}
	return Value(v, specification)
}

func (f *filler) argument(name string) (starlark.Value, error) {
	if name == "" {
		name = strconv.Itoa(f.next)
		f.next++
	}
	if i, err := strconv.Atoi(name); err == nil {
		if i < 0 || i >= len(f.args) {
			return nil, errors.New("not enough arguments for format string")
		}
		return f.args[i], nil
	}
	for _, pair := range f.kwargs {
		if pair[0] == starlark.String(name) {
			return pair[1], nil
		}
	}
	if strings.ContainsAny(name, ".[") {
		return nil, fmt.Errorf("{%s} works only in an f-string: put f before the quote", name)
	}
	return nil, fmt.Errorf("there is no argument named %s", name)
}
