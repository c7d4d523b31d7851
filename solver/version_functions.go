package solver

import (
	"regexp"

	"luciola/internal/base/correction"
)

// This file decides from a function's text whether engine version 2 may run it
// differently from version 1. A needless yes costs a stored run, and a wrong no
// would reuse a run that is out of date, so every doubt is a yes.
//
// Captured Starlark has one fixed layout, which the patterns rely on.

var (
	// pricingOrNew matches what prices a move, what version 1 lacks, and the ways
	// to reach either by a computed name.
	pricingOrNew = regexp.MustCompile(`_delta\b|\b(getattr|hasattr|dir)\b|` +
		`\.(length|apply|memory|shared|swarm|brighter|near|note|rank|best|next|previous|has_edge)\b|` +
		`\.(spend|tour|distance|progress|population|iteration|symmetric|fixed)\b|` +
		`\.rand\.(shuffle|choice|sample|uniform|normal|levy)\b|\.index([^(\w]|$)`)
	// newLanguage matches what version 2 added to Starlark itself, on which a worker of version 1 would fail.
	newLanguage = regexp.MustCompile(`\b(__unpack__|__join__|frozenset)\b|\.fromkeys\b|\bcopy\.|\bdeepcopy\b`)
	// correctedTests matches the statistical tests whose p-values were corrected.
	correctedTests = regexp.MustCompile(`wilcoxon|mann_whitney|friedman`)

	firstParameters = regexp.MustCompile(`(?:def \w+\(|lambda )(\w+), (\w+)`)
	assignment      = regexp.MustCompile(`(?m)^ *(?:for )?([\w, ()]+) (?:=|in) (.*)$`)
	comparison      = regexp.MustCompile(`([.\w]+) [=!]= (\w+[.\[(]?)`)
	// operand matches a name with what shows that it does not stand for itself.
	operand = regexp.MustCompile(`(?:\blen\(|\blist\(|\.)?\w+[.\[(]?`)
)

// functionsChangedIn2 reports whether version 2 may run one of the step's own functions differently.
func (s Step) functionsChangedIn2() bool {
	for i, value := range s.values {
		fn, isOperator := value.(*Function)
		if schedule, ok := value.(Schedule); ok {
			fn = schedule.fn
		}
		if fn == nil {
			continue
		}
		code, err := fn.code()
		isCrossover := Kind(s.operator.Params[i].Kind) == KindCrossover
		switch {
		case err != nil, code.Language != "starlark", correctedTests.MatchString(code.Text), newLanguage.MatchString(code.Text):
			return true
		case isOperator && pricingOrNew.MatchString(code.Text):
			return true
		case isCrossover && comparesTours(code.Text):
			return true
		}
	}
	return false
}

var equalTours = correction.Correction{Since: 2, What: "two tours with the same cities in the same order are equal"}

// crossoverComparesTours reports whether the step is a user's crossover that may compare two tours.
func (s Step) crossoverComparesTours() bool {
	if s.Operator() != "crossover" {
		return false
	}
	code, err := s.values[0].(*Function).code()
	return err == nil && comparesTours(code.Text)
}

// comparesTours reports whether == or != stands between two names that may hold
// tours. Those are the first two parameters of any function, and the names that
// are assigned from them.
func comparesTours(text string) bool {
	tours := map[string]bool{}
	for _, match := range firstParameters.FindAllStringSubmatch(text, -1) {
		tours[match[1]], tours[match[2]] = true, true
	}
	assignments := assignment.FindAllStringSubmatch(text, -1)
	for known := 0; known < len(tours); {
		known = len(tours)
		for _, match := range assignments {
			if !mentions(match[2], tours) {
				continue
			}
			for _, name := range operand.FindAllString(match[1], -1) {
				tours[name] = true
			}
		}
	}
	for _, match := range comparison.FindAllStringSubmatch(text, -1) {
		if tours[match[1]] && tours[match[2]] {
			return true
		}
	}
	return false
}

// mentions reports whether an expression uses one of the names as a whole.
func mentions(expression string, names map[string]bool) bool {
	for _, name := range operand.FindAllString(expression, -1) {
		if names[name] {
			return true
		}
	}
	return false
}
