package usd

import (
	"slices"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/sys/alloc"
)

// start is where a span of faces begins, among the file's corners and among the triangles.
type start struct{ corner, triangle int }

// triangulate cuts a mesh's faces into triangles, in order and without its holes.
func (b *builder) triangulate() {
	counts, indices := integers(b.numbers(b.counts)), integers(b.numbers(b.indices))
	b.faceCount, b.cornerCount = len(counts), len(indices)
	isHole := b.findHoles()
	var starts []start
	var end start
	small := 0
	for face, count := range counts {
		if face%span == 0 {
			starts = append(starts, end)
		}
		if count < 0 || int(count) > len(indices)-end.corner {
			b.warn(len(counts)-face, "a face of %s lacks its vertex indices; it is %w", b.path, assemble.ErrLeftOut)
			counts = counts[:face]
			break
		}
		if end.corner += int(count); count < 3 {
			small++
		} else if isHole == nil || !isHole[face] {
			end.triangle += int(count) - 2
		}
	}
	b.warn(small, "a face of %s has fewer than three corners; it is %w", b.path, assemble.ErrLeftOut)
	if !b.reserve(max(end.triangle, b.faceCount/3, len(b.m.Positions)/3) - len(b.m.Positions)/3) {
		return
	}
	b.m.Triangles = alloc.Make[[3]uint32](end.triangle)
	if b.needs(perCorner) {
		b.corners = alloc.Make[[3]uint32](end.triangle)
	}
	if b.needs(perFace) || len(b.subsets) > 1 {
		b.faces = alloc.Make[uint32](end.triangle)
	}
	_ = b.team.Ranges(len(counts), span, func(_, from, to int) { // build asks the team whether it stopped
		b.cutFaces(counts[:to], from, indices, isHole, starts[from/span])
	})
	if len(b.subsets) > 1 {
		b.shareOut()
	}
}

func (b *builder) needs(wanted rate) bool {
	return slices.ContainsFunc([]primvar{b.normals, b.colors, b.opacities, b.uvs[0], b.uvs[1]},
		func(v primvar) bool { return v.rate == wanted || v.guessed })
}

func (b *builder) findHoles() []bool {
	holes := integers(b.numbers(b.holes))
	if len(holes) == 0 {
		return nil
	}
	isHole := make([]bool, b.faceCount)
	for _, face := range holes {
		if face >= 0 && int(face) < len(isHole) {
			isHole[face] = true
		}
	}
	return isHole
}

// cutFaces makes the triangles of the faces from first on.
func (b *builder) cutFaces(counts []int32, first int, indices []int32, isHole []bool, at start) {
	var polygons []assemble.Polygon
	triangles, from := b.m.Triangles, at.triangle
	for face := first; face < len(counts); face++ {
		count, corner := int(counts[face]), at.corner
		if at.corner += count; isHole != nil && isHole[face] {
			continue
		}
		if count > 3 {
			polygons = append(polygons, assemble.Polygon{First: uint32(at.triangle), Corners: uint32(count)})
		}
		for next := corner + 2; next < at.corner; next++ {
			t := &triangles[at.triangle]
			t[0], t[1], t[2] = uint32(indices[corner]), uint32(indices[next-1]), uint32(indices[next])
			if b.corners != nil {
				t = &b.corners[at.triangle]
				t[0], t[1], t[2] = uint32(corner), uint32(next-1), uint32(next)
			}
			if b.faces != nil {
				b.faces[at.triangle] = uint32(face)
			}
			at.triangle++
		}
	}
	new(assemble.Cutter).Cut(b.m.Positions, polygons, triangles, b.corners)
	for _, list := range [][][3]uint32{triangles, b.corners} {
		for i := from; b.leftHanded && list != nil && i < at.triangle; i++ {
			list[i][1], list[i][2] = list[i][2], list[i][1]
		}
	}
}

// shareOut makes a part of each run of triangles that are in one subset.
func (b *builder) shareOut() {
	subsetOf, strays := make([]int32, b.faceCount), 0
	for i, subset := range b.subsets {
		for _, face := range integers(b.numbers(subset.faces)) {
			if face >= 0 && int(face) < len(subsetOf) {
				subsetOf[face] = int32(i)
			} else {
				strays++
			}
		}
	}
	b.warn(strays, "a subset of %s names a face that does not exist", b.path)
	for i, face := range b.faces {
		if i+1 == len(b.faces) || subsetOf[b.faces[i+1]] != subsetOf[face] {
			b.m.TriangleParts = append(b.m.TriangleParts, mesh.Part{End: i + 1, Object: int(subsetOf[face])})
		}
	}
}
