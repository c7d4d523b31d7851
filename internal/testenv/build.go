package testenv

import (
	"bytes"
	"context"
	"fmt"
	"os/exec"
	"strings"
	"sync"
)

// build relies on go.mod naming this module as a tool: "go tool -n" then
// prints where the cached executable lies.
var build = sync.OnceValues(func() (string, error) {
	var path string
	// The call that links the executable may print its temporary place.
	for range 2 {
		var stderr bytes.Buffer
		command := exec.CommandContext(context.Background(), "go", "tool", "-n", "luciola")
		command.Dir, command.Stderr = root, &stderr
		out, err := command.Output()
		if err != nil {
			return "", fmt.Errorf("building luciola: %w\n%s", err, &stderr)
		}
		path = strings.TrimSpace(string(out))
	}
	return path, nil
})
