package ipynb

import (
	"encoding/json"
	"maps"
	"regexp"
	"strings"
)

// CallsMIME is the type of the output in which luciola keeps a GoNB cell's log of calls.
const CallsMIME = "application/vnd.luciola.calls"

// keptField is the member of an output's metadata that AsKept sets.
const keptField = "luciola_kept"

// The names under which Jupyter knows GoNB, and the kernel that stands in front of it.
const (
	GoNBName         = "gonb"
	FrontName        = "gonb-luciola"
	FrontDisplayName = "GoNB + Luciola"
)

// GoLanguageInfo is the LanguageInfo of both those kernels.
var GoLanguageInfo = Object{"name": quote("go"), "file_extension": quote(".go"), "mimetype": quote("text/x-go")}

// NewGoNB returns an empty notebook for GoNB.
func NewGoNB() *Notebook { return newForGo(GoNBName, "Go (gonb)") }

// NewFront returns an empty notebook for the kernel in front of GoNB.
func NewFront() *Notebook { return newForGo(FrontName, FrontDisplayName) }

func newForGo(name, displayName string) *Notebook {
	spec := Object{"name": quote(name), "display_name": quote(displayName), "language": quote("go")}
	return &Notebook{Metadata: Object{"kernelspec": marshal(spec), "language_info": marshal(GoLanguageInfo)}}
}

const starMagic = "%%star"

var starLine = regexp.MustCompile(`^\s*` + starMagic + `\b`)

// StarCell reports whether a cell among Go cells is Starlark. Its code then has
// spaces in place of %%star, so that all else keeps its line and its offset.
func StarCell(source string) (code string, ok bool) {
	if !starLine.MatchString(source) {
		return source, false
	}
	return strings.Replace(source, starMagic, strings.Repeat(" ", len(starMagic)), 1), true
}

// ForGoNB reports whether the notebook's cells are Go, but for those that StarCell finds.
func (nb *Notebook) ForGoNB() bool {
	var spec struct{ Name, Language string }
	_ = json.Unmarshal(nb.Metadata["kernelspec"], &spec)
	return spec.Name == GoNBName || spec.Name == FrontName || spec.Language == "go"
}

// CallsOutput returns the output that carries a log of calls, and shows nothing.
func CallsOutput(log string) Output {
	return Output{Type: Display, Data: Object{Plain: quote(""), CallsMIME: quote(log)}}
}

// AsKept marks a display that was not made afresh, but kept from the file that was executed.
func (o Output) AsKept() Output {
	metadata := Object{}
	maps.Copy(metadata, o.Metadata)
	metadata[keptField] = json.RawMessage("true")
	o.Metadata = metadata
	return o
}

// Kept reports whether AsKept has marked the output. Anyone may have written its HTML.
func (o Output) Kept() bool { return o.Metadata[keptField] != nil }
