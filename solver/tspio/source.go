package tspio

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A source is a file that is being read. It words the errors and warnings.
type source struct {
	Options
	name     string
	warnings int
	// locate words a place in a file that has no lines to count.
	locate func(place int) string
	// found says where in the file the cities are.
	found string
}

// whole stands for the place of a message that concerns no line in particular.
const whole = 0

func (s *source) describe(place int) string {
	switch {
	case place == whole:
		return s.name
	case s.locate != nil:
		return s.name + ", " + s.locate(place)
	default:
		return s.name + ", line " + strconv.Itoa(place)
	}
}

// A failure is an error on its way up. A reader has nothing to undo or to add when a file is faulty, so as in
// text/template and Starlark's parser it gives up at once, with a panic that catch turns into an error.
type failure struct{ error }

// catch must be deferred by each function that starts a reader and returns an error.
func catch(err *error) {
	switch cause := recover().(type) {
	case nil:
	case failure:
		*err = cause.error
	default:
		panic(cause)
	}
}

// failf gives up reading, and does not return.
func (s *source) failf(place int, format string, args ...any) {
	panic(failure{fmt.Errorf("%s: %w", s.describe(place), fmt.Errorf(format, args...))})
}

// check gives up if there is an error.
func (s *source) check(place int, err error) {
	if err != nil {
		s.failf(place, "%w", err)
	}
}

func (s *source) warnf(place int, format string, args ...any) {
	const most = 10
	s.warnings++
	switch {
	case s.Warn == nil:
	case s.warnings <= most:
		s.Warn(s.describe(place) + ": " + fmt.Sprintf(format, args...))
	case s.warnings == most+1:
		s.Warn(s.name + ": further warnings are left out")
	}
}

// corrected says that release 1912afe may have read the file wrongly.
func (s *source) corrected(what string) {
	if s.Corrected != nil {
		s.Corrected(what)
	}
}

// settings writes an option with each of some values, the way that the user would type it.
func (s *source) settings(option string, values ...string) string {
	var offers []string
	for _, value := range values[:min(len(values), mostListed)] {
		offer := fmt.Sprintf("%s = %q", option, value)
		if s.Spell != nil {
			offer = s.Spell(option, value)
		}
		offers = append(offers, offer)
	}
	return strings.Join(offers, " or ")
}

// quote makes a piece of the file short and safe to print.
func quote(text string) string {
	const most = 40
	if runes := []rune(text[:min(len(text), 4*most+4)]); len(runes) > most {
		text = string(runes[:most]) + "..."
	}
	return strconv.Quote(text)
}

// mostListed bounds the items that a message lists.
const mostListed = 8

// all reports whether every item passes a test.
func all[T any](items []T, test func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !test(item) })
}

// only returns the items that pass a test.
func only[T any](items []T, test func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !test(item) })
}

// count returns how many items pass a test.
func count[T any](items []T, test func(T) bool) (passed int) {
	for _, item := range items {
		if test(item) {
			passed++
		}
	}
	return passed
}
