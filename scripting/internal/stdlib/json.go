package stdlib

import (
	"bytes"
	gojson "encoding/json"
	"errors"
	"strings"

	"go.starlark.net/lib/json"
	"go.starlark.net/starlark"

	"luciola/internal/base/needs"
	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/format"
)

func jsonTopic() builtin.Topic {
	value := []builtin.Param{
		{Name: "value"},
		{Name: "indent", Default: starlark.None, Doc: "The number of spaces for each level, or a string. None writes one line."},
		{Name: "sort_keys", Default: starlark.True, Doc: "False keeps the keys in their own order."},
	}
	// Every field of a ctx is written.
	encoding := builtin.Traits{Returns: builtin.Unrelated, Shows: needs.Points | needs.Length}
	source := []builtin.Param{{Name: "text"}}
	return builtin.Topic{
		Title: "The json module",
		Doc: "A schedule, a step or a pipeline is encoded as its text, an instance as its name, a table as its rows, and a history as its samples. " +
			"A run, a sample or another result is an object of its fields, without `seconds` and `history`.",
		Funcs: []*builtin.Func{
			{ID: "json.encode", Params: value, Run: encode, Traits: encoding, Doc: "Returns a value as JSON."},
			{ID: "json.decode", Params: source, Run: decode, Traits: interpreted, Doc: "Returns the value of JSON text."},
			{ID: "json.dumps", Params: value, Run: encode, Traits: encoding, Doc: "Is Python's name for `json.encode`."},
			{ID: "json.loads", Params: source, Run: decode, Traits: interpreted, Doc: "Is Python's name for `json.decode`."},
			{ID: "json.indent", Run: indent, Traits: interpreted, Doc: "Lays out JSON text on indented lines.", Params: []builtin.Param{
				{Name: "text"}, {Name: "prefix", Default: starlark.String("")}, {Name: "indent", Default: starlark.String("\t")},
			}},
		},
	}
}

// library calls a function of Starlark's json module. Its errors lose their
// prefix, because the caller adds its own.
func library(c *builtin.Call, name string, arg starlark.Value) (starlark.Value, error) {
	result, err := json.Module.Members[name].(starlark.Callable).CallInternal(c.Thread, starlark.Tuple{arg}, nil)
	if err != nil {
		return nil, errors.New(strings.TrimPrefix(err.Error(), "json."+name+": "))
	}
	return result, nil
}

const maxIndent = 16

func encode(c *builtin.Call) (starlark.Value, error) {
	// What is too deep or too large to print is so for JSON.
	if _, err := format.Repr(c.Value("value")); err != nil {
		return nil, err
	}
	e := encoder{call: c, sortKeys: bool(c.Value("sort_keys").Truth())}
	if err := e.value(c.Value("value")); err != nil || !c.Has("indent") {
		return text(e.out.String(), err)
	}
	unit, isText := starlark.AsString(c.Value("indent"))
	if !isText {
		unit = strings.Repeat(" ", min(max(c.Int("indent", 0), 0), maxIndent))
	}
	return layOut(e.out.String(), "", unit[:min(len(unit), maxIndent)])
}

func decode(c *builtin.Call) (starlark.Value, error) {
	// Go's parser limits the depth, which the library's does not.
	if err := gojson.Unmarshal([]byte(c.String("text")), new(gojson.RawMessage)); err != nil {
		return nil, err
	}
	return library(c, "decode", c.Value("text"))
}

func indent(c *builtin.Call) (starlark.Value, error) {
	return layOut(c.String("text"), c.String("prefix"), c.String("indent"))
}

func layOut(source, prefix, indent string) (starlark.Value, error) {
	var out bytes.Buffer
	err := gojson.Indent(&out, []byte(source), prefix, indent)
	return text(out.String(), err)
}
