package plot

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"luciola/internal/base/rng"
	"luciola/internal/present/plot/canvas"
)

// everyPanel draws the same numbers and text in every way.
func everyPanel(text string, x, y []float64, axis Axis) []Panel {
	axis.Label = text
	names := slices.Repeat([]string{text}, len(x))
	m := Map{Title: text, Labels: names, Open: axis.Log, Geographic: len(x)%2 == 0}
	for i := range min(len(x), len(y)) {
		if limit := 1e150; math.Abs(x[i]) <= limit && math.Abs(y[i]) <= limit {
			m.Geographic = m.Geographic && math.Abs(x[i]) <= 180 && math.Abs(y[i]) <= 90
			m.X, m.Y, m.Tour = append(m.X, x[i]), append(m.Y, y[i]), append(m.Tour, len(m.Tour))
		}
	}
	levels := []Level{{text, slices.Concat(y, []float64{1})[0]}}
	return []Panel{
		Chart{Title: text, Note: text, X: axis, Y: axis, Levels: levels, Series: []Series{
			{Name: text, X: x, Y: y, Low: x, High: y}, {Mark: Steps, X: y, Y: x}, {Name: text, Mark: Points, X: x, Y: y}, ECDF(text, x, 5),
		}},
		m, Film{m, m},
		Bars{Title: text, Label: text, Names: names, Values: y},
		Boxes{Title: text, X: axis, Groups: []Group{{Name: text, Values: x}, {Name: text, Values: y}}, Levels: levels},
		Heatmap{Title: text, Label: text, Rows: []string{text, text}, Columns: names, Values: [][]float64{x, y}},
		Ranks{Title: text, Names: names, Means: y, Critical: 1},
	}
}

// texts parses an SVG strictly, and returns its character data.
func texts(svg []byte) ([]string, error) {
	var found []string
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return found, nil
		} else if err != nil {
			return nil, err
		}
		if text, ok := token.(xml.CharData); ok {
			found = append(found, string(text))
		}
	}
}

func TestAnyNumbersStayOnTheSheet(t *testing.T) {
	edge := []float64{0, 1, -1, 179, -179, 1e-320, 1e-295, 1e300, -1e300, 1e308, 1e15, 1e15 + 1, 0.1, math.Nextafter(0.1, 1), math.NaN(), math.Inf(1)}
	number := rapid.OneOf(rapid.SampledFrom(edge), rapid.Float64(), rapid.Float64Range(-90, 90))
	astray := regexp.MustCompile(`NaN|Inf| (d|x|y|transform)="[^"]*\d{6}`)
	rapid.Check(t, func(t *rapid.T) {
		axis := Axis{Log: rapid.Bool().Draw(t, "log"), Zero: rapid.Bool().Draw(t, "zero")}
		if rapid.Bool().Draw(t, "limited") {
			axis.Min, axis.Max = number.Draw(t, "min"), number.Draw(t, "max")
		}
		x, y := rapid.SliceOfN(number, 0, 5).Draw(t, "x"), rapid.SliceOfN(number, 0, 5).Draw(t, "y")
		side := rapid.SampledFrom([]float64{0, MinSize}).Draw(t, "side")
		for _, panel := range everyPanel("text", x, y, axis) {
			if found := astray.Find(New(panel).Sized(side, side).svg(Dark())); found != nil {
				t.Fatalf("%T has %s", panel, found)
			}
		}
	})
}

func TestTextStaysText(t *testing.T) {
	const text = "<script>&\"北\x00\xff"
	for _, panel := range everyPanel(text, []float64{1, 2}, []float64{2, 1}, Axis{}) {
		found, err := texts(New(panel).svg(Light()))
		if err != nil || !slices.Contains(found, "<script>&\"北 \ufffd") {
			t.Errorf("%T has the texts %q (%v)", panel, found, err)
		}
		page := New(panel).Headed(text, text).HTML()
		if strings.Contains(page, "<script") || strings.Contains(page, `&"`) {
			t.Errorf("%T gives %.200s", panel, page)
		}
	}
}

