package code

import (
	"slices"
	"strings"
	"sync"

	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/compiler/value"
)

// A Builtin is what the passes take from the declaration of a function, a method or a field.
type Builtin struct {
	// ID is such as "sorted" or "ctx.dist".
	ID string
	builtin.Traits
	IsField bool

	// placed has the parameters that can be given by position.
	placed []builtin.Param
	// required counts the first of them, which have no default.
	required int
	// takesMore says that there is a "*", and asWritten that keywords can follow it.
	takesMore, asWritten bool
	// callback is the parameter that Calls names.
	callback builtin.Param
}

func newBuiltin(id string, params []builtin.Param, traits builtin.Traits) *Builtin {
	b := &Builtin{ID: id, Traits: traits}
	for _, param := range params {
		switch {
		case b.takesMore || strings.HasPrefix(param.Name, "**"):
			b.asWritten = true
		case strings.HasPrefix(param.Name, "*"):
			b.takesMore = true
		default:
			b.placed = append(b.placed, param)
			if param.Default == nil {
				b.required++
			}
		}
		if param.Name == traits.Calls {
			b.callback = param
		}
	}
	return b
}

// functions holds the Builtin of each function that has been met. Sessions have their own values of one function.
var functions sync.Map

// BuiltinOf returns the one Builtin that stands for a function's declaration.
func BuiltinOf(fn *builtin.Func) *Builtin {
	known, ok := functions.Load(fn.ID)
	if !ok {
		known, _ = functions.LoadOrStore(fn.ID, newBuiltin(fn.ID, fn.Params, fn.Traits))
	}
	return known.(*Builtin)
}

// IsKnown reports whether there is a declaration that says what the built-in may do.
func (b *Builtin) IsKnown() bool { return b != nil && b.Traits.IsKnown() }

// Is reports whether there is a declaration of that intrinsic.
func (b *Builtin) Is(intrinsic builtin.Intrinsic) bool { return b != nil && b.Intrinsic == intrinsic }

// IsCompiled reports whether compiled code can do the usual cases without the interpreter.
func (b *Builtin) IsCompiled() bool {
	return b != nil && (b.Quick != nil && !b.Asks || b.Intrinsic != builtin.NoIntrinsic)
}

// Takes reports whether so many arguments without keywords fit the parameters.
func (b *Builtin) Takes(count int) bool {
	return count >= b.required && (count <= len(b.placed) || b.takesMore || b.asWritten)
}

// Arrange returns a call's arguments as a quick.Form gets them. It may add them to a stack.
func (b *Builtin) Arrange(stack *[]value.Value, args []value.Value, keywords []string) (_ []value.Value, ok bool) {
	if len(keywords) == 0 || b.asWritten {
		return args, b.Takes(len(args))
	}
	positional, base := len(args)-len(keywords), len(*stack)
	if positional > len(b.placed) {
		return nil, false
	}
	*stack = append(*stack, make([]value.Value, len(b.placed))...)
	arranged := (*stack)[base:]
	count := copy(arranged, args[:positional])
	for i, keyword := range keywords {
		place := b.placeOf(keyword)
		if place < 0 || arranged[place].Kind != value.Unbound {
			return nil, false
		}
		arranged[place], count = args[positional+i], max(count, place+1)
	}
	isMissing := func(v value.Value) bool { return v.Kind == value.Unbound }
	return arranged[:count], !slices.ContainsFunc(arranged[:b.required], isMissing)
}

func (b *Builtin) placeOf(keyword string) int {
	for i := range b.placed {
		if b.placed[i].Answers(keyword) {
			return i
		}
	}
	return -1
}

// Callback returns the function that a Call of the built-in hands it to call, or Absent.
func (b *Builtin) Callback(call *Instr) Operand {
	if b == nil || b.Calls == "" {
		return Absent
	}
	positional := len(call.Args) - len(call.Keywords)
	if named := slices.IndexFunc(call.Keywords, b.callback.Answers); named >= 0 {
		return call.Args[positional+named]
	}
	if place := b.placeOf(b.Calls); place >= 0 && place < positional {
		return call.Args[place]
	}
	return Absent
}
