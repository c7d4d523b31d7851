package format

import (
	"context"
	"fmt"

	"luciola/internal/base/correction"
)

// The ways in which formatting differed from Python's before. Each is noted only where it changes a result.
var (
	refusedFormat = correction.Correction{Since: 3, What: "a format that Python refuses is an error"}
	groupedZeros  = correction.Correction{Since: 3, What: "grouping in a format includes the zeros that pad a number"}
	keptPoint     = correction.Correction{Since: 3, What: "a format with # keeps a float's point and its last zeros"}
	boolAsNumber  = correction.Correction{Since: 3, What: "a format that suits only numbers writes True as 1"}
	percentFlags  = correction.Correction{Since: 3, What: "%c and %.* read their flags and precision as in Python"}
)

// refuse returns the error for a format that earlier releases let pass.
func refuse(ctx context.Context, message string, args ...any) error {
	refusedFormat.Note(ctx)
	return fmt.Errorf(message, args...)
}
