package parcel

import (
	"encoding/json"
	"errors"
	"slices"

	"luciola/solver"
	"luciola/solver/tsp"
)

// A Batch describes runs that a cell carries out itself: every variant on every instance with every seed.
type Batch struct {
	Variants  []Variant `json:"variants"`
	Instances []Parcel  `json:"instances"`
	// Seeds counts the seeds, from 1. A single run has its seed in Settings instead.
	Seeds    int             `json:"seeds"`
	Settings solver.Settings `json:"settings"`
	Engine   int             `json:"engine"`
}

// A Variant is a named pipeline. Of its compiled functions it has only the names.
type Variant struct {
	Name     string `json:"name"`
	Pipeline Parcel `json:"pipeline"`
}

// PackVariant returns the variant of a pipeline.
func PackVariant(name string, pipeline solver.Pipeline) (Variant, error) {
	p := Parcel{Type: TypeName[solver.Pipeline]()}
	if err := pipeline.Err(); err != nil {
		return Variant{}, err
	}
	pipeline, err := pipeline.MapFunctions(p.keepOrName)
	if err == nil {
		p.Data, err = pipeline.MarshalJSON()
	}
	return Variant{name, p}, err
}

// Compiled reports whether the parcel lacks the code of a function.
func (p Parcel) Compiled() bool {
	return slices.ContainsFunc(p.Functions, func(f Function) bool { return f.Language == "" })
}

// Size is about the number of bytes that the batch holds.
func (b Batch) Size() (size int) {
	for _, variant := range b.Variants {
		size += variant.Pipeline.Size()
	}
	for _, instance := range b.Instances {
		size += instance.Size()
	}
	return size
}

// An Outcome is the result of one job of a batch, or else its error.
type Outcome struct {
	// Job is the job's place in a list that both sides know.
	Job    int             `json:"job"`
	Result json.RawMessage `json:"result,omitempty"`
	Err    string          `json:"error,omitempty"`
}

// PackOutcome returns the outcome of what solver.Solve has returned.
func PackOutcome(job int, result *solver.Result, err error) Outcome {
	outcome := Outcome{Job: job}
	if err == nil {
		outcome.Result, err = json.Marshal(result)
	}
	if err != nil {
		outcome.Err = err.Error()
	}
	return outcome
}

// Unpack undoes PackOutcome, but for the result's Spec.
func (o Outcome) Unpack(instance *tsp.Instance) (*solver.Result, error) {
	if o.Result == nil {
		return nil, errors.New(o.Err)
	}
	result := &solver.Result{Instance: instance}
	if err := json.Unmarshal(o.Result, result); err != nil {
		return nil, err
	}
	if err := checkTour(result.Tour, instance); err != nil {
		return nil, err
	}
	return result, nil
}
