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
	var layers []layer
	for i, coat := range coats {
		inner, corners, ok := p.entries(coat)
		if !ok || inner.kind == layeredGroup || inner.kind == textureGroup && p.sheets[inner.sheetID] == nil {
			return nil, false
		}
		l := layer{method: mix, corners: corners}
		multiplies := i > 0 && i <= len(g.methods) && g.methods[i-1] == "multiply"
		onMaterial := len(layers) == 1 && layers[0].method == substrate
		switch {
		case i == 0 && inner.kind == materialGroup:
			l.method = substrate
		case i == 0:
			l.method = cover
		case onMaterial:
			l.method = decal
		case multiplies:
			l.method = multiply
		}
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
	at := slices.IndexFunc(layers, func(l layer) bool { return l.sheet != nil })
	if at >= 0 && part.aligned(layers, layers[at]) {
		if m := d.flattened(layers, layers[at].sheet); m != nil {
			return look{material: m, uvs: layers[at].corners}
		}
	}
	colorAt := part.blending(layers)
	// Colours at the corners cannot show a texture, nor a layer that fades: that is a blend in linear light.
	if at >= 0 || slices.ContainsFunc(layers, part.fades) {
		if l, ok := d.patch("layers", colorAt); ok {
			return l
		}
	}
	first := uint32(len(part.colors))
	for _, corner := range [3]weights{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}} {
		part.colors = append(part.colors, colorAt(corner))
	}
	return look{material: d.studio.tintable(), colors: [3]uint32{first, first + 1, first + 2}}
}

// fades reports whether the alpha of a layer of colours counts, and varies.
func (p *part) fades(l layer) bool {
	alpha := func(corner int) float32 { return p.colors[l.corners[corner]][3] }
	return l.method != cover && l.method != substrate && (alpha(0) != alpha(1) || alpha(0) != alpha(2))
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
	if len(layers) > 1 {
		size := bake.Size(images...)
		if !d.studio.reserve(size) {
			return nil
		}
		d.flatten(m.BaseMap, key[:len(layers)], size, like.bounded)
	}
	d.studio.flattened[key] = m
	return m
}

// flatten bakes coats into m's image. A bounded axis gets a border in which the textures
// are transparent, which clamping then spreads outwards.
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
		at, b := image.Pt(x-border[0], y-border[1]), newBlender()
		edge := image.Pt(min(max(at.X, 0), size.X-1), min(max(at.Y, 0), size.Y-1))
		for _, coat := range coats {
			if coat.sheet != nil {
				coat.color = srgb.Linear(bake.Stretched(coat.sheet.image, size, edge.X, edge.Y))
				if at != edge {
					coat.color[3] = 0
				}
			}
			b.add(coat.method, coat.color)
		}
		return bake.Encode(b.result())
	})
}

// blending returns a function for the colour of all layers together at a point of their triangle.
func (p *part) blending(layers []layer) func(weights) [4]float32 {
	gradients := make([]gradient, len(layers))
	for i, l := range layers {
		for k, corner := range l.corners {
			if l.sheet == nil {
				gradients[i][k] = encoded(p.colors[corner])
			}
		}
	}
	return func(at weights) [4]float32 {
		blend := newBlender()
		for i, l := range layers {
			if l.sheet == nil {
				blend.add(l.method, gradients[i].at(at))
				continue
			}
			a, b, c := p.uvs[l.corners[0]], p.uvs[l.corners[1]], p.uvs[l.corners[2]]
			blend.add(l.method, l.sheet.sample([2]float64{at.between(a[0], b[0], c[0]), at.between(a[1], b[1], c[1])}))
		}
		return blend.result()
	}
}

// sample returns the texel at uv.
func (s *sheet) sample(uv [2]float64) [4]float32 {
	outside := false
	size := s.image.Pixels.Rect.Max
	var at [2]int
	for axis, side := range [2]int{size.X, size.Y} {
		t := uv[axis]
		switch {
		case s.bounded[axis] && (t < 0 || t > 1):
			outside = true
		case s.wrap[axis] == texture.Repeat:
			t -= math.Floor(t)
		case s.wrap[axis] == texture.Mirror:
			t = 1 - math.Abs(math.Mod(math.Abs(t), 2)-1)
		}
		at[axis] = int(min(max(t*float64(side), 0), float64(side-1)))
	}
	texel := srgb.Linear(s.image.Pixels.NRGBAAt(at[0], at[1]))
	if outside {
		texel[3] = 0
	}
	return texel
}
