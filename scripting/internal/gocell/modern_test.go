package gocell_test

import (
	"strings"
	"testing"
)

func TestFieldsOfARangeVariableBelongToOneTurn(t *testing.T) {
	s := session(t)
	s.Run(`%%go
type point struct{ v int }

func Kept() int {
	var kept []*int
	for _, p := range []point{{1}, {2}, {3}} {
		kept = append(kept, &p.v)
	}
	return 100**kept[0] + 10**kept[1] + *kept[2]
}`)
	s.Run("assert.eq(Kept(), 123)")
}

func TestConstantExtremesAreRefused(t *testing.T) {
	_, err := session(t).Try("%%go\nconst k = max(3, 7)\nfunc K() int { return k }")
	if err == nil || !strings.Contains(err.Error(), ":2: ") || !strings.Contains(err.Error(), "use var") {
		t.Errorf("got %v", err)
	}
}
