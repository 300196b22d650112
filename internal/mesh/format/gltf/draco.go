package gltf

import (
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"slices"

	"softrender/internal/mesh/format/draco"
)

// dracoExtension names a primitive's compressed stream, and the ID in it of each attribute.
type dracoExtension struct {
	BufferView *integer
	Attributes attributes
}

// dracoStream is one compressed buffer view, which several primitives may share.
type dracoStream struct {
	data     []byte
	geometry *draco.Geometry
	err      error
	// indices is the accessor made for its triangles, once there is one.
	indices *integer
}

// dracoUse is a primitive that has only compressed data, with its place for messages.
type dracoUse struct {
	*primitive
	shape, number integer
}

func (u dracoUse) placed(err error) error {
	return within(within(err, "primitive", u.number), "mesh", u.shape)
}

// decompressScene decodes, in parallel, the Draco streams of the meshes below roots. It gives their primitives new
// accessors, so that all that follows reads them like any others, and goes by their real counts.
func (r *reader) decompressScene(roots []integer) error {
	uses := r.dracoUses(roots)
	if len(uses) == 0 {
		return nil
	}
	var streams []*dracoStream
	var stored int64
	byView := map[integer]*dracoStream{}
	for _, use := range uses {
		view := use.Extensions.Draco.BufferView
		if !given(view) {
			return use.placed(errors.New("it is compressed with Draco, but names no buffer view"))
		}
		if byView[*view] != nil {
			continue
		}
		data, _, err := r.view(*view)
		if err != nil {
			return use.placed(err)
		}
		byView[*view] = &dracoStream{data: data}
		streams = append(streams, byView[*view])
		stored += int64(len(data))
	}
	// Views may overlap, so their sum can be more than the buffers hold.
	budget := draco.NewBudget(r.loader, r.file, min(stored, r.stored+r.decoded))
	if err := r.loader.Team.Ranges(len(streams), 1, func(_, from, to int) {
		for _, s := range streams[from:to] {
			s.geometry, s.err = draco.Decode(s.data, budget)
		}
	}); err != nil {
		return err
	}
	for _, use := range uses {
		if err := r.adopt(use.primitive, byView[*use.Extensions.Draco.BufferView]); err != nil {
			return use.placed(err)
		}
	}
	return nil
}

// dracoUses leaves faults in the tree of nodes to the check that follows.
func (r *reader) dracoUses(roots []integer) (uses []dracoUse) {
	compressed := func(s shape) bool { return slices.ContainsFunc(s.Primitives, r.needsDraco) }
	if !slices.ContainsFunc(r.doc.Meshes, compressed) {
		return nil
	}
	seen, drawn := map[integer]bool{}, map[integer]bool{}
	for pending := slices.Clone(roots); len(pending) > 0; pending = pending[1:] {
		n, err := lookUp(r.doc.Nodes, "node", pending[0])
		if err == nil && !seen[pending[0]] && !n.leftOut() {
			seen[pending[0]], drawn[valueOr(n.Mesh, -1)] = true, true
			pending = append(pending, n.Children...)
		}
	}
	for i, s := range r.doc.Meshes {
		for k, p := range s.Primitives {
			if drawn[integer(i)] && r.needsDraco(p) {
				uses = append(uses, dracoUse{&s.Primitives[k], integer(i), integer(k)})
			}
		}
	}
	return uses
}

// needsDraco reports whether a primitive's only data is compressed. A fallback is exact, so it is preferred.
func (r *reader) needsDraco(p primitive) bool {
	return p.Extensions.Draco != nil && !r.isStored(p.Attributes["POSITION"])
}

// isStored reports whether an accessor exists and has uncompressed data.
func (r *reader) isStored(index *integer) bool {
	a, err := lookUp(r.doc.Accessors, "accessor", valueOr(index, -1))
	return err == nil && given(a.BufferView)
}

// adopt points a primitive at its decoded stream. Attributes that the stream does not hold stay as they are.
func (r *reader) adopt(p *primitive, s *dracoStream) error {
	if s.err != nil {
		return s.err
	}
	ids := p.Extensions.Draco.Attributes
	if !given(ids["POSITION"]) {
		return errors.New("it names no positions in its Draco data")
	}
	if p.Attributes == nil {
		p.Attributes = attributes{}
	}
	for _, name := range slices.Sorted(maps.Keys(ids)) {
		id := valueOr(ids[name], -1)
		a := s.geometry.Find(func(a *draco.Attribute) bool { return integer(a.ID) == id })
		switch {
		case a != nil && dracoComponentType(a.Type) != 0:
			p.Attributes[name] = r.addDecoded(r.dracoElements(a, p.Attributes[name]))
		case name == "POSITION":
			return fmt.Errorf("its Draco data has no attribute %d that can be its positions", id)
		default:
			r.warn("a primitive's Draco data has no attribute %d that can be its %q; drawn without it", id, name)
			delete(p.Attributes, name)
		}
	}
	if corners := s.geometry.Corners; len(corners) > 0 && s.indices == nil {
		data := make([]byte, 0, 4*len(corners))
		for _, point := range corners {
			data = binary.LittleEndian.AppendUint32(data, uint32(point))
		}
		s.indices = r.addDecoded(elements{
			data: data, count: len(corners), stride: 4, width: 1, componentType: typeUint32,
		})
	}
	// Draco gives back single triangles, even for a strip.
	if mode := valueOr(p.Mode, modeTriangles); mode == modeTriangleStrip || mode == modeTriangleFan {
		p.Mode = nil
	}
	if s.indices != nil || !r.isStored(p.Indices) {
		p.Indices = s.indices
	}
	p.Extensions.Draco = nil
	return nil
}

// dracoElements goes by the stream for the layout, and by the declared accessor for what integers stand for.
func (r *reader) dracoElements(a *draco.Attribute, declared *integer) elements {
	e := elements{data: a.Data, stride: a.Width * a.Type.Size(), width: a.Width, normalized: a.Normalized}
	e.count, e.componentType = len(a.Data)/e.stride, dracoComponentType(a.Type)
	if stated, err := lookUp(r.doc.Accessors, "accessor", valueOr(declared, -1)); err == nil &&
		stated.ComponentType != typeFloat32 {
		e.normalized = stated.Normalized
	}
	return e
}

// dracoComponentType is 0 for a type that glTF does not have.
func dracoComponentType(t draco.Type) integer {
	switch {
	case t == draco.Float32:
		return typeFloat32
	case t <= draco.Uint32:
		return typeInt8 + integer(t-draco.Int8)
	}
	return 0
}

// addDecoded adds an accessor to the document. The declared one cannot take the data, since primitives with different
// streams may share it.
func (r *reader) addDecoded(e elements) *integer {
	kind := "SCALAR"
	if e.width > 1 {
		kind = fmt.Sprintf("VEC%d", e.width)
	}
	r.doc.Accessors = append(r.doc.Accessors, accessor{Count: integer(e.count), Type: kind, decoded: &e})
	return new(integer(len(r.doc.Accessors) - 1))
}
