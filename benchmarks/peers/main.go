// Peers measures the time that Luciola, LKH and GA-EAX take to reach the optimum
// of some TSPLIB instances, side by side, and prints a Markdown table.
//
//	go run ./benchmarks/peers -luciola ./luciola -lkh LKH -gaeax jikken -data FOLDER [NAME...]
//
// All times are whole-process. Luciola and LKH are told the optimum, and stop at
// it. GA-EAX cannot be, so its time is that of whole runs until one has found it.
// It reads neither GEO nor matrix instances, and counts as having missed those.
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
	disguise                  bool
}

func main() {
	var o options
	flag.StringVar(&o.luciola, "luciola", "luciola", "the luciola `binary`")
	flag.StringVar(&o.lkh, "lkh", "", "the `binary` of LKH 3")
	flag.StringVar(&o.gaeax, "gaeax", "", "the `binary` of GA-EAX")
	flag.StringVar(&o.data, "data", ".", "the `folder` of TSPLIB files")
	flag.IntVar(&o.seeds, "seeds", 5, "the runs of each solver on each instance")
	flag.DurationVar(&o.limit, "limit", 20*time.Second, "the time after which a run has missed")
	flag.BoolVar(&o.disguise, "disguise", true, "rename each instance, and reorder its cities anew for each seed")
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
	if o.lkh == "" && o.gaeax == "" || o.seeds < 1 || o.limit <= 0 {
		return errors.New("give -lkh, -gaeax or both, and positive -seeds and -limit")
	}
	folder, err := os.MkdirTemp("", "peers")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	var rows []row
	for _, name := range names {
		problem, err := load(filepath.Join(o.data, name+".tsp"))
		if err != nil {
			return err
		}
		r := row{name: name}
		for seed := 1; seed <= o.seeds; seed++ {
			t := trial{folder: folder, optimum: problem.optimum, seed: seed}
			if err := os.WriteFile(filepath.Join(folder, instanceFile), problem.encode(o.disguise, seed), 0o600); err != nil {
				return err
			}
			if err := r.measure(ctx, o, t); err != nil {
				return fmt.Errorf("%s, seed %d: %w", name, seed, err)
			}
		}
		fmt.Fprintln(os.Stderr, r.format(o.limit))
		rows = append(rows, r)
	}
	fmt.Print(table(rows, o.limit))
	return nil
}

// measure runs each solver once. They take turns, so that a change in the machine's load falls on all.
func (r *row) measure(ctx context.Context, o options, t trial) error {
	for column, solver := range [columns]struct {
		binary string
		solve  func(ctx context.Context, binary string) (bool, error)
	}{
		lkh: {o.lkh, t.lkh}, gaeax: {o.gaeax, t.gaeax}, twoWorkers: {o.luciola, t.luciola(2)}, oneWorker: {o.luciola, t.luciola(1)},
	} {
		if solver.binary == "" {
			continue
		}
		limited, cancel := context.WithTimeout(ctx, o.limit)
		began := time.Now()
		found, err := solver.solve(limited, solver.binary)
		seconds, late := time.Since(began).Seconds(), limited.Err() != nil
		if cancel(); ctx.Err() != nil || err != nil && !late {
			return errors.Join(ctx.Err(), err)
		}
		if !found || late {
			seconds = missed
		}
		r.seconds[column] = append(r.seconds[column], seconds)
	}
	return nil
}
