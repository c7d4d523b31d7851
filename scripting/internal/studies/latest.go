package studies

import (
	"fmt"

	"go.starlark.net/starlark"

	"luciola/scripting/internal/builtin"
	"luciola/solver/study"
)

var lastStudyFunc = &builtin.Func{
	ID: "last_study", Since: 3,
	Doc: "Returns the study of all the runs of the latest `sweep`, `ablate` or `tune`, or None. " +
		"After an interrupt, it has those that had ended.",
	Run: func(c *builtin.Call) (starlark.Value, error) {
		if latest := c.Host.Latest; latest != nil && latest.Study.Load() != nil {
			return *latest.Study.Load(), nil
		}
		return starlark.None, nil
	},
}

// remember makes a study the one that last_study returns.
func remember(host *builtin.Host, r *results) {
	if host.Latest != nil {
		host.Latest.Study.Store(new(starlark.Value(wrapStudy(r))))
	}
}

// An interruption says how many of a study's runs had ended.
type interruption struct{ done, planned int }

// caveat goes with every analysis of the runs. It is empty for a nil interruption.
func (i *interruption) caveat() string {
	if i == nil {
		return ""
	}
	return fmt.Sprintf("The study was interrupted after %d of %d runs. "+
		"Slow runs are the likeliest to be missing, so a comparison may be unfair.", i.done, i.planned)
}

// whereabouts tells the user where the finished runs of an interrupted study are. The store is "" for none.
func whereabouts(finished *study.Study, store string) string {
	switch {
	case len(finished.Runs) == 0:
		return "an unfinished run is not kept"
	case store == "":
		return "last_study() has them. There is no store, so the same call begins again"
	}
	return "last_study() has them. They are in " + store + " too, and the same call resumes from them"
}
