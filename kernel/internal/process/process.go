// Package process ties the life of this process to that of another.
package process

import (
	"context"
	"time"
)

// While returns a context that ends when another process does. That is named
// as Jupyter names a kernel's parent: by its id, or on Windows by a handle.
func While(ctx context.Context, id int) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(ctx)
	go func() {
		defer cancel()
		for ctx.Err() == nil && alive(id) {
			time.Sleep(250 * time.Millisecond)
		}
	}()
	return ctx, cancel
}
