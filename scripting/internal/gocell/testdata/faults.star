%%go
func pick() int {
	return 5
}

func Index() int {
	items := []int{1}
	return items[pick()] // ### "panic: .*out of range"
}

func main() { Index() }
---
%%go
func Deep(n int) int { return Deep(n+1) + 1 } // ### "stack overflow"

func main() { Deep(0) }
---
%%go
var table map[int]int

func init() {
	table[1] = 1 // ### "panic: assignment to entry in nil map"
}
---
%%go
func Huge(n int) int { return len(make([]int, n)) }
func Caught() (text string) {
	defer func() { text = recover().(string) }()
	panic("mine")
}
---
assert.fails(lambda: Huge(10 ** 12), "out of memory")
assert.fails(lambda: Deep(0), "stack overflow")
assert (Huge(3), Caught()) == (3, "mine")
---
%%go
import "context"

var done = context.Background().Done() // ### "channels of a compiled package"
---
%%go
import "sync/atomic" // ### "guard the variable with a sync.Mutex"
---
%%go
var big [1 << 40]int // ### "larger than the limit"
---
%%go
import "os" // ### "os cannot be imported here: print with fmt.Println"
---
%%go
import "net/http" // ### "choose from .*luciola/solver"
---
%%go
func Root() float64 { return math.Sqrt(2) } // ### "undefined: math; add import"
---
%%go
import "luciola/solver"

func Wrong(tour *solver.Tour) {
	tour.Reverse(1.5, 2) // ### "cannot use 1.5"
}
---
%%go
func Unused() {
	x := 1 // ### "declared and not used"
}
---
%%go
func Broken( { // ### "expected"
---
%%go
import "luciola/solver"

func Outside(tour *solver.Tour, ctx *solver.Context) error {
	tour.Swap(pick(), ctx.N)
	return nil
}

func pick() int {
	return 0
}

func Shapeless(n int) {}
---
assert.fails(lambda: solve(uniform(9, 1), pipeline(mutation(Outside))), "faults.star:75: panic: position 9 is outside the tour")
assert.fails(lambda: solve(uniform(9, 1), pipeline(mutation(Shapeless))), "fits no place in a pipeline")
assert.fails(lambda: solve(uniform(9, 1), pipeline(crossover(Outside))), "Outside is not a function of")
---
%%go
func main() {
	items := []int{1}
	first := items[pick()+1] // ### "index out of range"
	println(items[first])
}
---
%%go
func main() {
	var p *struct{ n int }
	defer func() {
		println(pick())
	}()
	println(pick(),
		p.n) // ### "nil pointer dereference"
}
---
%%go
import "slices"

func main() {
	var none []int8
	println(slices.Min(none)) // ### "slices.Min: empty list"
}
---
%%go
type problem struct{ code int }

func (p problem) Error() string { return "my own problem" }

func main() {
	defer func() {
		println("the first panic is replaced", recover() != nil)
		panic(problem{1}) // ### "panic: my own problem"
	}()
	panic("first")
}
---
%%go
var table = []int{1}[pick()+1] // ### "index out of range"
---
%%go
type runner interface{ run() }
type again struct{}

func (a again) run() { defer func() { recover() }(); runner(a).run() } // ### "stack overflow"

func main() { again{}.run() }
---
%%go
func main() {
	println(len(make([]int, 1<<40))) // ### "out of memory"
}
---
%%go
func fill[T any]() int {
	var many [1 << 20]T // ### "larger than the limit"
	return len(many[:])
}

func main() { fill[[1 << 20]int]() }
---
%%go
import "context"

type own struct{ context.Context }

var ctx context.Context = own{} // ### "a main.own cannot serve as a context.Context"
---
%%go
import "luciola/solver"

func Forked() bool {
	return solver.Funcs{}.Fork == nil // ### "Fork undefined"
}
---
%%go
type walker interface{ walk(n int) int }
type path struct{}

func (p *path) walk(n int) int {
	var step func(n int) int
	step = func(n int) int {
		if n == 0 {
			return 0
		}
		return 1 + walker(p).walk(n-1)
	}
	return step(n)
}

func Walk(n int) int { return new(path).walk(n) }
---
assert Walk(900) == 900
assert.fails(lambda: Walk(10 ** 6), "stack overflow")
assert Walk(900) == 900
