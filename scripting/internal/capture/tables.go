package capture

import (
	"encoding/binary"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"unsafe"

	"go.starlark.net/starlark"

	"luciola/internal/base/floattext"
)

const (
	// fewestInTable is how many elements make a list, a tuple or a dict worth treating as a table.
	fewestInTable = 8
	// maxTupleDepth is how deeply tuples may be nested within a table.
	maxTupleDepth = 4
	// maxTables is how many a cache keeps. Each row of a matrix is one.
	maxTables = 1 << 18
	// tableMark stands on both sides of a table's number in a draft. No text has it, since strings are quoted.
	tableMark = "\x00"
)

// These count the tables that this process has turned into text, and back.
var (
	TablesWritten atomic.Int64
	TablesRead    atomic.Int64
)

// A writtenTable is the text of a table, as package tabletext defines that.
type writtenTable struct {
	text string
	// size is what its values add to an encoder's size, and sizeBeforeLast what all but the last add.
	size, sizeBeforeLast int
}

// table returns a mark that stands for a list, a tuple or a dict, if that is a table. The
// text will be just what the encoder would write value by value, and so is the limit on its size.
func (e *encoder) table(v starlark.Value) (mark string, ok bool) {
	p := packer{packed: e.room[:0], onlyCounts: e.isOutline}
	isTable := starlark.Len(v) > 0 && len(e.trail)+maxTupleDepth < maxDepth && p.table(v) && p.count >= fewestInTable
	if e.room = p.packed; !isTable {
		return "", false
	}
	if p.needsFloat && e.builtin("float") != "float" {
		return "", false
	}
	e.numbers += p.count
	if e.isOutline {
		return bracketsOf(v)[:1] + " " + bracketsOf(v)[1:], true // The space keeps the statement that fills it.
	}
	key := unsafe.String(unsafe.SliceData(p.packed), len(p.packed)) // A Cache keeps a copy.
	table, _ := e.written.getAmong(maxTables, key, func() (*writtenTable, error) { return writeTable(v, p.count), nil })
	if e.size+table.sizeBeforeLast > maxBytes {
		return e.failForSize(), true
	}
	e.size += table.size
	// Equal tuples must have one mark, since the encoder compares their expressions.
	_, isTuple := v.(starlark.Tuple)
	if isTuple && e.marks[table.text] != "" {
		return e.marks[table.text], true
	}
	mark = tableMark + strconv.Itoa(len(e.tables)) + tableMark
	if e.tables = append(e.tables, table.text); isTuple {
		e.marks[table.text] = mark
	}
	return mark, true
}

// pieces splits a text at its marks, and puts the tables in their places.
func (e *encoder) pieces(text string) []string {
	pieces := strings.Split(text, tableMark)
	for i := 1; i < len(pieces); i += 2 {
		number, _ := strconv.Atoi(pieces[i])
		pieces[i] = e.tables[number]
	}
	return pieces
}

// lengthOf returns the length that an expression has with its tables.
func (e *encoder) lengthOf(expression string) (length int) {
	if !strings.Contains(expression, tableMark) {
		return len(expression)
	}
	for _, piece := range e.pieces(expression) {
		length += len(piece)
	}
	return length
}

func bracketsOf(v starlark.Value) string {
	switch v.(type) {
	case *starlark.List:
		return "[]"
	case *starlark.Dict:
		return "{}"
	}
	return "()"
}

// A packer finds out whether a value is a table, and gives it a form that only equal tables share.
// That is many times quicker than to write the numbers in decimal.
type packer struct {
	packed     []byte
	onlyCounts bool
	count      int
	// needsFloat says that the table has an infinity or a NaN, which is written as a call of float.
	needsFloat bool
}

func (p *packer) table(v starlark.Value) bool {
	p.put(bracketsOf(v)[0], 0)
	switch v := v.(type) {
	case starlark.Tuple:
		if row, isMatrix := v[0].(starlark.Tuple); isMatrix {
			p.reserve(len(v) * (len(row) + 1))
		}
		return p.value(v, maxTupleDepth)
	case *starlark.List:
		p.reserve(v.Len())
		for i := range v.Len() {
			if !p.element(v.Index(i), maxTupleDepth) {
				return false
			}
		}
	case *starlark.Dict:
		p.reserve(2 * v.Len())
		for key, value := range v.Entries() {
			if !p.element(key, maxTupleDepth) || !p.element(value, maxTupleDepth) {
				return false
			}
		}
	default:
		return false
	}
	return true
}

