package threemf

import (
	"cmp"
	"image/color"
	"slices"

	"softrender/internal/exact"
	"softrender/internal/exact/srgb"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/texture"
	"softrender/internal/texture/bake"
)

// finish is one entry of a group of display properties, which say how a material reflects or lets through light.
type finish struct {
	kind                finishKind
	metallic, roughness float32
	// tint multiplies the colour of a textured finish.
	tint, specular [4]float32
	// sheets are a textured finish's: that of metalness or the specular colour, and that of roughness or glossiness.
	sheets [2]uint32
	// attenuation is for each metre.
	attenuation [3]float64
	ior         float32
}

type finishKind uint8

const (
	metallicFinish finishKind = iota
	specularFinish
	translucentFinish
)

// startDisplay reads a tag of display properties, and reports whether it was one.
func (p *parser) startDisplay(t *tag) bool {
	f := finish{tint: white}
	switch string(t.Name) {
	case "pbmetallicdisplayproperties", "pbspeculardisplayproperties", "translucentdisplayproperties":
		p.display = t.optionalIndex("id")
		return true
	case "pbmetallic":
		f.metallic, f.roughness = t.fraction("metallicness", 0), t.fraction("roughness", 1)
	case "pbspecular":
		f.kind, f.specular = specularFinish, t.color("specularcolor", "#383838")
		f.roughness = 1 - t.fraction("glossiness", 0)
	case "translucent":
		f.kind, f.roughness, f.ior = translucentFinish, t.fraction("roughness", 0), 1
		copy(f.attenuation[:], t.numbers("attenuation"))
		if indices := t.numbers("refractiveindex"); len(indices) > 0 {
			f.ior = float32(min(max(indices[len(indices)/2], 1), 4))
		}
	case "pbmetallictexturedisplayproperties":
		p.display, f.tint = t.optionalIndex("id"), t.color("basecolorfactor", "#FFFFFF")
		f.metallic, f.roughness = t.fraction("metallicfactor", 1), t.fraction("roughnessfactor", 1)
		f.sheets = [2]uint32{t.optionalIndex("metallictextureid"), t.optionalIndex("roughnesstextureid")}
	case "pbspeculartexturedisplayproperties":
		p.display, f.tint = t.optionalIndex("id"), t.color("diffusefactor", "#FFFFFF")
		f.kind, f.specular = specularFinish, t.color("specularfactor", "#FFFFFF")
		f.roughness = 1 - t.fraction("glossinessfactor", 1)
		f.sheets = [2]uint32{t.optionalIndex("speculartextureid"), t.optionalIndex("glossinesstextureid")}
	default:
		return false
	}
	if p.display != none {
		p.finishes[p.display] = append(p.finishes[p.display], f)
	}
	return true
}

// finishOf returns the display properties of a group's entry, or nil.
func (p *part) finishOf(g *group, entry uint32) *finish {
	if finishes := p.finishes[g.displayID]; int64(entry) < int64(len(finishes)) {
		return &finishes[entry]
	}
	return nil
}

// apply finishes a material that has its colour. One unit of the model is so many metres.
func (f *finish) apply(m *mesh.Material, metres float64) {
	m.Metallic, m.Roughness = f.metallic, f.roughness
	switch f.kind {
	case metallicFinish:
	case specularFinish:
		m.BaseColor, m.Metallic = assemble.ToMetallic(m.BaseColor, f.specular)
	case translucentFinish:
		// The shadings that cannot refract get the display colour, made see-through if it is not already.
		const veil = 0.3
		if m.Alpha == mesh.Opaque {
			m.Alpha, m.BaseColor[3] = mesh.Blend, veil
		}
		m.TrueCoverage = &mesh.Coverage{Alpha: mesh.Opaque, Opacity: 1, Color: &[3]float32{1, 1, 1}}
		m.Transmission, m.IOR = 1, f.ior
		// Beer's law leaves exp(-a·t) after a distance t. The distance chosen is that which leaves 1/e of one channel.
		if strongest := slices.Max(f.attenuation[:]); strongest > 1e-9 {
			m.AttenuationDistance = float32(1 / strongest / metres)
			for i, a := range f.attenuation {
				m.AttenuationColor[i] = float32(exact.Exp(-max(a, 0) / strongest))
			}
		}
	}
}

