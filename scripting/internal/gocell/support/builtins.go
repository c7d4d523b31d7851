package support

import (
	"fmt"
	"reflect"
	"strings"
	"unicode/utf8"

	"luciola/scripting/internal/lang"
)

// Builtin returns the operation for one of Go's built-in functions, whose results have the given types.
func Builtin(name string, results []reflect.Type) (Operation, bool) {
	op, ok := builtins[name]
	return func(r *Runtime, args []reflect.Value) []reflect.Value {
		out := op(r, args)
		for i := range results {
			out[i] = out[i].Convert(results[i])
		}
		return out[:len(results)]
	}, ok
}

var builtins = map[string]Operation{
	"panic": Throw,
	"close": closeChannel,
	"clear": func(_ *Runtime, args []reflect.Value) []reflect.Value {
		args[0].Clear()
		return nil
	},
	"delete": func(_ *Runtime, args []reflect.Value) []reflect.Value {
		args[0].SetMapIndex(args[1], reflect.Value{})
		return nil
	},
	"copy": func(r *Runtime, args []reflect.Value) []reflect.Value {
		r.check()
		return one(reflect.ValueOf(reflect.Copy(args[0], args[1])))
	},
	"min": extreme(func(a, b float64) float64 { return min(a, b) }),
	"max": extreme(func(a, b float64) float64 { return max(a, b) }),
	"real": func(_ *Runtime, args []reflect.Value) []reflect.Value {
		return one(reflect.ValueOf(real(args[0].Complex())))
	},
	"imag": func(_ *Runtime, args []reflect.Value) []reflect.Value {
		return one(reflect.ValueOf(imag(args[0].Complex())))
	},
	"complex": func(_ *Runtime, args []reflect.Value) []reflect.Value {
		return one(reflect.ValueOf(complex(args[0].Float(), args[1].Float())))
	},
	"print":   printing("", ""),
	"println": printing(" ", "\n"),
}

// extreme serves floats, where NaN and the sign of zero need more than a comparison.
func extreme(choose func(a, b float64) float64) Operation {
	return func(_ *Runtime, args []reflect.Value) []reflect.Value {
		best := args[0].Float()
		for _, arg := range args[1:] {
			best = choose(best, arg.Float())
		}
		return one(reflect.ValueOf(best))
	}
}

func printing(separator, end string) Operation {
	return func(r *Runtime, args []reflect.Value) []reflect.Value {
		words := make([]string, len(args))
		for i, arg := range args {
			words[i] = fmt.Sprint(arg.Interface())
		}
		_, _ = fmt.Fprint(output{r}, strings.Join(words, separator), end)
		return nil
	}
}

// Convert takes a value, and gives it as one of the type t.
func Convert(t reflect.Type) Operation {
	return func(r *Runtime, args []reflect.Value) []reflect.Value {
		r.check()
		if args[0].CanInt() && t.Kind() == reflect.Float32 { // Package reflect would round twice.
			return one(reflect.ValueOf(float32(args[0].Int())).Convert(t))
		}
		if args[0].CanUint() && t.Kind() == reflect.Float32 {
			return one(reflect.ValueOf(float32(args[0].Uint())).Convert(t))
		}
		return one(args[0].Convert(t))
	}
}

// MakeSlice takes a length and a capacity, and gives a slice of the type t, unless it would exhaust the memory.
func MakeSlice(t reflect.Type) Operation {
	return func(r *Runtime, args []reflect.Value) []reflect.Value {
		r.check()
		length, capacity := int(args[0].Int()), int(args[1].Int())
		size := float64(t.Elem().Size()) * float64(capacity)
		switch {
		case length < 0:
			panic(runtimeError("runtime error: makeslice: len out of range"))
		case capacity < length:
			panic(runtimeError("runtime error: makeslice: cap out of range"))
		case size > 1<<20 && size > float64(lang.MemoryLimit()):
			const message = "out of memory: a slice of %d elements would take more than %d MiB"
			panic(fmt.Sprintf(message, capacity, lang.MemoryLimit()>>20))
		}
		return one(reflect.MakeSlice(t, length, capacity))
	}
}

// A Cursor is the place that a range has reached in a map or a string.
type Cursor struct {
	entries *reflect.MapIter
	text    string
	offset  int
}

// Range takes a map or a string, and gives a *Cursor.
func Range(_ *Runtime, args []reflect.Value) []reflect.Value {
	if args[0].Kind() == reflect.Map {
		return one(reflect.ValueOf(&Cursor{entries: args[0].MapRange()}))
	}
	return one(reflect.ValueOf(&Cursor{text: args[0].String()}))
}

// NextRune moves a cursor through a string.
func NextRune(c *Cursor) (ok bool, offset int, char rune) {
	char, size := utf8.DecodeRuneInString(c.text[c.offset:])
	c.offset += size
	return size > 0, c.offset - size, char
}

// NextEntry makes the func(*Cursor) bool that moves a cursor through a map. It leaves the entry in two globals.
func NextEntry(keyVariable, elementVariable string) Value {
	return func(r *Runtime) reflect.Value {
		key, element := r.symbols[keyVariable], r.symbols[elementVariable]
		return reflect.ValueOf(func(c *Cursor) bool {
			if !c.entries.Next() {
				return false
			}
			key.SetIterKey(c.entries)
			element.SetIterValue(c.entries)
			return true
		})
	}
}
