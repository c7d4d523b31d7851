package code

import (
	"cmp"
	"slices"

	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/cities"
	"luciola/scripting/internal/compiler/value"
	"luciola/scripting/internal/swarm"
	"luciola/scripting/internal/universe"
)

// A Member is the number of a field's or a method's name. The numbers are given out at the start of the process.
type Member uint8

// Unknown stands for every name that no declaration has.
const Unknown Member = 0

// An Outline says what a member of some name may do, whatever its owner is.
type Outline struct {
	Name string
	// IsKnown is false if some member of that name may do anything.
	IsKnown bool
	// Field is the result of the fields of that name, or Anything if there is none.
	Field builtin.Result
	// Method stands for all the methods of that name, and is nil if there is none.
	Method *Builtin
	// ChangesOwner is for fields and methods alike, and ChangesContainer for the methods of lists, dicts and sets.
	ChangesOwner, ChangesContainer bool
	// HoldsOwner says that there is a method whose owner can change, or can hold what can.
	HoldsOwner bool
	// IsCompiled says that some member of that name needs no interpreter.
	IsCompiled bool
}

var (
	numbers  = map[string]Member{}
	outlines = []Outline{Unknown: {}}
	// declared has the declaration of each member of each kind, at their MethodBits.
	declared [value.Kinds * value.MaxMembers]*Builtin
)

func init() {
	for _, class := range Types() {
		kind := kindNamed(class.Name)
		for _, member := range class.Members {
			declare(kind, class.Name, member)
		}
	}
}

// Types returns the types whose members the compiler knows of.
func Types() []builtin.TypeDoc {
	instance := cities.Describe()
	// The rest of an instance's members would spoil the outlines of those that ctx has too.
	instance.Members = slices.DeleteFunc(instance.Members, func(m builtin.MemberDoc) bool { return !m.Traits.IsKnown() })
	return slices.Concat(universe.Types(), swarm.Types(), []builtin.TypeDoc{instance})
}

// kindNamed returns the kind of a type. The members of an adaptive schedule's state stand under Foreign.
func kindNamed(name string) value.Kind {
	if name == swarm.StateType {
		return value.Foreign
	}
	for kind := range value.Kinds {
		if kind.Type() == name {
			return kind
		}
	}
	return value.Unbound
}

func declare(kind value.Kind, class string, member builtin.MemberDoc) {
	number, ok := numbers[member.Name]
	if !ok {
		if len(outlines) == value.MaxMembers {
			panic("too many names of members")
		}
		number = Member(len(outlines))
		numbers[member.Name] = number
		outlines = append(outlines, Outline{Name: member.Name, IsKnown: true})
	}
	b := &Builtin{ID: class + "." + member.Name, Traits: member.Traits, IsField: true}
	if member.Method != nil {
		b = newBuiltin(b.ID, member.Method.Params, member.Traits)
	}
	if kind != value.Unbound {
		declared[MethodBits(kind, number)] = b
	}
	outlines[number].include(kind, b)
}

func (o *Outline) include(kind value.Kind, b *Builtin) {
	owner := value.Value{Kind: kind}
	o.IsKnown = o.IsKnown && b.IsKnown()
	o.IsCompiled = o.IsCompiled || b.IsCompiled() || kind == value.Foreign
	o.ChangesOwner = o.ChangesOwner || b.ChangesOwner
	o.ChangesContainer = o.ChangesContainer || b.ChangesOwner && owner.IsChangeable()
	if b.IsField {
		o.Field = either(o.Field, b.Returns)
		return
	}
	o.HoldsOwner = o.HoldsOwner || owner.IsArray() || owner.IsTable() || kind == value.Tour
	all := *b
	if other := o.Method; other != nil {
		if other.Calls != "" || other.InOrder {
			all = *other
		}
		all.Traits = builtin.Traits{
			Returns: either(b.Returns, other.Returns), Stores: max(b.Stores, other.Stores),
			ChangesArguments: b.ChangesArguments || other.ChangesArguments,
			InOrder:          b.InOrder || other.InOrder, Calls: cmp.Or(other.Calls, b.Calls),
		}
	}
	o.Method = &all
}

// either returns the result that includes two others.
func either(a, b builtin.Result) builtin.Result {
	low, high := min(a, b), max(a, b)
	isNew := low == builtin.Gathering || low == builtin.Holding
	if isNew && (high == builtin.Element || high == builtin.Chosen) {
		return builtin.Related
	}
	return high
}

// MemberNamed returns the number of a member, or Unknown.
func MemberNamed(name string) Member { return numbers[name] }

func (m Member) String() string { return outlines[m].Name }

// Outline says what the member may do.
func (m Member) Outline() *Outline { return &outlines[m] }

// Of returns the member's declaration for a kind of owner, or nil.
func (m Member) Of(owner value.Kind) *Builtin { return declared[MethodBits(owner, m)] }

// MethodBits returns the Bits of a value.Method.
func MethodBits(receiver value.Kind, member Member) uint64 {
	return uint64(receiver)*value.MaxMembers + uint64(member)
}

// MethodOf is the inverse of MethodBits.
func MethodOf(bits uint64) (receiver value.Kind, member Member) {
	return value.Kind(bits / value.MaxMembers), Member(bits % value.MaxMembers)
}

// Declared returns the declaration of the method with those Bits.
func Declared(bits uint64) *Builtin { return declared[bits] }
