package universe

import (
	"slices"

	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/compiler/quick"
	"luciola/scripting/internal/compiler/value"
)

var clearMethod = method("clear", changing(builtin.Unrelated, tableClear))

func dictType() builtin.TypeDoc {
	key, fallback := required("key"), optional("default")
	return builtin.TypeDoc{Name: "dict", Members: []builtin.MemberDoc{
		clearMethod,
		copyMethod,
		method("fromkeys", reading(builtin.Holding, fromKeys), required("keys"), optional("value")),
		method("get", as(builtin.DictGet, reading(builtin.Chosen, dictGet)), key, fallback),
		method("items", as(builtin.DictItems, reading(builtin.Gathering, dictItems))),
		method("keys", reading(builtin.Gathering, dictKeys)),
		method("pop", changing(builtin.Chosen, dictPop), key, fallback),
		method("popitem", changing(builtin.Gathering, dictPopItem)),
		method("setdefault", storing(builtin.Holding, builtin.Chosen, dictSetDefault), key, fallback),
		method("update", storing(builtin.Holding, builtin.Unrelated, dictUpdate),
			optional("pairs"), builtin.Param{Name: "**entries"}),
		method("values", reading(builtin.Gathering, dictValues)),
	}}
}

func tableClear(_ *quick.Runtime, self value.Value, _ []value.Value) (value.Value, bool) {
	self.Table().Clear()
	return value.Nothing, true
}

func dictGet(_ *quick.Runtime, self value.Value, args []value.Value) (value.Value, bool) {
	entry, ok := self.Table().Find(args[0])
	if entry < 0 {
		return quick.Argument(args, 1, value.Nothing), ok
	}
	return self.Table().Values.At(entry), true
}

func fromKeys(r *quick.Runtime, _ value.Value, args []value.Value) (value.Value, bool) {
	keys, ok := r.Elements(args[0])
	if !ok {
		return quick.Declined()
	}
	dict := r.Pool.NewTable(value.Dict, keys.Len())
	for i := 0; ok && i < keys.Len(); i++ {
		ok = dict.Table().Put(keys.At(i), quick.Argument(args, 1, value.Nothing))
	}
	return dict, ok
}

func dictKeys(r *quick.Runtime, self value.Value, _ []value.Value) (value.Value, bool) {
	return r.Pool.Column(self.Table(), &self.Table().Keys).As(value.List), true
}

func dictValues(r *quick.Runtime, self value.Value, _ []value.Value) (value.Value, bool) {
	return r.Pool.Column(self.Table(), &self.Table().Values).As(value.List), true
}

func dictItems(r *quick.Runtime, self value.Value, _ []value.Value) (value.Value, bool) {
	table := self.Table()
	columns := []*value.Array{r.Pool.Column(table, &table.Keys), r.Pool.Column(table, &table.Values)}
	return r.Pool.Rows(columns).As(value.List), true
}

func dictPop(_ *quick.Runtime, self value.Value, args []value.Value) (value.Value, bool) {
	table := self.Table()
	entry, ok := table.Find(args[0])
	if entry < 0 {
		return args[len(args)-1], ok && len(args) == 2
	}
	v := table.Values.At(entry)
	table.Remove(entry)
	return v, true
}

func dictPopItem(r *quick.Runtime, self value.Value, _ []value.Value) (value.Value, bool) {
	table := self.Table()
	if table.Live == 0 || !value.IsKey(table.Keys.At(table.First())) {
		return quick.Declined()
	}
	item := r.Pool.NewArray([]value.Value{table.Keys.At(table.First()), table.Values.At(table.First())})
	table.Remove(table.First())
	return item.As(value.Tuple), true
}

func dictSetDefault(_ *quick.Runtime, self value.Value, args []value.Value) (value.Value, bool) {
	if entry, _ := self.Table().Find(args[0]); entry >= 0 {
		return self.Table().Values.At(entry), true
	}
	v := quick.Argument(args, 1, value.Nothing)
	return v, self.Table().Put(args[0], v)
}

func dictUpdate(r *quick.Runtime, self value.Value, args []value.Value) (value.Value, bool) {
	keywords := r.Keywords
	positional := len(args) - len(keywords)
	repeats := len(keywords) > 1 && len(slices.Compact(slices.Sorted(slices.Values(keywords)))) < len(keywords)
	if positional > 1 || repeats || positional == 1 && !putPairs(r, self.Table(), args[0]) {
		return quick.Declined()
	}
	for i, keyword := range keywords {
		self.Table().Put(value.OfString(keyword), args[positional+i])
	}
	return value.Nothing, true
}

// putPairs puts in the entries of another dict, or the pairs that any other value holds.
func putPairs(r *quick.Runtime, dict *value.Table, more value.Value) (ok bool) {
	if more.Kind == value.Dict {
		return dict.PutAll(more.Table())
	}
	pairs, ok := r.Elements(more)
	if !ok {
		return false
	}
	// A form that declines must have changed nothing, so all pairs are checked before any is put in.
	flat := r.Pool.WithRoom(0)
	for i := range pairs.Len() {
		pair, ok := r.Elements(pairs.At(i))
		if !ok || pair.Len() != 2 || !value.IsKey(pair.At(0)) {
			return false
		}
		flat.Extend(pair)
	}
	for i := 0; i < flat.Len(); i += 2 {
		dict.Put(flat.At(i), flat.At(i+1))
	}
	return true
}
