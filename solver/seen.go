package solver

import (
	"crypto/sha256"
	"fmt"
	"math"
	"slices"

	"luciola/internal/base/needs"
	"luciola/solver/internal/problem"
	"luciola/solver/optima"
	"luciola/solver/tsp"
)

// seen returns the Seen of a Spec. A fingerprint has all that built-in operators read of an
// instance, and a function's text adds the name and labels of those that it refers to. This is the rest.
//
// Whether it is empty depends on the kind of instance, and not on what its points are. So a matrix
// without points cannot have the key under which an earlier release stored the same one with points.
func (s survey) seen(instance *tsp.Instance) string {
	var parts []string
	add := func(what string, in *tsp.Instance, value ...any) {
		digest := sha256.Sum256(fmt.Append(nil, value...))
		// A worker has each instance once for the whole pipeline, and a client has it once for each function.
		if part := fmt.Sprintf("%s of %s: %x", what, in.Fingerprint(), digest); !slices.Contains(parts, part) {
			parts = append(parts, part)
		}
	}
	reads := s.needs.Reads
	if reads.Has(needs.Points) && (instance.Rule() == tsp.Explicit || fingerprintRewritesPoints(instance)) {
		add("own points", instance, instance.Points())
	}
	for _, in := range s.others {
		if reads.Has(needs.OtherPoints) && fingerprintRewritesPoints(in) {
			add("points", in, in.Points())
		}
		if reads.Has(needs.OtherOptimum) && optimumCameLater(in) {
			entry, _ := optima.Of(in)
			add("optimum", in, entry.Length)
		}
		if reads.Has(needs.OtherDetails) {
			encoded, _ := in.MarshalBinary() // it writes to memory
			add("details", in, string(encoded), in.Engine())
		}
	}
	if parts == nil {
		return ""
	}
	return fmt.Sprintf("%.16x", sha256.Sum256(fmt.Append(nil, parts)))
}

// fingerprintRewritesPoints reports whether other coordinates may give the same fingerprint. It has
// places on the Earth in decimal degrees, however they were written, and it drops the sign of -0.
func fingerprintRewritesPoints(in *tsp.Instance) bool {
	isNegativeZero := func(x float64) bool { return x == 0 && math.Signbit(x) }
	return in.Rule() == tsp.GreatCircle || in.Rule() != tsp.Explicit &&
		slices.ContainsFunc(in.Points(), func(p tsp.Point) bool { return slices.ContainsFunc(p[:], isNegativeZero) })
}

// optimumCameLater reports whether the instance has a published length that engine version 1 does not know.
func optimumCameLater(in *tsp.Instance) bool {
	_, knownAtFirst := optima.Of(in.WithEngine(1))
	_, known := optima.Of(in.WithEngine(0))
	return known && !knownAtFirst
}

// lengthsChangedIn3 reports whether a function may read a length that earlier versions measured otherwise.
func (s survey) lengthsChangedIn3(instance *tsp.Instance) bool {
	return s.needs.Reads.Has(needs.Length) && problem.MeasuredOtherwise(instance, s.needs.Reads.Has(needs.SetsCity))
}