// element is value, but does not fetch a float that is only counted. Most of the time is spent waiting for memory.
func (p *packer) element(v starlark.Value, levels int) bool {
	if _, isFloat := v.(starlark.Float); isFloat && p.onlyCounts {
		p.count++
		return true
	}
	return p.value(v, levels)
}

func (p *packer) value(v starlark.Value, levels int) bool {
	// Each value adds at least two bytes to the text. A tuple that is held many times over might never end.
	if p.count++; p.count > maxBytes/2 {
		return false
	}
	switch v := v.(type) {
	case starlark.Float:
		p.needsFloat = p.needsFloat || !isFinite(v)
		p.put('f', math.Float64bits(float64(v)))
	case starlark.Int:
		n, fits := v.Int64()
		p.put('i', uint64(n))
		return fits
	case starlark.NoneType, starlark.Bool:
		p.put(v.String()[0], 0)
	case starlark.Tuple:
		p.put('t', uint64(len(v)))
		for _, element := range v {
			if levels == 0 || !p.element(element, levels-1) {
				return false
			}
		}
	default:
		return false
	}
	return true
}

// reserve makes room for some more values, since a long slice is slow to grow.
func (p *packer) reserve(values int) {
	const bytesEach = 9
	if !p.onlyCounts {
		p.packed = slices.Grow(p.packed, min(bytesEach*(values+1), maxBytes))
	}
}

func (p *packer) put(kind byte, bits uint64) {
	if !p.onlyCounts {
		p.packed = binary.LittleEndian.AppendUint64(append(p.packed, kind), bits)
	}
}

func isFinite(x starlark.Float) bool { return math.Abs(float64(x)) <= math.MaxFloat64 }

// A tableWriter writes what a packer has accepted.
type tableWriter struct {
	text                 []byte
	size, sizeBeforeLast int
}

func writeTable(v starlark.Value, count int) *writtenTable {
	const usualLength = 20
	TablesWritten.Add(1)
	w := tableWriter{text: make([]byte, 0, min(count*usualLength, maxBytes))}
	switch v := v.(type) {
	case starlark.Tuple:
		w.tuple(v)
	case *starlark.List:
		w.text = append(w.text, '[')
		for i := 0; i < v.Len() && w.sizeBeforeLast <= maxBytes; i++ {
			w.value(v.Index(i), ", ")
		}
		w.close("]")
	case *starlark.Dict:
		w.text = append(w.text, '{')
		for key, value := range v.Entries() {
			w.value(key, ": ")
			w.value(value, ", ")
		}
		w.close("}")
	}
	return &writtenTable{unsafe.String(unsafe.SliceData(w.text), len(w.text)), w.size, w.sizeBeforeLast}
}

// close puts a bracket in the place of the last separator.
func (w *tableWriter) close(bracket string) {
	w.text = append(w.text[:len(w.text)-len(", ")], bracket...)
}

func (w *tableWriter) tuple(tuple starlark.Tuple) {
	w.text = append(w.text, '(')
	for _, element := range tuple {
		w.value(element, ", ")
	}
	switch len(tuple) {
	case 0:
		w.text = append(w.text, ')')
	case 1:
		w.close(",)")
	default:
		w.close(")")
	}
}

func (w *tableWriter) value(v starlark.Value, separator string) {
	w.sizeBeforeLast = w.size
	start := len(w.text)
	switch v := v.(type) {
	case starlark.Tuple:
		w.tuple(v)
		start = len(w.text) // Its elements have been counted.
	case starlark.Int:
		n, _ := v.Int64()
		w.text = strconv.AppendInt(w.text, n, 10)
	case starlark.Float:
		if isFinite(v) {
			w.text = floattext.Append(w.text, float64(v))
		} else {
			w.text = append(w.text, `float("`+floattext.Shortest(float64(v))+`")`...)
		}
	default:
		w.text = append(w.text, v.String()...)
	}
	w.text = append(w.text, separator...)
	w.size += len(w.text) - start
}
