package assemble

import (
	"math"
	"slices"

	"softrender/internal/mesh"
	"softrender/internal/mesh/surface"
	"softrender/internal/sys/parallel"
)

// UnitNormal sets n to a normal from a file, scaled to length 1. One without a direction becomes zero.
func UnitNormal(n *[3]float32, x, y, z float64) (finite bool) {
	squared := float64(x*x) + float64(y*y) + float64(z*z)
	if squared > 0 && squared <= math.MaxFloat64 {
		scale := 1 / math.Sqrt(squared)
		n[0], n[1], n[2] = float32(x*scale), float32(y*scale), float32(z*scale)
		return true
	}
	*n = [3]float32{}
	return squared == 0
}

// UV sets uv to texture coordinates that start at the bottom of the image, turned to start at the top.
// Ones that are not finite count as 0.
func UV(uv *[2]float32, u, v float64) (finite bool) {
	if finite = math.Abs(u)+math.Abs(v) <= math.MaxFloat32/2; !finite {
		u, v = 0, 0
	}
	uv[0], uv[1] = float32(u), float32(1-v)
	return finite
}

// The warnings for values that UnitNormal and UV repair.
const (
	RepairedNormal = "a normal is not a finite number; it is worked out from the faces"
	RepairedUV     = "a texture coordinate is not a finite number; 0 is used"
)

// CompleteNormals makes a normal for each corner that has none, is marked surface.NoNormal
// or has a zero one. groups, unless it is nil, is asked for surface.MakeNormals's when they are needed.
func CompleteNormals(team parallel.Team, m *mesh.Mesh, groups func() []uint32) {
	normals := &m.Normals
	switch zeros := Count(team, normals.Values, isZero); {
	case zeros == len(normals.Values):
		*normals = mesh.Attribute[[3]float32]{}
	case zeros > 0 && len(m.Triangles) > 0:
		markZeroNormals(team, m)
	case Count(team, normals.Corners, lacksNormal) == 0:
		return
	}
	switch {
	case len(m.Triangles) == 0 || team.Err() != nil:
	case groups == nil:
		surface.MakeNormals(team, m, nil)
	default:
		surface.MakeNormals(team, m, groups())
	}
}

func isZero(n *[3]float32) bool { return *n == [3]float32{} }

func lacksNormal(t *[3]uint32) bool { return max(t[0], t[1], t[2]) == surface.NoNormal }

func markZeroNormals(team parallel.Team, m *mesh.Mesh) {
	if m.Normals.Corners == nil {
		m.Normals.Corners = slices.Clone(m.Triangles)
	}
	corners := m.Normals.Corners
	_ = team.Ranges(len(corners), span, func(_, from, to int) {
		for i := from; i < to; i++ {
			for k, index := range corners[i] {
				if index != surface.NoNormal && isZero(&m.Normals.Values[index]) {
					corners[i][k] = surface.NoNormal
				}
			}
		}
	})
}
