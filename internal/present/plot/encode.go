package plot

import (
	"context"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"luciola/internal/present/plot/canvas"
	"luciola/scripting/display"
)

// A Format is a type of picture file.
type Format string

// The formats. SVG and GIF can move.
const (
	SVG Format = ".svg"
	PNG Format = ".png"
	PDF Format = ".pdf"
	GIF Format = ".gif"
)

// FormatOf returns the format that a file's extension names.
func FormatOf(path string) (Format, error) {
	format := Format(strings.ToLower(filepath.Ext(path)))
	if !slices.Contains([]Format{SVG, PNG, PDF, GIF}, format) {
		return "", fmt.Errorf("cannot tell the format of %q: a picture's name ends in .svg, .png, .pdf or .gif", path)
	}
	return format, nil
}

// Encode returns the figure as the content of a file.
func (f Figure) Encode(ctx context.Context, format Format, theme Theme) ([]byte, error) {
	// scale gives up resolution rather than let a large figure take all memory.
	scale := func(d *canvas.Drawing, wanted, pixels float64) float64 {
		return min(wanted, math.Sqrt(pixels/(d.Width*d.Height)))
	}
	switch format {
	case PNG:
		d := f.drawing(theme, 1)
		return d.PNG(scale(d, 2, 50e6)), nil
	case PDF:
		return f.drawing(theme, 1).PDF()
	case GIF:
		if theme.paper.A == 0 {
			theme.paper = Light().paper // a GIF cannot blend with the page
		}
		frames := f.frames(theme)
		inks := append(slices.Clone(theme.series), theme.ink, theme.faint, theme.city, viridis(0), viridis(0.3),
			viridis(0.7), viridis(1))
		return canvas.GIF(ctx, frames, scale(frames[0].Drawing, 1.5, 200e6/float64(len(frames))), inks)
	default:
		return f.svg(theme), nil
	}
}

func (f Figure) svg(theme Theme) []byte {
	frames := f.frames(theme)
	if len(frames) == 1 {
		return frames[0].SVG()
	}
	return canvas.AnimatedSVG(frames)
}

// Lacking returns the characters that a format will show as boxes, because no font on this machine has them.
func (f Figure) Lacking(format Format) string {
	if format == SVG {
		return ""
	}
	return f.drawing(Light(), 1).Lacking()
}

// Bundle returns the figure in each form that a notebook keeps, with a given plain one.
func (f Figure) Bundle(text string) display.Bundle {
	return display.Bundle{Text: text, HTML: f.HTML(), Render: f.SmallPNG}
}

// SmallPNG returns a picture that is small enough to keep in a notebook. It is for
// converters such as nbconvert and pandoc, which take no pictures out of HTML.
func (f Figure) SmallPNG() []byte {
	const scale, mostPixels = 1.5, 3e6
	d := f.drawing(Light(), 1)
	return d.SmallPNG(min(scale, math.Sqrt(mostPixels/(d.Width*d.Height))))
}
