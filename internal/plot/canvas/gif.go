package canvas

import (
	"bytes"
	"context"
	"image"
	"image/color"
	"image/gif"
	"time"
)

// GIF shows one or more frames in turn, for ever. Its colours are the blends of
// the first frame's paper, which must be opaque, with each of the inks.
func GIF(ctx context.Context, frames []Frame, scale float64, inks []color.NRGBA) ([]byte, error) {
	palette := blends(frames[0].Paper, inks)
	nearest := map[color.RGBA]uint8{}
	var film gif.GIF
	for _, frame := range frames {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		full := frame.pixels(scale)
		reduced := image.NewPaletted(full.Rect, palette)
		var before color.RGBA
		var index uint8
		for i := range reduced.Pix {
			if c := (color.RGBA{full.Pix[4*i], full.Pix[4*i+1], full.Pix[4*i+2], 255}); c != before {
				var known bool
				if index, known = nearest[c]; !known {
					index = uint8(palette.Index(c))
					nearest[c] = index
				}
				before = c
			}
			reduced.Pix[i] = index
		}
		film.Image = append(film.Image, reduced)
		film.Delay = append(film.Delay, int(frame.Duration/(10*time.Millisecond)))
	}
	var b bytes.Buffer
	err := gif.EncodeAll(&b, &film)
	return b.Bytes(), err
}

func blends(paper color.NRGBA, inks []color.NRGBA) color.Palette {
	palette := color.Palette{paper}
	steps := min(16, 255/len(inks))
	for _, ink := range inks {
		for step := range steps {
			palette = append(palette, Blend(paper, ink, float64(step+1)/float64(steps)))
		}
	}
	return palette
}

// Blend returns the colour that lies a share of the way from a to b.
func Blend(a, b color.NRGBA, share float64) color.NRGBA {
	mix := func(x, y uint8) uint8 { return uint8(float64(x) + share*(float64(y)-float64(x)) + 0.5) }
	return color.NRGBA{mix(a.R, b.R), mix(a.G, b.G), mix(a.B, b.B), mix(a.A, b.A)}
}
