package table

import (
	"fmt"
	"html"
	"slices"
	"strings"
)

// A density is how closely a table is set.
type density struct {
	// padding is that on each side of a cell, and room the width that JupyterLab has in a window of 1,440 pixels.
	// Both are in ems.
	padding, room float64
	style         string
}

var (
	loose = density{padding: 0.7, room: 74}
	tight = density{padding: 0.45, room: 83, style: "font-size:11.5px;"}
)

// HTML returns the table as a fragment that takes its colours from the page. A wide table is set more closely,
// and if that is not enough it is shown in its two halves.
// Its style --ems says about how wide it is, so that a page can choose a font in which it fits.
func (t *Table) HTML() string {
	pieces := []*Table{t}
	if t.ems(tight) > tight.room {
		pieces = t.halves()
	}
	set := loose
	if slices.ContainsFunc(pieces, func(piece *Table) bool { return piece.ems(loose) > loose.room }) {
		set = tight
	}
	var b strings.Builder
	// The classes keep MathJax away from dollar signs.
	b.WriteString(`<div class="tex2jax_ignore mathjax_ignore" style="overflow-x:auto">`)
	if t.Title != "" {
		fmt.Fprintf(&b, `<div style="margin:.4em 0"><b>%s</b></div>`, html.EscapeString(oneLine(t.Title)))
	}
	note := ""
	for _, piece := range pieces {
		var parts []layout
		parts, note = piece.preview(htmlForm)
		ems := piece.ems(set)
		for _, l := range parts {
			fmt.Fprintf(&b, `<table style="--ems:%.0f;%smargin:.4em 0;color:inherit;border-collapse:collapse;`+
				`table-layout:auto;font-variant-numeric:tabular-nums">`, ems, set.style)
			l.html(&b, set)
			b.WriteString("</table>")
		}
	}
	if note != "" {
		fmt.Fprintf(&b, `<div style="font-size:.85em;opacity:.75">%s</div>`, html.EscapeString(oneLine(note)))
	}
	return b.String() + "</div>"
}

// halves returns the two halves of the table, or the table itself if it lacks one.
func (t *Table) halves() []*Table {
	var halves []*Table
	for half := 1; half <= 2; half++ {
		var columns []int
		for j, column := range t.Columns {
			if column.Half == 0 || column.Half == half {
				columns = append(columns, j)
			}
		}
		if len(columns) == len(t.Columns) {
			return []*Table{t}
		}
		halves = append(halves, t.Select(columns))
	}
	return halves
}

// ems estimates the width of the widest part in a wide font, such as DejaVu Sans, if long texts wrap.
func (t *Table) ems(set density) float64 {
	const perCharacter, wrapped = 0.64, 24
	parts, _ := t.preview(textForm)
	widest := 1.0
	for _, l := range parts {
		for j, heading := range l.lines[0] {
			if set == tight {
				l.lines[0][j] = slices.MaxFunc(strings.SplitAfter(heading, "_"), byLength)
			}
		}
		total := 0.0
		for _, width := range l.align(1) {
			total += perCharacter*float64(min(width, wrapped)) + 2*set.padding
		}
		widest = max(widest, total)
	}
	return widest
}

func byLength(a, b string) int { return len(a) - len(b) }

func (l layout) html(b *strings.Builder, set density) {
	b.WriteString("<thead>")
	if len(l.groups) > 0 {
		b.WriteString("<tr>")
		for _, g := range l.groups {
			if g.heading == "" {
				b.WriteString(`<th style="border:0"></th>`)
				continue
			}
			fmt.Fprintf(b, `<th colspan="%d" style="text-align:center;border:0;padding:.25em .7em 0">`+
				`<div style="border-bottom:1px solid">%s</div></th>`, g.end-g.first, g.heading)
		}
		b.WriteString("</tr>")
	}
	for j, heading := range l.lines[0] {
		if set == tight {
			l.lines[0][j] = strings.ReplaceAll(heading, "_", "_<wbr>")
		}
	}
	l.htmlRow(b, "th", l.lines[0], set)
	b.WriteString("</thead><tbody>")
	for _, line := range l.lines[1:] {
		l.htmlRow(b, "td", line, set)
	}
	b.WriteString("</tbody>")
}

func (l layout) htmlRow(b *strings.Builder, tag string, line []string, set density) {
	b.WriteString("<tr>")
	for j, text := range line {
		fmt.Fprintf(b, `<%s style="text-align:%s;padding:.25em %gem">%s</%[1]s>`,
			tag, l.either(j, "left", "right"), set.padding, text)
	}
	b.WriteString("</tr>")
}
