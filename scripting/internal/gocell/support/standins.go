package support

import (
	"fmt"
	"io"
	"reflect"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"

	"luciola/scripting/internal/lang"
)

// StandIn returns what takes the place of a compiled function that prints, or
// that looks at the type of an argument. The name has the form fmt.Println.
func StandIn(name string) (Value, bool) {
	if fn, ok := standIns[name]; ok {
		return Fixed(reflect.ValueOf(fn)), true
	}
	if _, ok := printers(nil)[name]; ok {
		return func(r *Runtime) reflect.Value { return reflect.ValueOf(printers(output{r})[name]) }, true
	}
	return nil, false
}

var standIns = map[string]any{
	"errors.As": errorsAs,
	"errors.Is": errorsIs,

	"sort.Slice":         func(x any, less func(i, j int) bool) { sort.Slice(Unbox(x), less) },
	"sort.SliceStable":   func(x any, less func(i, j int) bool) { sort.SliceStable(Unbox(x), less) },
	"sort.SliceIsSorted": func(x any, less func(i, j int) bool) bool { return sort.SliceIsSorted(Unbox(x), less) },

	"fmt.Sprint":  sprint,
	"fmt.Sprintf": sprintf,
	"fmt.Fprint":  func(w io.Writer, a ...any) (int, error) { return io.WriteString(w, sprint(a...)) },
	"fmt.Fprintf": func(w io.Writer, f string, a ...any) (int, error) { return io.WriteString(w, sprintf(f, a...)) },
	"fmt.Errorf": func(format string, args ...any) error {
		format, args = forBoxes(format, args)
		return fmt.Errorf(format, args...)
	},

	"fmt.Sscan":   scanning(fmt.Sscan),
	"fmt.Sscanln": scanning(fmt.Sscanln),
	"fmt.Sscanf": func(text, format string, targets ...any) (int, error) {
		targets = unboxAll(targets)
		return fmt.Sscanf(text, format, targets...)
	},
}

func scanning(scan func(string, ...any) (int, error)) func(string, ...any) (int, error) {
	return func(text string, targets ...any) (int, error) {
		targets = unboxAll(targets)
		return scan(text, targets...)
	}
}

func printers(out io.Writer) map[string]any {
	return map[string]any{
		"fmt.Print":   func(a ...any) (int, error) { return io.WriteString(out, sprint(a...)) },
		"fmt.Println": func(a ...any) (int, error) { return fmt.Fprintln(out, a...) },
		"fmt.Printf":  func(f string, a ...any) (int, error) { return io.WriteString(out, sprintf(f, a...)) },
	}
}

// An output writes to the cell.
type output struct{ runtime *Runtime }

func (o output) Write(data []byte) (int, error) {
	o.runtime.check() // Package fmt may have swallowed a guard's panic.
	lang.SinkOf(o.runtime.watch.Context).Stdout(string(data))
	return len(data), nil
}

func unboxAll(args []any) []any {
	plain := make([]any, len(args))
	for i, arg := range args {
		plain[i] = Unbox(arg)
	}
	return plain
}

// sprint is fmt.Sprint, which puts no space beside a string of any type.
func sprint(args ...any) string {
	args = slices.Clone(args)
	for i, arg := range args {
		if b, ok := arg.(box); ok && b.typ.Lowered.Kind() == reflect.String {
			args[i] = fmt.Sprint(b)
		}
	}
	return fmt.Sprint(args...)
}

func sprintf(format string, args ...any) string {
	format, args = forBoxes(format, args)
	return fmt.Sprintf(format, args...)
}

var (
	// directive matches a verb with its flags, width and precision.
	directive = regexp.MustCompile(`(?s)%[-+# 0-9.*\[\]]*.`)
	// operandMark matches what chooses or takes an operand before the verb.
	operandMark = regexp.MustCompile(`\[\d+\]|\*`)
)

// forBoxes adapts a format and its operands where fmt would not ask a box: for %T, %p and a width of *.
func forBoxes(format string, args []any) (string, []any) {
	isBox := func(x any) bool {
		_, ok := x.(box)
		return ok
	}
	if !strings.ContainsAny(format, "Tp*") || !slices.ContainsFunc(args, isBox) {
		return format, args
	}
	args = slices.Clone(args)
	next := 0
	boxIsNext := func() bool { return next >= 0 && next < len(args) && isBox(args[next]) }
	ownVerbs := strings.NewReplacer("T", string(typeVerb), "p", string(addressVerb))
	format = directive.ReplaceAllStringFunc(format, func(text string) string {
		for _, mark := range operandMark.FindAllString(text, -1) {
			if number, err := strconv.Atoi(strings.Trim(mark, "[]")); err == nil {
				next = number - 1
				continue
			}
			if boxIsNext() {
				args[next] = Unbox(args[next])
			}
			next++
		}
		if boxIsNext() {
			text = ownVerbs.Replace(text)
		}
		if !strings.HasSuffix(text, "%") {
			next++
		}
		return text
	})
	return format, args
}
