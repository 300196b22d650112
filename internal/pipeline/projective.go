package pipeline

import (
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
)

// jacobian returns the linear map that a projective matrix is near a point, up to a positive factor.
func jacobian(m camtrans.Mat4, at camtrans.Vec3) camtrans.Mat4 {
	image, j := m.Point(at), camtrans.Identity()
	for row := range 3 {
		j[row] = m[row].Add(m[3].Scale(-image[row]))
	}
	return j
}

// applyProjective returns a copy of a mesh with a projective matrix applied, and its bounds.
// That leaves every later stage with affine model matrices. A vertex without a positive w has
// no image: it becomes NaN, and the clipper drops what uses it.
func applyProjective(source *mesh.Mesh, matrix camtrans.Mat4) (*mesh.Mesh, camtrans.Box) {
	m := &mesh.Mesh{
		Positions: make([][3]float32, len(source.Positions)),
		Triangles: source.Triangles, Lines: source.Lines, Points: source.Points, UVs: source.UVs, Colors: source.Colors,
		SRGBColors: source.SRGBColors,
	}
	position := func(i uint32) camtrans.Vec3 { return source.Origin.Add(camtrans.Widen(source.Positions[i])) }
	box := camtrans.EmptyBox()
	for i := range m.Positions {
		p := matrix.Apply(position(uint32(i)).Homogeneous())
		m.Positions[i] = p.Divided().Narrow()
		if stored := camtrans.Widen(m.Positions[i]); p[3] > 0 && camtrans.Finite(stored[:]...) {
			box = box.With(stored)
		} else {
			m.Positions[i][0] = float32(math.NaN())
		}
	}
	if len(source.Normals.Values) == 0 {
		return m, box
	}
	for t, corners := range source.Normals.Indices(source) {
		first := uint32(len(m.Normals.Values))
		m.Normals.Corners = append(m.Normals.Corners, [3]uint32{first, first + 1, first + 2})
		for c, index := range corners {
			// Bare cofactors: where the map is singular, the determinant's sign is only noise.
			j := jacobian(matrix, position(source.Triangles[t][c]))
			normal := j.NormalMatrix().Direction(camtrans.Widen(source.Normals.Values[index])).Unit()
			if j.Mirrors() {
				normal = normal.Negated()
			}
			m.Normals.Values = append(m.Normals.Values, normal.Narrow())
		}
	}
	return m, box
}
