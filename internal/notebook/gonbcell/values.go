package gonbcell

import (
	"fmt"

	"luciola/internal/notebook/parcel"
	"luciola/scripting"
	"luciola/solver"
	"luciola/solver/tsp"
)

// A handler lets a session deal with a value whose type is known only by name.
type handler struct {
	get func(session *scripting.Session, name string) (parcel.Parcel, error)
	set func(session *scripting.Session, name string, p parcel.Parcel, link solver.Linker) error
}

func handlerOf(typeName string) (handler, error) {
	for _, offer := range []func() (string, handler){
		handle[bool], handle[int], handle[float64], handle[string], handle[[]int], handle[[]float64], handle[[]string],
		handle[*tsp.Instance], handle[solver.Schedule], handle[solver.Pipeline], handle[*solver.Result],
	} {
		if name, h := offer(); name == typeName {
			return h, nil
		}
	}
	return handler{}, fmt.Errorf("this luciola knows no value of the type %.40q", typeName)
}

func handle[T scripting.Value]() (typeName string, h handler) {
	h.get = func(session *scripting.Session, name string) (parcel.Parcel, error) {
		value, err := scripting.Get[T](session, name)
		if err != nil {
			return parcel.Parcel{}, err
		}
		return parcel.Pack(value)
	}
	h.set = func(session *scripting.Session, name string, p parcel.Parcel, link solver.Linker) error {
		value, err := parcel.Unpack[T](p, link)
		if err != nil {
			return fmt.Errorf("cannot set %s: %w", name, err)
		}
		return scripting.Set(session, name, value)
	}
	return parcel.TypeName[T](), h
}

// GetValue is scripting.Get, with the value in a parcel of the given Type.
func GetValue(session *scripting.Session, name, typeName string) (parcel.Parcel, error) {
	h, err := handlerOf(typeName)
	if err != nil {
		return parcel.Parcel{}, err
	}
	return h.get(session, name)
}

// SetValue is scripting.Set, for the value in a parcel.
func SetValue(session *scripting.Session, name string, p parcel.Parcel, link solver.Linker) error {
	h, err := handlerOf(p.Type)
	if err != nil {
		return err
	}
	return h.set(session, name, p, link)
}
