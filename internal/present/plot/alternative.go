package plot

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"luciola/solver/stats"
)

// alternative returns the text for a reader who cannot see a panel: its kind, its heading and its main figures.
// Unlike describe, it is no part of the text that verify compares.
func alternative(panel Panel) string {
	switch p := panel.(type) {
	case Film:
		return "Animation. Its last frame: " + alternative(p[len(p)-1])
	case Map:
		kind := fmt.Sprintf("Map of %d cities", len(p.X))
		if p.Tour != nil {
			kind = fmt.Sprintf("Map of a tour through %d cities", len(p.Tour))
		}
		return sentences(kind, p.Title, p.Note)
	case Chart:
		kind := fmt.Sprintf("Chart of %s against %s", cmp.Or(p.Y.Label, "y"), cmp.Or(p.X.Label, "x"))
		course := func(i int) string { return p.Series[i].course() }
		return sentences(kind, p.Title, p.Note, enumerate(len(p.Series), course))
	case Bars:
		bar := func(i int) string { return p.Names[i] + " " + brief(p.Values[i]) }
		kind := "Bar chart of " + cmp.Or(p.Label, "values")
		return sentences(kind, p.Title, p.Note, enumerate(min(len(p.Names), len(p.Values)), bar))
	case Boxes:
		box := func(i int) string {
			values := finite(p.Groups[i].Values)
			if len(values) == 0 {
				return ""
			}
			return p.Groups[i].Name + " has the median " + brief(stats.Median(values))
		}
		return sentences("Box plot of "+cmp.Or(p.X.Label, "values"), p.Title, p.Note, enumerate(len(p.Groups), box))
	case Ranks:
		order := p.order()
		rank := func(i int) string { return fmt.Sprintf("%s %.2f", p.Names[order[i]], p.Means[order[i]]) }
		return sentences("Diagram of mean ranks, the best first", p.Title, p.Note, enumerate(len(order), rank))
	case Heatmap:
		kind := fmt.Sprintf("Heat map of %s by %s and %s",
			cmp.Or(p.Label, "values"), cmp.Or(p.YLabel, "row"), cmp.Or(p.XLabel, "column"))
		return sentences(kind, p.Title, p.Note, extent(finite(slices.Concat(p.Values...))))
	}
	return panel.describe()
}

// course words where a line begins and ends, or where points lie.
func (r Series) course() string {
	ys := finite(r.Y)
	switch {
	case len(ys) == 0 || r.Mark == Cursor:
		return ""
	case r.Mark == Points:
		return fmt.Sprintf("%s: %d points, %s", cmp.Or(r.Name, "scatter"), len(ys), extent(ys))
	}
	return fmt.Sprintf("%s goes from %s to %s", cmp.Or(r.Name, "a line"), brief(ys[0]), brief(ys[len(ys)-1]))
}

func extent(values []float64) string {
	if len(values) == 0 {
		return ""
	}
	return fmt.Sprintf("values from %s to %s", brief(slices.Min(values)), brief(slices.Max(values)))
}

func finite(values []float64) []float64 {
	return slices.DeleteFunc(slices.Clone(values), func(x float64) bool { return !(Axis{}).shows(x) })
}

// enumerate joins the first few of some items, and counts the rest.
func enumerate(count int, item func(i int) string) string {
	const most = 8
	var items []string
	for i := range min(count, most) {
		items = append(items, item(i))
	}
	if count > most {
		items = append(items, fmt.Sprintf("and %d more", count-most))
	}
	return joinGiven(items, "; ")
}

func sentences(parts ...string) string { return joinGiven(parts, ". ") + "." }

// joinGiven joins the texts that are not empty, and each only once in a row.
func joinGiven(texts []string, separator string) string {
	given := slices.DeleteFunc(texts, func(text string) bool { return text == "" })
	return strings.Join(slices.Compact(given), separator)
}
