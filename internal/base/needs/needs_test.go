package needs_test

import (
	"testing"

	"luciola/internal/base/needs"
)

func TestOnlyTablesOfNumbersAreEmptied(t *testing.T) {
	const kept = "a.extend([b, 1])\na.extend([\"%c\"])\ndef f():\n    a.extend([1, 2])\nf\n"
	got := needs.WithoutTables("copy.extend([1.5, -2e-07])\nd.update({(0, 1): 2})\n" + kept)
	if want := "copy.extend()\nd.update()\n" + kept; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
