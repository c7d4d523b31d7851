package scripting

import "fmt"

// The kinds of Error. They have Python's names, which notebook tools know.
const (
	KindSyntax    = "SyntaxError"
	KindRuntime   = "Error"
	KindInterrupt = "KeyboardInterrupt"
)

// An Error says why a cell failed.
type Error struct {
	Kind    string
	Message string
	// File and Line give the innermost place in the user's code. Line is 0 if there is none.
	File string
	Line int
	// Traceback is the whole report in plain lines: the calls, outermost first,
	// with their source, and last the kind and the message.
	Traceback []string

	cause error
}

// Error returns the message after its file and line.
func (e *Error) Error() string {
	if e.Line == 0 {
		return e.Message
	}
	return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Message)
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.cause }

// Interrupted reports whether the cell stopped because its context ended.
func (e *Error) Interrupted() bool { return e.Kind == KindInterrupt }
