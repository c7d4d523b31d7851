package studies

import (
	"cmp"
	"fmt"
	"slices"

	"go.starlark.net/starlark"

	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/cities"
	"luciola/solver"
	"luciola/solver/study"
)

func (r *results) subset(keep func(*study.Run) bool) *results {
	return &results{Study: r.Filter(keep), catalogue: r.catalogue, whole: r.unfiltered(), cut: r.cut}
}

func (r *results) unfiltered() *study.Study { return cmp.Or(r.whole, r.Study) }

func (r *results) filter(c *builtin.Call) (starlark.Value, error) {
	keep := builtin.Arg[starlark.Callable](c, "keep", "a function of a run")
	r, err := r.where(c.Keywords)
	if err != nil {
		return nil, err
	}
	if keep != nil {
		r = r.subset(func(run *study.Run) bool {
			var verdict starlark.Value
			if err == nil {
				verdict, err = starlark.Call(c.Thread, keep, starlark.Tuple{r.wrapRun(run)}, nil)
			}
			return err == nil && bool(verdict.Truth())
		})
	}
	return wrapStudy(r), err
}

// where keeps the runs whose factors have the given values. A value that no run has is taken for a slip.
func (r *results) where(conditions []starlark.Tuple) (*results, error) {
	for _, condition := range conditions {
		name, _ := starlark.AsString(condition[0])
		groups, err := r.Group(name)
		if err != nil && r.Missing == 0 {
			return nil, err
		}
		wanted := []starlark.Value{condition[1]}
		if list, ok := condition[1].(*starlark.List); ok {
			wanted, _ = builtin.Elements(list)
		}
		kept := map[string]bool{}
		for _, want := range wanted {
			at := slices.IndexFunc(groups, func(g study.Group) bool { return r.matches(g.Runs[0], name, want) })
			if at >= 0 {
				kept[study.Label(groups[at].Factors[0].Value)] = true
			} else if r.Missing == 0 {
				return nil, fmt.Errorf("no run has %s = %s; the values are %s", name, builtin.Brief(want), builtin.Brief(levels(groups)))
			}
		}
		r = r.subset(func(run *study.Run) bool { return kept[study.Label(run.Factor(name))] })
	}
	return r, nil
}

// matches reports whether a run's factor is a value, or has it as its label.
func (r *results) matches(run *study.Run, name string, want starlark.Value) bool {
	if in, ok := cities.Unwrap(want); ok && name == "instance" {
		return in.Fingerprint() == run.Instance.Fingerprint()
	}
	factor := run.Factor(name)
	equal, _ := starlark.Equal(want, r.catalogue.value(solver.Arg{Name: name, Value: factor}))
	return equal || want == starlark.String(study.Label(factor))
}

func levels(groups []study.Group) starlark.Value {
	return builtin.NewList(groups, func(g study.Group) starlark.String { return starlark.String(study.Label(g.Factors[0].Value)) })
}
