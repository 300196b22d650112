package gltf

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
)

// piece is the geometry of one primitive, or of several in a row.
type piece struct {
	*mesh.Mesh
	// inWorld is set once a skin has put the vertices where they belong.
	inWorld bool
	// deformer is set on the pieces of a rig that are morphed or skinned anew for each pose.
	deformer *mesh.Deformer
}

// shapeKey tells apart the poses of a glTF mesh.
type shapeKey struct {
	shape, skin integer
	weights     string
}

// piecesOf returns a node's geometry. Nodes with the same mesh in the same pose share it.
func (r *reader) piecesOf(n *node) ([]piece, error) {
	s := &r.doc.Meshes[*n.Mesh]
	key := shapeKey{shape: *n.Mesh, skin: valueOr(n.Skin, -1)}
	p := pose{weights: s.Weights}
	if len(n.Weights) > 0 {
		key.weights, p.weights = fmt.Sprint(n.Weights), n.Weights
	}
	if pieces, ok := r.shapes[key]; ok {
		return pieces, nil
	}
	var err error
	if given(n.Skin) {
		if p.palette, err = r.palette(*n.Skin); err != nil {
			return nil, err
		}
	}
	pieces, err := r.readShape(*n.Mesh, p)
	if err != nil {
		return nil, err
	}
	r.shapes[key] = joinAlike(pieces)
	return r.shapes[key], nil
}

// readShape returns a piece for each of a mesh's primitives that draws anything.
func (r *reader) readShape(index integer, p pose) ([]piece, error) {
	s := &r.doc.Meshes[index]
	// Each pose reads the primitives again, and even an empty one takes time and memory.
	const bytesPerPrimitive = 1024
	if err := r.spend(bytesPerPrimitive * int64(len(s.Primitives))); err != nil {
		return nil, err
	}
	var pieces []piece
	for i := range s.Primitives {
		next, err := r.readPrimitive(&s.Primitives[i], p)
		if err != nil {
			return nil, within(within(err, "primitive", integer(i)), "mesh", index)
		}
		if next.Mesh != nil {
			pieces = append(pieces, next)
		}
	}
	return pieces, nil
}

// readPrimitive returns a piece without a mesh if the primitive draws nothing.
func (r *reader) readPrimitive(p *primitive, pose pose) (piece, error) {
	if !given(p.Attributes["POSITION"]) {
		r.warn("a primitive has no positions; left out")
		return piece{}, nil
	}
	t, s, err := r.connect(p)
	if err != nil || len(t.triangles)+len(t.lines)+len(t.points) == 0 {
		return piece{}, err
	}
	used, err := r.useOutfit(p)
	if err != nil {
		return piece{}, err
	}
	m := &mesh.Mesh{
		Triangles: t.triangles, TriangleParts: onePart(len(t.triangles), used),
		Lines: t.lines, LineParts: onePart(len(t.lines), used),
		Points: t.points, PointParts: onePart(len(t.points), used),
	}
	v := &vertexReader{reader: r, primitive: p, selection: s, pose: pose}
	v.read(m, used)
	v.dropLost(m)
	if v.err == nil && len(m.Triangles)+len(m.Lines)+len(m.Points) == 0 {
		return piece{}, nil
	}
	read := piece{Mesh: m}
	if pose.deferred {
		read.deformer = v.deformer(m, used)
		read.inWorld = read.deformer.Skin != nil
	} else {
		read.inWorld = v.skin(m)
	}
	if v.err != nil {
		return piece{}, v.err
	}
	return read, r.loader.Team.Ranges(len(m.Normals.Values), batchSize, func(_, from, to int) {
		normalize(m.Normals.Values[from:to])
	})
}

// connect returns a primitive's topology and the vertices that it refers to.
func (r *reader) connect(p *primitive) (topology, selection, error) {
	index := *p.Attributes["POSITION"]
	positions, err := r.elements(index, 0)
	if err != nil {
		return topology{}, selection{}, fmt.Errorf("POSITION: %w", err)
	}
	t, err := r.readTopology(p, positions.count)
	// Many exporters give all primitives one list of vertices, of which each uses a few.
	if err == nil && given(p.Indices) && r.positionUsers[index] > 1 {
		return t, selection{positions.count, t.compact(&r.compactor)}, nil
	}
	return t, selection{total: positions.count}, err
}

func onePart(count int, o *outfit) []mesh.Part {
	if count == 0 {
		return nil
	}
	return []mesh.Part{{End: count, Material: o.own.converted, Variants: o.variants}}
}

// vertexReader reads one primitive's attributes. After an error it reads nothing more.
type vertexReader struct {
	*reader
	primitive *primitive
	selection selection
	pose      pose
	err       error
}

func (v *vertexReader) read(m *mesh.Mesh, used *outfit) {
	m.Positions = morphed[[3]float32](v, "POSITION")
	m.Normals.Values = morphed[[3]float32](v, "NORMAL")
	if m.Normals.Values != nil && used.tangents {
		m.Tangents.Values = morphed[[4]float32](v, "TANGENT")
	}
	for slot, set := range used.uvSets {
		m.UVs[slot].Values = morphed[[2]float32](v, "TEXCOORD_"+strconv.Itoa(int(set)))
	}
	m.Colors.Values = morphed[[4]float32](v, "COLOR_0")
	opaqueGlass := used.variants == nil && used.own.isOpaqueGlass()
	for i := range m.Colors.Values {
		for c, value := range m.Colors.Values[i] {
			m.Colors.Values[i][c] = fraction(value)
		}
		if opaqueGlass {
			m.Colors.Values[i][3] = 1
		}
	}
}

// attribute returns nil for a name that is not among the given ones.
func attribute[V vector](v *vertexReader, from attributes, name string) []V {
	if v.err != nil || !given(from[name]) {
		return nil
	}
	values, err := readVectors[V](v.reader, name, *from[name], v.selection)
	v.err = cmp.Or(v.err, err)
	return values
}

// normalize brings normals to length 1. Most are there already, as nearly as a picture can show.
func normalize(normals [][3]float32) {
	for i, stored := range normals {
		if n := camtrans.Widen(stored); math.Abs(n.Dot(n)-1) > 1e-5 {
			normals[i] = n.Unit().Narrow()
		}
	}
}

// fraction clamps a value to 0..1.
func fraction(value float32) float32 { return min(max(value, 0), 1) }
