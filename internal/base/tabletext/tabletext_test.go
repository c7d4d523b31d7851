package tabletext_test

import (
	"crypto/sha256"
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"luciola/internal/base/tabletext"
)

func TestOnlyTablesAreEmptied(t *testing.T) {
	const numbers = `1.5, -2e-07, 3, 4, 5, 6, 7, 8, 9`
	for text, want := range map[string]string{
		`copy.extend([#, None, float("-inf")])`: `copy.extend([])`,
		`d.update({(0, 1): 2, (#): True})`:      `d.update({})`,
		`def f(t, d = ((#), (#))):`:             `def f(t, d = ()):`,
		`a.extend([b, (#)])`:                    `a.extend([b, ()])`,
		`a.extend([#, b])`:                      "",
		`a.extend([#, "%c"])`:                   "",
		`a = "\" [#]"`:                          "",
		`a = range(#)`:                          "",
		"def f():\n    a.extend([#])\nf":        "",
		`a = [#`:                                "",
		`a = "[#]`:                              "",
	} {
		text = strings.ReplaceAll(text, "#", numbers)
		if want == "" {
			want = text
		}
		if got := tabletext.Emptied(text); got != want {
			t.Errorf("%s became %s, want %s", text, got, want)
		}
	}
}

func TestJSONIsThatOfPackageJSON(t *testing.T) {
	text := "\u2028é<1>&\xe2\x80" + "2\xff\\\"\n\t"
	for c := range 256 {
		text += string([]byte{byte(c), '1', byte(c)})
	}
	quoted, _ := json.Marshal(text)
	want := quoted[1 : len(quoted)-1]
	var got strings.Builder
	if tabletext.WriteJSON(&got, text); got.String() != string(want) {
		t.Errorf("got %q, want %q", got.String(), want)
	}
	// The same text comes again, after the same start and after another.
	for _, start := range []string{"a", "a", "b"} {
		digest := sha256.New()
		digest.Write([]byte(start))
		tabletext.DigestJSON(digest, text)
		if sum := sha256.Sum256([]byte(start + string(want))); !slices.Equal(digest.Sum(nil), sum[:]) {
			t.Errorf("the digest after %q is wrong", start)
		}
	}
}
