package scene

import (
	"math"

	"softrender/internal/kernel"
	"softrender/internal/look/photo/vec"
	"softrender/internal/mesh"
)

// Spot is a place on a triangle, at which its part's maps can be read. Rays meet all materials in no order, so this
// reads one texel at a time, where the shading of the picture itself takes a batch.
type Spot struct {
	*Part
	Triangle int32
	// First and Second weigh the triangle's second and third corner.
	First, Second float32
	// Share is the part of the triangle's area that the ray stands for, which picks the level of detail.
	Share float32

	// These are of the UV set that was used last, counting from 1. Sides are its changes along the triangle's own.
	set          int
	u, v         float32
	side1, side2 [2]float32
}

// Texel is a colour in linear light, and its alpha.
type Texel struct {
	vec.V
	Alpha float32
}

var white = Texel{vec.V{X: 1, Y: 1, Z: 1}, 1}

func (s *Spot) between(a, b, c float32) float32 {
	return a + float32((b-a)*s.First) + float32((c-a)*s.Second)
}

func (s *Spot) betweenQuads(attribute *mesh.Attribute[[4]float32]) Texel {
	corners := &attribute.Indices(s.Mesh)[s.Triangle]
	a, b, c := &attribute.Values[corners[0]], &attribute.Values[corners[1]], &attribute.Values[corners[2]]
	return Texel{
		vec.V{X: s.between(a[0], b[0], c[0]), Y: s.between(a[1], b[1], c[1]), Z: s.between(a[2], b[2], c[2])},
		s.between(a[3], b[3], c[3]),
	}
}

// SameMap reports whether two slots have one map.
func (s *Spot) SameMap(a, b mesh.Slot) bool {
	first, _ := s.Sampler(a)
	second, _ := s.Sampler(b)
	return first == second
}

// FindSet reports whether the mesh has a UV set.
func (s *Spot) FindSet(set int) bool {
	if s.set == set+1 {
		return true
	}
	if set >= len(s.Mesh.UVs) || len(s.Mesh.UVs[set].Values) == 0 {
		return false
	}
	uvs := &s.Mesh.UVs[set]
	corners := &uvs.Indices(s.Mesh)[s.Triangle]
	a, b, c := &uvs.Values[corners[0]], &uvs.Values[corners[1]], &uvs.Values[corners[2]]
	s.set, s.u, s.v = set+1, s.between(a[0], b[0], c[0]), s.between(a[1], b[1], c[1])
	s.side1[0], s.side1[1], s.side2[0], s.side2[1] = b[0]-a[0], b[1]-a[1], c[0]-a[0], c[1]-a[1]
	return true
}

// Has reports whether the material and the mesh have what the map in a slot takes.
func (s *Spot) Has(slot mesh.Slot) bool {
	texture, set := s.Sampler(slot)
	return texture != nil && s.FindSet(set)
}

// Read returns the texel of a slot's map, or white if there is none.
func (s *Spot) Read(slot mesh.Slot) Texel {
	t, set := s.Sampler(slot)
	if t == nil || !s.FindSet(set) {
		return white
	}
	across, down := &t.Axes[0], &t.Axes[1]
	u, v := s.wrap(across), s.wrap(down)
	stretch := float32(across.Transform[0]*down.Transform[1]) - float32(across.Transform[1]*down.Transform[0])
	texels := vec.Abs(s.Share * s.orientedArea() * stretch * across.Size * down.Size)
	if !(texels > 1) && t.NearestBelow == 0 {
		return bilinear(t, u, v)
	}
	// Each level has a quarter of the texels, so half the float's exponent numbers it.
	level := min((int32(math.Float32bits(vec.Clamp(texels, 1, 1e9))>>23)-127)>>1, int32(t.LastLevel)) & 15
	width, height := t.Sizes[level]&0xffff, t.Sizes[level]>>16
	x, y := min(int32(u*float32(width)), width-1), min(int32(v*float32(height)), height-1)
	return unpack(&t.Texels[t.Starts[level]+kernel.TexelIndex(x+1, y+1, height)])
}

// orientedArea is twice the triangle's area in its UV set.
func (s *Spot) orientedArea() float32 {
	return float32(s.side1[0]*s.side2[1]) - float32(s.side2[0]*s.side1[1])
}

// wrap follows kernel.Axis.
func (s *Spot) wrap(axis *kernel.Axis) float32 {
	at := float32((float32(s.u*axis.Transform[0]) + float32(s.v*axis.Transform[1]) + axis.Transform[2]) * axis.Period)
	if !(at >= 0 && at < 1) {
		at -= float32(float32(math.Floor(float64(at))) * axis.Repeats)
	}
	if at = float32(at * axis.Stretch); at > 1 && axis.Repeats != 0 {
		at = axis.Fold - at
	}
	return vec.Clamp(at, 0, 1)
}

