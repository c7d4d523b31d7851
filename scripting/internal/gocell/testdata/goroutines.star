%%go
func main() {
	for never := make(chan int); ; { go func() { <-never }() } // ### "goroutines are under way at once"
}
---
%%go
func main() {
	go panic("elsewhere") // ### "panic: elsewhere"
	select {}
}
---
%%go
func main() {
	go func() { select {} }()
	<-make(chan int) // ### "deadlock"
}
---
%%go
import "sync"

func deep(n int) int { return deep(n+1) + 1 } // ### "stack overflow"

func main() {
	var group sync.WaitGroup
	group.Go(func() { deep(0) })
	group.Wait()
}
---
%%go
var (
	answers = make(chan int)
	total   int
)

func Leave() {
	go func() { answers <- 1 }()
	go func() {
		for i := range 1000 {
			total += i
		}
	}()
}

func Total() int { return total }

func Collect() int { return <-answers }

func main() {
	go func() {
		for {
		}
	}()
}
---
# A call waits for the goroutines that can go on, and ends the others.
Leave()
assert Total() == 499500
assert.fails(Collect, "deadlock")
---
%%go
import "luciola/solver"

// Race takes the move of whichever goroutine it hears first.
func Race(tour *solver.Tour, ctx *solver.Context) {
	near, far := make(chan int, 4), make(chan int, 4)
	for i := range 4 {
		go func() {
			for range ctx.Intn(300) {
			}
			near <- i
			far <- ctx.Intn(ctx.N)
		}()
	}
	select {
	case i := <-near:
		tour.Reverse(0, i)
	case i := <-far:
		tour.Reverse(0, i)
	}
}
---
# The goroutines take their turns in the same order in every run.
def race(workers):
    return solve(uniform(30, 1), pipeline(mutation(Race)), population = 4, iterations = 20, workers = workers)

assert race(1).tour == race(2).tour
assert race(1).best_iteration > 0
