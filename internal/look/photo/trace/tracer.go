// Package trace follows paths from the surfaces that the camera sees to the lights, and gives the light that arrives.
//
// Paths go in waves. All of a wave's paths take one bounce together, a batch at a time through a few kernels, and then
// all their rays go through the scene together. Only maps and the rarer layers are worked out one lane at a time.
package trace

import (
	"math/bits"

	"softrender/internal/kernel"
	"softrender/internal/look/photo/scene"
	"softrender/internal/look/photo/vec"
	"softrender/internal/shade"
)

// Wave is the most paths that are traced together: enough to fill the batches of late bounces, and few enough
// for their rays to stay in the second-level cache.
const Wave = 1024

// maxBounces ends a path that is trapped in glass or between mirrors. Others end by roulette long before.
const maxBounces = 24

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

// path is the share of a path's state that no kernel reads.
type path struct {
	sample int32
	// volumes has a bit for each material whose glass the path is inside, and medium is one more than the number of the
	// last that it entered, or 0. Going by these and not by a face's winding serves meshes that are inside out.
	volumes uint32
	medium  int32
	// width is that of the cone of rays that the path stands for. passed is the length of the ray before the last pane
	// that it went straight through.
	width, passed float32
	// unmirrored says that the path has only gone through glass, and dispersed that it has one channel left.
	unmirrored, dispersed bool
}

// generation is a wave's paths at one bounce.
type generation struct {
	kernel.PathTable
	paths []path
	hits  []scene.Hit
	// alive lists the rays of the paths that go on.
	alive []int32
}

// columns hold no pointers, so Go aligns them to cache lines.
type columns struct {
	bounces   kernel.Bounces
	light     kernel.LightSample
	chosen    kernel.Chosen
	samplesOf kernel.Ints
}

// Tracer is one worker's state.
type Tracer struct {
	*columns
	kernels *kernel.Set
	caster  *scene.Caster
	albedo  kernel.AlbedoTable

	stage     *Stage
	seed      uint32
	depth     int
	samples   []Sample
	now, next *generation
	missed    []int32
	panes     []pane

	// owners has the sample of each shadow ray, and aimed lists the rays that are worth casting.
	shadows       kernel.ShadowTable
	owners, aimed []int32

	// Kernels take even small parameters by address, and these fields keep them off the heap.
	seeds       [3]int32
	spread      float32
	roulette    kernel.Roulette
	shadowsFrom kernel.ShadowTable
	pathsFrom   kernel.PathTable
}

func newRays(count int) kernel.RayTable {
	return kernel.RayTable{Origins: newQuads(count), Directions: newQuads(count), Inverses: newQuads(count)}
}

func newQuads(count int) []kernel.Quad { return make([]kernel.Quad, count+kernel.Spare) }

// NewTracer returns a tracer with its buffers.
func NewTracer(kernels *kernel.Set) *Tracer {
	const shadowRays = Wave * (2 + lampRays)
	t := &Tracer{
		columns: new(columns), kernels: kernels, caster: scene.NewCaster(kernels), albedo: shade.GlossAlbedo(),
		samples: make([]Sample, 0, Wave),
		shadows: kernel.ShadowTable{RayTable: newRays(shadowRays), Shares: newQuads(shadowRays), Lights: newQuads(shadowRays)},
	}
	for _, g := range []**generation{&t.now, &t.next} {
		*g = &generation{
			PathTable: kernel.PathTable{RayTable: newRays(Wave), Throughputs: newQuads(Wave)},
			paths:     make([]path, Wave), hits: make([]scene.Hit, Wave),
		}
	}
	return t
}

// Begin starts a wave. Paths with one seed share one sequence of samples.
func (t *Tracer) Begin(stage *Stage, seed uint32) {
	t.stage, t.seed, t.samples, t.now.alive = stage, seed, t.samples[:0], t.now.alive[:0]
}

// Room is how many more paths the wave takes.
func (t *Tracer) Room() int { return Wave - len(t.samples) }

// Start is a triangle that the camera sees, and the lobe to gather light for.
type Start struct {
	scene.Hit
	Lobe Lobe
	// Width is that of a pixel there.
	Width float32
}

// Add adds a path that starts where a line through near meets the triangle. Any 2^n paths whose places in the sequence
// start at a multiple of 2^n spread evenly over all that they draw.
func (t *Tracer) Add(start *Start, near, direction vec.V, place uint32) {
	i, g := len(t.samples), t.now
	t.samples = t.samples[:i+1]
	s := &t.samples[i]
	*s = Sample{}
	s.lobe, s.sequence, s.limit, s.Matte = start.Lobe, int32(bits.Reverse32(place)), kernel.Certain, 1
	near.PutQuad(&g.Origins[i], 0)
	direction.PutQuad(&g.Directions[i], kernel.Certain)
	g.Throughputs[i], g.hits[i], g.alive = kernel.Quad{1, 1, 1, 0}, start.Hit, append(g.alive, int32(i))
	p := &g.paths[i]
	*p = path{}
	p.sample, p.width, p.unmirrored = int32(i), start.Width, start.Lobe == Through && !t.stage.SkyBehind
}

