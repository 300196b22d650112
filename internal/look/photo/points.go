package photo

import (
	"image"
	"math/bits"

	"softrender/internal/kernel"
	"softrender/internal/look/photo/scene"
	"softrender/internal/look/photo/trace"
	"softrender/internal/look/photo/vec"
	"softrender/internal/pipeline"
	"softrender/internal/raster"
	"softrender/internal/sys/alloc"
)

// A point is one surface within one pixel, for one lobe. An edge's pixel has a point on each side, and each is
// filtered with its own side, so edges are as clean as the rest. A dense mesh's many triangles in a pixel share one.

// place is what linking needs to know of a point.
type place struct {
	// normal is that of a triangle, on the camera's side.
	position, normal vec.V
	width            float32
	// kind is the material's number above the lobe. Only points of one kind are linked.
	kind int32
}

const lobeBits = 3

func (p *place) lobe() trace.Lobe { return trace.Lobe(p.kind & (1<<lobeBits - 1)) }

// apart is how badly another place continues this one's surface. From 1 on, it does not.
func (p *place) apart(other *place, leastCosine float32) float32 {
	const steepest = 0.4
	chord := other.position.Sub(p.position)
	// On a smooth surface, a chord is square to the sum of the normals at its ends.
	step := chord.Dot(p.normal.Add(other.normal))
	allowed := float32(float32(4*steepest*steepest) * (chord.Dot(chord) + float32(p.width*p.width)))
	return vec.Clamp(float32(step*step)/allowed, (1-p.normal.Dot(other.normal))/(1-leastCosine), 2)
}

// glimpse is one triangle in one pixel, with the line through the pixel's centre.
type glimpse struct {
	trace.Start
	near, direction vec.V
	// across and down are a pixel's sides there.
	across, down vec.V
	mask         uint16
}

// source is where a point's paths start: its samples, each as a glimpse's index above the sample's number.
type source struct {
	from, count int32
	pixel       image.Point
	// share is how much of its pixel the point is.
	share float32
}

const sampleBits = 4

// worker is the state of one goroutine.
type worker struct {
	tracer   *trace.Tracer
	glimpses []glimpse
	samples  []int32
	sources  []source
	sums     []sum
	places   []place
	// owners has the first point of each glimpse in the pixel in hand.
	owners  []int32
	waiting []request
}

const (
	// Triangles share a point if their normals are within 45 degrees. Beyond mostPoints, they share the likest.
	sharedCosine = 0.7
	mostPoints   = 6
)

// findPoints turns a tile's sightings into points.
func (w *worker) findPoints(s *shot, t *tile, corner image.Point, seen []pipeline.Sighting) {
	w.glimpses, w.samples, w.sources, w.places = w.glimpses[:0], w.samples[:0], w.sources[:0], w.places[:0]
	t.exceptions = t.exceptions[:0]
	for pixel := range kernel.TilePixels {
		t.starts[pixel], t.exceptionStarts[pixel] = int32(len(w.places)), int32(len(t.exceptions))
		firstPoint, firstGlimpse := len(w.places), len(w.glimpses)
		at := corner.Add(image.Pt(pixel%kernel.TileWidth, pixel/kernel.TileWidth))
		w.owners = w.owners[:0]
		for ; len(seen) > 0 && int(seen[0].Pixel) == pixel; seen = seen[1:] {
			own, found := w.glimpse(s, &seen[0], at)
			if !found {
				continue
			}
			point := w.pointFor(s.stage.Scene, &own, firstPoint, at)
			w.sources[point].share += seen[0].Share
			if w.owners = append(w.owners, int32(point)); point != firstPoint {
				t.exceptions = append(t.exceptions, exception{seen[0].ID, int32(point)})
			}
		}
		w.listSamples(firstPoint, firstGlimpse)
	}
	t.starts[kernel.TilePixels], t.exceptionStarts[kernel.TilePixels] = int32(len(w.places)), int32(len(t.exceptions))
}

