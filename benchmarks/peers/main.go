// Peers measures Luciola beside LKH 3 and GA-EAX-restart, and prints a Markdown table.
// All times are whole-process.
//
//	go run ./benchmarks/peers -luciola ./luciola -lkh LKH -gaeax GA-EAX-restart -data FOLDER [NAME...]
//
// This measures the time to the optimum, which each solver is told, and stops at.
// GA-EAX-restart reads neither GEO nor matrix instances, so leave it out for those.
//
//	go run ./benchmarks/peers -luciola ./luciola -lkh LKH -data FOLDER -equal -limit 60s NAME...
//
// This measures the tours that Luciola and LKH have at the limit. They run at once, on one core each.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"time"
)

var usual = []string{"pcb442", "att532", "rat783", "pr1002", "pcb1173", "pr2392"}

type options struct {
	luciola, lkh, gaeax, data string
	seeds                     int
	limit                     time.Duration
	disguise, equal           bool
}

func main() {
	var o options
	flag.StringVar(&o.luciola, "luciola", "luciola", "the luciola `binary`")
	flag.StringVar(&o.lkh, "lkh", "", "the `binary` of LKH 3")
	flag.StringVar(&o.gaeax, "gaeax", "", "the `binary` of GA-EAX-restart")
	flag.StringVar(&o.data, "data", ".", "the `folder` of TSPLIB files")
	flag.IntVar(&o.seeds, "seeds", 5, "the runs of each solver on each instance")
	flag.DurationVar(&o.limit, "limit", 20*time.Second, "the time after which a run has missed")
	flag.BoolVar(&o.disguise, "disguise", true, "rename each instance, and reorder its cities anew for each seed")
	flag.BoolVar(&o.equal, "equal", false, "compare with LKH at equal time, which is the limit")
	flag.Parse()
	names := flag.Args()
	if len(names) == 0 {
		names = usual
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := compare(ctx, o, names)
	if stop(); err != nil {
		fmt.Fprintln(os.Stderr, "peers:", err)
		os.Exit(1)
	}
}

func compare(ctx context.Context, o options, names []string) error {
	measure := race
	switch {
	case o.seeds < 1 || o.limit <= 0:
		return errors.New("give positive -seeds and -limit")
	case o.equal && (o.lkh == "" || o.gaeax != ""):
		return errors.New("with -equal, give -lkh and no -gaeax")
	case o.equal:
		measure = atEqualTime
	case o.lkh == "" && o.gaeax == "":
		return errors.New("give -lkh, -gaeax or both")
	}
	table, err := measure(ctx, o, names)
	fmt.Print(table)
	return err
}

// eachTrial sets up an instance for each seed in turn.
func eachTrial(o options, name string, try func(trial) error) error {
	problem, err := load(filepath.Join(o.data, name+".tsp"))
	if err != nil {
		return err
	}
	folder, err := os.MkdirTemp("", "peers")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	for seed := 1; seed <= o.seeds; seed++ {
		if err := os.WriteFile(filepath.Join(folder, instanceFile), problem.encode(o.disguise, seed), 0o600); err != nil {
			return err
		}
		if err := try(trial{folder: folder, best: problem.best, seed: seed}); err != nil {
			return fmt.Errorf("%s, seed %d: %w", name, seed, err)
		}
	}
	return nil
}
