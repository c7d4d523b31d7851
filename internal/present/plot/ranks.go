package plot

import (
	"cmp"
	"fmt"
	"slices"

	"luciola/internal/present/plot/canvas"
)

// Ranks is the critical-difference diagram of Demšar (2006): the treatments on
// a line by mean rank, with a bar over each group that cannot be told apart.
type Ranks struct {
	Title, Note string
	Names       []string
	// Styles may be nil, or else has one for each name.
	Styles []Style
	// Means holds the mean ranks, from 1 for the best.
	Means []float64
	// Critical is the least difference of mean ranks that is significant.
	Critical float64
	// Alike says that the treatments as a whole do not differ significantly. One bar then joins them all.
	Alike bool
}

func (r Ranks) describe() string { return cmp.Or(r.Title, "critical-difference diagram") }

const (
	rankRow   = 20
	cliqueRow = 7
)

func (r Ranks) size() (width, height float64) {
	order := r.order()
	return 600, 130 + cliqueRow*float64(len(r.cliques(order))) + rankRow*float64((len(order)+1)/2)
}

// order returns the treatments that have a rank, from the best.
func (r Ranks) order() []int {
	var order []int
	for i := range min(len(r.Names), len(r.Means)) {
		if (Axis{}).shows(r.Means[i]) {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(r.Means[i], r.Means[j]) })
	return order
}

// cliques returns the lowest and highest rank of each largest group that lies within the critical difference.
func (r Ranks) cliques(order []int) [][2]float64 {
	var cliques [][2]float64
	reached := 0
	for first, i := range order {
		last := first
		for last+1 < len(order) && (r.Alike || r.Means[order[last+1]]-r.Means[i] < r.Critical) {
			last++
		}
		if last > first && last > reached {
			cliques, reached = append(cliques, [2]float64{r.Means[i], r.Means[order[last]]}), last
		}
	}
	return cliques
}

func (r Ranks) draw(s sheet, box canvas.Box) {
	box = s.heading(box, r.Title, r.Note)
	order := r.order()
	if len(order) == 0 {
		s.noData(box)
		return
	}
	ranks := newSpan(Axis{})
	ranks.include(r.Means...)
	ranks.include(1, float64(max(len(order), 2)))
	ranks.fractional = false
	x := ranks.scale(0)
	const figure = 44 // the room for a mean rank
	names := min(widest(s.normal(canvas.Start), r.Names), 0.27*box.Width())
	x.near, x.far = box.Left+names+figure, max(box.Right-names-figure, box.Left+names+figure+10)
	left := (len(order) + 1) / 2 // the number of names on that side
	if box.Width() <= phoneWidth {
		left, names = len(order), min(widest(s.normal(canvas.Start), r.Names), 0.45*box.Width())
		x.near, x.far = box.Left+names+figure, max(box.Right-8, box.Left+names+figure+10)
	}
	axis := box.Top + 48
	r.ruler(s, x, axis)

	cliques := r.cliques(order)
	top := axis + 20 + cliqueRow*float64(len(cliques))
	spacing := min(rankRow, (box.Bottom-top)/(float64(left)-0.5))
	for place, i := range order {
		row, edge, outward, anchor := place, x.near, -1.0, canvas.End
		if place >= left {
			row, edge, outward, anchor = len(order)-1-place, x.far, 1, canvas.Start
		}
		mark, y := canvas.Point{X: x.at(r.Means[i]), Y: axis}, top+spacing*float64(row)
		var style Style
		if r.Styles != nil {
			style = r.Styles[i]
		}
		colour := s.pen(style.at(i)).Colour
		s.Line(canvas.Pen{Colour: colour, Width: 1.4}, mark, canvas.Point{X: mark.X, Y: y}, canvas.Point{
			X: edge + 8*outward, Y: y,
		})
		s.Dots(colour, 3.5, mark)
		s.Text(s.small(anchor), canvas.Point{X: edge + 13*outward, Y: y}, fmt.Sprintf("%.2f", r.Means[i]))
		s.Text(s.normal(anchor), canvas.Point{X: edge + figure*outward, Y: y}, s.normal(anchor).Fit(r.Names[i], names))
	}
	for row, clique := range cliques {
		y := axis + 13 + cliqueRow*float64(row)
		s.Line(canvas.Pen{Colour: s.ink, Width: 3.5}, canvas.Point{X: x.at(clique[0]) - 3, Y: y}, canvas.Point{
			X: x.at(clique[1]) + 3, Y: y,
		})
	}
}

// ruler draws the axis of ranks at a height, and the critical difference above it.
func (r Ranks) ruler(s sheet, x scale, y float64) {
	upright := func(at, from, to float64) []canvas.Point {
		return []canvas.Point{{X: at, Y: y - from}, {X: at, Y: y - to}}
	}
	lines := [][]canvas.Point{{{X: x.near, Y: y}, {X: x.far, Y: y}}}
	for _, t := range x.ticks((x.far - x.near) / 24) {
		lines = append(lines, upright(x.at(t.value), 0, 5))
		s.Text(s.small(canvas.Middle), canvas.Point{X: x.at(t.value), Y: y - 14}, t.label)
	}
	if r.Critical > 0 {
		end := min(x.at(x.low+r.Critical), x.far)
		lines = append(lines, []canvas.Point{{X: x.near, Y: y - 34}, {X: end, Y: y - 34}}, upright(x.near, 31, 37))
		if x.low+r.Critical <= x.high {
			lines = append(lines, upright(end, 31, 37))
		}
		s.Text(s.small(canvas.End), canvas.Point{X: x.near - 8, Y: y - 34}, fmt.Sprintf("CD %.2f", r.Critical))
	}
	s.Lines(canvas.Pen{Colour: s.faint, Width: 1}, lines)
}
