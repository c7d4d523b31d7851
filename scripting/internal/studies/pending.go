package studies

import (
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// pending stands for an analysis that a shard cannot make. Whatever is asked of
// it is pending too, so that the script goes on to its later sweeps.
type pending struct{}

func (pending) String() string        { return "<pending until the shards are merged>" }
func (pending) Type() string          { return "pending_until_the_shards_are_merged" }
func (pending) Freeze()               {}
func (pending) Truth() starlark.Bool  { return false }
func (pending) Hash() (uint32, error) { return 0, nil }

func (p pending) Attr(string) (starlark.Value, error) { return p, nil }
func (pending) AttrNames() []string                   { return nil }

func (p pending) Get(starlark.Value) (starlark.Value, bool, error) { return p, true, nil }
func (pending) Iterate() starlark.Iterator                         { return starlark.Tuple{}.Iterate() }

func (pending) Name() string { return "pending" }

func (p pending) CallInternal(*starlark.Thread, starlark.Tuple, []starlark.Tuple) (starlark.Value, error) {
	return p, nil
}

func (p pending) Binary(syntax.Token, starlark.Value, starlark.Side) (starlark.Value, error) {
	return p, nil
}
