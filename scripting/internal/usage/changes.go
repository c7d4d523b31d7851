package usage

import (
	"slices"

	"go.starlark.net/syntax"
)

// A change is what an engine version did to a built-in or a member, where no Since can say so.
type change struct {
	version int
	// concerns reports whether a use may be affected. Call is nil unless the name is called on the spot.
	concerns func(call *syntax.CallExpr) bool
}

// changes holds them by name. That of a member begins with a dot.
var changes = map[string][]change{
	// Version 2 added these, and gave version 1 to some functions that use them.
	"adaptive":      {{2, always}},
	"by_symmetry":   {{2, always}},
	"by_time":       {{2, always}},
	"copy":          {{2, always}},
	"custom_start":  {{2, always}},
	"eax_bulk":      {{2, always}},
	"explain":       {{2, always}},
	"merge_twins":   {{2, always}},
	"regions":       {{2, always}},
	"swarm_step":    {{2, always}},
	"write_text":    {{2, always}},
	".fa_edges":     {{2, always}},
	".isdisjoint":   {{2, always}},
	"lin_kernighan": {{2, passes(2, "effort")}},
	"restarts":      {{2, passes(6, "tolerance")}},

	// Version 3 corrected the results of these. For templates, see templates.go.
	"divmod":  {{3, always}},
	"dir":     {{3, always}},
	".center": {{3, always}},
	".zfill":  {{3, always}},
	".ljust":  {{3, mayPassTwo}},
	".rjust":  {{3, mayPassTwo}},
	".count":  {{3, mayPassTwo}},

	// Version 3 lets these take more arguments, on which a worker of version 2 would fail.
	"map":       {{3, passes(3)}},
	"pow":       {{3, passes(3, "base", "exp", "mod")}},
	"round":     {{3, passes(3, "number", "ndigits")}},
	".deepcopy": {{3, passes(2, "x", "memo")}},
	".copy":     {{3, passes(2, "x")}},
	"min":       {{3, passesNone("key")}},
	"max":       {{3, passesNone("key")}},
	"sorted":    {{3, passesNone("key")}},
	".sort":     {{3, passesNone("key")}},
	"print":     {{3, passesNone("sep", "end")}},
}

// missedMembers are those that version 2 added to tour, ctx and rand, and did not always notice.
// Lists and instances had the first two before.
var missedMembers = map[string]bool{
	"copy": true, "points": true,
	"choice": true, "levy": true, "normal": true, "sample": true, "shuffle": true, "uniform": true,
}

func always(*syntax.CallExpr) bool { return true }

// passes concerns a call that shows at least so many arguments, or one of the keywords.
func passes(count int, keywords ...string) func(*syntax.CallExpr) bool {
	isListed := func(arg syntax.Expr) bool {
		name, _ := keywordOf(arg)
		return slices.Contains(keywords, name)
	}
	return func(call *syntax.CallExpr) bool {
		if call == nil {
			return false
		}
		// Keywords follow the other arguments, and may skip some.
		byPosition := len(call.Args) >= count && !isKeyword(call.Args[count-1])
		return byPosition || slices.ContainsFunc(call.Args, isListed)
	}
}

func isKeyword(arg syntax.Expr) bool {
	_, value := keywordOf(arg)
	return value != nil
}

// mayPassTwo concerns every use but a call that shows fewer than two arguments.
func mayPassTwo(call *syntax.CallExpr) bool {
	return call == nil || len(call.Args) >= 2 || slices.ContainsFunc(call.Args, isStarred)
}

func isStarred(arg syntax.Expr) bool {
	unary, ok := arg.(*syntax.UnaryExpr)
	return ok && (unary.Op == syntax.STAR || unary.Op == syntax.STARSTAR)
}

// passesNone concerns a call that gives one of the keywords the value None.
func passesNone(keywords ...string) func(*syntax.CallExpr) bool {
	isNone := func(arg syntax.Expr) bool {
		name, value := keywordOf(arg)
		return slices.Contains(keywords, name) && builtinName(value) == "None"
	}
	return func(call *syntax.CallExpr) bool { return call != nil && slices.ContainsFunc(call.Args, isNone) }
}
