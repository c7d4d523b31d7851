// Package released is how release 700b4b0 chose between engine versions 1 and 2 for a user's
// function: by patterns in its text. It is frozen, with its mistakes, and nothing is ever added.
//
// Every key and record of those versions holds its answer. A syntax tree cannot give that answer
// again, since the patterns also match within strings and longer names. All later versions are
// chosen by the front end, from the tree: see package needs.
package released

import "regexp"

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

// A Role is what a function is for.
type Role int

// The roles. Every function that is no schedule and no crossover is an Operator.
const (
	Schedule Role = iota
	Operator
	Crossover
)

// NeedsVersion2 reports whether the release gave a function version 2.
func NeedsVersion2(language, text string, role Role) bool {
	switch {
	case language != "starlark", correctedTests.MatchString(text), newLanguage.MatchString(text):
		return true
	case role != Schedule && pricingOrNew.MatchString(text):
		return true
	}
	return role == Crossover && ComparesTours(text)
}

// ComparesTours reports whether == or != stands between two names that may hold
// tours. Those are the first two parameters of any function, and the names that
// are assigned from them.
func ComparesTours(text string) bool {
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
