package gonbclient

import (
	"luciola/internal/notebook/parcel"
	"luciola/scripting/display"
	"luciola/solver"
)

// Protocol rises with each change to the messages below. A kernel that holds the
// session may be of another release than the source that GoNB compiles.
const Protocol = 1

// A Verb says what a request asks for.
type Verb int

// The verbs.
const (
	VerbRun Verb = iota
	VerbRunFile
	VerbGet
	VerbSet
	VerbSolve
	VerbSweep
)

// A Request opens a connection. Reports follow it, and the connection's end is an interrupt.
type Request struct {
	Protocol int
	Verb     Verb
	// Text is the source to run, the path of its file, or the name of a global.
	Text string
	// Value is what to set, or has only the Type to get.
	Value parcel.Parcel
	// Batch has the runs of Solve or Sweep.
	Batch parcel.Batch
	// Replay says that Solve repeats a run, which then gets no record.
	Replay bool
	// Lenient says that an interrupt does not fail Solve.
	Lenient bool

	// TempDir is GoNB's folder. It is empty outside GoNB, where only text can be shown.
	TempDir string
	// Dir and Env carry GoNB's %cd and %env to the session.
	Dir string
	Env []string
	// Flags are the arguments that GoNB gave the cell's program.
	Flags []string
}

// A Report is what a cell tells the session while a call goes on.
type Report struct {
	Interrupt bool
	// Progress may come with a Tour and its History, to be drawn.
	Progress *display.Progress
	Tour     []int
	History  []solver.Sample
	Outcome  *parcel.Outcome
	// End says that no further outcome will come.
	End bool
}

// An Event is one of the replies to a request.
type Event struct {
	Stdout, Stderr string
	// HTML is the content of the output with the ID. An ID that comes again replaces it.
	ID, HTML string
	// Jobs asks the cell to carry out some runs of its batch.
	Jobs []Job
	// Done marks the last event, which has the rest.
	Done    bool
	Value   parcel.Parcel
	Entry   *Entry
	Failure Failure
}

// A Job is one run, by its places in the batch.
type Job struct {
	Variant, Instance int
	Seed              int64
}

// An Entry is a call as the log has it. The HTML of a log is Head, some Calls with commas between them, and Tail.
type Entry struct{ Head, Call, Tail string }

// A Failure is an error that is ready to print.
type Failure string

func (f Failure) Error() string { return string(f) }
