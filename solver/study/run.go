// Package study runs many seeded runs and makes sense of them: sweeps that
// resume from a store, summaries, comparisons, ablation and tuning.
package study

import (
	"time"

	"luciola/solver"
	"luciola/solver/tsp"
)

// A Variant is one of the pipelines that a study compares.
type Variant struct {
	// Name tells it from the study's other variants.
	Name     string
	Pipeline solver.Pipeline
}

// A Run is one variant on one instance with one seed.
type Run struct {
	Variant  *Variant
	Instance *tsp.Instance
	// Settings holds the budget and the seed.
	Settings solver.Settings
	// Key is that of the Spec, or empty if the pipeline holds compiled code.
	Key string
	// Err is why the run failed. The figures below are then zero.
	Err error

	// These are as in solver.Result.
	Length                    float64
	Stop                      solver.Stop
	Iterations, BestIteration int
	Evaluations, Checkpoint   int64
	Elapsed                   time.Duration
	Digest                    string
}

// Spec returns the run as a plain value.
func (r *Run) Spec() solver.Spec {
	return solver.Spec{Engine: solver.EngineVersion, Instance: r.Instance.Fingerprint(), Pipeline: r.Variant.Pipeline, Settings: r.Settings}
}
