package lower

import (
	"go/ast"
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// In x + f(), Go's specification does not say whether x is read before or after
// the call. Package ssa reads it before. The compiler reads it after, and
// programs depend on that without knowing, as in
//
//	nodes[i].left = grow(&nodes)
//
// So this pass makes the calls of each statement first, and then its reads.

// statements tells, for each byte of a file, where the innermost simple statement around it starts.
// An expression in the head of an if, a switch or a loop counts as one.
type statements struct {
	base   token.Pos
	starts []token.Pos
}

func findStatements(file *ast.File) statements {
	s := statements{file.FileStart, make([]token.Pos, file.FileEnd-file.FileStart+1)}
	ast.PreorderStack(file, nil, func(n ast.Node, stack []ast.Node) bool {
		var parent ast.Node
		if len(stack) > 0 {
			parent = stack[len(stack)-1]
		}
		if standsAlone(n, parent) {
			for pos := n.Pos(); pos < n.End(); pos++ {
				s.starts[pos-s.base] = n.Pos()
			}
		}
		return true
	})
	return s
}

func standsAlone(n, parent ast.Node) bool {
	switch n.(type) {
	case ast.Stmt, *ast.ValueSpec:
		return true
	}
	switch parent := parent.(type) {
	case *ast.IfStmt, *ast.ForStmt, *ast.RangeStmt, *ast.SwitchStmt, *ast.CaseClause:
		return true
	case *ast.ValueSpec:
		return len(parent.Values) > 1 // The compiler initialises these one by one.
	}
	return false
}

// around returns 0 for a place outside the file.
func (s statements) around(pos token.Pos) token.Pos {
	if pos < s.base || int(pos-s.base) >= len(s.starts) {
		return token.NoPos
	}
	return s.starts[pos-s.base]
}

// A schedule puts the instructions of a block in a new order.
type schedule struct {
	done []ssa.Instruction
	// waiting holds those of the present statement that no call has needed yet.
	waiting []ssa.Instruction
	// fresh holds the variables that the statement has made, such as those of its composite literals.
	fresh map[ssa.Value]bool
}

// callsFirst returns a block's instructions in the compiler's order.
func (s statements) callsFirst(block []ssa.Instruction) []ssa.Instruction {
	order := schedule{fresh: map[ssa.Value]bool{}}
	statement := token.NoPos
	for _, instr := range block {
		if instr.Pos().IsValid() && s.around(instr.Pos()) != statement {
			statement = s.around(instr.Pos())
			order.releaseAll()
		}
		switch {
		case statement.IsValid() && (onlyReads(instr) || order.buildsLiteral(instr)):
			order.waiting = append(order.waiting, instr)
		case staysInPlace(instr):
			order.release(instr)
		default:
			order.waiting = append(order.waiting, instr)
			order.releaseAll()
		}
		if alloc, ok := instr.(*ssa.Alloc); ok {
			order.fresh[alloc] = true
		}
	}
	return order.done
}

func (s *schedule) releaseAll() {
	s.done, s.waiting = append(s.done, s.waiting...), nil
	clear(s.fresh)
}

// release puts an instruction at the end of those that are done, after the waiting ones that it needs.
func (s *schedule) release(instr ssa.Instruction) {
	// needed holds the values that the released instructions use, and read the variables whose content they may use.
	needed, read := map[ssa.Value]bool{}, map[ssa.Value]bool{}
	var released, kept []ssa.Instruction
	for _, next := range slices.Backward(append(s.waiting, instr)) {
		v, _ := next.(ssa.Value)
		store, _ := next.(*ssa.Store)
		if next != instr && !needed[v] && (store == nil || !read[root(store.Addr)]) {
			kept = append(kept, next)
			continue
		}
		released = append(released, next)
		for _, operand := range next.Operands(nil) {
			if *operand != nil {
				needed[*operand], read[root(*operand)] = true, true
			}
		}
	}
	slices.Reverse(released)
	slices.Reverse(kept)
	s.done, s.waiting = append(s.done, released...), kept
}

func (s *schedule) buildsLiteral(instr ssa.Instruction) bool {
	switch instr := instr.(type) {
	case *ssa.Store:
		return s.fresh[root(instr.Addr)]
	case *ssa.Slice:
		return s.fresh[instr.X]
	}
	return false
}

// root returns the pointer or the slice from which an address is computed.
func root(address ssa.Value) ssa.Value {
	switch address := address.(type) {
	case *ssa.FieldAddr:
		return root(address.X)
	case *ssa.IndexAddr:
		return root(address.X)
	}
	return address
}

func onlyReads(instr ssa.Instruction) bool {
	switch instr.(type) {
	case *ssa.UnOp, *ssa.BinOp, *ssa.Field, *ssa.FieldAddr, *ssa.Index, *ssa.IndexAddr, *ssa.Lookup,
		*ssa.Convert, *ssa.ChangeType, *ssa.ChangeInterface, *ssa.MakeInterface, *ssa.Extract:
		return !isReceive(instr)
	}
	return false
}

// staysInPlace reports whether the compiler treats an instruction as a call, so that reads may pass it.
func staysInPlace(instr ssa.Instruction) bool {
	switch instr.(type) {
	case *ssa.Call, *ssa.Alloc, *ssa.Slice, *ssa.MakeSlice, *ssa.MakeMap, *ssa.MakeChan, *ssa.MakeClosure,
		*ssa.TypeAssert:
		return true
	}
	return isReceive(instr)
}

// isAlloc reports whether v is a variable that package ssa has made for the given purpose.
func isAlloc(v ssa.Value, purpose string) bool {
	alloc, ok := v.(*ssa.Alloc)
	if !ok || alloc.Comment != purpose || !alloc.Heap {
		return false
	}
	// A variable of the user's may have that name. It lies at its declaration, and a slice of it does not.
	return slices.ContainsFunc(*alloc.Referrers(), func(user ssa.Instruction) bool {
		slice, ok := user.(*ssa.Slice)
		return ok && (slice.Pos() == alloc.Pos() || !slice.Pos().IsValid())
	})
}
