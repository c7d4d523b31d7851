package studies

import (
	"cmp"

	"luciola/internal/base/correction"
	"luciola/scripting/internal/builtin"
	"luciola/solver/study"
)

var exactDescents = correction.Correction{
	Since: 3,
	What:  "ert and ecdf know the very iteration in which a long run reached each length",
}

// descents returns that of each run that did not fail.
func descents(c *builtin.Call, runs []*study.Run) ([]study.Descent, error) {
	var all []study.Descent
	for _, run := range runs {
		if run.Err != nil {
			continue
		}
		result, err := run.Result()
		if err = cmp.Or(c.Host.Context.Err(), err); err != nil {
			return nil, err
		}
		if len(result.Improvements) > 0 {
			exactDescents.Note(c.Host.Context)
		}
		all = append(all, study.DescentOf(result))
	}
	return all, nil
}