// Run traces the wave. The samples are in the order of the paths, and valid until the next wave.
func (t *Tracer) Run() []Sample {
	for t.depth = 0; len(t.now.alive) > 0 && t.depth < maxBounces; t.depth++ {
		t.next.alive = t.next.alive[:0]
		for from := 0; from < len(t.now.alive); from += kernel.Batch {
			t.bounce(from, min(len(t.now.alive)-from, kernel.Batch))
		}
		t.castShadows()
		t.now, t.next = t.next, t.now
		t.castPaths()
	}
	for i := range t.samples {
		t.finish(&t.samples[i])
	}
	return t.samples
}

// bounce takes a batch of the paths through the surfaces that they have met.
func (t *Tracer) bounce(from, n int) {
	k, b := t.kernels, &t.bounces
	t.findSurfaces(from, n)
	if t.depth == 0 {
		k.SplitLobes(&t.albedo, b, n)
		t.noteStarts(from, n)
	} else {
		k.ShareLobes(&t.albedo, b, n)
	}
	t.muffle()
	t.aim(n)

	t.spread = 0
	k.Scatter(b, n)
	k.Respond(&b.Onward, &t.spread, b, n)
	t.roulette = kernel.Roulette{First: int32(from), Faint: t.stage.FaintPath}
	if t.depth == 0 {
		t.noteFirstRays(from, n)
	}
	for i := range t.panes {
		t.cross(&t.panes[i], &t.next.paths[from+t.panes[i].lane])
	}
	t.pathsFrom.Origins, t.pathsFrom.Directions = t.next.Origins[from:], t.next.Directions[from:]
	t.pathsFrom.Throughputs = t.next.Throughputs[from:]
	k.Continue(b, &t.roulette, &t.pathsFrom, &t.chosen, n)
	t.next.alive = append(t.next.alive, t.chosen.Ray[:t.chosen.Count]...)
}

// draw fills in two more dimensions of the sequence.
func (t *Tracer) draw(pair int, out *[2]kernel.Floats, n int) {
	for i := range t.seeds {
		t.seeds[i] = int32(vec.Hash(t.seed<<12 + uint32(t.depth<<4+pair<<2+i) + 1))
	}
	t.kernels.DrawRandoms(&t.bounces.Sequence, &t.seeds, out, n)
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

// castPaths finds what the paths meet next, and ends those that meet nothing.
func (t *Tracer) castPaths() {
	g, sc := t.now, t.stage.Scene
	if t.depth == 0 && sc.Ground != nil {
		t.missed = t.missed[:0]
		for _, ray := range g.alive {
			if t.samples[ray].lobe == Floor {
				t.missed = append(t.missed, ray)
			}
		}
		t.escape(t.missed, func(p *path, light vec.V) {
			s := &t.samples[p.sample]
			s.Specular = s.Specular.Add(light.Scale(s.matte))
		})
	}
	t.caster.Nearest(sc, &g.RayTable, g.alive, g.hits)
	missed, kept := append(t.missed[:0], g.alive...), 0
	for i, ray := range g.alive {
		// Each ray is written to both lists and counted in one, since no branch could be predicted.
		missed[i-kept], g.alive[kept] = ray, ray
		kept += int(^uint32(g.hits[ray].Leaf) >> 31)
	}
	t.missed, g.alive = missed[:len(g.alive)-kept], g.alive[:kept]
	t.escape(t.missed, func(p *path, light vec.V) {
		if !p.unmirrored {
			t.samples[p.sample].gather(light)
		}
	})
	if sc.HasVeils {
		for _, ray := range t.missed {
			if p := &g.paths[ray]; p.unmirrored {
				t.samples[p.sample].Diffuse = vec.OfQuad(&g.Throughputs[ray])
			}
		}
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
		// The picture's shading widens the gloss where it curves, and then takes some diffuse light for its inner bounces.
		s.Diffuse, s.Slope, s.Level = s.Specular, vec.V{}, s.Specular.Brightness()
	}
	if !(s.Diffuse.Add(s.Specular).Dot(vec.Grey(1))+vec.Abs(s.Slope.Dot(vec.Grey(1))) < 1e18) {
		s.Light = Light{} // a material or a light out of all range must not spread through the filter
	}
}
