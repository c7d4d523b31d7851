package lang_test

import (
	"testing"

	"luciola/scripting/internal/lang"
)

func TestLiteral(t *testing.T) {
	// The empty string says that the text is no literal, so that a parameter takes it as a string.
	for text, want := range map[string]string{
		" -1.5 ": "-1.5", "0x10": "16", "1, 'a'": `(1, "a")`, "{'k': [true, None]}": `{"k": [True, None]}`,
		"2024_01": "", "[1_0]": "", "007": "", "1,": "", "2 ** 3": "", "{1}": "", "'a' 'b'": "", "f'a'": "",
		"": "", "load": "", "1\n2": "", "1; 2": "", "*[1], 2": "", "it's": "",
	} {
		got := ""
		if v, ok := lang.Literal(text, nil); ok {
			got = v.String()
		}
		if got != want {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
}
