package solver_test

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"luciola/solver"
)

func TestLongTextsKeepTheirJSON(t *testing.T) {
	function := func(letter string) *solver.Function {
		code := solver.Code{Language: "starlark", Text: strings.Repeat(letter+" < \"é\", 1.5\n", 1000)}
		return &solver.Function{Name: letter, Source: func() (solver.Code, error) { return code, nil }}
	}
	// In JSON, "early" comes before "fn".
	step := solver.NewStep("mutation", solver.Args{"fn": function("a")})
	step = step.WithOwn(solver.Args{"early": solver.Custom(function("b"))})
	want, err := json.Marshal([]solver.Step{step})
	if err != nil {
		t.Fatal(err)
	}
	pipeline := solver.Pipeline{step}
	if got, _ := pipeline.MarshalJSON(); string(got) != string(want) {
		t.Errorf("got %.200s, want %.200s", got, want)
	}
	if got, _ := pipeline.Digest(); got != fmt.Sprintf("%x", sha256.Sum256(want)) {
		t.Error("the digest is not that of the JSON")
	}
	spec := fmt.Appendf(nil, `{"engine":1,"instance":"x","pipeline":%s,"seed":0}`, want)
	if got, _ := (solver.Spec{Engine: 1, Instance: "x", Pipeline: pipeline}).Key(); got != fmt.Sprintf("%x", sha256.Sum256(spec)) {
		t.Error("the key is not the digest of the JSON")
	}
}
