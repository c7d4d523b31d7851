package tspio

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"luciola/internal/base/spell"
	"luciola/solver/tsp"
)

// Options say what a file leaves open. The zero value suits most files.
type Options struct {
	// Metric replaces the file's default.
	Metric tsp.Metric
	// Open, Start and End shape the tour as tsp.Path does. Start and End are
	// ids or names.
	Open       bool
	Start, End string

	// Layout is "points", "matrix", "edges", "rows" (x and y as two rows) or
	// "lines" (an instance on each line), for a table that could be several.
	Layout string
	// Columns gives the columns of a table of points their roles: id, name, x,
	// y, z, lat and lon. It lists them in order, with _ for one to skip, as in
	// "name,_,lat,lon"; or picks them by header or number, as in "x=east,y=3".
	Columns string
	// Delimiter is the character between values, or "tab" or "space".
	Delimiter string
	// Decimal is the decimal mark, "." or ",".
	Decimal string
	// Encoding is a character encoding as the WHATWG names it, such as
	// "windows-1250". A byte-order mark overrides it.
	Encoding string
	// Sheet is the sheet of a workbook, the member of a JSON object, or the
	// number of an instance in a set, to read.
	Sheet string
	// Measure picks the distances where a list of edges, or the reply of a
	// routing service, has several kinds. It is a name, or a column's number.
	Measure string

	// Resolve, if not nil, is given the path of each file before it is opened.
	// It returns the path to open instead, or refuses.
	Resolve func(path string) (string, error)
	// Warn, if not nil, is told of every guess that the user should check.
	Warn func(message string)
	// Describe, if not nil, is told in one line what was read from a file.
	Describe func(summary string)
	// Corrected, if not nil, is told how a file is read where an earlier release may have misread it.
	Corrected func(what string)
	// Spell, if not nil, writes an option for a message the way that the user
	// would type it. The option's name is in lower case.
	Spell func(option, value string) string
}

// checked returns the options in their canonical spelling.
func (o Options) checked() (Options, error) {
	var err error
	if o.Metric != "" {
		if o.Metric, err = tsp.ParseMetric(string(o.Metric)); err != nil {
			return o, err
		}
	}
	o.Layout = strings.ToLower(o.Layout)
	if layouts := slices.Sorted(maps.Keys(readers)); o.Layout != "" && !slices.Contains(layouts, o.Layout) {
		return o, fmt.Errorf("unknown layout %q; %s", o.Layout, spell.Hint(o.Layout, layouts))
	}
	if o.Columns != "" {
		o.Layout = cmp.Or(o.Layout, pointsLayout)
	}
	if o.Columns != "" && o.Layout != pointsLayout && o.Layout != rowsLayout {
		return o, fmt.Errorf("columns are for points, not for the layout %s", o.Layout)
	}
	if o.Decimal != "" && o.Decimal != "." && o.Decimal != "," {
		return o, fmt.Errorf(`the decimal mark must be "." or ",", not %q`, o.Decimal)
	}
	switch strings.ToLower(o.Delimiter) {
	case "tab", `\t`:
		o.Delimiter = "\t"
	case "space":
		o.Delimiter = " "
	}
	if len(o.Delimiter) > 1 || strings.ContainsAny(o.Delimiter, "\"\r\n") {
		return o, fmt.Errorf(`the delimiter must be one ASCII character, "tab" or "space", not %q`, o.Delimiter)
	}
	return o, nil
}

// shape applies the options that do not concern reading.
func (o Options) shape(in *tsp.Instance) (*tsp.Instance, error) {
	var err error
	if o.Metric != "" {
		if in, err = in.WithMetric(o.Metric); err != nil {
			return nil, err
		}
	}
	path := in.Path()
	path.Open = path.Open || o.Open
	if o.Start != "" {
		if path.Start, err = in.Find(o.Start); err != nil {
			return nil, fmt.Errorf("start: %w", err)
		}
	}
	if o.End != "" {
		if path.End, err = in.Find(o.End); err != nil {
			return nil, fmt.Errorf("end: %w", err)
		}
	}
	return in.WithPath(path)
}

// Apply gives an instance that was not read from a file the Metric, Open,
// Start and End of the options, with the warnings that Load would give.
func (o Options) Apply(in *tsp.Instance) (*tsp.Instance, error) {
	in, err := o.shape(in)
	if err == nil {
		(&source{Options: o, name: in.Name()}).checkRounding(in)
	}
	return in, err
}
