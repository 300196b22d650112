package trace

import (
	"softrender/internal/kernel"
	"softrender/internal/look/photo/scene"
	"softrender/internal/look/photo/vec"
	"softrender/internal/mesh"
	"softrender/internal/shade"
)

// The kernels know a matte lobe and a gloss. A material with more is made into one of those for each path: at a path's
// start the one that its Lobe names, and later one by chance, as likely as its share of the light.

const coatIOR, coatHeadOn = 1.5, 0.04

// startLayer makes a path's first surface the layer that its lobe belongs to.
func (t *Tracer) startLayer(s *surface, unmirrored bool) {
	switch s.sample.lobe {
	case Coat:
		t.becomeCoat(s, coatHeadOn)
	case Back:
		t.becomeFarSide(s, vec.Grey(1))
	case Through:
		t.becomeGlass(s, unmirrored, 0)
	default:
		t.findGrain(s)
		if s.Transmits() && s.Transmission == 1 && s.TransmissionMap == nil && s.SheenColor == [3]float32{} {
			vec.V{}.Put(&t.bounces.Base, s.lane) // no diffuse light is needed
		}
	}
}

// pickLayer takes the length of the straight line that has led to the surface.
func (t *Tracer) pickLayer(s *surface, unmirrored bool, length float32) {
	b, i := &t.bounces, s.lane
	if s.Unlit {
		s.sample.gather(vec.At(&b.Throughput, i).Times(vec.At(&b.Base, i)))
		vec.V{}.Put(&b.Throughput, i)
		return
	}
	if s.Glows {
		t.glow(s, length)
	}
	// Each layer takes the start of what is left of one random number.
	chance := b.Fate[0][i]
	takes := func(share float32) bool {
		if chance < share {
			return true
		}
		chance = (chance - share) / (1 - share)
		return false
	}
	facing := vec.Clamp(vec.At(&b.Smooth, i).Dot(vec.At(&b.View, i)), 0, 1)
	if s.Coated() && !s.isInside() {
		reflected, _ := scene.Reflectance(facing, coatIOR)
		if takes(float32(reflected * s.Clearcoat * s.Read(mesh.ClearcoatSlot).X)) {
			t.becomeCoat(s, 1)
			return
		}
	}
	switch {
	case takes(s.Glass()):
		t.becomeGlass(s, unmirrored, length)
	case s.Translucent() && takes(float32(s.translucence()*(1-b.Metallic[i]))):
		t.becomeFarSide(s, s.Read(mesh.DiffuseTransmissionColorSlot).Times(vec.Of(&s.DiffuseTransmissionColor)))
	default:
		t.findGrain(s)
		t.addSheen(s, facing)
	}
}

func (s *surface) translucence() float32 {
	return s.DiffuseTransmission * s.Read(mesh.DiffuseTransmissionSlot).Alpha
}

// glow adds the light of an emitter that a path has run into, by its share against the rays that are aimed at it.
func (t *Tracer) glow(s *surface, length float32) {
	b, i := &t.bounces, s.lane
	light, cos := s.Emission(), vec.At(&b.Face, i).Dot(vec.At(&b.View, i))
	aimed := light.Brightness() * t.stage.Emitters.perBrightness * length * length / (max(cos, 1e-6) * b.Density[i])
	s.sample.gather(light.Times(vec.At(&b.Throughput, i)).Scale(1 / (1 + float32(aimed*aimed))))
}

func (t *Tracer) becomeCoat(s *surface, headOn float32) {
	b, i := &t.bounces, s.lane
	vec.V{}.Put(&b.Base, i)
	vec.Grey(headOn).Put(&b.HeadOn, i)
	b.Metallic[i], b.Grazing[i], b.Roughness[i] = 0, 1, s.ClearcoatRoughness*s.Read(mesh.ClearcoatRoughnessSlot).Y
	vec.At(&b.Smooth, i).Put(&b.Normal, i)
	t.bump(s, mesh.ClearcoatNormalSlot, s.ClearcoatNormalScale)
}

// becomeFarSide turns the surface over, as a matte one.
func (t *Tracer) becomeFarSide(s *surface, color vec.V) {
	b, i := &t.bounces, s.lane
	for _, direction := range [...]*[3]kernel.Floats{&b.Face, &b.Smooth, &b.Normal, &b.View} {
		vec.At(direction, i).Scale(-1).Put(direction, i)
	}
	color.Put(&b.Base, i)
	vec.V{}.Put(&b.HeadOn, i)
	b.Metallic[i], b.Grazing[i], b.Lift[i] = 0, 0, 0
}

func (t *Tracer) findGrain(s *surface) {
	if !(s.Anisotropy > 0) {
		return
	}
	b, way := &t.bounces, vec.V{X: 1, Z: 1}
	if s.Has(mesh.AnisotropySlot) {
		texel := s.Read(mesh.AnisotropySlot)
		way = vec.V{X: float32(2*texel.X) - 1, Y: float32(2*texel.Y) - 1, Z: texel.Z}
	} else if !s.Has(mesh.NormalSlot) {
		s.FindSet(0)
	}
	tangent, bitangent := t.tangents(s)
	cos, sin := s.GrainTurn()
	along, across := tangent.Scale(cos).Add(bitangent.Scale(sin)), bitangent.Scale(cos).Sub(tangent.Scale(sin))
	if grain := along.Scale(way.X).Add(across.Scale(way.Y)); grain.Dot(grain) > 1e-6 {
		grain.Put(&b.Grain, s.lane)
		b.Anisotropy[s.lane] = vec.Clamp(s.Anisotropy*way.Z, 0, 1)
	}
}

// addSheen counts the sheen's albedo as part of the matte colour, as the picture's own shading does for an environment.
func (t *Tracer) addSheen(s *surface, facing float32) {
	if s.SheenColor == [3]float32{} {
		return
	}
	const last = kernel.AlbedoSide - 1
	roughness := vec.Clamp(s.SheenRoughness*s.Read(mesh.SheenRoughnessSlot).Alpha, 0, 1)
	entry := int(float32(roughness*last)+0.5)*kernel.AlbedoSide + int(float32(vec.Sqrt(facing)*last)+0.5)
	sheen := s.Read(mesh.SheenColorSlot).Times(vec.Of(&s.SheenColor)).Scale(min(shade.SheenAlbedo()[entry][0], 1))
	vec.At(&t.bounces.Base, s.lane).Scale(1-sheen.Most()).Add(sheen).Put(&t.bounces.Base, s.lane)
}
