package capture

import (
	"strings"
	"sync"
)

// A Cache keeps what was compiled from recent texts. The zero value is empty,
// and it is safe for concurrent use.
type Cache[T any] struct {
	mu       sync.Mutex
	compiled map[string]T
	bytes    int
}

// Get returns what compile makes of text, calling it only if that is not at hand.
func (c *Cache[T]) Get(text string, compile func() (T, error)) (T, error) {
	return c.getAmong(1024, text, compile)
}

// getAmong is Get for a cache that keeps up to so many texts.
func (c *Cache[T]) getAmong(mostTexts int, text string, compile func() (T, error)) (T, error) {
	const mostBytes = 2 * maxBytes
	c.mu.Lock()
	defer c.mu.Unlock()
	if result, ok := c.compiled[text]; ok {
		return result, nil
	}
	result, err := compile()
	if err != nil {
		return result, err
	}
	if c.bytes += len(text); c.compiled == nil || len(c.compiled) == mostTexts || c.bytes > mostBytes {
		c.compiled, c.bytes = map[string]T{}, len(text)
	}
	c.compiled[strings.Clone(text)] = result // The text may be a small part of a long one.
	return result, nil
}
