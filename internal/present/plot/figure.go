// Package plot draws figures from plain numbers. The same figure gives the same
// bytes, and their number is bounded by the picture's size rather than the data's.
// Numbers that are NaN or infinite are left out.
package plot

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"time"

	"luciola/internal/present/plot/canvas"
)

// A Panel is one plot: a Chart, Map, Boxes, Bars, Heatmap, Ranks or Film.
type Panel interface {
	// size returns the width and height that suit it.
	size() (width, height float64)
	draw(s sheet, box canvas.Box)
	// describe says in a few words what it shows.
	describe() string
}

// A sheet is a drawing in progress.
type sheet struct {
	*canvas.Drawing
	Theme
	// progress runs from 0 to 1 over an animation, and is 1 in a still.
	progress float64
}

// A Figure is panels in rows. It is immutable.
type Figure struct {
	cells   []cell
	columns int
	// title and note stand above all the panels.
	title, note string
}

type cell struct {
	Panel
	width, height float64
}

// The limits of a panel's width and height.
const (
	MinSize = 120
	MaxSize = 2000
)

// New returns a figure of panels side by side, each of the size that suits it.
func New(panels ...Panel) Figure {
	var f Figure
	for _, panel := range panels {
		width, height := panel.size()
		f.cells = append(f.cells, cell{panel, min(math.Round(width), MaxSize), min(math.Round(height), MaxSize)})
	}
	return f
}

// Beside puts the panels of several figures in rows of a number of columns, or of up to three for 0.
func Beside(columns int, figures ...Figure) Figure {
	f := Figure{columns: columns}
	var titles, notes []string
	for _, figure := range figures {
		f.cells = append(f.cells, figure.cells...)
		titles = append(titles, figure.title)
		notes = append(notes, figure.note)
	}
	return f.Headed(joinGiven(titles, "; "), joinGiven(notes, "; "))
}

// Headed puts a title and a note above all the panels. Either may be empty.
func (f Figure) Headed(title, note string) Figure {
	f.title, f.note = title, note
	return f
}

// Sized gives every panel a size. A width or a height of 0 keeps each panel's proportions.
func (f Figure) Sized(width, height float64) Figure {
	if width == 0 && height == 0 {
		return f
	}
	bound := func(length float64) float64 { return min(max(math.Round(length), MinSize), MaxSize) }
	f.cells = slices.Clone(f.cells)
	for i, c := range f.cells {
		f.cells[i] = cell{
			c.Panel, bound(cmp.Or(width, height*c.width/c.height)), bound(cmp.Or(height, width*c.height/c.width)),
		}
	}
	return f
}

// String says what the figure shows.
func (f Figure) String() string {
	var parts []string
	for _, c := range f.cells {
		parts = append(parts, c.describe())
	}
	return strings.Join(parts, "; ")
}

// rows parts the panels, and gives those of a row the same height.
func (f Figure) rows() [][]cell {
	columns := cmp.Or(f.columns, 3)
	if f.columns == 0 && len(f.cells) == 4 {
		columns = 2
	}
	rows := slices.Collect(slices.Chunk(slices.Clone(f.cells), columns))
	for _, row := range rows {
		height := slices.MaxFunc(row, func(a, b cell) int { return cmp.Compare(a.height, b.height) }).height
		for i := range row {
			row[i].height = height
		}
	}
	return rows
}

// margin is the room on each side of a panel.
const margin = 8

func (f Figure) width() float64 {
	width := float64(MinSize)
	for _, row := range f.rows() {
		total := 0.0
		for _, c := range row {
			total += c.width
		}
		width = max(width, total)
	}
	return width
}

func (f Figure) drawing(theme Theme, progress float64) *canvas.Drawing {
	d := &canvas.Drawing{Width: f.width(), Paper: theme.paper, Title: f.String()}
	f, shared := f.sharingLegend()
	f.header(sheet{d, theme, progress}, shared)
	for _, row := range f.rows() {
		left := 0.0
		for _, c := range row {
			c.draw(sheet{d, theme, progress}, canvas.Box{
				Left: left + margin, Top: d.Height + margin, Right: left + c.width - margin,
				Bottom: d.Height + c.height - margin,
			})
			left += c.width
		}
		d.Height += row[0].height
	}
	d.Height = max(d.Height, 1)
	return d
}

// A Film is one or more panels that are shown in turn. A still shows the last.
type Film []Panel

func (f Film) size() (width, height float64) { return f[len(f)-1].size() }
func (f Film) describe() string              { return "animation of " + f[len(f)-1].describe() }

func (f Film) draw(s sheet, box canvas.Box) {
	f[int(math.Round(s.progress*float64(len(f)-1)))].draw(s, box)
}

// frames draws each frame of the longest Film, or else the one still.
func (f Figure) frames(theme Theme) []canvas.Frame {
	const running, resting = 6 * time.Second, 2500 * time.Millisecond
	count := 1
	for _, c := range f.cells {
		if film, ok := c.Panel.(Film); ok {
			count = max(count, len(film))
		}
	}
	each := min(max(running/time.Duration(count), 50*time.Millisecond), 500*time.Millisecond)
	var frames []canvas.Frame
	for i := range count - 1 {
		frames = append(frames, canvas.Frame{Drawing: f.drawing(theme, float64(i)/float64(count-1)), Duration: each})
	}
	return append(frames, canvas.Frame{Drawing: f.drawing(theme, 1), Duration: resting})
}
