package batch

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
)

// Shard is one of several parts of a batch. The zero Shard is the whole. It is a flag value.
type Shard struct{ index, count uint64 }

// Set reads I/N.
func (s *Shard) Set(text string) error {
	first, second, _ := strings.Cut(text, "/")
	index, indexErr := strconv.ParseUint(strings.TrimSpace(first), 10, 32)
	count, countErr := strconv.ParseUint(strings.TrimSpace(second), 10, 32)
	if errors.Join(indexErr, countErr) != nil || index >= count {
		return fmt.Errorf("%q is not I/N with I from 0 to N-1, such as 0/4", text)
	}
	*s = Shard{index, count}
	return nil
}

func (s Shard) String() string {
	if s.count == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.index, s.count)
}

// Type names the value in help text.
func (Shard) Type() string { return "I/N" }

// Holds says whether the named thing belongs to this shard. Exactly one of N shards holds it.
// Running batches rely on every machine and release dividing alike, so the rule must not change.
func (s Shard) Holds(name string) bool {
	if s.count == 0 {
		return true
	}
	sum := sha256.Sum256([]byte(name))
	return binary.BigEndian.Uint64(sum[:])%s.count == s.index
}

// shardName depends on neither the other jobs nor where the inputs and outputs are mounted.
// It takes in the job line's output because many lines may draw one input.
func (e entry) shardName() string {
	name := filepath.ToSlash(filepath.Join(e.dir, filepath.Base(e.input)))
	if e.member != nil {
		name += "/" + e.member.path
	}
	if e.line != nil {
		_, options, _ := e.line.parse() // it was checked when it was read
		name += "\n" + options.Text("output")
	}
	return name
}