func unpack(texel *[2]uint32) Texel {
	const scale = 1.0 / kernel.TexelMax
	color := vec.V{X: float32(uint16(texel[0])), Y: float32(uint16(texel[0] >> 16)), Z: float32(uint16(texel[1]))}
	return Texel{color.Scale(scale), float32(float32(uint16(texel[1]>>16)) * scale)}
}

// bilinear filters the finest level, with two channels in each multiplication.
func bilinear(t *kernel.Texture, u, v float32) Texel {
	x, y := int32(u*t.Axes[0].Size*256)+128, int32(v*t.Axes[1].Size*256)+128
	upper := t.Texels[t.Starts[0]+kernel.TexelIndex(x>>8, y>>8, t.Sizes[0]>>16):]
	lower := upper[kernel.StripWidth:][:2]
	across, down := uint64(x&255), uint64(y&255)
	var mixed [2]uint32
	for half := range mixed {
		spread := func(pair uint32) uint64 { return uint64(pair&0xffff) | uint64(pair>>16)<<32 }
		above := spread(upper[0][half])*(256-across) + spread(upper[1][half])*across
		below := spread(lower[0][half])*(256-across) + spread(lower[1][half])*across
		sum := above*(256-down) + below*down
		mixed[half] = uint32(sum)>>16 | uint32(sum>>48)<<16
	}
	return unpack(&mixed)
}

// Tint is what the base map and the vertex colours multiply the base colour by.
func (s *Spot) Tint() Texel {
	tint := s.Read(mesh.BaseSlot)
	if s.Colored {
		color := s.betweenQuads(&s.Mesh.Colors)
		tint = Texel{tint.Times(color.V), float32(tint.Alpha * color.Alpha)}
	}
	return tint
}

// Cover is the share of rays that the surface stops here.
func (s *Spot) Cover() float32 {
	if !s.Holed {
		return 1
	}
	alpha := float32(s.Tint().Alpha * s.BaseColor[3] * s.Read(mesh.OpacitySlot).Alpha)
	if s.Alpha != mesh.Cutout {
		return vec.Clamp(alpha, 0, 1)
	} else if alpha < s.AlphaCutoff {
		return 0
	}
	return 1
}

// Emission is the radiance that the surface emits, from its sharpest level, as the draws from it have it.
func (s *Spot) Emission() vec.V {
	share := s.Share
	s.Share = 0
	light := s.Read(mesh.EmissiveSlot).Times(vec.Of(&s.Emissive))
	s.Share = share
	const most = 1e12
	return vec.V{X: vec.Clamp(light.X, 0, most), Y: vec.Clamp(light.Y, 0, most), Z: vec.Clamp(light.Z, 0, most)}
}

// Glass is the share of the surface that lets light through.
func (s *Spot) Glass() float32 {
	if !s.Transmits() {
		return 0
	}
	nonMetal := 1 - float32(s.Metallic*s.Read(mesh.MetallicSlot).Z)
	return vec.Clamp(float32(s.Transmission*s.Read(mesh.TransmissionSlot).X*nonMetal), 0, 1)
}

// Tangents returns the directions of a tangent-space map's x and y, square to the mesh's own normal. The triangle's
// sides and that normal are in the scene's space, and in is the triangle's instance, if it has one.
func (s *Spot) Tangents(normal, side1, side2 vec.V, in *Instance) (tangent, bitangent vec.V) {
	handedness := s.Handedness
	if len(s.Mesh.Tangents.Values) == 0 && s.set > 0 {
		// The top of an image is towards lesser v.
		tangent = side1.Scale(s.side2[1]).Sub(side2.Scale(s.side1[1]))
		bitangent = side1.Scale(s.side2[0]).Sub(side2.Scale(s.side1[0]))
		if s.orientedArea() < 0 {
			tangent, bitangent = tangent.Scale(-1), bitangent.Scale(-1)
		}
		tangent, handedness = tangent.Unit(), normal.Cross(tangent.Unit()).Dot(bitangent)
	} else {
		own := Texel{vec.V{X: 1}, 1}
		if len(s.Mesh.Tangents.Values) > 0 {
			own = s.betweenQuads(&s.Mesh.Tangents)
		}
		tangent, handedness = own.Turned(&s.Turn), handedness*own.Alpha
		if in != nil {
			tangent, handedness = tangent.Turned(&in.ToScene), handedness*in.handedness
		}
	}
	tangent = tangent.Sub(normal.Scale(normal.Dot(tangent))).Unit()
	if handedness < 0 {
		return tangent, tangent.Cross(normal)
	}
	return tangent, normal.Cross(tangent)
}
