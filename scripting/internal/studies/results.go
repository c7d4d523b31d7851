package studies

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"luciola/internal/present/table"
	"luciola/internal/present/view"
	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/tables"
	"luciola/solver/stats"
	"luciola/solver/study"
	"luciola/solver/tsp"
)

var resultsMethod = method{
	Name: "results",
	Doc: "Returns the table that papers print, with a row for each instance. Each variant has the columns " +
		"`NAME best`, `NAME mean`, `NAME sd` and `NAME gap`, which is that of the mean, in percent. " +
		"The least of each row are bold.",
	Params: []builtin.Param{
		{
			Name: "baseline", Default: starlark.None,
			Doc: "A variant's name. Each other then has a column `NAME sign`: `+` where it is significantly better, " +
				"`-` where it is worse, and else `=`. Their totals stand below the table.",
		},
		byParam, levelParam,
		{
			Name: "across", Default: starlark.MakeInt(3),
			Doc: "The most variants that stand side by side. The others follow below.",
		},
	},
	Run: func(r *results, c *builtin.Call) (starlark.Value, error) {
		variants, err := r.contenders(c)
		if err != nil {
			return nil, err
		}
		p := &paperTable{results: r, question: question(c, study.Length), variants: variants}
		if c.Has("baseline") {
			p.question.Baseline = r.baseline(c)
			p.totals = map[string]map[int]int{}
			if !slices.Contains(variants, p.question.Baseline) {
				c.Reject("baseline", "one of "+builtin.Brief(names(variants)))
			}
		}
		t, err := p.build(c)
		if err != nil {
			return nil, err
		}
		t.GroupsAcross = c.Int("across", 1)
		return tables.Table(t), nil
	},
}

// contenders returns the labels of the call's `by`, without that of the runs that have no such parameter.
func (r *results) contenders(c *builtin.Call) ([]string, error) {
	if by := c.String("by"); by == "instance" || by == "seed" {
		c.Reject("by", `"variant" or a parameter`)
	}
	groups, err := r.Group(c.String("by"))
	var labels []string
	for _, group := range groups {
		if group.Factors[0].Value != nil {
			labels = append(labels, label(group))
		}
	}
	return labels, cmp.Or(c.Err(), err)
}

func names(labels []string) *starlark.List {
	return builtin.NewList(labels, func(label string) starlark.String { return starlark.String(label) })
}

// A paperTable builds the table of results.
type paperTable struct {
	*results
	question study.Question
	variants []string
	// totals counts each variant's signs. It is nil without a baseline.
	totals map[string]map[int]int
	// powerless says that on some instance no difference could have been significant.
	powerless bool
	// effort has the remarks of the first instance that has any.
	effort []string
}

func (p *paperTable) signed(variant string) bool {
	return p.totals != nil && variant != p.question.Baseline
}

func (p *paperTable) build(c *builtin.Call) (*table.Table, error) {
	references := p.references()
	// The source of each optimum has a column only if some is not a proven one.
	sourced := slices.ContainsFunc(p.Instances(), func(in *tsp.Instance) bool {
		return references[in].Name != view.Optimal
	})
	t := &table.Table{Columns: p.columns(sourced)}
	instances, _ := p.Group("instance")
	for _, group := range instances {
		on := &study.Study{Runs: group.Runs}
		signs, err := p.signs(c, on)
		if err != nil {
			return nil, err
		}
		in := group.Runs[0].Instance
		optimum := lengthCell(in, references[in].Length).Formatted(lengthFormat(in, references[in]))
		row := []table.Cell{table.Text(in.Name()), optimum}
		if sourced {
			row = append(row, table.Text(references[in].Name))
		}
		t.Add(append(row, p.figures(on, references[in], signs)...)...)
	}
	p.addTotals(t)
	t.Note = p.note(references)
	return t, nil
}

// lengthFormat gives the lengths on an instance six digits, but at most two decimals above 100, or one
// if they are whole.
func lengthFormat(in *tsp.Instance, from view.Reference) string {
	digits := len(fmt.Sprintf("%.0f", from.Length))
	decimals := max(6-digits, 0)
	if in.Integral() {
		decimals = min(decimals, 1)
	} else if digits >= 3 {
		decimals = min(decimals, 2)
	}
	return fmt.Sprintf("%%.%df", decimals)
}

func (p *paperTable) columns(sourced bool) []table.Column {
	columns := []table.Column{{Name: "instance"}, {Name: "optimum"}}
	if sourced {
		columns = append(columns, table.Column{Name: "source"})
	}
	for _, variant := range p.variants {
		add := func(name, label, format string) {
			columns = append(columns, table.Column{
				Name: variant + " " + name, Group: variant, Label: label, Format: format,
			})
		}
		add("best", "best", "")
		add("mean", "mean", "")
		add("sd", "sd", "")
		add("gap", "gap %", "%.2f")
		if p.signed(variant) {
			add("sign", "sign", "")
		}
	}
	return columns
}

