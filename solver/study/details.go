package study

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"math"
	"slices"
	"time"

	"luciola/solver"
)

// details are the large parts of a result, in the forms that the store keeps.
type details struct {
	tour, operators []byte // JSON
	history         []byte // a row of little-endian float64s for each sample
}

const (
	sampleColumns = 7
	sampleBytes   = 8 * sampleColumns
)

func pack(r *solver.Result) (details, error) {
	tour, tourErr := json.Marshal(r.Tour)
	operators, operatorsErr := json.Marshal(r.Operators)
	history := make([]byte, 0, sampleBytes*len(r.History))
	for _, s := range r.History {
		for _, x := range [sampleColumns]float64{float64(s.Iteration), float64(s.Evaluations), float64(s.Elapsed), s.Best, s.Mean, s.Diversity, s.Weight} {
			history = binary.LittleEndian.AppendUint64(history, math.Float64bits(x))
		}
	}
	return details{tour, operators, history}, errors.Join(tourErr, operatorsErr)
}

func (d details) unpack(into *solver.Result) error {
	if len(d.history)%sampleBytes != 0 {
		return errors.New("a run's history is cut short")
	}
	into.History = make([]solver.Sample, 0, len(d.history)/sampleBytes)
	for row := range slices.Chunk(d.history, sampleBytes) {
		at := func(column int) float64 { return math.Float64frombits(binary.LittleEndian.Uint64(row[8*column:])) }
		into.History = append(into.History, solver.Sample{
			Iteration: int(at(0)), Evaluations: int64(at(1)), Elapsed: time.Duration(at(2)),
			Best: at(3), Mean: at(4), Diversity: at(5), Weight: at(6),
		})
	}
	return errors.Join(json.Unmarshal(d.tour, &into.Tour), json.Unmarshal(d.operators, &into.Operators))
}
