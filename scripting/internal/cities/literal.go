package cities

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"luciola/scripting/internal/builtin"
	"luciola/solver/tsp"
)

var namesParam = optional("names", "A name for each city, or an id for each.")

var pointsFunc = &builtin.Func{
	ID:  "points",
	Doc: "Makes an instance from coordinates.",
	Params: append([]builtin.Param{
		{Name: "list", Doc: "Pairs `(x, y)` or triples `(x, y, z)`, or a dict from names to them."},
		metricParam,
		namesParam,
		optional("columns", "`\"lat,lon\"` or `\"lon,lat\"`, for places on the Earth in decimal degrees."),
	}, shapeParams...),
	Run: func(c *builtin.Call) (starlark.Value, error) {
		options := shapeOptions(c)
		options.Metric = tsp.Metric(strings.ToLower(c.String("metric")))
		points, names, err := pointsArg(c)
		if err != nil {
			return nil, err
		}
		rule := tsp.Unrounded
		switch strings.ToLower(strings.ReplaceAll(c.String("columns"), " ", "")) {
		case "lon,lat":
			for i, p := range points {
				points[i] = tsp.Point{p[1], p[0], p[2]}
			}
			fallthrough
		case "lat,lon":
			rule = tsp.GreatCircle
		case "":
			if options.Metric == tsp.Haversine {
				return nil, errors.New(`say which coordinate comes first, with columns = "lat,lon" or columns = "lon,lat"`)
			}
		case "x,y", "x,y,z":
		default:
			c.Reject("columns", `"lat,lon" or "lon,lat"`)
		}
		in, err := tsp.FromPoints(points, rule)
		if err == nil {
			in, err = labelled(in, names)
		}
		if err != nil {
			return nil, err
		}
		return shaped(c, in, options)
	},
}

func pointsArg(c *builtin.Call) (points []tsp.Point, names []starlark.Value, err error) {
	if n := starlark.Len(c.Value("list")); n > tsp.MaxCities {
		return nil, nil, fmt.Errorf("%d cities are over the limit of %d", n, tsp.MaxCities)
	}
	var elements []starlark.Value
	if dict, ok := c.Value("list").(*starlark.Dict); ok {
		for name, point := range dict.Entries() {
			names, elements = append(names, name), append(elements, point)
		}
	} else {
		elements = c.List("list")
	}
	if c.Has("names") {
		names = c.List("names")
	}
	asPoint := tupleOf(starlark.AsFloat, 2, 3)
	for i, element := range elements {
		coordinates, ok := asPoint(element)
		if !ok {
			return nil, nil, fmt.Errorf("list[%d] must be two or three numbers, got %s", i, builtin.Brief(element))
		}
		if want := starlark.Len(elements[0]); len(coordinates) != want {
			return nil, nil, fmt.Errorf("list[%d] must be %d numbers like list[0], got %s", i, want, builtin.Brief(element))
		}
		points = append(points, tsp.Point{})
		copy(points[i][:], coordinates)
	}
	return points, names, nil
}

var matrixFunc = &builtin.Func{
	ID:  "matrix",
	Doc: "Makes an instance from distances, which need not be symmetric.",
	Params: append([]builtin.Param{
		{Name: "rows", Doc: "`rows[i][j]` is the distance from i to j. The diagonal is ignored, and `float(\"inf\")` means that there is no road."},
		namesParam,
	}, shapeParams...),
	Run: func(c *builtin.Call) (starlark.Value, error) {
		if n := starlark.Len(c.Value("rows")); n > tsp.MaxMatrixCities {
			return nil, fmt.Errorf("%d cities are over the limit of %d for a matrix", n, tsp.MaxMatrixCities)
		}
		in, err := tsp.FromMatrix(builtin.ListOf(c, "rows", "a list of distances", tupleOf(starlark.AsFloat, 0, tsp.MaxMatrixCities)))
		if err == nil {
			in, err = labelled(in, c.List("names"))
		}
		if err != nil {
			return nil, err
		}
		return shaped(c, in, shapeOptions(c))
	},
}

// labelled takes labels as ids if all are ints, and else as names.
func labelled(in *tsp.Instance, labels []starlark.Value) (*tsp.Instance, error) {
	if labels == nil {
		return in, nil
	}
	ids, names := make([]int64, len(labels)), make([]string, len(labels))
	for i, label := range labels {
		var ok bool
		if names[i], ok = asLabel(label); !ok {
			return nil, fmt.Errorf("a city's name must be a string or an int, got %s", builtin.Brief(label))
		}
		id, _ := builtin.AsInt(label)
		ids[i] = int64(id)
	}
	if slices.ContainsFunc(labels, func(label starlark.Value) bool { return label.Type() == "string" }) {
		return in.WithNames(names)
	}
	return in.WithIDs(ids)
}