// glimpse adds the glimpse of a sighting, and returns its place. The background is the floor, where there is one.
func (w *worker) glimpse(s *shot, seen *pipeline.Sighting, pixel image.Point) (own place, found bool) {
	sc, l := s.stage.Scene, &s.lens
	origin, step := l.line(float64(pixel.X)+0.5, float64(pixel.Y)+0.5)
	var (
		hit   scene.Hit
		lobe  trace.Lobe
		depth float64
	)
	if seen.ID < 0 {
		hit, lobe = sc.FloorHit(), trace.Floor
		depth, found = sc.MeetFloor(origin, step)
	} else {
		hit, found = sc.Find(int(seen.ID))
		depth = s.view.DepthAt(float64(seen.ReversedZ))
	}
	if !found || sc.PartOf(hit.Leaf).Unlit {
		return own, false
	}
	g := alloc.Next(&w.glimpses)
	g.Hit, g.Lobe = hit, lobe
	g.near, g.direction, g.mask = narrow(origin.Add(step.Scale(depth))), narrow(step).Unit(), seen.Mask
	g.across, g.down = narrow(l.origin[0].Add(l.step[0].Scale(depth))), narrow(l.origin[1].Add(l.step[1].Scale(depth)))
	g.Width = float32(l.width + float64(depth*l.widening))

	_, side1, side2 := sc.Triangle(g.Hit)
	own = place{g.near, side1.Cross(side2).Unit(), g.Width, sc.PartOf(g.Leaf).Number<<lobeBits | int32(g.Lobe)}
	if own.normal.Dot(g.direction) > 0 {
		own.normal = own.normal.Scale(-1)
	}
	if seen.ID >= 0 {
		// The depth is that of the first sample.
		own.position = g.at(raster.Offsets(s.view.Samples)[bits.TrailingZeros16(seen.Mask)])
	}
	return own, true
}

// at returns a point close to the triangle on the line of a sample, whose offset is in sixteenths of a pixel.
func (g *glimpse) at(offset [2]int32) vec.V {
	return g.near.Add(g.across.Scale(float32(offset[0]-8) / 16)).Add(g.down.Scale(float32(offset[1]-8) / 16))
}

// pointFor returns the pixel's point that a place belongs to. If there is none, it adds one for each of the lobes.
func (w *worker) pointFor(sc *scene.Scene, own *place, first int, pixel image.Point) int {
	best, least, alike := -1, float32(3), 0
	for i := first; i < len(w.places); i++ {
		if w.places[i].kind == own.kind {
			if apart := w.places[i].apart(own, sharedCosine); apart < least {
				best, least = i, apart
			}
			alike++
		}
	}
	if least < 1 || alike >= mostPoints {
		return best
	}
	best = len(w.places)
	m := sc.Materials[own.kind>>lobeBits]
	lobes := [...]bool{
		trace.Base: true, trace.Coat: m.Coated(), trace.Back: m.Translucent(), trace.Through: m.Transmits(),
	}
	for lobe, has := range lobes {
		if has {
			w.places, w.sources = append(w.places, *own), append(w.sources, source{pixel: pixel})
			w.places[len(w.places)-1].kind |= int32(lobe)
		}
	}
	return best
}

// listSamples gives each of a pixel's points the samples of its glimpses. The lobes of a surface share them.
func (w *worker) listSamples(firstPoint, firstGlimpse int) {
	for point := firstPoint; point < len(w.places); point++ {
		if lobe := w.places[point].lobe(); lobe != trace.Base && lobe != trace.Floor {
			w.sources[point] = w.sources[point-1]
			continue
		}
		from := len(w.samples)
		for i, owner := range w.owners {
			for mask := w.glimpses[firstGlimpse+i].mask; int(owner) == point && mask != 0; mask &= mask - 1 {
				w.samples = append(w.samples, int32((firstGlimpse+i)<<sampleBits|bits.TrailingZeros16(mask)))
			}
		}
		w.sources[point].from, w.sources[point].count = int32(from), int32(len(w.samples)-from)
	}
}
