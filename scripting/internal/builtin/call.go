package builtin

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"luciola/internal/base/spell"
)

// A Call is one call of a Func. Its getters keep the first error, so Run reads
// all its arguments and then checks Err once.
type Call struct {
	Thread *starlark.Thread
	Host   *Host
	// Rest and Keywords hold what the "*" and "**" parameters gathered.
	Rest     starlark.Tuple
	Keywords []starlark.Tuple

	fn     *Func
	values []starlark.Value
	err    error
}

func (c *Call) bind(args starlark.Tuple, kwargs []starlark.Tuple) error {
	params := c.fn.Params
	c.values = make([]starlark.Value, len(params))
	positional := slices.IndexFunc(params, gathers)
	if positional < 0 {
		positional = len(params)
	}
	c.Rest = args[copy(c.values[:positional], args):]
	if len(c.Rest) > 0 && (positional == len(params) || gathersKeywords(params[positional])) {
		return fmt.Errorf("got %d arguments, want at most %d: %s", len(args), positional, c.fn.Signature())
	}
	for _, pair := range kwargs {
		if err := c.bindKeyword(pair); err != nil {
			return err
		}
	}
	for i, p := range params {
		if c.values[i] == nil && p.Default == nil && !gathers(p) {
			return fmt.Errorf("missing argument %s: %s", p.Name, c.fn.Signature())
		}
	}
	return nil
}

func (c *Call) bindKeyword(pair starlark.Tuple) error {
	name, _ := starlark.AsString(pair[0])
	i := slices.IndexFunc(c.fn.Params, func(p Param) bool { return p.Answers(name) })
	switch {
	case i >= 0 && c.values[i] != nil:
		return fmt.Errorf("got two values for %s", name)
	case i >= 0:
		c.values[i] = pair[1]
	case slices.ContainsFunc(c.fn.Params, gathersKeywords):
		c.Keywords = append(c.Keywords, pair)
	default:
		return fmt.Errorf("unknown parameter %s (given %s); %s", name, Brief(pair[1]), spell.Hint(name, c.fn.Keywords()))
	}
	return nil
}

// Keywords returns the names of the parameters that can be given by keyword.
func (f *Func) Keywords() []string {
	var names []string
	for _, p := range f.Params {
		if !gathers(p) {
			names = append(names, p.Name)
		}
	}
	return names
}

func gathers(p Param) bool         { return strings.HasPrefix(p.Name, "*") }
func gathersKeywords(p Param) bool { return strings.HasPrefix(p.Name, "**") }

func (c *Call) index(name string) int {
	return slices.IndexFunc(c.fn.Params, func(p Param) bool { return p.Name == name })
}

// Err returns the first error of any getter.
func (c *Call) Err() error { return c.err }

// Reject records that an argument is not what is wanted, such as "a string".
func (c *Call) Reject(name, want string) {
	if c.err == nil {
		c.err = fmt.Errorf("%s must be %s, got %s", name, want, Brief(c.Value(name)))
	}
}

// Value returns an argument, or its default.
func (c *Call) Value(name string) starlark.Value {
	i := c.index(name)
	if c.values[i] != nil {
		return c.values[i]
	}
	return c.fn.Params[i].Default
}

// Given reports whether the call passes an argument, and does not leave it to its default.
func (c *Call) Given(name string) bool { return c.values[c.index(name)] != nil }

// Has reports whether an argument, or else its default, is other than None.
// The typed getters return zero for a None that is the parameter's default.
func (c *Call) Has(name string) bool { return c.Value(name) != starlark.None }

func (c *Call) omitted(name string) bool {
	return !c.Has(name) && c.fn.Params[c.index(name)].Default == starlark.None
}

// Int returns an argument that is a whole number of at least low. A float such as 1e6 will do.
func (c *Call) Int(name string, low int) int {
	n, ok := AsInt(c.Value(name))
	switch {
	case c.omitted(name):
	case !ok:
		c.Reject(name, "a whole number")
	case n < low:
		c.Reject(name, fmt.Sprintf("at least %d", low))
	}
	return n
}

// Float returns an argument that is a finite number.
func (c *Call) Float(name string) float64 {
	x, ok := starlark.AsFloat(c.Value(name))
	if (!ok || math.IsNaN(x) || math.IsInf(x, 0)) && !c.omitted(name) {
		c.Reject(name, "a finite number")
	}
	return x
}

// String returns an argument that is a string.
func (c *Call) String(name string) string { return string(Arg[starlark.String](c, name, "a string")) }

// Bool returns an argument that is True or False.
func (c *Call) Bool(name string) bool { return bool(Arg[starlark.Bool](c, name, "True or False")) }

// List returns the elements of an argument that is a list, a tuple or a range.
func (c *Call) List(name string) []starlark.Value {
	elements, ok := Elements(c.Value(name))
	if !ok && !c.omitted(name) {
		c.Reject(name, "a list")
	}
	return elements
}

// Floats returns an argument that is a list of numbers.
func (c *Call) Floats(name string) []float64 {
	return ListOf(c, name, "a number", starlark.AsFloat)
}

// Ints returns an argument that is a list of whole numbers.
func (c *Call) Ints(name string) []int { return ListOf(c, name, "a whole number", AsInt) }

// Arg returns an argument of type T, which want describes to the user.
func Arg[T starlark.Value](c *Call, name, want string) T {
	value, ok := c.Value(name).(T)
	if !ok && !c.omitted(name) {
		c.Reject(name, want)
	}
	return value
}

// ListOf returns an argument that is a list, with each element converted.
func ListOf[T any](c *Call, name, want string, convert func(starlark.Value) (T, bool)) []T {
	var list []T
	for i, element := range c.List(name) {
		value, ok := convert(element)
		if !ok {
			if c.err == nil {
				c.err = fmt.Errorf("%s[%d] must be %s, got %s", name, i, want, Brief(element))
			}
			return nil
		}
		list = append(list, value)
	}
	return list
}
