%%go
import "math"

func Cosine(t, T int) float64 { return 0.65 + scale*math.Cos(math.Pi*float64(t)/float64(T)) }

const scale = 0.25
---
assert.near(Cosine(10, 10), 0.4)
assert.near(Cosine(T = 2, t = 1), 0.65)
assert.eq(str(Cosine), "<Go function Cosine(t int, T int) float64>")
assert.fails(lambda: Cosine(1), "got 1 arguments, want 2")
assert.fails(lambda: Cosine(1, "a"), 'argument T: want int, got "a"')
def through(): return Cosine(1, 1)
---
%%go
// A package can be imported again, and an earlier function sees the new constant.
import "math"

const scale = 0.5

type counter struct{ n int }

func (c *counter) step() { c.n += int(math.Sqrt(1)) }

var total counter

func Count() int {
	total.step()
	return total.n
}
---
assert.near(through(), 0.15)
assert [Count(), Count()] == [1, 2]
Cosine = "mine"
---
%%go
// A redefined method takes effect, and main runs once.
import "fmt"

func (c *counter) step() { c.n += 10 }

func main() { fmt.Printf("main %d\n", Count()) }
---
%%go
func Other() {}
---
assert (Count(), Cosine, Other(), printed()) == (10, "mine", None, "main 10\n")
---
%%go
import "fmt"
import "strings"
fmt.Println(strings.ToUpper("statements"))
println(1)
---
assert.eq(printed(), "STATEMENTS\n1\n")
---
%%go
func (c *counter) step(by int) {}
---
assert.contains(printed(), "Count is dropped, since it no longer compiles")
---
%%go
import (
	"errors"
	"luciola/solver/tsp"
)

func Mixed(rows [][]float64, names map[string]int, flag bool, rest ...uint8) (map[int]string, [2]bool, int, error) {
	if len(rows) == 0 {
		return nil, [2]bool{}, 0, errors.New("no rows")
	}
	inverse := map[int]string{}
	for name, n := range names {
		inverse[n] = name
	}
	return inverse, [2]bool{flag, rows[0][0] > 1}, len(rest), nil
}

func Renamed(in *tsp.Instance) *tsp.Instance { return in.WithName("new") }
---
assert.eq(str(Mixed([(2, 1.5)], {"b": 10, "a": 9}, False, 1, 2)), '({9: "a", 10: "b"}, [False, True], 2)')
assert.fails(lambda: Mixed([], {}, True), "Mixed: no rows")
assert.fails(lambda: Mixed([], {}, True, 256), "want uint8")
assert Renamed(instance("oliver30")).name == "new"
