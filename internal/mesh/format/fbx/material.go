package fbx

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"softrender/internal/camtrans"
	"softrender/internal/exact/srgb"
	"softrender/internal/mesh"
)

// surfaceKey is all that decides a converted material.
type surfaceKey struct {
	// material is nil for a face that has only textures.
	material *object
	textures [purposes]*object
	uvSlots  [purposes]int
	// painted is set for a mesh with vertex colours.
	painted bool
}

// material is a surface that some face has.
type material struct {
	surfaceKey
	// converted is handed to the geometry at once, and filled in when the images are there.
	converted *mesh.Material
	order     int
}

// fillMaterials decodes the images of the materials in use, and converts those.
func (r *reader) fillMaterials() error {
	used := slices.SortedFunc(maps.Values(r.surfaces), func(a, b *material) int { return a.order - b.order })
	images := r.decodeImages(used)
	for _, u := range used {
		m := u.converted
		if m.Name = "textured"; u.material != nil {
			m.Name = kept(u.material.title)
			r.convertPhong(m, u.material)
			if d := dialectOf(u.material); d != nil {
				r.convertDialect(m, u.material, d)
			}
		}
		// Grey is what a material has when the vertices carry the paint.
		if c := &m.BaseColor; u.painted && c[0] == c[1] && c[1] == c[2] && c[0] > 0.1 {
			c[0], c[1], c[2] = 1, 1, 1
		}
		r.addMaps(u, images)
		if m.BaseColor[3] < 1 {
			m.Alpha = mesh.Blend
		}
		r.standInForGlass(m)
	}
	if len(used) > 0 && !slices.ContainsFunc(used, func(u *material) bool { return u.converted.BaseColor[3] > 0 }) {
		r.warn(r.root, "all its materials are fully transparent, which would hide the model; drawn opaque")
		for _, u := range used {
			u.converted.BaseColor[3], u.converted.Alpha = 1, mesh.Opaque
		}
	}
	return cmp.Or(r.spend(0), r.loader.Err())
}

// convertPhong reads the format's own Lambert and Phong properties.
func (r *reader) convertPhong(m *mesh.Material, o *object) {
	diffuse := o.vector("DiffuseColor", 0.8)
	if o.own("DiffuseColor") == nil && o.own("Diffuse") != nil {
		diffuse = o.vector("Diffuse", 0.8)
	} else if factor := o.number("DiffuseFactor", 1); factor > 0 {
		diffuse = diffuse.Scale(factor)
	}
	for i, channel := range r.decoded(diffuse) {
		m.BaseColor[i] = float32(unitRange(channel))
	}
	m.BaseColor[3] = float32(unitRange(opacityOf(o)))
	setEmission(m, r.decoded(o.vector("EmissiveColor", 0)), o.number("EmissiveFactor", 1))

	exponent := max(o.number("ShininessExponent", o.number("Shininess", 20)), 0)
	if o.own("ShininessExponent") == nil {
		exponent = max(o.number("Shininess", exponent), 0)
	}
	if r.isFromModernBlender() {
		// Blender stores its principled shader in these properties.
		m.Roughness = float32(unitRange(1 - math.Sqrt(exponent)/10))
		m.Metallic = float32(unitRange(o.number("ReflectionFactor", 0)))
		return
	}
	// The exponent's lobe matches GGX's at alpha² = 2/(exponent+2), and roughness is alpha's root. Our highlight has
	// no colour to dim, so a faint one is spread out instead, as it is for MTL.
	const glossiest, matte = 0.2, 0.9
	roughness := min(max(math.Sqrt(math.Sqrt(2/(exponent+2))), glossiest), matte)
	specular := o.vector("SpecularColor", 0.2).Scale(2 * o.number("SpecularFactor", 1))
	if strings.EqualFold(o.child("ShadingModel").first().text, "lambert") {
		specular = camtrans.Vec3{}
	}
	m.Roughness = float32(matte + float64((roughness-matte)*unitRange(slices.Max(specular[:]))))
}

// isFromModernBlender reports whether the exporter is that of Blender 2.80 or later.
func (r *reader) isFromModernBlender() bool {
	return r.isFrom("blender (stable") && !r.isFrom("io) - 2.7")
}

// decoded returns a Phong colour in linear light. Blender and Maya work in that; other programs store what they show.
func (r *reader) decoded(color camtrans.Vec3) camtrans.Vec3 {
	for i, channel := range color {
		if channel > 0 && channel < 1 && !r.isFrom("blender") && !r.isFrom("maya") {
			color[i] = srgb.ToLinear(channel)
		}
	}
	return color
}

// opacityOf settles the exporters' ways: Maya leaves the factor at 1 and sets the colour, 3ds Max does the reverse,
// and Blender puts the base colour there. Most also write the result as Opacity.
func opacityOf(o *object) float64 {
	factor, color := o.number("TransparencyFactor", 0), o.vector("TransparentColor", 0)
	switch {
	case o.own("Opacity") != nil:
		return o.number("Opacity", 1)
	case o.own("TransparentColor") == nil && factor < 1:
		return 1 - factor
	}
	return 1 - float64(factor*(color[0]+color[1]+color[2]))/3
}

func setEmission(m *mesh.Material, color camtrans.Vec3, weight float64) {
	const brightest = 1e4
	for i, channel := range color.Scale(weight / brightest) {
		m.Emissive[i] = float32(unitRange(channel) * brightest)
	}
}

// convertDialect lays an exporter's physically based material over its fallback. Its colours are linear.
func (r *reader) convertDialect(m *mesh.Material, o *object, d *dialect) {
	share := func(name string, absent float64) float32 { return float32(unitRange(o.number(d.prefix+name, absent))) }
	for i, channel := range o.vector(d.prefix+d.color, 0.8) {
		m.BaseColor[i] = float32(unitRange(channel)) * share(d.weight, 1)
	}
	m.BaseColor[3], m.Metallic, m.Roughness = share(d.opacity, 1), share(d.metalness, 0), share(d.roughness, 0.5)
	if d.isGlossiness(o) {
		m.Roughness = 1 - m.Roughness
	}
	setEmission(m, o.vector(d.prefix+d.emission, 0), d.emissionStrength(o))
	m.Transmission = share(d.transmission, 0)
	if r.loader.Wanted.Physical {
		m.IOR = float32(min(max(o.number(d.prefix+d.ior, mesh.DefaultIOR), 1), 100))
		m.Clearcoat, m.ClearcoatRoughness = share(d.coat, 0), share(d.coatRoughness, 0)
	}
}

func (d *dialect) emissionStrength(o *object) float64 {
	strength := o.number(d.prefix+d.emissionWeight, 1)
	if d.emissionWeight == "emissionLuminance" {
		const nitsOfWhite = 1000
		return strength / nitsOfWhite
	}
	return strength
}

// standInForGlass makes a material that transmits see-through by alpha, for the shadings that cannot refract.
func (r *reader) standInForGlass(m *mesh.Material) {
	const clearest = 0.8
	if m.Transmission > 0 {
		m.KeepCoverage()
		m.Alpha = mesh.Blend
		m.BaseColor[3] *= 1 - float32(clearest*m.Transmission*(1-m.Metallic))
	}
}
