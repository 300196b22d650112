package trace

import (
	"softrender/internal/kernel"
	"softrender/internal/look/photo/scene"
	"softrender/internal/look/photo/vec"
)

// Lamp is a point, spot or directional light in the scene's space. Its colour is its irradiance at distance 1.
type Lamp struct {
	kernel.Light
	kernel.Falloff
}

// Stage is all that the paths of one picture share.
type Stage struct {
	Scene    *scene.Scene
	Sky      *Sky
	Emitters *Emitters
	Lamps    []Lamp
	// SkyBehind says that the picture's background is the environment. Otherwise glass shows the background.
	SkyBehind bool
	// FloorLight is the brightness of the floor where nothing shadows it.
	FloorLight float32
	// Flat ignores normal maps.
	Flat bool
	// Spread is the angle of a pixel, and White the radiance that the exposure shows as 1.
	Spread, White float32
	// FaintPath is the throughput below which paths play roulette. Brightest limits, in units of White, what one
	// path brings after a rough bounce: a rare path to a bright light would show as a blotch.
	FaintPath, Brightest float32
}

const (
	// At a path's start, this many lamps each get a shadow ray. More of them take turns, as all do later on.
	lampRays = 4
	// faintLight is the radiance, in units of White, below which shadow rays play roulette after the first bounce.
	faintLight = 0.2
	// pointSpread is added to alpha squared for a lamp of no size, or a mirror would show it in no pixel at all.
	pointSpread = 2e-5
)

// aim makes the batch's shadow rays: one to the sky, one to the emitters, and some to the lamps.
func (t *Tracer) aim(n int) {
	k, stage, b, light := t.kernels, t.stage, &t.bounces, &t.light
	if stage.Sky.Count > 0 {
		k.SampleSky(&stage.Sky.Sky, b, light, n)
		t.connect(0, n)
		t.noteFloorsDue()
	}
	if stage.Emitters.Count > 0 {
		k.SampleEmitters(&stage.Emitters.Emitters, b, light, n)
		t.connect(0, n)
	}
	groups := min(len(stage.Lamps), 1)
	if t.depth == 0 {
		groups = min(len(stage.Lamps), lampRays)
	}
	for group := range groups {
		clear(light.Total[:n])
		copy(light.Rest[:n], b.Pick[0][:])
		for i := group; i < len(stage.Lamps); i += groups {
			k.OfferLamp(&stage.Lamps[i].Light, &stage.Lamps[i].Falloff, b, light, n)
		}
		t.connect(max(stage.Lamps[group].Spread, pointSpread), n)
		t.noteFloorsDue()
	}
}

// connect makes the shadow rays of the light sample in hand.
func (t *Tracer) connect(spread float32, n int) {
	first := len(t.owners)
	t.spread, t.roulette = spread, kernel.Roulette{First: int32(first)}
	if t.depth > 0 {
		t.roulette.Faint = faintLight * t.stage.White
	}
	t.shadowsFrom = kernel.ShadowTable{
		RayTable: kernel.RayTable{Origins: t.shadows.Origins[first:], Directions: t.shadows.Directions[first:]},
		Shares:   t.shadows.Shares[first:], Lights: t.shadows.Lights[first:],
	}
	t.kernels.Respond(&t.light.Direction, &t.spread, &t.bounces, n)
	t.kernels.Connect(&t.bounces, &t.light, &t.roulette, &t.shadowsFrom, &t.chosen, n)
	t.owners = append(t.owners, t.samplesOf[:n]...)
	t.aimed = append(t.aimed, t.chosen.Ray[:t.chosen.Count]...)
}

// noteFloorsDue adds the light of the latest shadow rays to what the floor would get without the model. The model's own
// emitters are no part of that.
func (t *Tracer) noteFloorsDue() {
	if t.depth > 0 || t.stage.Scene.Ground == nil {
		return
	}
	for _, ray := range t.chosen.Ray[:t.chosen.Count] {
		if s := &t.samples[t.owners[ray]]; s.lobe == Floor {
			s.Specular = s.Specular.Add(vec.OfQuad(&t.shadows.Lights[ray]).Scale(t.shadows.Shares[ray][0]))
		}
	}
}

// castShadows adds the light of the shadow rays that get through.
func (t *Tracer) castShadows() {
	shadows := &t.shadows
	for _, ray := range t.caster.Unblocked(t.stage.Scene, shadows, t.aimed) {
		s, share, light := &t.samples[t.owners[ray]], &shadows.Shares[ray], vec.OfQuad(&shadows.Lights[ray])
		if t.depth > 0 {
			s.gather(light.Times(vec.OfQuad(share)))
			continue
		}
		matte := light.Scale(share[0])
		s.Diffuse, s.Specular = s.Diffuse.Add(matte), s.Specular.Add(light.Scale(share[1]))
		// The light follows the cosine to its source. Near the horizon that would be a steep slope of next to nothing.
		slope := vec.OfQuad(&shadows.Directions[ray]).Scale(matte.Brightness() / max(share[3], leastSlopeCosine))
		s.Slope, s.Level = s.Slope.Add(slope), s.Level+matte.Brightness()-slope.Dot(s.smooth)
	}
	t.aimed, t.owners = t.aimed[:0], t.owners[:0]
}

const leastSlopeCosine = 0.05

// escape adds the environment's light for rays that have met nothing.
func (t *Tracer) escape(rays []int32, add func(p *path, light vec.V)) {
	for len(rays) > 0 {
		n := copy(t.bounces.Ray[:kernel.Batch], rays)
		t.kernels.Escape(&t.stage.Sky.Sky, &t.now.PathTable, &t.bounces.Ray, &t.light.Radiance, n)
		for i, ray := range rays[:n] {
			add(&t.now.paths[ray], vec.At(&t.light.Radiance, i))
		}
		rays = rays[n:]
	}
}
