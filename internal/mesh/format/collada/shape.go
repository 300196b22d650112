package collada

import (
	"cmp"
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/sys/alloc"
)

// shape is a geometry as its instances share it: without materials, and so without a choice of UV sets and colours.
type shape struct {
	// faces has the positions, triangles and normals.
	faces  *mesh.Mesh
	groups []*group
	// loose is set for a mesh that has nothing but vertices, and holds their inputs.
	loose      *inputs
	primitives int
	// twoFaced says that each face is there twice, once for each side.
	twoFaced bool
	outfits  map[string][]*mesh.Mesh
	uvs      map[string]mesh.Attribute[[2]float32]
	colors   map[string]mesh.Attribute[[4]float32]
}

// meshOf returns a geometry's <mesh>, or nil with a warning.
func (r *reader) meshOf(geometry *element) *element {
	found := geometry.child("mesh")
	other := cmp.Or(geometry.child("spline"), geometry.child("brep"), geometry.child("convex_mesh"))
	if found == nil && other != nil {
		r.warn(other, "a <%s> is not a mesh, and is %w", other.name, assemble.ErrLeftOut)
	}
	return found
}

// shapeOf returns a geometry as it is stored, or as a pose deforms it.
func (r *reader) shapeOf(geometry *element, p *pose) *shape {
	if known := r.shapes[geometry]; known != nil && p == nil {
		return known
	}
	made := &shape{
		faces: new(mesh.Mesh), outfits: map[string][]*mesh.Mesh{},
		uvs: map[string]mesh.Attribute[[2]float32]{}, colors: map[string]mesh.Attribute[[4]float32]{},
	}
	if p == nil {
		r.shapes[geometry] = made
	}
	if r.spend(geometry.weight()) {
		if e := r.meshOf(geometry); e != nil {
			r.scopeOf(e).readMesh(made, e, p)
		}
	}
	return made
}

func (s *scope) readMesh(made *shape, e *element, p *pose) {
	m, vertices := made.faces, e.child("vertices")
	stored := s.named(vertices, "POSITION", 3)
	if p != nil {
		stored = p.deform(s.reader, stored)
	}
	if !s.spend(12 * stored.count) {
		return
	}
	s.readPositions(m, stored)
	triangles, corners := 0, 0
	for _, child := range e.children {
		if isPrimitive(child) && s.err == nil {
			g := s.readGroup(child, vertices, m.Positions)
			corners += len(g.indices)
			if count := len(g.triangles) + len(g.lines); count > 0 {
				made.groups = append(made.groups, g)
				made.primitives += count
				triangles += len(g.triangles)
			}
		}
	}
	if s.err = cmp.Or(s.err, s.loader.CheckTriangles(s.file, int64(made.primitives))); s.err != nil {
		return
	}
	if corners == 0 && stored.count > 0 {
		made.loose, made.primitives = new(inputs), stored.count
		for in := range vertices.all("input") {
			made.loose.add(s, in, 0)
		}
		return
	}
	for i := range m.Positions {
		if !isSound(m.Positions, uint32(i)) {
			m.Positions[i] = [3]float32{} // nothing uses it any more
		}
	}
	m.Triangles = alloc.Make[[3]uint32](triangles)[:0]
	for _, g := range made.groups {
		p.rewind(g)
		m.Triangles = g.appendIndices(m.Triangles, g.vertexOffset)
	}
	s.readNormals(made, p)
	made.twoFaced = s.isFrom("sketchup") && cancelsOut(m)
}

func (r *reader) readPositions(m *mesh.Mesh, a *accessor) {
	m.Positions = alloc.Make[[3]float32](a.count)
	// The function given to Recentred cannot fail.
	m.Origin, _ = assemble.Recentred(r.loader.Team, func(origin camtrans.Vec3) ([][3]float32, error) {
		for i := range m.Positions {
			if !assemble.Narrow(&m.Positions[i], a.at(i, 0), a.at(i, 1), a.at(i, 2), &origin) {
				m.Positions[i] = assemble.Lost
			}
		}
		return m.Positions, nil
	})
}

func (r *reader) readNormals(s *shape, p *pose) {
	m := s.faces
	if p == nil || !p.morphed {
		chosen := make([]*input, len(s.groups))
		for i, g := range s.groups {
			chosen[i] = g.normals
		}
		m.Normals = gather(r, s, chosen, normalKind)
		p.turnNormals(m)
	}
	if r.err == nil {
		assemble.CompleteNormals(r.loader.Team, m, nil)
	}
}

// cancelsOut reports whether a mesh's faces add up to no area in any direction and enclose no volume. That is so when
// each has a twin that faces the other way, which is how SketchUp gives the two sides of a face their own materials.
func cancelsOut(m *mesh.Mesh) bool {
	var (
		area                      camtrans.Vec3
		volume, areas, volumeSize float64
	)
	for _, t := range m.Triangles {
		a := camtrans.Widen(m.Positions[t[0]])
		normal := camtrans.Widen(m.Positions[t[1]]).Sub(a).Cross(camtrans.Widen(m.Positions[t[2]]).Sub(a))
		area, areas = area.Add(normal), areas+normal.Length()
		volume, volumeSize = volume+normal.Dot(a), volumeSize+float64(normal.Length()*a.Length())
	}
	const tolerance = 1e-6
	return areas > 0 && area.Length() <= tolerance*areas && math.Abs(volume) <= tolerance*volumeSize
}
