package verify

import (
	"strings"
	"testing"
)

func TestOnlyTimingsAreExcused(t *testing.T) {
	for _, test := range []struct {
		saved, fresh, skewed string
		want                 int
	}{
		{"423 in 900 ms", "423 in 1.2 s", "423 in 31 h 5 min", 0},
		{"422 in 900 ms", "423 in 1.2 s", "423 in 31 h 5 min", 1},
		{"0.1 423 0.2", "0.3 423 0.4", "99 423 88", 0},
		{"0.1 422 0.2", "0.3 423 0.4", "99 423 88", 1},
		{"1 s 423 2 s", "3 s 423 4 s", "31 h 5 min 423 9 h 7 min", 0},
		{"1 s 422 2 s", "3 s 423 4 s", "31 h 5 min 423 9 h 7 min", 1},
		{"ifa   0.1", "ifa 10.1", "ifa 9999.1", 0},
		{"a\nb", "a\nslow\nb", "a\nslow\nvery slow\nb", 2},
		{"a\nslow\nb", "a\nb", "a\nslow\nb", 0},
		{"x\nslow\nb", "a\nb", "a\nslow\nb", 3},
		{"a\nb", "a", "a", 1},
		{"p=0.012345678901234567", "p=0.012345678901234569", "p=0.012345678901234569", 0},
		{"p=0.012345678901234567", "p=0.012345679901234567", "p=0.012345679901234567", 1},
		{"123456789012345678", "123456789012345679", "123456789012345679", 1},
	} {
		split := func(text string) []string { return strings.Split(text, "\n") }
		if got := mismatches(split(test.saved), split(test.fresh), split(test.skewed)); len(got) != test.want {
			t.Errorf("%+v: got %v", test, got)
		}
	}
}
