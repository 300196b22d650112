package collada

import (
	"cmp"
	"math"
	"strings"

	"softrender/internal/exact/srgb"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
)

// lookKey is all that decides a converted material.
type lookKey struct {
	material *element
	// painted is set where the vertices have colours.
	painted, singleSided bool
}

// purpose is what a texture is for.
type purpose int

const (
	forColor purpose = iota
	forOpacity
	forEmission
	forNormals
	purposes
)

// look is a material that some face has. The geometry gets converted at once, and its maps follow with the images.
type look struct {
	converted *mesh.Material
	maps      [purposes]*sampling
	// uvNames are the effect's names for the mesh's two UV sets.
	uvNames []string
	// clearWhereWhite is set if an opacity map without alpha holds transparency.
	clearWhereWhite bool
}

// effect is an <effect> with the parameters that one material gives it.
type effect struct {
	*reader
	// shader is the <phong>, <blinn>, <lambert> or <constant>.
	shader *element
	params map[string]*element
}

func (r *reader) lookOf(key lookKey) *look {
	if known := r.looks[key]; known != nil {
		return known
	}
	l := &look{converted: mesh.NewMaterial(key.material.title())}
	r.looks[key], r.lookOrder = l, append(r.lookOrder, l)
	m := l.converted
	m.SingleSided = key.singleSided
	m.BaseColor = [4]float32{assemble.Unpainted, assemble.Unpainted, assemble.Unpainted, 1}
	instance := key.material.child("instance_effect")
	definition := r.find("effect", instance.attribute("url"))
	if !r.spend(512 + key.material.weight() + definition.weight()) {
		return l
	}
	profile := definition.child("profile_COMMON")
	technique := profile.child("technique")
	e := effect{reader: r, shader: shaderOf(technique), params: map[string]*element{}}
	for _, holder := range []*element{definition, profile, technique} {
		for param := range holder.all("newparam") {
			e.params[param.attribute("sid")] = param
		}
	}
	for param := range instance.all("setparam") {
		e.params[param.attribute("ref")] = param
	}
	if e.shader == nil {
		r.warn(key.material, "the material %q has no effect in the common profile; drawn grey", m.Name)
	} else {
		e.convert(l, definition)
	}
	// Grey is what a material has when the vertices carry the paint.
	if c := &m.BaseColor; key.painted && c[0] == c[1] && c[1] == c[2] {
		c[0], c[1], c[2] = 1, 1, 1
	}
	return l
}

func shaderOf(technique *element) *element {
	return cmp.Or(technique.child("phong"), technique.child("blinn"), technique.child("lambert"),
		technique.child("constant"))
}

func (e *effect) convert(l *look, definition *element) {
	m := l.converted
	base, emission := e.shader.child("diffuse"), e.shader.child("emission")
	glows := emission.child("texture") != nil || e.color(emission, 0) != [4]float64{0, 0, 0, 1}
	switch {
	case e.shader.name == "constant":
		// SketchUp gives its lines a colour only in <transparent>.
		m.Unlit, base, emission = true, cmp.Or(base, emission, e.shader.child("transparent")), nil
	case base == nil && glows:
		m.BaseColor = [4]float32{0, 0, 0, 1}
	case base == nil:
		base = e.shader.child("ambient")
	}
	if e.value(base) != nil {
		copy(m.BaseColor[:], e.linear(e.color(base, 0)))
	}
	copy(m.Emissive[:], e.linear(e.color(emission, 0)))
	m.Roughness = e.roughness()
	e.addMap(l, forColor, base)
	e.addMap(l, forEmission, emission)
	e.addMap(l, forNormals, definition.below("bump"))
	e.readOpacity(l)
}

// value returns the element that holds a property's numbers: its own, or that of the parameter that it names.
func (e *effect) value(property *element) *element {
	if param := property.child("param"); param != nil {
		property = e.params[param.attribute("ref")]
	}
	return cmp.Or(property.child("color"), property.child("float"), property.child("float4"), property.child("float3"))
}

// color returns a property's colour with its channels from 0 to 1, or a grey if it has none.
func (e *effect) color(property *element, grey float64) [4]float64 {
	color, text := [4]float64{grey, grey, grey, 1}, e.value(property).content()
	for i, word := range strings.Fields(text[:min(len(text), 256)]) {
		if i < len(color) {
			color[i] = unitRange(numberOr(word, color[i]))
		}
	}
	return color
}

// linear returns red, green and blue in linear light. Blender stores that, and other programs what they show.
func (e *effect) linear(color [4]float64) []float32 {
	channels := make([]float32, 3)
	for i := range channels {
		if channels[i] = float32(color[i]); !e.isFrom("blender") {
			channels[i] = float32(srgb.ToLinear(color[i]))
		}
	}
	return channels
}

func (e *effect) roughness() float32 {
	const glossiest, matte, largestExponent = 0.2, 0.9, 128
	if e.shader.name == "lambert" && e.isFrom("blender") {
		return mesh.DefaultRoughness // since 2.80 it writes every material so
	}
	exponent := max(e.value(e.shader.child("shininess")).number(20), 0)
	if exponent < 1 {
		exponent *= largestExponent // some exporters write a share of OpenGL's range
	}
	specular := e.color(e.shader.child("specular"), 0)
	strength := unitRange(2 * max(specular[0], specular[1], specular[2]))
	if e.shader.child("specular").child("texture") != nil {
		strength = 0.5
	}
	// The exponent's lobe matches GGX's at alpha² = 2/(exponent+2), and roughness is alpha's root. Our highlight has
	// no colour to dim, so a faint one is spread out instead, as it is for MTL.
	roughness := min(max(math.Sqrt(math.Sqrt(2/(exponent+2))), glossiest), matte)
	return float32(matte + float64((roughness-matte)*strength))
}

func unitRange(x float64) float64 { return min(max(x, 0), 1) }
