package lang

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"luciola/scripting/internal/format"
)

type method = func(*starlark.Thread, *starlark.Builtin, starlark.Tuple, []starlark.Tuple) (starlark.Value, error)

// added holds, by type, the methods that Starlark lacks or that need a check.
var added = map[string]map[string]method{
	"string": {
		"format": formatMethod, "join": join, "replace": replace,
		"ljust": justify("<"), "rjust": justify(">"), "center": justify("^"), "zfill": zfill,
	},
	"list": {"sort": rearrange("sorted"), "reverse": rearrange("reversed"), "copy": duplicate, "count": count, "extend": checked},
	"dict": {"copy": duplicate},
	"set": {
		"copy": duplicate, "update": checked, "union": checked, "intersection": checked, "difference": checked,
		"symmetric_difference": checked, "issubset": checked, "issuperset": checked,
	},
}

func isAdded(name string) bool {
	for _, methods := range added {
		if methods[name] != nil {
			return true
		}
	}
	return false
}

// WithMethods returns x, or a stand-in that also has the methods that are added to its type.
func WithMethods(x starlark.Value) starlark.Value {
	switch x.(type) {
	case starlark.String, *starlark.List, *starlark.Dict, *starlark.Set:
		return extended{x.(starlark.HasAttrs)}
	}
	return x
}

type extended struct{ starlark.HasAttrs }

func (e extended) Attr(name string) (starlark.Value, error) {
	if m := added[e.Type()][name]; m != nil {
		return starlark.NewBuiltin(name, m).BindReceiver(e.HasAttrs), nil
	}
	return e.HasAttrs.Attr(name)
}

func (e extended) AttrNames() []string {
	names := slices.AppendSeq(e.HasAttrs.AttrNames(), maps.Keys(added[e.Type()]))
	slices.Sort(names)
	return slices.Compact(names)
}

// checked calls Starlark's own method, once the arguments have passed the limit.
func checked(thread *starlark.Thread, b *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	own, err := b.Receiver().(starlark.HasAttrs).Attr(b.Name())
	if err != nil {
		return nil, err
	}
	return limited(own.(*starlark.Builtin)).CallInternal(thread, args, kwargs)
}

func receiverText(b *starlark.Builtin) string { return string(b.Receiver().(starlark.String)) }

func formatMethod(_ *starlark.Thread, b *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	return text(format.Template(receiverText(b), args, kwargs))
}

func join(thread *starlark.Thread, b *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	var parts starlark.Iterable
	if err := starlark.UnpackPositionalArgs("join", args, kwargs, 1, &parts); err != nil {
		return nil, err
	}
	size := 0
	for part := range starlark.Elements(parts) {
		text, ok := part.(starlark.String)
		if !ok {
			return nil, fmt.Errorf("join: want strings, got %s; convert with [str(x) for x in items]", part.Type())
		}
		if size += len(text) + len(receiverText(b)); size > format.MaxBytes {
			return nil, format.ErrTooLong
		}
	}
	return checked(thread, b, args, kwargs)
}

func replace(_ *starlark.Thread, b *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	var old, replacement string
	most := -1
	if err := starlark.UnpackPositionalArgs("replace", args, kwargs, 2, &old, &replacement, &most); err != nil {
		return nil, err
	}
	s := receiverText(b)
	times := strings.Count(s, old)
	if most >= 0 {
		times = min(times, most)
	}
	if len(s)+times*(len(replacement)-len(old)) > format.MaxBytes {
		return nil, format.ErrTooLong
	}
	return starlark.String(strings.Replace(s, old, replacement, times)), nil
}

func justify(align string) method {
	return func(_ *starlark.Thread, b *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
		width, fill := 0, " "
		if err := starlark.UnpackPositionalArgs(b.Name(), args, kwargs, 1, &width, &fill); err != nil {
			return nil, err
		}
		return text(format.Value(b.Receiver(), fmt.Sprint(fill, align, max(width, 0))))
	}
}

func zfill(_ *starlark.Thread, b *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	var width int
	if err := starlark.UnpackPositionalArgs("zfill", args, kwargs, 1, &width); err != nil {
		return nil, err
	}
	digits := strings.TrimLeft(receiverText(b), "+-")
	sign := strings.TrimSuffix(receiverText(b), digits)
	padded, err := format.Value(starlark.String(digits), fmt.Sprint("0>", max(width-len(sign), 0)))
	return text(sign+padded, err)
}

// rearrange returns a method that puts a list in the order that a built-in function gives.
func rearrange(function string) method {
	return func(thread *starlark.Thread, b *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
		if len(args) > 0 {
			return nil, fmt.Errorf("%s: got %d positional arguments, want none", b.Name(), len(args))
		}
		list := b.Receiver().(*starlark.List)
		ordered, err := starlark.Call(thread, starlark.Universe[function], starlark.Tuple{list}, kwargs)
		for i := 0; err == nil && i < list.Len(); i++ {
			err = list.SetIndex(i, ordered.(*starlark.List).Index(i))
		}
		return starlark.None, err
	}
}

func duplicate(thread *starlark.Thread, b *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	if err := starlark.UnpackPositionalArgs("copy", args, kwargs, 0); err != nil {
		return nil, err
	}
	return starlark.Call(thread, starlark.Universe[b.Receiver().Type()], starlark.Tuple{b.Receiver()}, nil)
}

func count(_ *starlark.Thread, b *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	var wanted starlark.Value
	if err := starlark.UnpackPositionalArgs("count", args, kwargs, 1, &wanted); err != nil {
		return nil, err
	}
	n := 0
	for element := range b.Receiver().(*starlark.List).Elements() {
		equal, err := starlark.Compare(syntax.EQL, element, wanted)
		if err != nil {
			return nil, err
		}
		if equal {
			n++
		}
	}
	return starlark.MakeInt(n), nil
}
