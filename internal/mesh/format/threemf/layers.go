package threemf

import (
	"image"
	"image/color"
	"math"
	"slices"

	"softrender/internal/exact/srgb"
	"softrender/internal/mesh"
	"softrender/internal/texture"
	"softrender/internal/texture/bake"
)

type blendMethod uint8

const (
	cover blendMethod = iota // hides what is below, whatever its alpha
	mix
	multiply
)

// layer is one coat on a triangle: a texture, or else colours.
type layer struct {
	method blendMethod
	sheet  *sheet
	// corners index the part's UVs or colours.
	corners [3]uint32
}

// layers lists the coats of a texture or layered property from the bottom up,
// leaving out textures that could not be read.
func (p *part) layers(g *group, of property) ([]layer, bool) {
	coats := []property{of}
	if g.kind == layeredGroup {
		coats = g.unstack(of)
	}
	var (
		layers     []layer
		onMaterial bool
	)
	for i, coat := range coats {
		inner, corners, ok := p.entries(coat)
		if !ok || inner.kind == layeredGroup || inner.kind == textureGroup && p.sheets[inner.sheetID] == nil {
			return nil, false
		}
		l := layer{method: mix, corners: corners}
		multiplies := i > 0 && i <= len(g.methods) && g.methods[i-1] == "multiply"
		// Colour is printed onto a material, never multiplied with it.
		if i == 0 || multiplies && onMaterial {
			l.method = cover
		} else if multiplies {
			l.method = multiply
		}
		onMaterial = inner.kind == materialGroup
		if inner.kind == textureGroup {
			l.sheet = p.sheets[inner.sheetID]
		}
		if l.sheet == nil || l.sheet.image != nil {
			layers = append(layers, l)
		}
	}
	return layers, true
}

// unstack returns a layered property's property in each layer. Entries left out are 0.
func (g *group) unstack(of property) []property {
	coats := make([]property, len(g.layerIDs))
	for i, id := range g.layerIDs {
		coats[i].group = id
		for corner, entry := range of.entries {
			if stack := g.stacks[entry]; i < len(stack) {
				coats[i].entries[corner] = stack[i]
			}
		}
	}
	return coats
}

// layered picks the cheapest way to draw a triangle's stack of layers. The choices are a texture as it is, one
// texture baked from all the layers and shared by many triangles, a patch baked for this triangle alone, or
// colours at the corners.
func (d *dresser) layered(layers []layer) look {
	part := d.object.part
	if len(layers) == 0 {
		return look{}
	}
	if at := slices.IndexFunc(layers, func(l layer) bool { return l.sheet != nil }); at >= 0 {
		if textured := layers[at]; part.aligned(layers, textured) {
			if m := d.flattened(layers, textured.sheet); m != nil {
				return look{material: m, uvs: textured.corners}
			}
		}
		if l, ok := d.patch("layers", func(at weights) [4]float32 { return part.blendAt(layers, at) }); ok {
			return l
		}
	}
	first := uint32(len(part.colors))
	for _, corner := range [3]weights{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}} {
		part.colors = append(part.colors, part.blendAt(layers, corner))
	}
	return look{material: d.studio.tintable(), colors: [3]uint32{first, first + 1, first + 2}}
}

// aligned reports whether all colours are even and all textures lie just as the given one does.
func (p *part) aligned(layers []layer, with layer) bool {
	for _, l := range layers {
		for i, corner := range l.corners {
			if l.sheet == nil && p.colors[corner] != p.colors[l.corners[0]] ||
				l.sheet != nil && (l.sheet.tiling != with.sheet.tiling || p.uvs[corner] != p.uvs[with.corners[i]]) {
				return false
			}
		}
	}
	return true
}

// coatKey is what an aligned layer adds to a flattened texture.
type coatKey struct {
	method blendMethod
	sheet  *sheet
	color  [4]float32
}

