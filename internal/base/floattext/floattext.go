// Package floattext writes floats as Python does, for scripts and tables alike.
package floattext

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Shortest returns the shortest text that reads back as x.
func Shortest(x float64) string { return string(Append(make([]byte, 0, 32), x)) }

// Append appends the Shortest text of x.
func Append(text []byte, x float64) []byte {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return append(text, "nan"...)
	case math.IsInf(x, 0):
		return append(text, strings.ToLower(strings.TrimPrefix(fmt.Sprint(x), "+"))...)
	case size != 0 && (size < 1e-4 || size >= 1e16):
		return strconv.AppendFloat(text, x, 'e', -1, 64)
	case x == math.Trunc(x):
		return append(strconv.AppendFloat(text, x, 'f', -1, 64), ".0"...)
	}
	return strconv.AppendFloat(text, x, 'f', -1, 64)
}
