package coplanar

import (
	"cmp"
	"sort"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
)

// Two faces count as lying in one plane if they are no farther apart than rounding could have put them.
const (
	// storedError is a few roundings of a float32, as a share of a position's distance from its mesh's origin.
	storedError = 0x1p-22
	// writtenError is what six decimal digits leave, as a share of a mesh's size.
	writtenError = 2e-6
)

// body is an instance that has triangles.
type body struct {
	*mesh.Instance
	parts []mesh.Part
	// shape is the instance's mesh, or its triangles in the world if the matrix has no affine inverse.
	shape *mesh.Mesh
	// toWorld and toShape go between the world and shape's stored positions.
	toWorld, toShape camtrans.Mat4
	mirrored         bool
	box              camtrans.Box
	firstID          int
	// stored and written are the two errors, in the world's units.
	stored, written float64
	// shrink is at least the length that toShape gives to a step of 1.
	shrink float64
	tree   tree
}

func (b *body) place() {
	in := b.Instance
	b.shape, b.mirrored = in.Mesh, in.Matrix.Mirrors()
	b.toWorld = in.Matrix.Mul(camtrans.Translation(in.Mesh.Origin))
	inverse, invertible := b.toWorld.Inverse()
	if !invertible || !in.Matrix.IsAffine() {
		b.shape = inWorld(in.Mesh, b.toWorld)
		b.toWorld, inverse = camtrans.Translation(b.shape.Origin), camtrans.Translation(b.shape.Origin.Negated())
	}
	b.toShape = inverse
	for axis := range 3 {
		b.shrink += inverse.Column(axis).Length()
	}
	own := b.shape.Box()
	centre, half := own.Center().Sub(b.shape.Origin), own.Size().Scale(0.5)
	var reach camtrans.Vec3
	for axis := range reach {
		row := b.toWorld[axis]
		reach[axis] = absolute(row.XYZ()).Dot(half)
	}
	b.stored = float64(storedError * (b.toWorld.Direction(centre).Length() + reach.Length()))
	b.written = float64(writtenError * 2 * reach.Length())
	middle := b.toWorld.Point(centre)
	b.box = grown(camtrans.Box{Min: middle.Sub(reach), Max: middle.Add(reach)}, b.stored+b.written)
}

func absolute(v camtrans.Vec3) camtrans.Vec3 {
	return camtrans.Vec3{max(v[0], -v[0]), max(v[1], -v[1]), max(v[2], -v[2])}
}

func inWorld(m *mesh.Mesh, toWorld camtrans.Mat4) *mesh.Mesh {
	placed := &mesh.Mesh{Triangles: m.Triangles, Positions: make([][3]float32, len(m.Positions))}
	if origin := toWorld.Point(camtrans.Vec3{}); camtrans.Finite(origin[:]...) {
		placed.Origin = origin
	}
	for i, position := range m.Positions {
		p := toWorld.Point(camtrans.Widen(position)).Sub(placed.Origin).Narrow()
		if camtrans.Finite(float64(p[0]), float64(p[1]), float64(p[2])) {
			placed.Positions[i] = p
		}
	}
	return placed
}

// tolerance is how far apart two bodies' faces may be and still lie in one plane.
func tolerance(a, b *body) float64 { return a.stored + b.stored + min(a.written, b.written) }

// piece is the triangles of a body that have one material and one object. They are never ordered among themselves.
type piece struct {
	body     *body
	material *mesh.Material
	object   int
}

// part returns the piece that holds a triangle, and the run of triangles round it that are of that piece.
func (b *body) part(triangle int, variant string) (of piece, from, to int) {
	parts := b.parts
	i := sort.Search(len(parts), func(i int) bool { return triangle < parts[i].End })
	if i > 0 {
		from = parts[i-1].End
	}
	return piece{b, cmp.Or(b.Material, parts[i].MaterialIn(variant)), parts[i].Object}, from, parts[i].End
}

// face returns one of the body's triangles, in the world.
func (b *body) face(triangle int) (f face) {
	for c, index := range b.shape.Triangles[triangle] {
		p := &b.shape.Positions[index]
		f.corners[c] = camtrans.Vec3{b.toWorld[0].At(p), b.toWorld[1].At(p), b.toWorld[2].At(p)}
	}
	if b.mirrored {
		f.corners[1], f.corners[2] = f.corners[2], f.corners[1]
	}
	across := f.corners[1].Sub(f.corners[0]).Cross(f.corners[2].Sub(f.corners[0]))
	f.normal, f.area = across.Unit(), float64(across.Length()/2)
	return f
}

// isEven reports whether a triangle of the piece is shaded the same all over, and like any other of its material.
func (p piece) isEven(triangle int) bool {
	m := p.body.Mesh
	if len(m.Colors.Values) > 0 && p.body.Material == nil {
		return false
	}
	for slot := mesh.Slot(0); p.material != nil && slot < mesh.SlotCount; slot++ {
		if p.material.Map(slot) != nil {
			return false
		}
	}
	if len(m.Normals.Values) == 0 {
		return true
	}
	at := func(c int) camtrans.Vec3 { return camtrans.Widen(m.Positions[m.Triangles[triangle][c]]) }
	flat := at(1).Sub(at(0)).Cross(at(2).Sub(at(0))).Unit()
	for _, index := range m.Normals.Indices(m)[triangle] {
		cosine := flat.Dot(camtrans.Widen(m.Normals.Values[index]))
		if cosine != 0 && max(cosine, -cosine) < parallelCosine {
			return false
		}
	}
	return true
}
