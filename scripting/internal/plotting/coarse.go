package plotting

import (
	"fmt"

	"luciola/internal/base/plural"
	"luciola/scripting/internal/builtin"
	"luciola/solver/study"
)

// Coarseness counts the runs that do not tell exactly when they reached each length.
type Coarseness struct{ runs int }

// Count adds those among some descents.
func (n *Coarseness) Count(descents ...study.Descent) {
	for _, descent := range descents {
		if descent.Coarse {
			n.runs++
		}
	}
}

// Warn tells the user of them, if there are any. It returns a short note for the figure or the table, or "".
func (n *Coarseness) Warn(c *builtin.Call) string {
	if n.runs == 0 {
		return ""
	}
	c.Host.Sink.Stderr(fmt.Sprintf("warning: the effort to reach a length is not exact, and may be too high. "+
		"An earlier release computed %s here, and kept only some of the iterations. "+
		"For exact figures, compute the runs again with this release: give the study a new store, or store = None.\n",
		plural.Of(n.runs, "long run")))
	return "Not exact: the effort may be too high."
}
