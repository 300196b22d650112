package pipeline

import (
	"image"
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/kernel"
	"softrender/internal/mesh"
	"softrender/internal/sys/alloc"
)

// sighting is what one pixel of a view shows: a primitive number plus 1, or 0 for the background.
type sighting struct {
	number int32
	albedo [3]uint8
}

// Probe is Survey for rays that need not pass through the view's pixel centres, such as those of a distorted lens.
// For each point of a grid, place gives the ray's position in the view, and visit gets its hit and the nearby pixel
// that shows the same. The background is visited too.
func (r *Renderer) Probe(
	v *View, grid image.Rectangle, place func(x, y int) (float64, float64),
	visit func(x, y int, from image.Point, hit Hit),
) (err error) {
	if r.sightings, err = alloc.TryReuse(r.sightings, v.Size.X*v.Size.Y, "the passes"); err != nil {
		return err
	}
	clear(r.sightings)
	err = r.eachSighting(v, func(w *worker, albedos *tileAlbedos) {
		w.eachCell(func(x, y int, cell uint64) {
			r.sightings[y*v.Size.X+x] = sighting{kernel.CellID(cell) + 1, albedos.at(x, y)}
		})
	})
	if err != nil {
		return err
	}
	return v.World.Team.Ranges(grid.Dy(), 16, func(_, top, bottom int) {
		p := prober{View: v, sightings: r.sightings}
		for y := grid.Min.Y + top; y < grid.Min.Y+bottom; y++ {
			for x := grid.Min.X; x < grid.Max.X; x++ {
				atX, atY := place(x, y)
				from := p.choose(atX, atY)
				visit(x, y, from, p.hit(p.at(from), atX, atY))
			}
		}
	})
}

type prober struct {
	*View
	sightings []sighting
	// recent caches triangles by the low bits of their numbers.
	recent [16]seenTriangle
}

func (p *prober) at(pixel image.Point) sighting { return p.sightings[pixel.Y*p.Size.X+pixel.X] }

func (p *prober) triangle(id int) *seenTriangle {
	t := &p.recent[id%len(p.recent)]
	if int(t.hit.Triangle) != id+1 {
		*t = p.seeTriangle(id)
	}
	return t
}

func (p *prober) hit(seen sighting, x, y float64) (hit Hit) {
	switch id := int(seen.number) - 1; {
	case id < 0:
		return hit
	case id >= p.World.totals[triangles]:
		hit = p.strokeHit(id, x, y)
	default:
		hit = p.triangleHit(p.triangle(id), x, y)
	}
	hit.Albedo = seen.albedo
	return hit
}

// choose returns that one of the four pixels round a position which shows what the ray through it meets.
//
// Where they differ, the ray is tested against their triangles, which puts an edge in its exact place. That is sound
// only if those are all the triangles there, and are whole. So among small triangles, cut-outs and strokes, the
// nearest pixel decides, which errs by half a pixel at most and to neither side.
func (p *prober) choose(x, y float64) image.Point {
	pair := func(at float64, size int) (nearest, other int) {
		at = min(max(at, 0.5), float64(size)-0.5)
		if nearest = int(at); at < float64(nearest)+0.5 {
			return nearest, nearest - 1
		}
		return nearest, min(nearest+1, size-1)
	}
	x0, x1 := pair(x, p.Size.X)
	y0, y1 := pair(y, p.Size.Y)
	round := [4]image.Point{{x0, y0}, {x1, y0}, {x0, y1}, {x1, y1}}
	n := p.at(round[0]).number
	if n == p.at(round[1]).number && n == p.at(round[2]).number && n == p.at(round[3]).number {
		return round[0]
	}
	// Of faces in one plane, the nearest pixel has the right one.
	const samePlane = 1 - 1e-5
	chosen, least := round[0], math.Inf(1)
	for _, pixel := range round {
		id := int(p.at(pixel).number) - 1
		switch {
		case id < 0 && math.IsInf(least, 1):
			chosen = pixel
		case id < 0:
		case id >= p.World.totals[triangles] || !p.isLargeAndWhole(id):
			return round[0]
		default:
			if depth, ok := p.meets(p.triangle(id), x, y); ok && depth < float64(least*samePlane) {
				chosen, least = pixel, depth
			}
		}
	}
	return chosen
}

// isLargeAndWhole reports whether a triangle is solid, and some pixels wide in every direction.
func (p *prober) isLargeAndWhole(id int) bool {
	const leastWidth = 2
	t := p.triangle(id)
	if m := t.hit.Material; m != nil && m.Alpha != mesh.Opaque {
		return false
	}
	var corners [3]camtrans.Vec3
	for i, corner := range t.corners {
		if depth := -corner[2]; depth < p.Camera.Near/p.Unit || depth > p.Camera.Far/p.Unit {
			return false
		}
		corners[i] = p.ToScreen.Point(corner)
		corners[i][2] = 0
	}
	a, b, c := corners[1].Sub(corners[0]), corners[2].Sub(corners[0]), corners[2].Sub(corners[1])
	return a.Cross(b).Length() > float64(leastWidth*max(a.Length(), b.Length(), c.Length()))
}

// meets reports whether the ray through a position passes through a triangle, and at what depth.
func (p *prober) meets(t *seenTriangle, x, y float64) (depth float64, ok bool) {
	origin, direction := p.Ray(x, y)
	depth = t.face.Dot(t.corners[0].Sub(origin)) / t.face.Dot(direction)
	areas := t.areasRound(origin.Add(direction.Scale(depth)))
	// A ray along an edge that two triangles share must not slip between them.
	const slack = -1e-9
	return depth, min(areas[0], areas[1], areas[2]) >= float64(slack*t.face.Dot(t.face))
}
