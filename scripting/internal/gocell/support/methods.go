package support

import "reflect"

// A box has the methods of every compiled interface that a program can
// implement. The type checker has made sure that compiled code calls only those
// that the boxed type has.

func (b box) Error() string { return b.call("Error")[0].String() }

func (b box) String() string { return b.call("String")[0].String() }

func (b box) Len() int { return int(b.call("Len")[0].Int()) }

func (b box) Less(i, j int) bool {
	return b.call("Less", reflect.ValueOf(i), reflect.ValueOf(j))[0].Bool()
}

func (b box) Swap(i, j int) { b.call("Swap", reflect.ValueOf(i), reflect.ValueOf(j)) }

func (b box) Push(x any) { b.call("Push", reflect.ValueOf(&x).Elem()) }

func (b box) Pop() any { return b.call("Pop")[0].Interface() }

func (b box) Int63() int64 { return b.call("Int63")[0].Int() }

func (b box) Seed(seed int64) { b.call("Seed", reflect.ValueOf(seed)) }

// Uint64 is optional in a source of random numbers. Without it, package rand joins two draws.
func (b box) Uint64() uint64 {
	if has[func() uint64](b.typ, "Uint64") {
		return b.call("Uint64")[0].Uint()
	}
	return uint64(b.Int63())>>31 | uint64(b.Int63())<<32
}

func (b box) Write(data []byte) (int, error) {
	results := b.call("Write", reflect.ValueOf(data))
	err, _ := results[1].Interface().(error)
	return int(results[0].Int()), err
}
