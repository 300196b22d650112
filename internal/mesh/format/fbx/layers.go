package fbx

import (
	"slices"
	"strings"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/surface"
	"softrender/internal/sys/alloc"
)

// mapping says what a layer has an entry for.
type mapping uint8

const (
	byCorner mapping = iota
	byVertex
	byPolygon
	allSame
)

// layer is a list of values, such as normals, that is laid over a mesh. An entry is a value, or else an index of one.
type layer struct {
	mapping mapping
	// values holds count values of one width.
	values  []float64
	count   int
	indices []float64
}

// noValue stands for the value of an entry that does not exist or is out of range.
const noValue = surface.NoNormal

// layerArrays lists the arrays of a geometry's layers that are drawn.
func layerArrays(geometry *object) (arrays []*record) {
	for i := range geometry.record.children {
		element := &geometry.record.children[i]
		if element.is("LayerElementUV") {
			arrays = append(arrays, element.child("UV"), element.child("UVIndex"))
		}
		arrays = append(arrays, element.child("TextureId"))
	}
	normals, colors := geometry.child("LayerElementNormal"), geometry.child("LayerElementColor")
	if normals == nil {
		arrays = append(arrays, geometry.child("LayerElementSmoothing").child("Smoothing"))
	}
	return append(arrays,
		normals.child("Normals"), normals.child("NormalsIndex"), normals.child("NormalIndex"),
		colors.child("Colors"), colors.child("ColorIndex"), geometry.child("LayerElementMaterial").child("Materials"))
}

// layerOf returns nil for an element that is absent, is empty, or has a mapping that means nothing for a surface.
func (r *reader) layerOf(element *record, values, indices string, width int) *layer {
	l := &layer{values: r.numbers(element.child(values))}
	if l.count = len(l.values) / width; l.count == 0 {
		return nil
	}
	switch strings.ToLower(element.child("MappingInformationType").first().text) {
	case "bypolygonvertex":
		l.mapping = byCorner
	case "byvertex", "byvertice", "bycontrolpoint":
		l.mapping = byVertex
	case "bypolygon":
		l.mapping = byPolygon
	case "allsame":
		l.mapping = allSame
	default:
		return nil
	}
	if !strings.EqualFold(element.child("ReferenceInformationType").first().text, "Direct") {
		l.indices = r.numbers(element.child(indices))
	}
	return l
}

// valueOf returns the index of an entry's value.
func (l *layer) valueOf(entry uint32) uint32 {
	switch {
	case len(l.indices) == 0 && int64(entry) < int64(l.count):
		return entry
	case int64(entry) < int64(len(l.indices)):
		return uint32(indexBelow(l.indices[entry], l.count)) // -1 becomes noValue
	}
	return noValue
}

// corners returns the value at each corner of each triangle, and how many corners have none: those get the fallback.
// The result is nil where the values follow the vertices.
func (l *layer) corners(g *geometry, fallback uint32) (corners [][3]uint32, missing int) {
	if l.mapping == byVertex && len(l.indices) == 0 && l.count >= g.vertexCount && len(g.Positions) == g.vertexCount {
		return nil, 0
	}
	corners = alloc.Make[[3]uint32](len(g.polygons))
	for i := range corners {
		for k := range 3 {
			at := l.valueOf(l.entryAt(g, i, k))
			if at == noValue {
				at, missing = fallback, missing+1
			}
			corners[i][k] = at
		}
	}
	return corners, missing
}

func (l *layer) entryAt(g *geometry, triangle, corner int) uint32 {
	switch l.mapping {
	case byCorner:
		return g.corners[triangle][corner]
	case byVertex:
		return g.vertices[triangle][corner]
	case byPolygon:
		return g.polygons[triangle]
	}
	return 0
}

func (r *reader) readLayers(g *geometry) {
	r.readNormals(g)
	r.readColors(g)
	g.uvLayers, g.uvSets = slices.Collect(g.object.all("LayerElementUV")), map[int]mesh.Attribute[[2]float32]{}
}

func (r *reader) readNormals(g *geometry) {
	element, indices := g.object.child("LayerElementNormal"), "NormalsIndex"
	if element.child(indices) == nil {
		indices = "NormalIndex"
	}
	if l := r.layerOf(element, "Normals", indices, 3); l != nil {
		g.Normals.Values = alloc.Make[[3]float32](l.count)
		for i := range g.Normals.Values {
			if n := l.values[3*i:][:3]; !assemble.UnitNormal(&g.Normals.Values[i], n[0], n[1], n[2]) {
				r.warn(element, assemble.RepairedNormal)
			}
		}
		var missing int
		g.Normals.Corners, missing = l.corners(g, surface.NoNormal)
		r.loader.WarnTimes(r.file, element.line, missing, "a corner has no normal; it is worked out from the faces")
	}
	assemble.CompleteNormals(r.loader.Team, g.Mesh, func() []uint32 { return r.smoothingGroups(g) })
}

// readColors ignores alpha, which games use for anything but opacity. Colours that are all black or all white are
// the default of a layer that nobody painted.
func (r *reader) readColors(g *geometry) {
	l := r.layerOf(g.object.child("LayerElementColor"), "Colors", "ColorIndex", 4)
	if l == nil {
		return
	}
	colors := make([][4]float32, l.count, l.count+1)
	for i := range colors {
		c := l.values[4*i:][:3]
		colors[i] = assemble.Color(unitRange(c[0]), unitRange(c[1]), unitRange(c[2]))
	}
	black, white := assemble.Color(0, 0, 0), assemble.Color(1, 1, 1)
	if assemble.Uniform(colors) && (colors[0] == black || colors[0] == white) {
		return
	}
	colors = append(colors, white)
	g.Colors.Values = colors
	assemble.DecodeColors(r.loader.Team, g.Colors.Values, 1, 1)
	g.Colors.Corners, _ = l.corners(g, uint32(l.count))
}

// uvSet returns one of a geometry's sets of UVs. Exporters give -1 to a corner that was never unwrapped.
func (r *reader) uvSet(g *geometry, index int) mesh.Attribute[[2]float32] {
	set, read := g.uvSets[index]
	if read || index >= len(g.uvLayers) {
		return set
	}
	if l := r.layerOf(g.uvLayers[index], "UV", "UVIndex", 2); l != nil {
		set.Values = alloc.Make[[2]float32](l.count + 1)
		for i := range l.count {
			if !assemble.UV(&set.Values[i], l.values[2*i], l.values[2*i+1]) {
				r.warn(g.uvLayers[index], assemble.RepairedUV)
			}
		}
		assemble.UV(&set.Values[l.count], 0, 0)
		set.Corners, _ = l.corners(g, uint32(l.count))
	}
	g.uvSets[index] = set
	return set
}

// unitRange clamps to 0..1, and takes NaN for 0.
func unitRange(value float64) float64 {
	if value > 0 {
		return min(value, 1)
	}
	return 0
}
