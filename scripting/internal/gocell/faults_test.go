package gocell_test

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"luciola/internal/base/correction"
	"luciola/scripting"
	"luciola/scripting/internal/gocell"
	"luciola/scripting/internal/scripttest"
)

// Each program would never end. Its second line holds the endless part.
var endless = map[string]string{
	"an empty loop":             "func main() {\nfor {}\n}",
	"a goto":                    "func main() {\nagain: goto again\n}",
	"gotos into each other":     "var n int; func main() { if n > 0 { goto b }\na: n++; goto b; b: n--; goto a\n}",
	"a loop that recovers":      "func main() {\nfor { func() { defer func() { recover() }(); for {} }() }\n}",
	"a deferred loop":           "func main() {\ndefer func() { for {} }(); panic(1)\n}",
	"a goroutine":               "func main() {\ngo func() { for {} }(); select {}\n}",
	"an iterator":               "func main() {\nfor range func(yield func() bool) { for yield() {} } {}\n}",
	"a recursion without loops": "func main() { f(100) }\nfunc f(n int) { if n > 0 { f(n-1); f(n-1) } }",
	"a method that fmt calls": "import \"fmt\"; type t int; func main() { fmt.Println(t(1)) }\n" +
		"func (t) String() string { for {} }",
	"a comparison that sort calls": "import \"sort\"; func main() {\n" +
		"sort.Slice([]int{1, 2}, func(i, j int) bool { for {} })\n}",
}

func TestInterruptEndsCodeAtItsLine(t *testing.T) {
	gocell.WaitForInterrupted(t)
	for name, program := range endless {
		t.Run(name, func(t *testing.T) {
			s := scripttest.New(t, scripting.Options{})
			// The program is loaded first, and says when it runs, so that the interrupt falls inside it.
			s.Run("%%go\n" + strings.Replace(program, "func main() {", "func Main() { print(0);", 1))
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			sink := interrupter{s.Output, cancel}
			_, err := s.Execute(ctx, scripting.Cell{Name: "call", Source: "Main()"}, sink)
			if err == nil || !strings.Contains(err.Error(), "cell:3: Main: interrupted") {
				t.Errorf("got %v", err)
			}
		})
	}
}

// An interrupter cancels a cell soon after it has printed.
type interrupter struct {
	*scripttest.Output
	cancel func()
}

func (i interrupter) Stdout(string) { time.AfterFunc(20*time.Millisecond, i.cancel) }

func TestGoCodeNotesItsCorrection(t *testing.T) {
	s := scripttest.New(t, scripting.Options{Dir: "testdata/native"})
	runsGo := map[string]bool{"1 + 1": false, "%%go\nprint(1)": true, `load("native.go", "Flip")`: true}
	for source, want := range runsGo {
		var log correction.Log
		_, err := s.Execute(correction.NewContext(t.Context(), &log), scripting.Cell{Source: source}, s.Output)
		noted := strings.Contains(fmt.Sprint(log.Noted()), "Go code")
		if err != nil || noted != want {
			t.Errorf("%q: noted %v, error %v", source, log.Noted(), err)
		}
	}
}
