package studies

import (
	"go.starlark.net/starlark"

	"luciola/scripting/internal/builtin"
)

// extended is an object that is also a study.
type extended[T any] struct {
	builtin.Object[T]
	base studyValue
}

func extend[T any](class *builtin.Class[T], value T, base *results) extended[T] {
	return extended[T]{builtin.Object[T]{Class: class, Value: value}, wrapStudy(base)}
}

func (e extended[T]) Attr(name string) (starlark.Value, error) {
	if value, err := e.Object.Attr(name); value != nil || err != nil {
		return value, err
	}
	return e.base.Attr(name)
}

func (e extended[T]) AttrNames() []string { return append(e.Object.AttrNames(), e.base.AttrNames()...) }

func (e extended[T]) Describe() builtin.TypeDoc {
	doc := e.Object.Describe()
	doc.Members = append(doc.Members, e.base.Describe().Members...)
	return doc
}
