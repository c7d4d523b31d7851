package parcel

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"

	"luciola/solver"
	"luciola/solver/tsp"
)

// Digest tells the parcel's value from others. It leaves out what differs between two
// executions of the same code: a run's timings, and the name of a function's cell.
// Notebooks keep digests, so what enters them must never change.
func (p Parcel) Digest() string {
	hash := sha256.New()
	data := string(p.Data)
	var run solver.Result
	if p.Spec != nil && json.Unmarshal(p.Data, &run) == nil {
		data = run.Digest()
	}
	fmt.Fprintf(hash, "%q %q %q %q\n", p.Type, p.Items, data, string(p.Spec))
	identify(hash, p.Instance)
	for _, fn := range p.Functions {
		fmt.Fprintf(hash, "%q %q\n", fn.Language, fn.Text)
	}
	return fmt.Sprintf("%.8x", hash.Sum(nil))
}

func identify(hash io.Writer, data []byte) {
	if instance := new(tsp.Instance); data != nil && instance.UnmarshalBinary(data) == nil {
		fmt.Fprintf(hash, "%q %s\n", instance.Name(), instance.Fingerprint())
	}
}
