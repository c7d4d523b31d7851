//go:build unix

package gonb_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	"luciola/kernel/gonb"
	"luciola/kernel/gonb/light"
	"luciola/scripting"
	"luciola/solver"
	"luciola/solver/ops"
	"luciola/solver/tsp"
)

var nb = gonb.New(printHTML, func() {})

// printHTML leaves out the log of calls.
func printHTML(id, html string) {
	if !strings.HasPrefix(html, "<div hidden") {
		fmt.Printf("HTML %s %.2000q\n", id, html)
	}
}

// The background process must not initialise the notebook's variables again.
var _ = os.WriteFile(os.Getenv("INITIALISED_BY"), []byte(os.Args[len(os.Args)-1]), 0o666)

// TestMain lets this program stand in for a cell, with the cell's name and its argument.
func TestMain(m *testing.M) {
	if len(os.Args) == 3 && cells[os.Args[1]] != nil {
		if os.Getenv("LIGHT") != "" {
			nb = light.New(printHTML, func() {})
		}
		cells[os.Args[1]](os.Args[2])
		return
	}
	m.Run()
}

func reverse(tour *solver.Tour, ctx *solver.Context) error {
	tour.Reverse(ctx.Intn(ctx.N), ctx.Intn(ctx.N))
	return nil
}

var compiled = ops.Mutation("reverse", reverse, solver.Args{"rate": solver.ScheduleOf("half", func(_, _ int) float64 { return 0.5 })})

var cells = map[string]func(string){
	"run":    func(source string) { nb.Run(source) },
	"file":   func(path string) { nb.RunFile(path) },
	"number": func(name string) { fmt.Println(gonb.Get[float64](nb, name)) },
	"copy": func(string) {
		duplicate[bool]("flag")
		duplicate[int]("count")
		duplicate[float64]("number")
		duplicate[string]("text")
		duplicate[[]int]("counts")
		duplicate[[]float64]("numbers")
		duplicate[[]string]("texts")
		duplicate[*tsp.Instance]("cities")
		duplicate[solver.Schedule]("weight")
		duplicate[solver.Schedule]("fading")
		duplicate[solver.Pipeline]("mine")
		duplicate[*solver.Result]("run")
	},
	"repeat": func(string) {
		run := gonb.Get[*solver.Result](nb, "run")
		again, err := solver.Solve(context.Background(), run.Instance, run.Spec.Pipeline, solver.Options{Settings: run.Spec.Settings})
		fmt.Println(err, again.Digest() == run.Digest())
	},
	"native": func(iterations string) {
		var options solver.Options
		_, _ = fmt.Sscan(iterations, &options.Iterations)
		run := nb.Solve(gonb.Get[*tsp.Instance](nb, "cities"), append(gonb.Get[solver.Pipeline](nb, "mine"), compiled), options)
		gonb.Show(nb, run)
		gonb.Set(nb, "native", run)
	},
	"loop": func(string) {
		for range 2 {
			options := solver.Options{Settings: solver.Settings{Iterations: 1e7}}
			run := nb.Solve(gonb.Get[*tsp.Instance](nb, "cities"), solver.Pipeline{compiled}, options)
			fmt.Println("result:", run.Stop)
		}
	},
	"sweep": func(arguments string) {
		var name string
		trial := gonb.Trial{Instances: []*tsp.Instance{gonb.Get[*tsp.Instance](nb, "cities")}}
		trial.Settings = solver.Settings{Population: 10, Iterations: 20}
		_, _ = fmt.Sscan(arguments, &name, &trial.Seeds, &trial.Settings.Seed)
		mine := gonb.Get[solver.Pipeline](nb, "mine")
		// This one prints as the next does.
		broken := ops.Mutation("reverse", func(*solver.Tour, *solver.Context) error { panic("no luck") })
		nb.Sweep(name, []gonb.Variant{
			{Name: "mine", Pipeline: mine},
			{Name: "broken", Pipeline: solver.Pipeline{broken}},
			{Name: "plain", Pipeline: solver.Pipeline{ops.Mutation("reverse", reverse)}},
			{Name: "both", Pipeline: append(mine, compiled)},
		}, trial)
	},
	// The third run of this one lasts until it is interrupted.
	"stuck sweep": func(string) {
		runs := 0
		stuck := &solver.Function{Name: "stuck", Bind: func(ctx context.Context) (solver.Funcs, error) {
			if runs++; runs == 3 {
				<-ctx.Done()
			}
			return solver.Funcs{Schedule: func(_, _ int) (float64, error) { return 0.5, nil }}, nil
		}}
		pipeline := solver.Pipeline{ops.Mutation("reverse", reverse, solver.Args{"rate": solver.Custom(stuck)})}
		trial := gonb.Trial{Instances: []*tsp.Instance{gonb.Get[*tsp.Instance](nb, "cities")}, Seeds: 5, Workers: 1}
		trial.Settings.Iterations = 3
		nb.Sweep("study", []gonb.Variant{{Name: "stuck", Pipeline: pipeline}}, trial)
		fmt.Println("went on")
	},
	"set compiled": func(name string) { gonb.Set(nb, name, solver.Pipeline{compiled}) },
	// This one stands in for GoNB, and runs its cell through a shell.
	"kernel": func(dir string) {
		shell := exec.Command("sh", "-c", `"$0" run 'x = 1'; true`, os.Args[0])
		shell.Env = append(os.Environ(), "GONB_TMP_DIR="+dir)
		fmt.Println("ready", shell.Run())
		_, _ = fmt.Scanln()
	},
}

func duplicate[T scripting.Value](name string) { gonb.Set(nb, name+"2", gonb.Get[T](nb, name)) }
