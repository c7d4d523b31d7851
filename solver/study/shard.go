package study

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
)

// A Shard is share Index of a sweep that is cut into Count, counting from 1.
// The zero Shard is the whole sweep.
type Shard struct{ Index, Count int }

// ParseShard reads "I/N". It takes 0/N for N/N, so that job arrays may count from 0 or from 1.
func ParseShard(text string) (Shard, error) {
	before, after, _ := strings.Cut(text, "/")
	index, indexErr := strconv.Atoi(before)
	count, countErr := strconv.Atoi(after)
	if indexErr != nil || countErr != nil || count < 1 || index < 0 || index > count {
		return Shard{}, fmt.Errorf("a shard is I/N with I from 1 to N, such as 2/8, got %q", text)
	}
	if index == 0 {
		index = count
	}
	return Shard{index, count}, nil
}

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

// StorePath names the shard's own store after that of the whole sweep:
// runs.db becomes runs.shard-2-of-8.db.
func (s Shard) StorePath(path string) string {
	if s.Count == 0 {
		return path
	}
	extension := filepath.Ext(path)
	return fmt.Sprintf("%s.shard-%d-of-%d%s", strings.TrimSuffix(path, extension), s.Index, s.Count, extension)
}
