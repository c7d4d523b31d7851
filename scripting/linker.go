package scripting

import (
	"luciola/scripting/internal/solving"
	"luciola/solver"
)

// Linker returns what revives the Starlark and Go functions in a pipeline that
// was read from JSON, as a cluster's worker does. It needs no session. Go code
// can do all that the process can, and is refused unless it is allowed.
func Linker(allowGo bool) solver.Linker { return solving.Linker(allowGo) }
