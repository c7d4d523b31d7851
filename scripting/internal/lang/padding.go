package lang

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"go.starlark.net/starlark"

	"luciola/internal/base/correction"
	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/format"
)

var paddingAsInPython = correction.Correction{Since: 3, What: "center, ljust, rjust and zfill pad as Python's do"}

// justify is ljust, rjust and center, of a string or of bytes.
func justify(
	thread *starlark.Thread, b *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple,
) (starlark.Value, error) {
	var width int
	given := ofReceiverType(b, " ")
	if err := starlark.UnpackPositionalArgs(b.Name(), args, kwargs, 1, &width, &given); err != nil {
		return nil, err
	}
	fill, ok := textLike(b.Receiver(), given)
	if !ok || characters(b, fill) != 1 {
		if given == starlark.String("") {
			paddingAsInPython.Note(builtin.HostOf(thread).Context)
		}
		return nil, fmt.Errorf("%s: the fill must be a %s of one character, got %s",
			b.Name(), b.Receiver().Type(), builtin.Brief(given))
	}
	missing, err := room(b, width, fill)
	if err != nil {
		return nil, err
	}
	before := 0
	switch b.Name() {
	case "rjust":
		before = missing
	case "center":
		before = missing / 2
		// Unlike a format's ^, center puts the odd fill on the left if the width is odd.
		if missing%2 == 1 && width%2 == 1 {
			before++
			if strings.Trim(receiverText(b), fill) != "" {
				paddingAsInPython.Note(builtin.HostOf(thread).Context)
			}
		}
	}
	return ofReceiverType(b, strings.Repeat(fill, before)+receiverText(b)+strings.Repeat(fill, missing-before)), nil
}

func zfill(
	thread *starlark.Thread, b *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple,
) (starlark.Value, error) {
	var width int
	if err := starlark.UnpackPositionalArgs(b.Name(), args, kwargs, 1, &width); err != nil {
		return nil, err
	}
	missing, err := room(b, width, "0")
	if err != nil {
		return nil, err
	}
	s := receiverText(b)
	signs := len(s) - len(strings.TrimLeft(s, "+-"))
	if signs > 1 && missing > 0 {
		paddingAsInPython.Note(builtin.HostOf(thread).Context)
	}
	at := min(signs, 1)
	return ofReceiverType(b, s[:at]+strings.Repeat("0", missing)+s[at:]), nil
}

// room returns the number of fills that bring a method's receiver to a width.
func room(b *starlark.Builtin, width int, fill string) (int, error) {
	missing := max(0, max(width, 0)-characters(b, receiverText(b)))
	if missing > format.MaxBytes/len(fill) {
		return 0, format.ErrTooLong
	}
	return missing, nil
}

// characters returns the width of s, which is of the type of a method's receiver.
func characters(b *starlark.Builtin, s string) int {
	if _, isBytes := b.Receiver().(starlark.Bytes); isBytes {
		return len(s)
	}
	return utf8.RuneCountInString(s)
}

func ofReceiverType(b *starlark.Builtin, s string) starlark.Value {
	if _, isBytes := b.Receiver().(starlark.Bytes); isBytes {
		return starlark.Bytes(s)
	}
	return starlark.String(s)
}
