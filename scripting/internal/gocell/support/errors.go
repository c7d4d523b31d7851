package support

import (
	"errors"
	"reflect"
	"slices"
)

// A box has the optional methods of package errors, whatever it holds.

func (b box) Unwrap() error {
	if !has[func() error](b.typ, "Unwrap") {
		return nil
	}
	err, _ := b.call("Unwrap")[0].Interface().(error)
	return err
}

// Is also searches a list of wrapped errors, which Unwrap cannot return.
func (b box) Is(target error) bool {
	if has[func(error) bool](b.typ, "Is") && b.call("Is", reflect.ValueOf(&target).Elem())[0].Bool() {
		return true
	}
	return errorsIs(errors.Join(b.wrappedList()...), target)
}

func (b box) wrappedList() []error {
	if !has[func() []error](b.typ, "Unwrap") {
		return nil
	}
	return b.call("Unwrap")[0].Interface().([]error)
}

// wrappedBy returns the errors that lie directly within one. Some may be nil.
func wrappedBy(err error) []error {
	switch err := err.(type) { //nolint:errorlint // This is the search through the chain.
	case box:
		return append([]error{err.Unwrap()}, err.wrappedList()...)
	case interface{ Unwrap() []error }:
		return err.Unwrap()
	}
	return []error{errors.Unwrap(err)}
}

// errorsIs is errors.Is, which would take a box for comparable even if what it holds is not.
func errorsIs(err, target error) bool {
	if b, ok := any(target).(box); !ok || b.typ.Lowered.Comparable() {
		return errors.Is(err, target)
	}
	if own, ok := err.(interface{ Is(error) bool }); ok && own.Is(target) {
		return true
	}
	return err != nil && slices.ContainsFunc(wrappedBy(err), func(inner error) bool { return errorsIs(inner, target) })
}

// errorsAs is errors.As, for targets and errors of the program's own types too.
func errorsAs(err error, target any) bool {
	pointer := reflect.ValueOf(Unbox(target))
	if pointer.Kind() != reflect.Pointer || pointer.IsNil() {
		panic("errors: target must be a non-nil pointer")
	}
	if err == nil {
		return false
	}
	wanted := &Type{Lowered: pointer.Type().Elem(), Exact: true}
	if b, ok := target.(box); ok {
		wanted = b.typ.Elem
	}
	if v, ok := wanted.take(err); ok {
		pointer.Elem().Set(v)
		return true
	}
	b, boxed := any(err).(box)
	if boxed && has[func(any) bool](b.typ, "As") && b.call("As", reflect.ValueOf(&target).Elem())[0].Bool() {
		return true
	}
	return slices.ContainsFunc(wrappedBy(err), func(inner error) bool { return errorsAs(inner, target) })
}
