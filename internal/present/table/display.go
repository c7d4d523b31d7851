package table

import (
	"fmt"
	"html"
	"slices"
	"strings"

	"luciola/scripting/display"
)

// MaxShown is the most rows that Text, HTML and LaTeXBlock show. Exports have them all.
const MaxShown = 100

var (
	textForm = form{escape: func(text string) string { return text }, bold: "*%s", signs: unicodeSigns}
	htmlForm = form{escape: html.EscapeString, bold: "<b>%s</b>", signs: unicodeSigns}
)

// Bundle returns the table in each form that a notebook keeps.
func (t *Table) Bundle() display.Bundle {
	return display.Bundle{Text: t.Text(), HTML: t.HTML(), LaTeX: t.LaTeXBlock()}
}

// preview lays out the table's parts, or only their ends if it is long, and returns the note to go with them.
func (t *Table) preview(f form) (layouts []layout, note string) {
	const ends = 15
	n, shown := len(t.Rows), *t
	switch {
	case n == 0:
		note = strings.TrimSpace("No rows. " + t.Note)
	case n <= MaxShown:
		note = t.Note
	default:
		note = strings.TrimSpace(fmt.Sprintf("The first and last %d of %d rows. %s", ends, n, t.Note))
		shown.Rows = slices.Concat(t.Rows[:ends], t.Rows[n-ends:])
	}
	for _, part := range shown.parts() {
		l := part.layOut(f)
		if n > MaxShown {
			l.lines = slices.Insert(l.lines, 1+ends, slices.Repeat([]string{"…"}, len(part.Columns)))
		}
		layouts = append(layouts, l)
	}
	return layouts, note
}

// Text returns the table in aligned columns, without a last line end. A star stands for bold.
func (t *Table) Text() string {
	parts, note := t.preview(textForm)
	var texts []string
	for _, l := range parts {
		texts = append(texts, l.text())
	}
	return strings.Trim(oneLine(t.Title)+"\n"+strings.Join(texts, "\n\n")+"\n"+oneLine(note), "\n")
}

func (l layout) text() string {
	const gap = "  "
	widths := l.align(1)
	var rule, headings []string
	for _, width := range widths {
		rule = append(rule, strings.Repeat("-", width))
	}
	for _, g := range l.groups {
		headings = append(headings, cells.FillRight(g.heading, len(strings.Join(rule[g.first:g.end], gap))))
	}
	all := slices.Insert(l.lines, 1, rule)
	if l.hasFooter {
		all = slices.Insert(all, len(all)-1, rule)
	}
	if headings != nil {
		all = slices.Insert(all, 0, headings)
	}
	var lines []string
	for _, line := range all {
		lines = append(lines, strings.TrimRight(strings.Join(line, gap), " "))
	}
	return strings.Join(lines, "\n")
}

// either chooses by the alignment of a column.
func (l layout) either(column int, left, right string) string {
	if l.right[column] {
		return right
	}
	return left
}
