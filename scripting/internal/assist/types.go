package assist

import (
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/lang"
)

// givers lists, for each type, the functions that return it and the members that have it. "[tour]" is a list of tours.
// Those that resultType finds by their topic are left out, as are numbers, which have no members.
var givers = map[string]string{
	"tour":             "ctx.best ctx.brighter ctx.tour ctx.apply tour.copy",
	"[tour]":           "ctx.swarm",
	"run":              "solve last_run",
	"study":            "sweep last_study study.filter tuning.races",
	"study_run":        "study.best",
	"[study_run]":      "study.runs study.failed",
	"[instance]":       "study.instances",
	"[operator_stats]": "run.operators",
	"ablation":         "ablate",
	"tuning":           "tune",
	"comparison":       "study.compare",
	"explanation":      "explain",
	"pipeline":         "pipeline",
	"figure":           "study.convergence study.boxplot study.heatmap study.ecdf study.ranks",
	"test":             "stats.mann_whitney stats.wilcoxon",
	"ranking":          "stats.friedman",
	"interval":         "stats.bootstrap",
	"table": "table study.summary study.results study.table study.ert study.importance " +
		"comparison.pairs comparison.ranking ablation.steps",
	"list": "list sorted ctx.near rand.sample run.tour run.route state.tour instance.points instance.labels " +
		"instance.route instance.read_tour study.variants string.split string.splitlines " +
		"dict.keys dict.values dict.items",
	"dict": "dict ctx.memory ctx.shared feedback.memory feedback.shared feedback.success run.notes " +
		"study_run.params tuning.params",
	"set": "set",
	"string": "str repr format instance.name run.stop comparison.verdict recipes.source " +
		"string.join string.format string.strip string.lower string.upper string.replace",
}

// extensions has the types that also have all the members of another.
var extensions = map[string]string{"study_run": "run", "ablation": "study", "tuning": "study"}

func typeGivenBy(id string) string {
	for name, ids := range givers {
		if slices.Contains(strings.Fields(ids), id) {
			return name
		}
	}
	return ""
}

// result returns a stand-in for what a function returns, or nil.
func (a *Assistant) result(fn starlark.Value) starlark.Value {
	switch fn := fn.(type) {
	case *starlark.Builtin:
		if fn.Receiver() != nil {
			return a.standIn(typeGivenBy(fn.Receiver().Type() + "." + fn.Name()))
		}
		return a.standIn(typeGivenBy(fn.Name()))
	case *builtin.Func:
		return a.standIn(a.resultType(fn.ID))
	}
	return nil
}

func (a *Assistant) resultType(id string) string {
	if name := typeGivenBy(id); name != "" {
		return name
	}
	byTopic := map[string]string{
		"Instances": "instance", "Presets": "pipeline", "Recipes": "pipeline",
		"Schedules": "schedule", "Plots": "figure",
	}
	for _, topic := range a.Topics {
		if slices.ContainsFunc(topic.Funcs, func(fn *builtin.Func) bool { return fn.ID == id }) {
			return byTopic[topic.Title]
		}
	}
	return ""
}

// standIn returns a value that has the members of a type, or nil for an unknown type.
func (a *Assistant) standIn(typeName string) starlark.Value {
	if inner, isList := strings.CutPrefix(typeName, "["); isList {
		return listOf(a.standIn(strings.TrimSuffix(inner, "]")))
	}
	if empty, ok := emptyValues[typeName]; ok {
		return plainLike(empty)
	}
	return a.typeNamed(typeName)
}

// A plain stands for a list, a dict, a set or a string whose content is unknown.
type plain struct {
	starlark.HasAttrs
	// element stands for each element of a list, and may be nil.
	element starlark.Value
}

func plainLike(empty starlark.Value) plain {
	return plain{HasAttrs: lang.WithMethods(empty).(starlark.HasAttrs)}
}

func listOf(element starlark.Value) starlark.Value {
	list := plainLike(emptyValues["list"])
	list.element = element
	return list
}

// typeNamed returns a stand-in for one of Luciola's types, or nil. It also serves for a variable that is named
// after its type, as the parameters tour and ctx of an operator are.
func (a *Assistant) typeNamed(name string) starlark.Value {
	for _, topic := range a.Topics {
		if i := slices.IndexFunc(topic.Types, func(t builtin.TypeDoc) bool { return t.Name == name }); i >= 0 {
			return specimen{Value: starlark.None, doc: topic.Types[i], assistant: a}
		}
	}
	return nil
}

// A specimen has the members of a type, but no content.
type specimen struct {
	starlark.Value
	doc       builtin.TypeDoc
	assistant *Assistant
}

func (s specimen) Type() string              { return s.doc.Name }
func (s specimen) Describe() builtin.TypeDoc { return s.doc }

func (s specimen) Attr(name string) (starlark.Value, error) {
	at := slices.IndexFunc(s.doc.Members, func(member builtin.MemberDoc) bool { return member.Name == name })
	if at < 0 {
		return attribute(s.assistant.typeNamed(extensions[s.doc.Name]), name), nil
	}
	id := s.doc.Name + "." + name
	if method := s.doc.Members[at].Method; method != nil {
		bound := *method
		bound.ID = id
		return &bound, nil
	}
	if typeName := typeGivenBy(id); typeName != "" {
		return s.assistant.standIn(typeName), nil
	}
	return s.assistant.typeNamed(name), nil
}

func (s specimen) AttrNames() []string {
	var names []string
	for _, member := range s.doc.Members {
		names = append(names, member.Name)
	}
	if base, ok := s.assistant.typeNamed(extensions[s.doc.Name]).(specimen); ok {
		names = append(names, base.AttrNames()...)
	}
	return names
}
