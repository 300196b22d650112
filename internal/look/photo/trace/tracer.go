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
	"softrender/internal/sys/alloc"
)

// Wave is the most paths that are traced together: enough to fill the batches of late bounces, and few enough
// for their rays to stay in the second-level cache.
const Wave = 1024

// maxBounces ends a path that is trapped in glass or between mirrors. Others end by roulette long before.
const maxBounces = 24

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
		shadows: kernel.ShadowTable{RayTable: newRays(shadowRays), Shares: newQuads(shadowRays),
			Lights: newQuads(shadowRays)},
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
	missed, kept := alloc.Reuse(t.missed, Wave), 0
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
