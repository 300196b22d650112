package mesh

import (
	"slices"

	"softrender/internal/camtrans"
	"softrender/internal/sys/alloc"
	"softrender/internal/sys/parallel"
)

// Skeleton is the joints that one or more skins hang on. It has at least one.
type Skeleton struct {
	Joints []Joint
}

// Joint is a node that carries vertices along.
type Joint struct {
	Node int
	// InverseBind takes a mesh's stored positions to the node's space.
	InverseBind camtrans.Mat4
}

// Skin ties a mesh's vertices to joints, for linear blend skinning: a vertex moves by the weighted mean of its
// joints' matrices.
type Skin struct {
	Skeleton *Skeleton
	// Each vertex has the influences from the end of the vertex before to its own end.
	influences []Influence
	ends       []uint32
}

// Influence is a joint's share in a vertex.
type Influence struct {
	Joint  uint32
	Weight float32
}

// NewSkin returns a skin to which so many vertices are still to be added.
func NewSkin(skeleton *Skeleton, vertices int) *Skin {
	return &Skin{skeleton, make([]Influence, 0, 2*vertices), make([]uint32, 0, vertices)}
}

// AddVertex appends the next vertex. Its weights are positive and finite, and need not add up to 1.
// Without any, it follows the first joint.
func (s *Skin) AddVertex(influences []Influence) {
	total := 0.0
	for _, influence := range influences {
		total += float64(influence.Weight)
	}
	for _, influence := range influences {
		s.influences = append(s.influences, Influence{influence.Joint, float32(float64(influence.Weight) / total)})
	}
	if len(influences) == 0 {
		s.influences = append(s.influences, Influence{0, 1})
	}
	s.ends = append(s.ends, uint32(len(s.influences)))
}

// palette holds each joint's matrix from the stored positions to the world, less an origin near them all,
// so that single precision is enough for a figure that stands far off.
type palette struct {
	origin   camtrans.Vec3
	matrices []affine
}

// affine is the top three rows of a matrix.
type affine [12]float32

func (s *Skeleton) palette(worlds []camtrans.Mat4) *palette {
	p := &palette{matrices: make([]affine, len(s.Joints))}
	for i, joint := range s.Joints {
		matrix := worlds[joint.Node].Mul(joint.InverseBind)
		if i == 0 {
			p.origin = matrix.Column(3)
		}
		for row := range 3 {
			matrix[row][3] -= p.origin[row]
			for column, value := range matrix[row] {
				p.matrices[i][4*row+column] = narrow(value)
			}
		}
	}
	return p
}

// verticesPerTask take about 0.1 ms to skin.
const verticesPerTask = 4096

// move gives m new positions, normals and tangents.
func (s *Skin) move(team parallel.Team, m *Mesh, p *palette) error {
	rest, count := m.shallowCopy(), len(m.Positions)
	m.Origin, m.Positions = p.origin, alloc.Make[[3]float32](count)
	if len(rest.Normals.Values) > 0 {
		m.Normals.Values = alloc.Make[[3]float32](count)
	}
	if len(rest.Tangents.Values) > 0 {
		m.Tangents.Values = alloc.Make[[4]float32](count)
	}
	mirrored := make([]bool, count)
	err := team.Ranges(count, verticesPerTask, func(_, from, to int) {
		s.moveRange(rest, m, p.matrices, mirrored, from, to)
	})
	if slices.Contains(mirrored, true) {
		m.rewind(mirrored)
	}
	return err
}

func (s *Skin) moveRange(rest, m *Mesh, matrices []affine, mirrored []bool, from, to int) {
	start := uint32(0)
	if from > 0 {
		start = s.ends[from-1]
	}
	var blended affine
	for i := from; i < to; i++ {
		influences := s.influences[start:s.ends[i]]
		start = s.ends[i]
		a := &matrices[influences[0].Joint]
		if len(influences) > 1 {
			blended.blend(matrices, influences)
			a = &blended
		}
		p := &rest.Positions[i]
		m.Positions[i][0] = dot(a[0], a[1], a[2], p) + a[3]
		m.Positions[i][1] = dot(a[4], a[5], a[6], p) + a[7]
		m.Positions[i][2] = dot(a[8], a[9], a[10], p) + a[11]

		// Normals go by the cofactors, which are the inverse transpose times the determinant.
		c0, c1, c2 := minor(a[5], a[10], a[6], a[9]), minor(a[6], a[8], a[4], a[10]), minor(a[4], a[9], a[5], a[8])
		sign := float32(1)
		if dot(c0, c1, c2, (*[3]float32)(a[:3])) < 0 {
			mirrored[i], sign = true, -1
		}
		if len(m.Normals.Values) > 0 {
			n := &rest.Normals.Values[i]
			x := dot(c0, c1, c2, n)
			y := dot(minor(a[9], a[2], a[10], a[1]), minor(a[10], a[0], a[8], a[2]), minor(a[8], a[1], a[9], a[0]), n)
			z := dot(minor(a[1], a[6], a[2], a[5]), minor(a[2], a[4], a[0], a[6]), minor(a[0], a[5], a[1], a[4]), n)
			m.Normals.Values[i] = unit(sign*x, sign*y, sign*z)
		}
		if len(m.Tangents.Values) > 0 {
			t := (*[3]float32)(rest.Tangents.Values[i][:3])
			moved := unit(dot(a[0], a[1], a[2], t), dot(a[4], a[5], a[6], t), dot(a[8], a[9], a[10], t))
			m.Tangents.Values[i] = [4]float32{moved[0], moved[1], moved[2], sign * rest.Tangents.Values[i][3]}
		}
	}
}

// blend sets a to the weighted sum of the joints' matrices. The sums are spelled out so that they stay in registers.
func (a *affine) blend(matrices []affine, influences []Influence) {
	var a0, a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11 float32
	for _, influence := range influences {
		m, w := &matrices[influence.Joint], influence.Weight
		a0, a1, a2, a3 = a0+float32(w*m[0]), a1+float32(w*m[1]), a2+float32(w*m[2]), a3+float32(w*m[3])
		a4, a5, a6, a7 = a4+float32(w*m[4]), a5+float32(w*m[5]), a6+float32(w*m[6]), a7+float32(w*m[7])
		a8, a9, a10, a11 = a8+float32(w*m[8]), a9+float32(w*m[9]), a10+float32(w*m[10]), a11+float32(w*m[11])
	}
	a[0], a[1], a[2], a[3], a[4], a[5] = a0, a1, a2, a3, a4, a5
	a[6], a[7], a[8], a[9], a[10], a[11] = a6, a7, a8, a9, a10, a11
}

func dot(x, y, z float32, v *[3]float32) float32 {
	return float32(x*v[0]) + float32(y*v[1]) + float32(z*v[2])
}

func minor(a, b, c, d float32) float32 { return float32(a*b) - float32(c*d) }

// rewind reverses the triangles that start at a mirrored vertex. The pipeline allows for a mirror in an instance's
// matrix, but cannot see one that skinning has put into the vertices.
func (m *Mesh) rewind(mirrored []bool) {
	triangles := m.Triangles
	for _, corners := range []*[][3]uint32{&m.Triangles, &m.UVs[0].Corners, &m.UVs[1].Corners, &m.Colors.Corners} {
		*corners = slices.Clone(*corners)
		for i, t := range *corners {
			if mirrored[triangles[i][0]] {
				(*corners)[i] = [3]uint32{t[0], t[2], t[1]}
			}
		}
	}
}
