package solver

import (
	"fmt"

	"luciola/internal/engine"
	"luciola/internal/machine"
)

// checkMemory refuses a run that would not fit, and names the setting to change.
func checkMemory(n, population, workers int, advice engine.Advice) error {
	const (
		tourBytes    = 8  // for each city: a tour and its spare
		scratchBytes = 64 // for each city and worker: what the simple operators need
		gigabyte     = 1 << 30
	)
	perTour := int64(n)*tourBytes + 256 + advice.BytesPerTour
	fixed := advice.Bytes + int64(workers)*(int64(n)*scratchBytes+advice.BytesPerWorker)
	need, have := fixed+int64(population)*perTour, machine.Memory()/10*9
	if need <= have {
		return nil
	}
	remedy := "use fewer workers, a lighter pipeline or a smaller instance"
	if most := (have - fixed) / perTour; most >= 1 {
		remedy = fmt.Sprintf("set population to at most %d", most)
	}
	return fmt.Errorf("a population of %d on %d cities needs about %.1f GB of memory, and %.1f GB can be had: %s",
		population, n, float64(need)/gigabyte, float64(have)/gigabyte, remedy)
}
