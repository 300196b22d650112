package trace

import (
	"softrender/internal/look/photo/vec"
)

// Lobe says which of a surface's lobes a path gathers light for.
type Lobe uint8

// The lobes.
const (
	Base    Lobe = iota // Diffuse and Specular are those of the surface
	Coat                // Specular is the clearcoat's
	Back                // Diffuse arrives on the far side
	Through             // Specular comes through glass, and Diffuse is the share of the picture's background that does
	Floor               // Diffuse arrives at the floor, and Specular would without the model
)

// Light is what arrives at a surface, as the mean radiance under a lobe: an even sky of 1 gives 1.
type Light struct {
	Diffuse, Specular vec.V
	// Under a normal n close to the surface's own, the diffuse light has the brightness n·Slope + Level.
	Slope vec.V
	Level float32
}

// Sample is the outcome of one path.
type Sample struct {
	Light
	// Normal and Alpha are those of the gloss at the path's start, and Gloss and Matte are roughly how much each lobe
	// reflects. Matte has the base map in it only for a path that starts a run of four.
	Normal              vec.V
	Alpha, Gloss, Matte float32
	// Contact is near 1 where the first ray met something at once, and 0 where it went farther than contactReach.
	Contact float32
	// Mirrored is the first ray's weight under the gloss if it met a surface, and 0 if it met the environment.
	Mirrored float32

	lobe Lobe
	// smooth is the normal without bumps. The first ray has these weights under the two lobes, and leans this way.
	smooth       vec.V
	matte, gloss float32
	lean         vec.V
	// onward is the light that has come back along that ray, and limit the most that one more bounce may add.
	onward vec.V
	limit  float32
	// onFloor is set once the path has met the floor behind glass, where the picture shows only the floor's shadow.
	onFloor bool
	// onlyGloss says that no path starts from the matte lobe.
	onlyGloss bool
	sequence  int32
}

func (s *Sample) gather(light vec.V) {
	if sum := light.X + light.Y + light.Z; sum > 3*s.limit {
		light = light.Scale(3 * s.limit / sum)
	}
	s.onward = s.onward.Add(light)
}

func (t *Tracer) noteStarts(from, n int) {
	b := &t.bounces
	for i := range n {
		s := &t.samples[from+i]
		s.smooth, s.Normal, s.Alpha = vec.At(&b.Smooth, i), vec.At(&b.Normal, i), b.Across[i]
		s.Gloss, s.Matte = b.Metallic[i], float32(s.Matte*b.Base[1][i])
		s.onlyGloss = s.lobe == Base && b.Glossy[i] == 1
		if s.lobe == Floor {
			b.Gloss.HeadOn[1][i] = 0 // its Specular has another use
		}
	}
}

// noteFirstRays keeps each first ray's weights under the two lobes, and lets the path go on with a throughput of 1.
func (t *Tracer) noteFirstRays(from, n int) {
	b := &t.bounces
	for i := range n {
		s, chance := &t.samples[from+i], b.Chance[i]
		s.matte, s.gloss = b.Weight[0][i]/chance, b.Weight[1][i]/chance
		onward := vec.At(&b.Onward, i)
		cos := onward.Dot(s.smooth)
		s.lean = onward.Sub(s.smooth.Scale(cos)).Scale(1 / vec.Clamp(cos, 0.3, 1))
		if !(s.matte+s.gloss > 0) {
			s.matte, s.gloss, chance = 0, 0, 0
		}
		vec.Grey(chance).Put(&b.Weight, i)
	}
}

// finish shares what came back along a path's first ray between the lobes.
func (t *Tracer) finish(s *Sample) {
	matte := s.onward.Scale(s.matte)
	if s.onFloor {
		s.Diffuse = s.onward.Scale(1 / t.stage.FloorLight)
	} else {
		s.Diffuse, s.Specular = s.Diffuse.Add(matte), s.Specular.Add(s.onward.Scale(s.gloss))
	}
	// Light from all round does not fade as the normal leans away: what the horizon hides, the surface bounces back.
	s.Slope, s.Level = s.Slope.Add(s.lean.Scale(matte.Brightness())), s.Level+matte.Brightness()
	if s.onlyGloss {
		// The picture's shading widens the gloss where it curves, and then takes some diffuse light for its inner
		// bounces.
		s.Diffuse, s.Slope, s.Level = s.Specular, vec.V{}, s.Specular.Brightness()
	}
	if !(s.Diffuse.Add(s.Specular).Dot(vec.Grey(1))+vec.Abs(s.Slope.Dot(vec.Grey(1))) < 1e18) {
		s.Light = Light{} // a material or a light out of all range must not spread through the filter
	}
}