func TestEveryFormatRepeatsItself(t *testing.T) {
	figure := New(everyPanel("ω", []float64{1, 2, 5}, []float64{3, 1, 2}, Axis{})...).Sized(200, 150)
	for _, format := range []Format{SVG, PNG, PDF, GIF} {
		first, err := figure.Encode(t.Context(), format, Transparent())
		second, _ := figure.Encode(t.Context(), format, Transparent())
		if err != nil || !bytes.Equal(first, second) {
			t.Errorf("%s: two files of %d and %d bytes differ (%v)", format, len(first), len(second), err)
		}
	}
}

func noise(n int) (x, y []float64, order []int) {
	random := rng.New(1, 0)
	for i := range n {
		x, y, order = append(x, random.Float()), append(y, random.Float()), append(order, i)
	}
	return x, y, order
}

func TestSizeIsBoundedByThePicture(t *testing.T) {
	if testing.Short() {
		t.Skip("draws large pictures")
	}
	const n = 400_000
	x, y, order := noise(n)
	for name, panel := range map[string]Panel{
		"cities":   Map{X: x, Y: y},
		"tour":     Map{X: x, Y: y, Tour: order},
		"curve":    Chart{Series: []Series{{X: slices.Sorted(slices.Values(x)), Y: y}}},
		"scribble": Chart{Series: []Series{{X: x, Y: y}}},
		"scatter":  Chart{Series: []Series{{Mark: Points, X: x, Y: y}}},
	} {
		if size := len(New(panel).HTML()); size > 2e6 {
			t.Errorf("the %s of %d points takes %d bytes", name, n, size)
		}
	}
}

func TestThinKeepsSpikes(t *testing.T) {
	line := make([]canvas.Point, 100_000)
	for i := range line {
		line[i] = canvas.Point{X: float64(i) / 250}
	}
	line[54_321].Y = 80
	if thinned := thin(line); len(thinned) > 20 || !slices.Contains(thinned, line[54_321]) || thinned[len(thinned)-1] != line[len(line)-1] {
		t.Errorf("got %v", thinned)
	}
}

func TestClip(t *testing.T) {
	box := canvas.Box{Right: 10, Bottom: 10}
	got := clip(box, []canvas.Point{{X: 2, Y: 5}, {X: 2, Y: 15}, {X: 8, Y: 15}, {X: 8, Y: 5}, {X: 9, Y: 5}})
	want := [][]canvas.Point{{{X: 2, Y: 5}, {X: 2, Y: 10}}, {{X: 8, Y: 10}, {X: 8, Y: 5}, {X: 9, Y: 5}}}
	if !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v", got)
	}
}

