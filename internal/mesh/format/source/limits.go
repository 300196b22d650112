package source

import (
	"cmp"
	"fmt"
	"math"
	"sync/atomic"

	"softrender/internal/sys/alloc"
	"softrender/internal/sys/fault"
)

// Limits bound what a small file can make a load spend. Zero fields mean the defaults.
type Limits struct {
	// Triangles counts triangles, lines and points after instancing.
	Triangles int64
	// TexturePixels counts the pixels of all of a model's textures together.
	TexturePixels int64
	// Bytes bounds data that is decompressed or read from a pipe. Plain files may be larger.
	Bytes int64
	// Nesting bounds the depth of a tree of nodes or components.
	Nesting int
}

// The default limits.
const (
	DefaultTriangles     = 64_000_000
	DefaultTexturePixels = 500_000_000
	DefaultBytes         = 1 << 30
	DefaultNesting       = 10_000
)

// The settings that raise the limits.
const (
	MaxTriangles     fault.Setting = "MaxTriangles"
	MaxTexturePixels fault.Setting = "MaxTexturePixels"
	MaxBytes         fault.Setting = "MaxBytes"
)

// LimitError is the cause in every error about a limit. It is a fault.ErrLimit.
type LimitError struct {
	// Setting is one of those above, or empty for a limit that no setting raises.
	Setting fault.Setting
	text    string
}

// OverLimit returns a *LimitError, which adds to its message the setting that raises the limit.
func OverLimit(setting fault.Setting, format string, args ...any) error {
	return &LimitError{setting, fmt.Sprintf(format, args...)}
}

func (e *LimitError) Error() string {
	return e.Spell(func(setting fault.Setting) string { return string(setting) })
}

// Spell implements fault.Speller.
func (e *LimitError) Spell(name func(fault.Setting) string) string {
	if e.Setting == "" {
		return e.text
	}
	return e.text + "; raise it with " + name(e.Setting)
}

// Is gives the error its kind.
func (*LimitError) Is(target error) bool { return target == fault.ErrLimit }

func (l Limits) withDefaults() Limits {
	return Limits{
		// Vertices and primitives are numbered in 32 bits, whatever the user allows.
		Triangles:     min(cmp.Or(l.Triangles, DefaultTriangles), math.MaxInt32),
		TexturePixels: cmp.Or(l.TexturePixels, DefaultTexturePixels),
		Bytes:         cmp.Or(l.Bytes, DefaultBytes),
		Nesting:       cmp.Or(l.Nesting, DefaultNesting),
	}
}

// CheckTriangles refuses f if it draws more than the limit of triangles, lines and points.
func (l *Loader) CheckTriangles(f *File, count int64) error {
	if count <= l.Limits.Triangles {
		return nil
	}
	return f.Fault(OverLimit(MaxTriangles, "it has more than the limit of %d triangles, lines and points", l.Limits.Triangles))
}

// CheckBytes refuses f if it expands to more than the limit of bytes.
func (l *Loader) CheckBytes(f *File, count int64) error {
	if count <= l.Limits.Bytes {
		return nil
	}
	return f.Fault(OverLimit(MaxBytes, "its data is larger than the limit of %d bytes", l.Limits.Bytes))
}

// CheckMemory refuses f if what it holds needs more bytes than the process can still get.
func (l *Loader) CheckMemory(f *File, what string, size int64) error {
	if alloc.Fits(size) {
		return nil
	}
	return f.Fault(OverLimit("", "%s need about %d MiB, which is more than the limit on memory leaves; raise it with ulimit -v", what, size>>20))
}

// Tally adds up the primitives that a file's workers find, to stop them at the limit.
type Tally struct {
	loader *Loader
	file   *File
	count  atomic.Int64
}

// NewTally starts counting the primitives of f.
func (l *Loader) NewTally(f *File) *Tally { return &Tally{loader: l, file: f} }

// Add counts n more primitives, and checks the total.
func (t *Tally) Add(n int) error { return t.loader.CheckTriangles(t.file, t.count.Add(int64(n))) }
