package threemf

import (
	"slices"
	"strings"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/sys/alloc"
	"softrender/internal/texture"
)

var white = [4]float32{1, 1, 1, 1}

// resources are a part's property groups and textures.
type resources struct {
	groups map[uint32]*group
	sheets map[uint32]*sheet
	// sheetsInOrder gives the textures' warnings a fixed order.
	sheetsInOrder []*sheet
	// colors and uvs hold the entries of all groups, after those that every mesh may need.
	colors [][4]float32
	uvs    [][2]float32
	// badColors counts the colours that could not be read and are white instead.
	badColors int
	// badUVs counts the texture coordinates that are not finite and are 0 instead.
	badUVs int
	// finishes holds the groups of display properties.
	finishes map[uint32][]finish
}

// uncolored are the corners of a triangle that has no colours of its own.
var uncolored = [3]uint32{0, 0, 0}

// The first of every part's UVs.
const (
	patchOrigin = iota
	patchEndOfU
	patchEndOfV
)

func newResources() resources {
	return resources{
		groups:   map[uint32]*group{},
		sheets:   map[uint32]*sheet{},
		finishes: map[uint32][]finish{},
		colors:   [][4]float32{white},
		uvs:      [][2]float32{{0, 0}, {1, 0}, {0, 1}},
	}
}

type groupKind uint8

const (
	materialGroup groupKind = iota // base or composite materials
	colorGroup
	textureGroup
	layeredGroup // multiproperties
)

// group is a list of properties that triangles pick from.
type group struct {
	kind groupKind
	// first is where its count entries start in the part's colours or UVs.
	first, count uint32

	// A material group has a name for each entry, and the material once that is used.
	names     []string
	materials map[uint32]*mesh.Material
	// mixed lists, for composite materials, the index in the part's colours of each ingredient.
	mixed []uint32

	sheetID uint32
	// displayID names its display properties, or is none.
	displayID uint32

	// A layered group has a group and a blend method for each layer, and for each of its own
	// entries an entry in each of those.
	layerIDs []uint32
	methods  []string
	stacks   [][]uint32
}

// sheet is a texture with the way it is tiled.
type sheet struct {
	path string
	tiling
	image *texture.Image
}

type tiling struct {
	wrap [2]texture.Wrap
	// bounded is set for an axis along which the texture is clamped and transparent outside 0..1.
	bounded [2]bool
	nearest bool
}

// maxLayers bounds the work for each texel of a layered texture. Real files have two to four.
const maxLayers = 16

func (p *parser) startResource(t *tag) {
	switch string(t.Name) {
	case "basematerials":
		p.openGroup(t, &group{kind: materialGroup, first: uint32(len(p.colors))})
	case "compositematerials":
		p.openGroup(t, &group{kind: materialGroup, first: uint32(len(p.colors)), mixed: p.ingredients(t)})
	case "colorgroup":
		p.openGroup(t, &group{kind: colorGroup, first: uint32(len(p.colors))})
	case "texture2dgroup":
		p.openGroup(t, &group{kind: textureGroup, first: uint32(len(p.uvs)), sheetID: t.index("texid")})
	case "multiproperties":
		p.openGroup(t, &group{kind: layeredGroup, layerIDs: t.indices("pids"), methods: strings.Fields(t.Value("blendmethods"))})
		if len(p.group.layerIDs) > maxLayers {
			t.fail("pids", t.Find("pids"), "a list of at most 16 layers")
		}
	case "texture2d":
		s := &sheet{path: t.Value("path"), tiling: tilingOf(t)}
		p.sheets[t.index("id")], p.sheetsInOrder = s, append(p.sheetsInOrder, s)
	default:
		if !p.startDisplay(t) && p.group != nil {
			p.addEntry(t, p.group)
		}
	}
}

func (p *parser) openGroup(t *tag, g *group) {
	g.displayID = t.optionalIndex("displaypropertiesid")
	p.group, p.groups[t.index("id")] = g, g
}

func (p *parser) addEntry(t *tag, g *group) {
	switch name := string(t.Name); {
	case name == "base" && g.kind == materialGroup:
		p.addColor(t.Value("displaycolor"))
		// Exporters that know nothing of alpha leave it at 0, and nobody prints the invisible.
		if added := &p.colors[len(p.colors)-1]; added[3] == 0 {
			added[3] = 1
		}
		g.names = append(g.names, t.Value("name"))
	case name == "composite" && g.kind == materialGroup:
		p.colors, g.names = append(p.colors, p.mixture(g.mixed, t.numbers("values"))), append(g.names, "composite")
	case name == "color" && g.kind == colorGroup:
		p.addColor(string(t.Find("color")))
	case name == "tex2coord" && g.kind == textureGroup:
		if !assemble.UV(alloc.Next(&p.uvs), t.number("u"), t.number("v")) {
			p.badUVs++
		}
	case name == "multi" && g.kind == layeredGroup:
		g.stacks = append(g.stacks, t.indices("pindices"))
	default:
		return
	}
	g.count++
}

func (p *parser) addColor(text string) {
	color, ok := parseColor(text)
	if !ok {
		p.badColors++
	}
	p.colors = append(p.colors, color)
}

func (p *parser) ingredients(t *tag) []uint32 {
	base, indices := p.groups[t.index("matid")], t.indices("matindices")
	for i, index := range indices {
		if base == nil || base.kind != materialGroup || index >= base.count {
			t.fail("matindices", t.Find("matindices"), "a list of base materials")
			return nil
		}
		indices[i] += base.first
	}
	return indices
}

// mixture averages the ingredients by their shares. With no shares, they all count alike.
func (p *parser) mixture(ingredients []uint32, shares []float64) [4]float32 {
	var (
		sum   [4]float64
		total float64
	)
	for i := range min(len(ingredients), len(shares)) {
		share := max(shares[i], 0)
		total += share
		for c, value := range p.colors[ingredients[i]] {
			sum[c] += float64(share * float64(value))
		}
	}
	if len(ingredients) == 0 {
		return white
	}
	if total == 0 {
		// The bound keeps a long list, with many empty mixtures of it, from taking their product in time.
		const most = 256
		return p.mixture(ingredients, slices.Repeat([]float64{1}, min(len(ingredients), most)))
	}
	return [4]float32{float32(sum[0] / total), float32(sum[1] / total), float32(sum[2] / total), float32(sum[3] / total)}
}

func tilingOf(t *tag) tiling {
	result := tiling{nearest: strings.TrimSpace(t.Value("filter")) == "nearest"}
	for axis, name := range [2]string{"tilestyleu", "tilestylev"} {
		switch strings.TrimSpace(t.Value(name)) {
		case "mirror":
			result.wrap[axis] = texture.Mirror
		case "clamp":
			result.wrap[axis] = texture.Clamp
		case "none":
			result.wrap[axis], result.bounded[axis] = texture.Clamp, true
		}
	}
	return result
}
