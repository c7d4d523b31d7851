package gonbcell

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"luciola/internal/notebook/ipynb"
)

// logVersion is the format of a log that this package writes, and the newest that it reads.
// Version 1 lacks Get, Sweep, the Code and the digests of HTML.
const logVersion = 2

// A log is the stored form of some calls.
type log struct {
	Version int `json:"version"`
	// Code is nil if GoNB's program could not be read.
	Code codePrint `json:"code,omitempty"`
	// Unexecuted says that luciola wrote this log, for a cell that GoNB had not executed.
	Unexecuted bool `json:"unexecuted,omitempty"`
	// Calls comes last, for the sake of Entry.
	Calls []Call `json:"calls"`
}

// GoNB's display functions carry only HTML, so there a log is the attribute of an element that shows nothing.
const (
	logStart = `<div hidden data-luciola-calls='`
	logEnd   = `'></div>`
)

// Mark begins each piece of HTML that Starlark showed, and so tells it from what Go code showed.
const Mark = "<!--luciola-->"

// Entry returns a call as the log has it, given the program that GoNB has made of the cell, and its flags.
// The output that keeps some calls is head, their entries with commas between them, and tail.
func Entry(call Call, program string, flags ...string) (head, entry, tail string, err error) {
	const end = "]}"
	empty, _ := json.Marshal(log{Version: logVersion, Code: printOf(program).with(strings.Join(flags, " ")), Calls: []Call{}}) // it has only strings
	data, err := json.Marshal(call)
	// The encoder has escaped <, > and & already.
	entry = strings.ReplaceAll(string(data), "'", `\u0027`)
	return logStart + strings.TrimSuffix(string(empty), end), entry, end + logEnd, err
}

// logOf returns the text of the log that an output holds, if it holds one.
func logOf(output ipynb.Output) (text string, found bool) {
	if _, ok := output.Data[ipynb.CallsMIME]; ok {
		return output.Data.Text(ipynb.CallsMIME), true
	}
	text, found = strings.CutPrefix(output.Data.Text(ipynb.HTML), logStart)
	return strings.TrimSuffix(text, logEnd), found
}

func decode(text string) (stored log, err error) {
	err = json.Unmarshal([]byte(text), &stored)
	switch {
	case stored.Version > logVersion:
		return stored, fmt.Errorf("its log of calls has format %d, and this luciola reads up to %d: update it",
			stored.Version, logVersion)
	case err != nil:
		return stored, fmt.Errorf("its log of calls is damaged: %w", err)
	}
	for _, call := range stored.Calls {
		if !slices.Contains([]Verb{Run, RunFile, Set, Get, Solve, Sweep}, call.Verb) {
			return stored, fmt.Errorf("its log of calls is damaged: there is no call %.40q", call.Verb)
		}
		if call.Verb == Get && call.Value == nil {
			return stored, fmt.Errorf("its log of calls is damaged: the Get of %.40q has no type", call.Text)
		}
	}
	return stored, nil
}
