package coplanar

import (
	"math"
	"slices"

	"softrender/internal/camtrans"
)

// A probe costs as much as finding the planes of a hundred triangles. So where a model is not large, all
// its planes are found first, and a probe is dropped if no other part has a triangle in its plane. In most models
// that leaves none, and no tree is built.
const (
	trianglesSievedPerProbe = 100
	// A plane's cell is its unit normal and its offset, as a share of the model's size, in so many steps.
	normalCells, offsetCells = 128, 1024
	// A probe is listed in each cell within so many steps of it, so that rounding cannot part it from its match.
	cellMargin = 0.25
	// Meshes that are stored more coarsely than this, as a share of their size, could pass that margin.
	coarsestSieved = 2e-6
)

// candidate is a triangle to probe with. Its part is numbered through all the bodies that are sampled.
type candidate struct {
	body           *body
	triangle, part int
}

// planeFinder gives the planes of a body's triangles, in steps of a cell.
type planeFinder struct {
	*body
	// sides are the rows of the matrix that takes a cross product of two sides to the world.
	sides camtrans.Mat4
	// toCentred takes positions to the world, measured from the model's centre in steps of the offset.
	toCentred camtrans.Mat4
}

func (s *search) planeFinder(b *body) *planeFinder {
	x, y, z := b.toWorld.Column(0), b.toWorld.Column(1), b.toWorld.Column(2)
	steps := offsetCells / s.box.Size().Length()
	return &planeFinder{
		body: b, sides: camtrans.FromColumns(y.Cross(z), z.Cross(x), x.Cross(y), camtrans.Vec3{}),
		toCentred: camtrans.Scaling(camtrans.Vec3{steps, steps, steps}).
			Mul(camtrans.Translation(s.box.Center().Negated())).Mul(b.toWorld),
	}
}

// plane is written out in scalars, as it runs for every triangle. Its results are NaN for one without area.
func (f *planeFinder) plane(triangle int) (x, y, z, offset float64) {
	t, positions := &f.shape.Triangles[triangle], f.shape.Positions
	a, b, c := &positions[t[0]], &positions[t[1]], &positions[t[2]]
	bx, by, bz := float64(b[0]-a[0]), float64(b[1]-a[1]), float64(b[2]-a[2])
	cx, cy, cz := float64(c[0]-a[0]), float64(c[1]-a[1]), float64(c[2]-a[2])
	u, v, w := float64(by*cz)-float64(bz*cy), float64(bz*cx)-float64(bx*cz), float64(bx*cy)-float64(by*cx)
	turn := func(row *camtrans.Vec4) float64 { return float64(row[0]*u) + float64(row[1]*v) + float64(row[2]*w) }
	x, y, z = turn(&f.sides[0]), turn(&f.sides[1]), turn(&f.sides[2])
	scale := 1 / math.Sqrt(float64(x*x)+float64(y*y)+float64(z*z))
	if f.mirrored {
		scale = -scale
	}
	offset = float64(x*f.toCentred[0].At(a)) + float64(y*f.toCentred[1].At(a)) + float64(z*f.toCentred[2].At(a))
	steps := scale * normalCells
	return float64(x * steps), float64(y * steps), float64(z * steps), float64(offset * scale)
}

// cellOf rounds one of a plane's numbers to the nearest step, as 16 bits.
func cellOf(steps float64) uint64 {
	if !(math.Abs(steps) < 1<<14) {
		return 0
	}
	return uint64(int64(steps + (1<<15 + 0.5)))
}

// cellsNear lists the cells within the margin of a plane.
func cellsNear(room []uint64, plane [4]float64) []uint64 {
	cells := room[:1]
	cells[0] = 0
	for axis, steps := range plane {
		low, high := cellOf(steps-cellMargin), cellOf(steps+cellMargin)
		for i, cell := range cells {
			cells[i] = cell | low<<(16*axis)
			if high != low {
				cells = append(cells, cell|high<<(16*axis))
			}
		}
	}
	return cells
}

// sieve returns the candidates whose plane holds a triangle of another part, or all where that is not worth asking.
func (s *search) sieve(candidates []candidate, bodies []*body, triangles int) []candidate {
	coarse := func(b *body) bool { return b.stored > coarsestSieved*b.box.Size().Length() }
	if triangles > trianglesSievedPerProbe*len(candidates) || slices.ContainsFunc(bodies, coarse) {
		return candidates
	}
	// parts has the part that was seen in each cell of a candidate. A Bloom filter of one hash spares most lookups.
	const none, several, golden = -1, -2, 0x9e3779b97f4a7c15
	var (
		parts  = make(map[uint64]int, 4*len(candidates))
		filter = make([]bool, 1<<16)
		room   [16]uint64
		finder = &planeFinder{}
	)
	cellsOf := func(c candidate) []uint64 {
		if finder.body != c.body {
			finder = s.planeFinder(c.body)
		}
		x, y, z, offset := finder.plane(c.triangle)
		return cellsNear(room[:], [4]float64{x, y, z, offset})
	}
	for _, c := range candidates {
		for _, cell := range cellsOf(c) {
			parts[cell], filter[cell*golden>>48] = none, true
		}
	}
	number := 0
	for _, b := range bodies {
		finder, triangle := s.planeFinder(b), 0
		for _, part := range b.parts {
			for ; triangle < part.End; triangle++ {
				x, y, z, offset := finder.plane(triangle)
				cell := cellOf(x) | cellOf(y)<<16 | cellOf(z)<<32 | cellOf(offset)<<48
				if !filter[cell*golden>>48] {
					continue
				}
				switch seen, wanted := parts[cell]; {
				case seen == none:
					parts[cell] = number
				case wanted && seen != number:
					parts[cell] = several
				}
			}
			number++
		}
	}
	return slices.DeleteFunc(candidates, func(c candidate) bool {
		isShared := func(cell uint64) bool { return parts[cell] != none && parts[cell] != c.part }
		return !slices.ContainsFunc(cellsOf(c), isShared)
	})
}