// figures returns the cells of all the variants on one instance.
func (p *paperTable) figures(on *study.Study, from view.Reference, signs map[string]table.Cell) []table.Cell {
	groups, _ := on.Group(p.question.By)
	lengths := map[string][]float64{}
	leastBest, leastMean := math.Inf(1), math.Inf(1)
	for _, group := range groups {
		if sample := study.Length.Of(group.Runs); len(sample) > 0 && group.Factors[0].Value != nil {
			lengths[label(group)] = sample
			leastBest, leastMean = min(leastBest, slices.Min(sample)), min(leastMean, stats.Mean(sample))
		}
	}
	boldIf := func(value, least float64, cell table.Cell) table.Cell {
		if value <= least*(1+1e-13) { // equal means may be rounded differently
			return cell.Bold()
		}
		return cell
	}
	in := on.Runs[0].Instance
	format := lengthFormat(in, from)
	var cells []table.Cell
	for _, variant := range p.variants {
		best, mean := stats.Quantile(lengths[variant], 0), stats.Mean(lengths[variant])
		cells = append(cells,
			boldIf(best, leastBest, lengthCell(in, best).Formatted(format)),
			boldIf(mean, leastMean, table.Real(mean).Formatted(format)),
			table.Real(stats.StdDev(lengths[variant])).Formatted(format),
			boldIf(mean, leastMean, table.Real(from.Gap(mean))))
		if p.signed(variant) {
			cells = append(cells, signs[variant])
		}
	}
	return cells
}

// signs compares each variant with the baseline on one instance, and adds to the totals.
// A variant has no sign where it or the baseline has no result.
func (p *paperTable) signs(c *builtin.Call, on *study.Study) (map[string]table.Cell, error) {
	ran := map[string]bool{}
	for _, run := range on.Runs {
		if factor := run.Factor(p.question.By); run.Err == nil && factor != nil {
			ran[study.Label(factor)] = true
		}
	}
	if p.totals == nil || len(ran) < 2 || !ran[p.question.Baseline] {
		return nil, c.Err()
	}
	comparison, err := on.Compare(c.Host.Context, p.question)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", on.Runs[0].Instance.Name(), err)
	}
	p.powerless = p.powerless || comparison.Powerless
	if p.effort == nil {
		p.effort = comparison.Effort
	}
	signs := map[string]table.Cell{}
	for _, pair := range comparison.Pairs {
		sign := map[string]int{pair.B: +1, pair.A: -1}[pair.Winner]
		if p.totals[pair.B] == nil {
			p.totals[pair.B] = map[int]int{}
		}
		p.totals[pair.B][sign]++
		signs[pair.B] = table.Sign(sign)
	}
	return signs, nil
}

func (p *paperTable) addTotals(t *table.Table) {
	if p.totals == nil {
		return
	}
	for _, column := range t.Columns {
		text := ""
		switch total := p.totals[column.Group]; {
		case column.Name == "instance":
			text = "+/=/–"
		case column.Label == "sign":
			text = fmt.Sprintf("%d/%d/%d", total[+1], total[0], total[-1])
		}
		t.Footer = append(t.Footer, table.Text(text))
	}
}

func (p *paperTable) note(references map[*tsp.Instance]view.Reference) string {
	lines := []string{"The gap is that of the mean. The least of each row are marked.", p.referenceNote(references)}
	if p.totals != nil {
		test := "Mann-Whitney U test"
		if p.question.By != "variant" && len(p.Variants()) > len(p.variants) {
			test = "a rank test"
		}
		lines = append(lines, fmt.Sprintf("+ is better than %s, – is worse, "+
			"and = cannot be told from it: %s on each instance, "+
			"two-sided, at level %v, with Holm's correction within the row.",
			p.question.Baseline, test, p.question.Level))
	}
	if p.powerless {
		lines = append(lines, "There are too few runs to show even a large difference: add seeds.")
	}
	if p.effort == nil {
		p.effort = []string{unequalEffort(p.Study)}
	}
	return sentences(slices.Concat(lines, p.effort, []string{p.failureNote(), p.cut.caveat()})...)
}

// references returns what the gaps on each instance are measured from. A filter does not change them.
func (r *results) references() map[*tsp.Instance]view.Reference {
	references := map[*tsp.Instance]view.Reference{}
	groups, _ := r.unfiltered().Group("instance")
	for _, group := range groups {
		if len(group.Runs) > 0 {
			in := group.Runs[0].Instance
			references[in] = view.ReferenceOf(in, stats.Quantile(study.Length.Of(group.Runs), 0))
		}
	}
	return references
}

// referenceNote names the instances that have no known optimum, or is empty.
func (r *results) referenceNote(references map[*tsp.Instance]view.Reference) string {
	const mostNamed = 5
	var unknown []string
	for _, in := range r.Instances() {
		if references[in].Name == view.BestFound {
			unknown = append(unknown, in.Name())
		}
	}
	which := strings.Join(unknown, ", ")
	switch {
	case len(unknown) == 0:
		return ""
	case len(unknown) > mostNamed:
		which = fmt.Sprintf("%d instances", len(unknown))
	}
	return "No optimum is known for " + which + ", so gaps there are against the best tour found in this study."
}

// failureNote counts the failed runs, or is empty.
func (r *results) failureNote() string {
	if failed := r.Failed(); len(failed) > 0 {
		return failures(failed, len(r.Runs))
	}
	return ""
}

// sentences joins those that are not empty.
func sentences(lines ...string) string {
	return strings.Join(slices.DeleteFunc(lines, func(line string) bool { return line == "" }), " ")
}