// flattened returns the material for aligned layers, or nil if there is no room for its texture.
func (d *dresser) flattened(layers []layer, like *sheet) *mesh.Material {
	var (
		key    [maxLayers]coatKey
		images []*texture.Image
	)
	for i, l := range layers {
		if key[i] = (coatKey{method: l.method, sheet: l.sheet}); l.sheet == nil {
			key[i].color = d.object.part.colors[l.corners[0]]
		} else {
			images = append(images, l.sheet.image)
		}
	}
	if m := d.studio.flattened[key]; m != nil {
		return m
	}
	m := mesh.NewMaterial(like.path)
	m.BaseMap = mesh.NewMap(like.image)
	m.BaseMap.WrapU, m.BaseMap.WrapV, m.BaseMap.Nearest = like.wrap[0], like.wrap[1], like.nearest
	if like.nearest {
		m.BaseMap.NearestMinified, m.BaseMap.Mipmaps = true, mesh.NoMipmaps
	}
	if len(layers) > 1 || like.bounded != [2]bool{} {
		size := bake.Size(images...)
		if !d.studio.reserve(size) {
			return nil
		}
		d.flatten(m.BaseMap, key[:len(layers)], size, like.bounded)
	}
	d.studio.flattened[key] = m
	return m
}

// flatten bakes coats into m's image. A bounded axis gets a border of what lies beneath the
// textures, which clamping then spreads outwards.
func (d *dresser) flatten(m *mesh.Map, coats []coatKey, size image.Point, bounded [2]bool) {
	sides, border := [2]int{size.X, size.Y}, [2]int{}
	for axis := range sides {
		if bounded[axis] {
			// Wide enough to stay clean in the smaller levels of the mip chain.
			border[axis] = min(sides[axis]/16+1, (texture.MaxSide-sides[axis])/2)
		}
		whole := float32(sides[axis] + 2*border[axis])
		m.Transform[axis][axis], m.Transform[axis][2] = float32(sides[axis])/whole, float32(border[axis])/whole
	}
	m.Image = bake.Image(d.loader.Team, size.Add(image.Pt(2*border[0], 2*border[1])), func(x, y int) color.NRGBA {
		at, result := image.Pt(x-border[0], y-border[1]), white
		for _, coat := range coats {
			if coat.sheet == nil {
				result = coat.method.blend(result, coat.color)
			} else if at.In(image.Rectangle{Max: size}) {
				result = coat.method.blend(result, srgb.Linear(bake.Stretched(coat.sheet.image, size, at.X, at.Y)))
			}
		}
		return bake.Encode(result)
	})
}

// blendAt returns the colour of all coats together at a point of their triangle.
func (p *part) blendAt(layers []layer, at weights) [4]float32 {
	result := white
	for _, l := range layers {
		a, b, c := l.corners[0], l.corners[1], l.corners[2]
		if l.sheet == nil {
			var coat [4]float32
			for i := range coat {
				coat[i] = float32(at.between(p.colors[a][i], p.colors[b][i], p.colors[c][i]))
			}
			result = l.method.blend(result, coat)
		} else if coat, ok := l.sheet.sample([2]float64{
			at.between(p.uvs[a][0], p.uvs[b][0], p.uvs[c][0]),
			at.between(p.uvs[a][1], p.uvs[b][1], p.uvs[c][1]),
		}); ok {
			result = l.method.blend(result, coat)
		}
	}
	return result
}

// blend lays a coat over an opaque colour, in linear light.
func (method blendMethod) blend(below, coat [4]float32) [4]float32 {
	for i := range 3 {
		switch method {
		case cover:
			below[i] = coat[i]
		case mix:
			below[i] = float32(coat[i]*coat[3]) + float32(below[i]*(1-coat[3]))
		case multiply:
			below[i] = float32(below[i] * coat[i])
		}
	}
	return below
}

// sample returns the texel at uv, if there is one.
func (s *sheet) sample(uv [2]float64) ([4]float32, bool) {
	size := s.image.Pixels.Rect.Max
	var at [2]int
	for axis, side := range [2]int{size.X, size.Y} {
		t := uv[axis]
		switch {
		case s.bounded[axis] && (t < 0 || t > 1):
			return white, false
		case s.wrap[axis] == texture.Repeat:
			t -= math.Floor(t)
		case s.wrap[axis] == texture.Mirror:
			t = 1 - math.Abs(math.Mod(math.Abs(t), 2)-1)
		}
		at[axis] = int(min(max(t*float64(side), 0), float64(side-1)))
	}
	return srgb.Linear(s.image.Pixels.NRGBAAt(at[0], at[1])), true
}