func TestTicks(t *testing.T) {
	for want, s := range map[string]span{
		"0 100 200 300 400 500":   {low: 0, high: 500},
		"1 2 3":                   {low: 1, high: 3},
		"−0.2 −0.1 0 0.1 0.2":     {low: -0.25, high: 0.25, fractional: true},
		"23.2M 23.4M 23.6M 23.8M": {low: 23.1e6, high: 23.9e6},
		"1 10 100 1k 10k":         {low: 1, high: 1e4, Axis: Axis{Log: true}},
		"4 5 6":                   {low: 5, high: 5},
	} {
		if got := strings.Join(labels(s.scale(0).ticks(5)), " "); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// onSheet returns a map's cities and route as they are drawn.
func onSheet(m Map) (cities []canvas.Point, route [][]canvas.Point) {
	m = m.unwrapped()
	tight, stretch := m.scales()
	a := equalised(tight, canvas.Box{Right: 700, Bottom: 300}, stretch)
	for i := range m.X {
		cities = append(cities, a.at(m.X[i], m.Y[i]))
	}
	return cities, m.route(a, cities)
}

func TestGeographicMapsHaveNorthUpAndTrueAspect(t *testing.T) {
	// At 60° north a degree of longitude is half a degree of latitude. The first edge crosses the date line.
	p, route := onSheet(Map{Geographic: true, X: []float64{178, -178, -178}, Y: []float64{59, 59, 61}, Tour: []int{0, 1, 2}})
	if east, north := p[1].X-p[0].X, p[1].Y-p[2].Y; north <= 0 || math.Abs(east/north-1) > 1e-9 || len(route) != 1 {
		t.Errorf("equal distances are %v east and %v north, in %d lines", east, north, len(route))
	}
	_, route = onSheet(Map{Geographic: true, X: []float64{-150, -90, -30, 30, 90, 150}, Y: make([]float64, 6), Tour: []int{0, 1, 2, 3, 4, 5}})
	if len(route) != 2 {
		t.Errorf("a tour round the Earth is %v", route)
	}
}

func TestOpenPathsAreNotClosed(t *testing.T) {
	for open, want := range map[bool]int{false: 4, true: 3} {
		if _, route := onSheet(Map{X: []float64{0, 1, 1}, Y: []float64{0, 0, 1}, Tour: []int{0, 1, 2}, Open: open}); len(route[0]) != want {
			t.Errorf("with open = %v the route is %v", open, route)
		}
	}
}

func TestBand(t *testing.T) {
	got := Band("", []Curve{{[]float64{0, 2}, []float64{9, 1}}, {[]float64{1, 4}, []float64{7, 3}}, {[]float64{0}, []float64{5}}, {}})
	if !slices.Equal(got.X, []float64{1, 2, 4}) || !slices.Equal(got.Y, []float64{7, 5, 3}) || got.Low[0] != 6 || got.High[2] != 4 {
		t.Errorf("got %+v", got)
	}
}

func TestECDFCountsRunsThatNeverArrive(t *testing.T) {
	got := ECDF("", []float64{30, math.NaN(), 10, math.Inf(1)}, 50)
	if !slices.Equal(got.X, []float64{0, 10, 10, 30, 50}) || !slices.Equal(got.Y, []float64{0, 0, 25, 50, 50}) {
		t.Errorf("got %+v", got)
	}
}

func TestCliquesAreTheLargestGroups(t *testing.T) {
	r := Ranks{Names: make([]string, 5), Means: []float64{2.5, 1, 4.9, 1.5, 2}, Critical: 1.2}
	if got := r.cliques(r.order()); !slices.Equal(got, [][2]float64{{1, 2}, {1.5, 2.5}}) {
		t.Errorf("got %v", got)
	}
}

func TestAShortAxisHasTwoTicks(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := span{Axis: Axis{Log: rapid.Bool().Draw(t, "log")}, fractional: true}
		s.low = rapid.Float64Range(0.001, 1e6).Draw(t, "low")
		s.high = s.low * rapid.Float64Range(1, 1e4).Draw(t, "ratio")
		if ticks := s.scale(0).ticks(0.5); len(ticks) < 2 {
			t.Fatalf("got %v", ticks)
		}
	})
}

func TestZeroHasAPlaceBelowALogarithmicAxis(t *testing.T) {
	s := newSpan(Axis{Log: true, Zero: true})
	s.include(0, 0.1, 100)
	gaps := s.scale(0)
	gaps.far = 100
	if got := strings.Join(labels(gaps.ticks(4)), " "); got != "0 0.1 1 10 100" || gaps.at(0) != 0 || gaps.at(0.1) < 10 {
		t.Errorf("the ticks are %s, with 0 at %v and 0.1 at %v", got, gaps.at(0), gaps.at(0.1))
	}
}

func TestPanelsShareALegendOnlyIfItIsTrueOfAll(t *testing.T) {
	chart := func(names ...string) Chart {
		var c Chart
		for _, name := range names {
			c.Series = append(c.Series, Series{Name: name, X: []float64{0, 1}, Y: []float64{0, 1}})
		}
		return c
	}
	for want, figure := range map[int]Figure{
		1: New(chart("one", "two"), chart("one"), chart("one", "two")),
		2: New(chart("one", "two"), chart("two", "one")),
	} {
		if got := bytes.Count(figure.svg(Light()), []byte(">two<")); got != want {
			t.Errorf("a name stands %d times, want %d", got, want)
		}
	}
}

func TestSmallPNG(t *testing.T) {
	x, y, order := noise(50)
	figure := New(Map{Title: "tour", X: x, Y: y, Tour: order}).Sized(401, 301)
	small := figure.SmallPNG()
	full, _ := figure.Encode(t.Context(), PNG, Light())
	picture, err := png.Decode(bytes.NewReader(small))
	if err != nil || len(small) > len(full)/3 {
		t.Fatalf("it has %d bytes beside %d (%v)", len(small), len(full), err)
	}
	if !slices.Contains(picture.(*image.Paletted).Palette, color.Color(color.RGBA(Light().tour))) {
		t.Error("the tour has lost its colour")
	}
	if end := picture.Bounds().Max; picture.At(end.X-1, end.Y-1) != picture.At(0, 0) {
		t.Error("the paper ends before the picture does")
	}
}
