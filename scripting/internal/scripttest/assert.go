package scripttest

import (
	"errors"
	"fmt"
	"math"
	"regexp"

	"go.starlark.net/starlark"
	"go.starlark.net/starlarkstruct"
	"go.starlark.net/syntax"

	"luciola/scripting/internal/builtin"
)

var assertions = &starlarkstruct.Module{Name: "assert", Members: starlark.StringDict{
	"eq":       assertion("eq", compare(syntax.EQL, "got %s, want %s"), a, b),
	"ne":       assertion("ne", compare(syntax.NEQ, "%s equals %s"), a, b),
	"true":     assertion("true", isTrue, a, builtin.Param{Name: "message", Default: starlark.String("")}),
	"near":     assertion("near", near, a, b, builtin.Param{Name: "tolerance", Default: starlark.Float(1e-9)}),
	"contains": assertion("contains", contains, a, b),
	"fails":    assertion("fails", fails, a, b),
}}

var a, b = builtin.Param{Name: "a"}, builtin.Param{Name: "b"}

func assertion(name string, check func(*builtin.Call) error, params ...builtin.Param) *builtin.Func {
	run := func(c *builtin.Call) (starlark.Value, error) { return starlark.None, check(c) }
	return &builtin.Func{ID: "assert." + name, Params: params, Run: run}
}

func compare(op syntax.Token, complaint string) func(*builtin.Call) error {
	return func(c *builtin.Call) error {
		holds, err := starlark.Compare(op, c.Value("a"), c.Value("b"))
		if err == nil && !holds {
			return fmt.Errorf(complaint, c.Value("a"), c.Value("b"))
		}
		return err
	}
}

func isTrue(c *builtin.Call) error {
	if !c.Value("a").Truth() {
		return fmt.Errorf("got %s %s", c.Value("a"), c.String("message"))
	}
	return nil
}

func near(c *builtin.Call) error {
	if got, want := c.Float("a"), c.Float("b"); math.Abs(got-want) > c.Float("tolerance") {
		return fmt.Errorf("got %v, want %v", got, want)
	}
	return nil
}

func contains(c *builtin.Call) error {
	found, err := starlark.Binary(syntax.IN, c.Value("b"), c.Value("a"))
	if err == nil && !found.Truth() {
		return fmt.Errorf("%s is not in %s", c.Value("b"), c.Value("a"))
	}
	return err
}

func fails(c *builtin.Call) error {
	pattern, err := regexp.Compile(c.String("b"))
	if err != nil {
		return err
	}
	_, err = starlark.Call(c.Thread, builtin.Arg[starlark.Callable](c, "a", "a function"), nil, nil)
	if err == nil {
		return errors.New("the function did not fail")
	}
	if message := err.Error(); !pattern.MatchString(message) {
		return fmt.Errorf("got error %q, want %q", message, pattern)
	}
	return nil
}
