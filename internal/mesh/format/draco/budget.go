package draco

import (
	"math"
	"sync/atomic"

	"softrender/internal/mesh/format/source"
)

// Budget holds all the streams of one file to a load's limits. It is safe for concurrent use.
//
// A stream's length cannot prove its counts, because the entropy coder spends no bits at all on a symbol that is
// certain, as in a regular grid. So each count is weighed against the limits, and against the most that stored
// bytes may expand to, before anything is allocated for it.
type Budget struct {
	loader     *source.Loader
	file       *source.File
	stored     int64
	primitives *source.Tally
	decoded    atomic.Int64
}

// NewBudget returns the budget for streams of f that are stored in so many bytes.
func NewBudget(l *source.Loader, f *source.File, stored int64) *Budget {
	return &Budget{loader: l, file: f, stored: stored, primitives: l.NewTally(f)}
}

const (
	// Scans expand about 20 times, and smooth, regular meshes a few hundred times. Unless the user has raised the
	// limit on bytes, streams that claim more than this are refused, if that is also more than anyExpansion bytes.
	absurdExpansion = 2000
	anyExpansion    = 32 << 20
	// workingFactor is how much larger than its result the tables are that decoding needs for a while.
	workingFactor = 4
)

func (b *Budget) spend(bytes int64) error {
	total := b.decoded.Add(bytes)
	if b.loader.Limits.Bytes <= source.DefaultBytes && total > max(anyExpansion, absurdExpansion*b.stored) {
		return b.file.Fault(source.OverLimit(source.MaxBytes,
			"its Draco data claims to expand to more than the limit of %d times its size", absurdExpansion))
	}
	if err := b.loader.CheckBytes(b.file, total); err != nil {
		return err
	}
	if err := b.loader.CheckMemory(b.file, "its Draco meshes", workingFactor*bytes); err != nil {
		return err
	}
	return b.loader.Team.Err()
}

// afford reports whether decoding can go on with count more items of a size in bytes.
func (d *decoder) afford(count, size int) bool {
	if d.err == nil {
		d.stop(d.budget.spend(int64(count) * int64(size)))
	}
	return d.err == nil
}

// primitives checks a count of triangles or points, and returns it or else 0.
func (d *decoder) primitives(count uint32) int {
	if d.err == nil {
		d.stop(d.budget.primitives.Add(int(min(count, math.MaxInt32))))
	}
	if count > math.MaxInt32/4 {
		d.fail("it counts %d triangles or points", count)
	}
	if d.err != nil {
		return 0
	}
	return int(count)
}
