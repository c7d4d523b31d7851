package cluster

import (
	"bytes"
	"encoding/gob"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"

	"luciola/solver"
	"luciola/solver/study"
)

// An outcomeMessage travels as a gob. The history is most of a result, and as
// JSON it would cost more than all the rest of a job's journey.
type outcomeMessage struct {
	// Result is the result's JSON, less what is in History.
	Result  []byte
	History []solver.Sample
	Error   string
}

func encodeOutcome(outcome study.Outcome) []byte {
	var message outcomeMessage
	err := outcome.Err
	if err == nil {
		rest := *outcome.Result
		// A gob drops the sign of a zero, which counts in a digest.
		if !slices.ContainsFunc(rest.History, func(s solver.Sample) bool { return s.Weight == 0 && math.Signbit(s.Weight) }) {
			message.History, rest.History = rest.History, nil
		}
		message.Result, err = json.Marshal(&rest)
	}
	if err != nil {
		message = outcomeMessage{Error: err.Error()}
	}
	var data bytes.Buffer
	_ = gob.NewEncoder(&data).Encode(message) // these types always encode
	return data.Bytes()
}

func encodeFailure(err error) []byte { return encodeOutcome(study.Outcome{Err: err}) }

// decodeOutcome also checks the tour, which came from another machine.
func decodeOutcome(data []byte, job study.Job) study.Outcome {
	var message outcomeMessage
	var result solver.Result
	err := gob.NewDecoder(bytes.NewReader(data)).Decode(&message)
	if err == nil && message.Error != "" {
		return study.Outcome{Err: errors.New(message.Error)}
	}
	if err == nil {
		err = json.Unmarshal(message.Result, &result)
	}
	if err == nil {
		err = job.Instances[0].Check(result.Tour)
	}
	if err != nil {
		return study.Outcome{Err: fmt.Errorf("a worker sent a damaged result: %w", err)}
	}
	result.History = append(result.History, message.History...)
	return study.Outcome{Result: &result}
}
