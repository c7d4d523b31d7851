package value

import (
	"sync/atomic"
	"unsafe"
)

// The Locks of an array or a table count the loops that are going through it, which forbid changes.
// They also have these two marks. Machine code changes nothing whose Locks are not 0.
const (
	// Frozen marks a list that never changes.
	Frozen = 1 << 30
	// watched marks a value whose next change must be counted.
	watched = 1 << 29
)

// watchedChanges counts the changes to watched values, in all runs.
var watchedChanges atomic.Uint64

// someChanges shares that count out by the values' addresses.
var someChanges [1 << 10]atomic.Uint64

func (v Value) changeCounter() *atomic.Uint64 {
	return &someChanges[scramble(uint64(uintptr(v.Ref)))%uint64(len(someChanges))]
}

// OwnChanges returns a number that stays the same while the value, which Watch has marked, is not changed.
// Changes to other values rarely alter it, even to those that this one holds.
func (v Value) OwnChanges() uint64 { return v.changeCounter().Load() + 1 }

// WatchedChanges returns a number that stays the same while no value is changed that Watch has marked.
func WatchedChanges() uint64 { return watchedChanges.Load() + 1 }

// Locks returns those of an array or a table. Several workers may loop over the same one.
func (v Value) Locks() *atomic.Int32 {
	if v.IsArray() {
		return (*atomic.Int32)(unsafe.Pointer(&v.Array().Locks))
	}
	return (*atomic.Int32)(unsafe.Pointer(&v.Table().Locks))
}

// Lock adds a lock to any value that can change, or with a count of -1 removes one.
func (v Value) Lock(count int32) {
	if v.IsChangeable() {
		v.Locks().Add(count)
	}
}

// IsLocked reports whether a List, a Dict or a Set is frozen or being looped over.
func (v Value) IsLocked() bool { return v.Locks().Load()&^watched != 0 }

// MayChange must come before every change to a List, a Dict or a Set. It is false for one that is locked.
func (v Value) MayChange() bool {
	locks := v.Locks().Load()
	if locks == watched {
		v.Locks().Store(0)
		watchedChanges.Add(1)
		v.changeCounter().Add(1)
		return true
	}
	return locks == 0
}

// Watch marks an array or a table, until it is changed or a Pool uses it again.
func (v Value) Watch() { v.Locks().Or(watched) }

// IsPooled reports whether an array or a table belongs to a Pool.
func (v Value) IsPooled() bool {
	return v.IsArray() && v.Array().pooled || v.IsTable() && v.Table().Keys.pooled
}

// IsWatched reports whether an array or a table still has the mark of Watch.
func (v Value) IsWatched() bool { return v.Locks().Load()&watched != 0 }
