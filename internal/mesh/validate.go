package mesh

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"sync/atomic"
	"unsafe"

	"softrender/internal/sys/parallel"
	"softrender/internal/sys/simd"
)

// ErrNotFinite is wrapped where a number is NaN or infinite. A reader may leave that to this check,
// since arithmetic on sound numbers can overflow. Any other error is a fault in the reader.
var ErrNotFinite = errors.New("not a finite number")

// Validate checks that all numbers are finite, and that all indices and parts fit what they refer to.
// It is the last check before kernels that read without bounds checks. Readers report faults with
// their place in the file, so in a loaded model it finds only what a reader overlooked.
func (m *Model) Validate(team parallel.Team) error {
	checked := map[*Mesh]bool{}
	for i := range m.Instances {
		instance := &m.Instances[i]
		for _, row := range instance.Matrix {
			if sum := row[0] + row[1] + row[2] + row[3]; !(math.Abs(sum) <= math.MaxFloat64) {
				return fmt.Errorf("a value in an object's transform is %w", ErrNotFinite)
			}
		}
		if !checked[instance.Mesh] {
			checked[instance.Mesh] = true
			if err := checkMesh(team, instance.Mesh); err != nil {
				return err
			}
		}
	}
	return nil
}

func checkMesh(team parallel.Team, m *Mesh) error {
	if !allFinite(team, m.Positions) {
		return fmt.Errorf("a vertex coordinate is %w", ErrNotFinite)
	}
	if n := len(m.Positions); !allBelow(team, m.Triangles, n) || !allBelow(team, m.Lines, n) || !allBelow(team, m.Points, n) {
		return errors.New("a vertex index is out of range")
	}
	if !covers(m.TriangleParts, len(m.Triangles)) || !covers(m.LineParts, len(m.Lines)) || !covers(m.PointParts, len(m.Points)) {
		return errors.New("a mesh's parts do not cover it")
	}
	return cmp.Or(
		checkAttribute(team, m, &m.Normals, "normal"),
		checkAttribute(team, m, &m.Tangents, "tangent"),
		checkAttribute(team, m, &m.UVs[0], "texture coordinate"),
		checkAttribute(team, m, &m.UVs[1], "texture coordinate"),
		checkAttribute(team, m, &m.Colors, "colour"),
	)
}

func covers(parts []Part, primitives int) bool {
	end := 0
	for _, part := range parts {
		if part.End < end {
			return false
		}
		end = part.End
	}
	return end == primitives
}

type vector interface {
	[2]float32 | [3]float32 | [4]float32
}

type primitive interface {
	uint32 | [2]uint32 | [3]uint32
}

func checkAttribute[T vector](team parallel.Team, m *Mesh, a *Attribute[T], name string) error {
	switch {
	case len(a.Values) == 0:
	case !allFinite(team, a.Values):
		return fmt.Errorf("a %s is %w", name, ErrNotFinite)
	case a.Corners == nil && len(a.Values) < len(m.Positions),
		a.Corners != nil && (len(a.Corners) != len(m.Triangles) || !allBelow(team, a.Corners, len(a.Values))):
		return fmt.Errorf("a %s index is out of range", name)
	}
	return nil
}

func allFinite[T vector](team parallel.Team, values []T) bool {
	const magnitude, infinity = 0x7fffffff, 0x7f800000
	return allWordsBelow(team, Words(values), magnitude, infinity)
}

func allBelow[T primitive](team parallel.Team, indices []T, limit int) bool {
	return allWordsBelow(team, Words(indices), math.MaxUint32, uint64(limit))
}

// Words views values as the 32-bit words they are made of.
func Words[T vector | primitive](values []T) []uint32 {
	var value T
	return unsafe.Slice((*uint32)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*int(unsafe.Sizeof(value))/4)
}

func allWordsBelow(team parallel.Team, words []uint32, mask uint32, limit uint64) bool {
	var failed atomic.Bool
	_ = team.Ranges(len(words), 1<<17, func(_, from, to int) {
		if uint64(simd.Greatest(words[from:to], mask)) >= limit {
			failed.Store(true)
		}
	})
	return !failed.Load()
}
