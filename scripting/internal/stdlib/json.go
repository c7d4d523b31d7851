package stdlib

import (
	"bytes"
	gojson "encoding/json"
	"errors"
	"strings"

	"go.starlark.net/lib/json"
	"go.starlark.net/starlark"

	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/format"
	"luciola/scripting/internal/lang"
)

func jsonTopic() builtin.Topic {
	value := []builtin.Param{
		{Name: "value"},
		{Name: "indent", Default: starlark.None, Doc: "The spaces for each level. None writes one line."},
	}
	source := []builtin.Param{{Name: "text"}}
	return builtin.Topic{
		Title: "The json module",
		Funcs: []*builtin.Func{
			{ID: "json.encode", Params: value, Run: encode, Doc: "Returns a value as JSON, with the keys of dicts sorted."},
			{ID: "json.decode", Params: source, Run: decode, Doc: "Returns the value of JSON text."},
			{ID: "json.dumps", Params: value, Run: encode, Doc: "Is Python's name for `json.encode`."},
			{ID: "json.loads", Params: source, Run: decode, Doc: "Is Python's name for `json.decode`."},
			{ID: "json.indent", Run: indent, Doc: "Lays out JSON text on indented lines.", Params: []builtin.Param{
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

func encode(c *builtin.Call) (starlark.Value, error) {
	// The library has no limits of its own on depth and size.
	if _, err := format.Repr(c.Value("value")); err != nil {
		return nil, err
	}
	if err := lang.CheckLength(c.Value("value")); err != nil {
		return nil, err
	}
	encoded, err := library(c, "encode", c.Value("value"))
	if err != nil || !c.Has("indent") {
		return encoded, err
	}
	return layOut(string(encoded.(starlark.String)), "", strings.Repeat(" ", min(max(c.Int("indent", 0), 0), 16)))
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
