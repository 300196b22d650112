package gltf

import (
	"encoding/binary"
	"math"
	"regexp"
	"slices"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
)

// dropOutOfRange takes out what uses a vertex that does not exist.
func (r *reader) dropOutOfRange(t *topology, vertices int) {
	missing := func(index uint32) bool { return int64(index) >= int64(vertices) }
	before := len(t.triangles) + len(t.lines) + len(t.points)
	t.triangles = slices.DeleteFunc(t.triangles, func(c [3]uint32) bool { return missing(max(c[0], c[1], c[2])) })
	t.lines = slices.DeleteFunc(t.lines, func(c [2]uint32) bool { return missing(max(c[0], c[1])) })
	t.points = slices.DeleteFunc(t.points, missing)
	r.warnOfDamage(before-len(t.triangles)-len(t.lines)-len(t.points), assemble.MissingVertex)
}

func (r *reader) warnOfDamage(count int, format string) {
	if !r.quiet {
		r.loader.WarnTimes(r.file, 0, count, format, assemble.ErrLeftOut)
	}
}

// markLost undoes widen's repair for points, of which a part that is not finite cannot be guessed.
func markLost(points [][3]float32, e *elements, picks []uint32) {
	for i := range points {
		at := i
		if picks != nil {
			at = int(picks[i])
		}
		var stored [3]float32
		for c := range stored {
			stored[c] = math.Float32frombits(binary.LittleEndian.Uint32(e.data[at*e.stride+4*c:]))
		}
		if assemble.NotFinite(stored) {
			points[i] = assemble.Lost
		}
	}
}

// dropLost takes out what uses a position that readVectors has marked.
func (v *vertexReader) dropLost(m *mesh.Mesh) {
	if v.err == nil && v.anyLost {
		v.warnOfDamage(assemble.DropDamaged(m).NotFinite, assemble.LostVertex)
	}
}

// withoutNaN replaces the NaN and Infinity that Python and others write for such numbers, and that JSON does not have.
// They are mostly in the bounds of an accessor, which are not read.
func withoutNaN(text []byte) (mended []byte, changed bool) {
	stringOrNaN := regexp.MustCompile(`"(?:[^"\\]|\\.)*"|-?(?:NaN|Infinity)`)
	mended = stringOrNaN.ReplaceAllFunc(text, func(word []byte) []byte {
		if word[0] == '"' {
			return word
		}
		changed = true
		return []byte("null")
	})
	return mended, changed
}
