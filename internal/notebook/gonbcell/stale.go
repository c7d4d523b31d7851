package gonbcell

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"luciola/internal/base/plural"
	"luciola/internal/base/secret"
	"luciola/scripting"
	"luciola/scripting/display"
)

// staleness says why the results of a cell's Go code no longer hold, or is "" if nothing shows that.
func (r *reader) staleness(name string, from source, code outline, stored storedOutputs) string {
	if r.edited == "" && editedStarlark(code, stored.calls) {
		r.edited = name
	}
	switch {
	case !code.runsGo:
	case stored.code != nil:
		return stored.code.edit(r.declared.print(from.main).with(from.flags))
	case stored.version == 1 && r.edited != "" && r.edited != name && r.fetches(from) &&
		slices.ContainsFunc(stored.calls, Call.runs):
		return "its Go code fetched from Starlark, and the Starlark of " + r.edited + " was edited after it ran"
	}
	return ""
}

// editedStarlark reports whether a cell spells out a Run that its log lacks.
func editedStarlark(code outline, logged []Call) bool {
	return len(logged) > 0 && !failed(logged) && slices.ContainsFunc(code.plain, func(s site) bool {
		same := func(call Call) bool { return call.Verb == Run && call.Text == secret.Hide(s.Text) }
		return s.Verb == Run && s.spelt && !slices.ContainsFunc(logged, same)
	})
}

// fetches reports whether a cell's statements name Get.
func (r *reader) fetches(from source) bool {
	for _, statement := range from.main {
		if strings.Contains(tokensOf(statement), r.name+" . Get [") {
			return true
		}
	}
	return false
}

// silent reports whether only Starlark can show anything in a cell.
func (r *reader) silent(from source, code outline) bool {
	return !code.runsGo && !r.noisy && len(from.commands) == 0
}

// unknowns lists what a cell's log cannot tell.
func (r *reader) unknowns(from source, code outline, stored storedOutputs) (unknown []string) {
	if len(stored.calls) == 0 {
		return nil
	}
	if code.runsGo && stored.code == nil {
		unknown = append(unknown, "whether its Go code was edited after it ran")
	}
	if stored.version == 1 && r.fetches(from) {
		unknown = append(unknown, "whether gonb.Get would still fetch the same")
	}
	if len(unknown) > 0 {
		unknown = []string{strings.Join(unknown, ", or ") + " (its log cannot tell)"}
	}
	if lines, _ := stored.foreign(); len(lines) > 0 && (!r.silent(from, code) || stored.addition() == "") {
		unknown = append(unknown, fmt.Sprintf("%s of saved text that its log lacks, beginning with %.60q",
			plural.Of(len(lines), "line"), lines[0]))
	}
	return unknown
}

// fetchMark begins the line that stands for a value which Get has fetched.
const fetchMark = "\x00gonb.Get "

func (c Call) fetchLine() string { return fetchMark + c.Text + " " + c.Digest }

// Fetched returns a line for each value that the cell's Go code once fetched from Starlark.
// Execute gives the present lines to a sink that has the method NoteFetched(line string).
func (c *Cell) Fetched() (lines []string) {
	for _, call := range c.calls {
		if call.Verb == Get {
			lines = append(lines, call.fetchLine())
		}
	}
	return lines
}

// FetchChange words the difference between two lines if both stand for fetched values, and is otherwise "".
func FetchChange(was, now string) string {
	if !strings.HasPrefix(was, fetchMark) || !strings.HasPrefix(now, fetchMark) {
		return ""
	}
	name, _, _ := strings.Cut(strings.TrimPrefix(was, fetchMark), " ")
	return changedValue(name)
}

func changedValue(name string) string {
	return name + " has changed since the Go code fetched it with gonb.Get; execute this cell again in GoNB, then save"
}

// fetch repeats a Get, to learn whether the Go code would still have the same input.
func (c *Cell) fetch(session *scripting.Session, was Call, sink display.Sink) error {
	value, err := GetValue(session, was.Text, was.Value.Type)
	if err != nil {
		return fmt.Errorf("gonb.Get: %w", err)
	}
	now := GetCall(was.Text, value)
	if noter, ok := sink.(interface{ NoteFetched(line string) }); ok {
		noter.NoteFetched(now.fetchLine())
	}
	switch {
	case now.Digest == was.Digest:
	case c.fed && !strings.HasSuffix(value.Type, "float64"): // a float may be a timing, which never comes again
		return errors.New(changedValue(was.Text))
	default:
		sink.Stderr("What the Go code gave may be out of date: " + changedValue(was.Text) + ".\n")
	}
	return nil
}
