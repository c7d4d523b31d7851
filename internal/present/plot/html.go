package plot

import (
	"encoding/base64"
	"fmt"
	"html"
	"math"
	"slices"
	"strings"

	"luciola/internal/present/plot/canvas"
)

const (
	// A panel wider than widePanel would have too small a text on a phone, so it is drawn again at phoneWidth.
	widePanel  = 460
	phoneWidth = 360
	// mostRepeated is the size in bytes above which a picture is too costly to have twice.
	mostRepeated = 100_000
	// mostKeys bounds a shared legend.
	mostKeys = 60
)

// player lets a reader stop an animation without a script. Nothing can reach into an <img>, so a still takes
// its place. Where the style sheet is removed, as in an untrusted notebook, the box stays hidden.
const player = `<style>
@supports selector(:has(*)) {
.luciola-player > label { display: block !important; width: max-content; margin: 0 8px; font-weight: normal; }
.luciola-player:has(:checked) > .luciola-moving { display: none; }
.luciola-player:has(:checked) > .luciola-paused { display: block !important; }
}
</style><label style="display:none"><input type="checkbox"> Pause, and show the last frame</label>`

// HTML returns an <img> for each panel and each key of a shared legend, so that they wrap on a narrow page.
func (f Figure) HTML() string {
	_, shared := f.sharingLegend()
	header := textHTML(f.title, "font-weight:bold") + textHTML(f.note, "font-size:.85em") + legendHTML(shared)
	still := f
	still.cells = slices.Clone(f.cells)
	moves := false
	for i, c := range f.cells {
		if film, ok := c.Panel.(Film); ok {
			still.cells[i].Panel = film[len(film)-1]
			moves = moves || len(film) > 1
		}
	}
	if !moves {
		return header + f.panelsHTML()
	}
	return header + `<div class="luciola-player">` + player + `<div class="luciola-moving">` + f.panelsHTML() +
		`</div><div class="luciola-paused" style="display:none">` + still.panelsHTML() + "</div></div>"
}

func textHTML(text, style string) string {
	if text == "" {
		return ""
	}
	return fmt.Sprintf(`<div class="tex2jax_ignore mathjax_ignore" style="margin:0 %dpx;opacity:.7;%s">%s</div>`,
		margin, style, html.EscapeString(text))
}

func legendHTML(shared []Series) string {
	shared = slices.DeleteFunc(shared, func(s Series) bool { return s.Name == "" })
	if len(shared) == 0 {
		return ""
	}
	var b strings.Builder
	for _, series := range shared[:min(len(shared), mostKeys)] {
		s := sheet{&canvas.Drawing{Height: normalLine, Title: series.Name}, Transparent(), 1}
		const beside = margin + sampleLength + 16 // the room for all but the name
		s.Width = min(math.Ceil(s.small(canvas.Start).Width(series.Name))+beside, widePanel)
		s.legend(canvas.Box{Left: margin, Top: 1, Right: s.Width}, Chart{Series: []Series{series}}.keys(s))
		b.WriteString(imageHTML("Legend: "+series.Name, s.Width, s.SVG()))
	}
	if more := len(shared) - mostKeys; more > 0 {
		fmt.Fprintf(&b, "+%d more", more)
	}
	return `<div style="line-height:1">` + b.String() + "</div>"
}

func (f Figure) panelsHTML() string {
	var b strings.Builder
	bare, _ := f.sharingLegend()
	named := f.cells // which still have the names of their series
	for _, row := range bare.rows() {
		b.WriteString("<div>")
		for _, c := range row {
			b.WriteString(c.html(alternative(named[0].Panel)))
			named = named[1:]
		}
		b.WriteString("</div>")
	}
	return b.String()
}

func (c cell) html(alternative string) string {
	svg := Figure{cells: []cell{c}}.svg(Transparent())
	image := imageHTML(alternative, c.width, svg)
	if c.width <= widePanel || len(svg) > mostRepeated {
		return image
	}
	narrow := Figure{cells: []cell{c.forPhone()}}.svg(Transparent())
	return fmt.Sprintf(`<picture><source media="(max-width:%dpx)" width="%d" srcset="%s">%s</picture>`,
		widePanel+40, phoneWidth, svgURI(narrow), image)
}

func (c cell) forPhone() cell {
	switch panel := c.Panel.(type) {
	case Map, Film:
		c.height = max(math.Round(c.height*phoneWidth/c.width), 240)
	case Ranks:
		c.height += rankRow * float64(len(panel.Names)/2) // its names are then all on one side
	}
	c.width = phoneWidth
	return c
}

func imageHTML(alternative string, width float64, svg []byte) string {
	return fmt.Sprintf(
		`<img alt="%s" width="%.0f" style="display:inline-block;vertical-align:top;max-width:100%%;margin:0" src="%s">`,
		html.EscapeString(alternative), width, svgURI(svg))
}

func svgURI(svg []byte) string {
	return "data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg)
}
