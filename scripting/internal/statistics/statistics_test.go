package statistics_test

import (
	"context"
	"testing"
	"time"

	"luciola/scripting"
	"luciola/scripting/internal/scripttest"
)

func TestScripts(t *testing.T) { scripttest.Run(t, "testdata/*.star") }

func TestInterruptEndsBootstrap(t *testing.T) {
	s := scripttest.New(t, scripting.Options{})
	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	hours := scripting.Cell{Name: "cell", Source: "stats.bootstrap(range(100000), resamples = 5000000)"}
	if _, err := s.Execute(ctx, hours, s.Output); err == nil {
		t.Error("the cell was not interrupted")
	}
}
