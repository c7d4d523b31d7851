//go:build !(linux && amd64)

package native

import (
	"fmt"
	"runtime"

	"luciola/scripting/internal/compiler/value"
)

func enter(*byte, *value.Value, *value.Value, *Env) int { panic("no machine code on this system") }

func executable([]byte) ([]byte, error) {
	return nil, fmt.Errorf("there is no machine code for %s on %s", runtime.GOOS, runtime.GOARCH)
}

func release([]byte) {}
