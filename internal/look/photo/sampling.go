package photo

import (
	"image"
	"slices"

	"softrender/internal/kernel"
	"softrender/internal/look/photo/trace"
	"softrender/internal/look/photo/vec"
	"softrender/internal/pipeline"
	"softrender/internal/raster"
)

// sum is what a point's paths have brought. Each round of them adds half to either half, and how far the two differ
// tells the noise. The spread of single paths would overstate it, since they are drawn evenly and not at random.
type sum struct {
	halves                                 [2]struct{ diffuse, specular vec.V }
	slope                                  vec.V
	level                                  float32
	normal                                 vec.V
	alpha, gloss, matte, contact, mirrored float32
	count                                  float32
}

// request is a point's paths in the wave in hand.
type request struct{ point, paths int32 }

// light traces one tile.
func (w *worker) light(s *shot, t *tile, corner image.Point, seen []pipeline.Sighting) {
	w.findPoints(s, t, corner, seen)
	w.sums = slices.Grow(w.sums[:0], len(w.places))[:len(w.places)]
	clear(w.sums)
	w.round(s, 0, func(point int) int {
		// A sliver of a pixel, or a faint layer, shows less of its noise.
		if w.sources[point].share < 0.2 && s.effort.pathBits > 2 {
			return s.effort.pathBits - 1
		}
		return s.effort.pathBits
	})
	if s.effort.mostBits > 0 && s.view.World.Team.Err() == nil {
		noise := w.measureNoise(s)
		w.round(s, 1, func(point int) int { return noise.moreBits(w, s, point) })
	}
	t.places, t.records = append(t.places[:0], w.places...), slices.Grow(t.records[:0], len(w.places))[:len(w.places)]
	for point := range w.sums {
		w.sums[point].record(&t.records[point], w.places[point].lobe(), &s.lens.toView)
	}
}

// round traces 2^n paths for each point, or none where n is negative.
func (w *worker) round(s *shot, number uint32, bitsOf func(point int) (n int)) {
	offsets := raster.Offsets(s.view.Samples)
	w.tracer.Begin(s.stage, number)
	w.waiting = w.waiting[:0]
	for point := range w.sources {
		n := bitsOf(point)
		if n < 0 {
			continue
		}
		if w.tracer.Room() < 1<<n {
			if w.collect(); s.view.World.Team.Err() != nil {
				return
			}
			w.tracer.Begin(s.stage, number)
		}
		// Neighbouring pixels take neighbouring runs of one sequence, so that any square of them is even too, and what
		// one lacks the next has (Ahmed and Wonka, "Screen-Space Blue-Noise Diffusion of Monte Carlo Sampling Error via
		// Hierarchical Ordering of Pixels", 2020).
		from := &w.sources[point]
		first, samples, next := interleave(from.pixel)<<n, w.samples[from.from:][:from.count], 0
		for path := range uint32(1) << n {
			g := &w.glimpses[samples[next]>>sampleBits]
			g.Lobe = w.places[point].lobe()
			w.tracer.Add(&g.Start, g.at(offsets[samples[next]&(1<<sampleBits-1)]), g.direction, first+path)
			if next++; next == len(samples) {
				next = 0
			}
		}
		w.waiting = append(w.waiting, request{int32(point), 1 << n})
	}
	w.collect()
}

// interleave is a pixel's place along Morton's curve.
func interleave(pixel image.Point) uint32 {
	both := uint64(pixel.X) | uint64(pixel.Y)<<32
	both = (both | both<<8) & 0x00ff00ff00ff00ff
	both = (both | both<<4) & 0x0f0f0f0f0f0f0f0f
	both = (both | both<<2) & 0x3333333333333333
	both = (both | both<<1) & 0x5555555555555555
	return uint32(both) | uint32(both>>32)<<1
}

// collect runs the wave, and adds its samples to their points.
func (w *worker) collect() {
	samples := w.tracer.Run()
	for _, r := range w.waiting {
		total := &w.sums[r.point]
		for i := range samples[:r.paths] {
			s, half := &samples[i], &total.halves[0]
			if 2*i >= int(r.paths) {
				half = &total.halves[1]
			}
			half.diffuse, half.specular = half.diffuse.Add(s.Diffuse), half.specular.Add(s.Specular)
			total.slope, total.level = total.slope.Add(s.Slope), total.level+s.Level
			total.normal, total.mirrored = total.normal.Add(s.Normal), total.mirrored+s.Mirrored
			total.alpha, total.gloss, total.contact = total.alpha+s.Alpha, total.gloss+s.Gloss, total.contact+s.Contact
		}
		total.matte = samples[0].Matte
		samples, total.count = samples[r.paths:], total.count+float32(r.paths)
	}
	w.waiting = w.waiting[:0]
}

// estimate is a mean, and the variance of each of its channels.
type estimate struct {
	mean     vec.V
	variance float32
}

func (s *sum) estimateOf(first, second vec.V) estimate {
	apart := first.Sub(second).Scale(1 / s.count)
	return estimate{first.Add(second).Scale(1 / s.count), apart.Dot(apart) / 3}
}

// estimates gives the floor, as its diffuse light, the share of its light that it still gets.
func (s *sum) estimates(lobe trace.Lobe) (diffuse, specular estimate) {
	a, b := &s.halves[0], &s.halves[1]
	if lobe != trace.Floor {
		return s.estimateOf(a.diffuse, b.diffuse), s.estimateOf(a.specular, b.specular)
	}
	// Both sums come from the same rays, so that a floor with no shadow has no noise.
	scale := s.count / max(a.specular.Add(b.specular).Brightness(), 1e-20)
	lost := func(arrived, due vec.V) vec.V { return vec.Grey(max(due.Sub(arrived).Brightness()*scale, -s.count)) }
	diffuse = s.estimateOf(lost(a.diffuse, a.specular), lost(b.diffuse, b.specular))
	return estimate{vec.Grey(1).Sub(diffuse.mean), diffuse.variance}, estimate{}
}

// record is a point as the filter takes it, with its directions in view space.
type record struct {
	guide, diffuse, slope, specular kernel.Quad
	contact                         float32
}

func (s *sum) record(out *record, lobe trace.Lobe, toView *[3]kernel.Row) {
	diffuse, specular := s.estimates(lobe)
	diffuse.mean.PutQuad(&out.diffuse, diffuse.variance)
	// A sharp reflection is a picture, and much of what seems its noise is detail within the pixel.
	alpha := s.alpha / s.count
	specular.mean.PutQuad(&out.specular, specular.variance*vec.Clamp(alpha/kernel.SharpBlur, 0.35, 1))
	if out.contact = s.contact / s.count; lobe == trace.Through {
		out.contact = 0
	}
	if lobe == trace.Base {
		s.slope.Scale(1/s.count).Turned(toView).PutQuad(&out.slope, s.level/s.count)
	} else {
		out.slope = kernel.Quad{3: diffuse.mean.Brightness()}
	}
	// A gloss reflects something else once its normal has turned by about its alpha. Surfaces in it are noisy and need
	// a wider filter than that, but the environment in a mirror is not.
	noisy := vec.Clamp(float32(8*s.mirrored/s.count)+float32(1000*alpha*alpha), 0.002, 1)
	s.normal.Unit().Turned(toView).PutQuad(&out.guide, 1.5+1/(float32(alpha*alpha)+float32(0.03*noisy)))
}
