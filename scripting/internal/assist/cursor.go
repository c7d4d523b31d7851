// Package assist helps a user to write scripts: it completes names, explains
// values, and writes the reference.
//
// Both completion and help need the value of the expression at the cursor. A
// global gives its real value. For what has none yet, such as a parameter or the
// result of a call, there is a stand-in that has only the members of its type.
package assist

import (
	"slices"

	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/dialect"
	"luciola/scripting/internal/lang"
)

// An Assistant answers questions about the source of a session. It never runs any of it.
type Assistant struct {
	Env    *lang.Env
	Topics []builtin.Topic
	// Instances lists the names that instance() would find.
	Instances func() []string
	// Dir is the folder that relative paths start from. Empty means the working folder.
	Dir string
}

// A context is the syntax around the end of unfinished source.
type context struct {
	// row holds the tokens since the innermost open bracket.
	row []dialect.Token
	// callees holds, innermost first, the tokens before each open parenthesis.
	callees [][]dialect.Token
	// inCall says that the innermost open bracket is a parenthesis.
	inCall bool
}

func contextAtEnd(source string) context {
	c := context{row: dialect.Scan(source)}
	for len(c.row) > 0 {
		before, last := c.row[:len(c.row)-1], c.row[len(c.row)-1]
		if n := len(last.Inner); last.Kind == dialect.String && n > 0 {
			before, last = nil, last.Inner[n-1]
		}
		if last.Kind != dialect.Group || !last.Open {
			break
		}
		c.row, c.inCall = last.Inner, last.Is("(")
		if c.inCall {
			c.callees = slices.Insert(c.callees, 0, before)
		}
	}
	return c
}