// finishedKey is a textured or layered material with display properties.
type finishedKey struct {
	plain  *mesh.Material
	finish *finish
}

// finishLayered gives layers the metalness and roughness of the lowest, as the specification recommends.
func (d *dresser) finishLayered(plain *mesh.Material, lowest property) *mesh.Material {
	part := d.object.part
	g := part.groups[lowest.group]
	f := part.finishOf(g, lowest.entries[0])
	if f == nil || g.kind == textureGroup {
		return plain
	}
	key := finishedKey{plain, f}
	if d.studio.finished[key] == nil {
		m, below := *plain, d.material(g, lowest.entries[0])
		m.Metallic, m.Roughness = below.Metallic, below.Roughness
		d.studio.finished[key] = &m
	}
	return d.studio.finished[key]
}

// finishTextured returns a copy of a textured material with the maps of its display properties.
func (d *dresser) finishTextured(plain *mesh.Material, f *finish) *mesh.Material {
	key := finishedKey{plain, f}
	if m := d.studio.finished[key]; m != nil {
		return m
	}
	var images [2]*texture.Image
	for i, id := range f.sheets {
		if s := d.object.part.sheets[id]; s != nil {
			images[i] = s.image
		}
	}
	size := bake.Size(plain.BaseMap.Image, images[0], images[1])
	if slices.Contains(images[:], nil) || !d.studio.reserve(size) || !d.studio.reserve(size) {
		d.studio.finished[key] = plain
		return plain
	}
	surfaces := make([]color.NRGBA, size.X*size.Y)
	base, surface := *plain.BaseMap, *plain.BaseMap
	base.Image = bake.Image(d.loader.Team, size, func(x, y int) color.NRGBA {
		texel := func(im *texture.Image) color.NRGBA { return bake.Stretched(im, size, x, y) }
		linear, metallic, roughness := f.at(texel(plain.BaseMap.Image), texel(images[0]), texel(images[1]))
		surfaces[y*size.X+x] = color.NRGBA{G: bake.Level(roughness), B: bake.Level(metallic), A: 255}
		return bake.Encode(linear)
	})
	surface.Image = bake.Image(d.loader.Team, size, func(x, y int) color.NRGBA { return surfaces[y*size.X+x] })
	m := *plain
	m.BaseMap, m.MetallicMap, m.RoughnessMap, m.Metallic, m.Roughness = &base, &surface, &surface, 1, 1
	d.studio.finished[key] = &m
	return &m
}

// at converts the texels of a textured finish. Its two sheets are read in red, unless they are one and the same.
func (f *finish) at(base, first, second color.NRGBA) (linear [4]float32, metallic, roughness float32) {
	shared := f.sheets[0] == f.sheets[1]
	linear, specular := srgb.Linear(base), srgb.Linear(first)
	for i := range 3 {
		linear[i], specular[i] = float32(linear[i]*f.tint[i]), float32(specular[i]*f.specular[i])
	}
	linear[3] = 1
	if f.kind == metallicFinish {
		if shared {
			first.R = first.G
		}
		return linear, f.metallic * float32(first.R) / 255, f.roughness * float32(second.R) / 255
	}
	if shared {
		second.R = second.A
	}
	linear, metallic = assemble.ToMetallic(linear, specular)
	return linear, metallic, 1 - (1-f.roughness)*float32(second.R)/255
}

// fraction reads a number from 0 to 1 that may be left out.
func (t *tag) fraction(name string, otherwise float32) float32 {
	if number, ok := parseNumber(t.Find(name)); ok {
		return float32(min(max(number, 0), 1))
	}
	return otherwise
}

func (t *tag) color(name, otherwise string) [4]float32 {
	linear, _ := parseColor(cmp.Or(t.Value(name), otherwise))
	return linear
}
