package photo

import (
	"image"
	"math"

	"softrender/internal/kernel"
	"softrender/internal/look/photo/denoise"
	"softrender/internal/look/photo/trace"
	"softrender/internal/look/photo/vec"
	"softrender/internal/pipeline"
	"softrender/internal/shade"
	"softrender/internal/sys/alloc"
	"softrender/internal/sys/parallel"
)

// tile is the points of one of the rasterizer's tiles.
type tile struct {
	// A pixel's points run from its start to the next pixel's, and so do its exceptions.
	starts, exceptionStarts [kernel.TilePixels + 1]int32
	places                  []place
	records                 []record
	exceptions              []exception
	// first is the number of its first point among all.
	first int32
}

// exception is a triangle that does not belong to its pixel's first point.
type exception struct{ id, point int32 }

// lighting is the light at every point of a band. It is the shade.Traced of the picture's shading.
type lighting struct {
	denoise.Points
	band   image.Rectangle
	across int
	// tiles are nil or empty where nothing is seen.
	tiles []*tile
	// centre is the pixel position from which shading measures.
	centre image.Point
}

func (l *lighting) reset(v *pipeline.View) {
	x, y := v.Centre()
	l.band, l.across, l.centre = v.Band, (v.Size.X+kernel.TileWidth-1)/kernel.TileWidth, image.Pt(int(x), int(y))
	count := l.across * ((l.band.Dy() + kernel.TileHeight - 1) / kernel.TileHeight)
	l.tiles = append(l.tiles, make([]*tile, max(count-len(l.tiles), 0))...)
	for _, t := range l.tiles {
		if t != nil {
			t.places = t.places[:0]
		}
	}
}

func (l *lighting) indexOf(at image.Point) int {
	return (at.Y-l.band.Min.Y)>>kernel.TileHeightBits*l.across + at.X>>kernel.TileWidthBits
}

// tileAt makes the tile if it must.
func (l *lighting) tileAt(corner image.Point) *tile {
	t := &l.tiles[l.indexOf(corner)]
	if *t == nil {
		*t = new(tile)
	}
	return *t
}

// find returns a pixel's tile and its number there. The tile is nil for a pixel that has no point.
func (l *lighting) find(at image.Point) (t *tile, pixel int) {
	if !at.In(l.band) {
		return nil, 0
	}
	t, pixel = l.tiles[l.indexOf(at)], at.Y&(kernel.TileHeight-1)<<kernel.TileWidthBits|at.X&(kernel.TileWidth-1)
	if t == nil || len(t.places) == 0 || t.starts[pixel] == t.starts[pixel+1] {
		return nil, 0
	}
	return t, pixel
}

// join numbers the points of all tiles, links them and lays them out for the filter. It returns their count.
func (l *lighting) join(team parallel.Team) (count int, err error) {
	count = 1
	for _, t := range l.tiles {
		if t != nil {
			t.first, count = int32(count), count+len(t.places)
		}
	}
	if l.Guides, err = alloc.TryReuse(l.Guides, count+kernel.Spare, "the traced light"); err != nil {
		return 0, err
	}
	l.Guides[0] = kernel.Quad{}
	if err := l.Resize(count); err != nil {
		return 0, err
	}
	return count, team.Each(len(l.tiles), func(_, index int) {
		t := l.tiles[index]
		if t == nil || len(t.places) == 0 {
			return
		}
		for i := range t.places {
			r, point := &t.records[i], int(t.first)+i
			l.Guides[point], l.Diffuse[point], l.Slopes[point], l.Specular[point] = r.guide, r.diffuse, r.slope, r.specular
		}
		l.link(t, image.Pt(index%l.across*kernel.TileWidth, l.band.Min.Y+index/l.across*kernel.TileHeight))
	})
}

// linkedCosine lets the filter go on across a crease of up to 50 degrees. The normals' weights then decide.
const linkedCosine = 0.64

var ways = [4]image.Point{kernel.LinkLeft: {X: -1}, kernel.LinkRight: {X: 1}, kernel.LinkUp: {Y: -1}, kernel.LinkDown: {Y: 1}}

// link gives each of a tile's points, in each of the pixels beside it, the point that continues its surface best.
func (l *lighting) link(t *tile, corner image.Point) {
	for pixel := range kernel.TilePixels {
		at := corner.Add(image.Pt(pixel%kernel.TileWidth, pixel/kernel.TileWidth))
		for i := t.starts[pixel]; i < t.starts[pixel+1]; i++ {
			own, links := &t.places[i], &l.Links[t.first+i]
			for way, step := range &ways {
				links[way] = 0
				other, beside := l.find(at.Add(step))
				if other == nil {
					continue
				}
				least := float32(1)
				for j := other.starts[beside]; j < other.starts[beside+1]; j++ {
					if other.places[j].kind == own.kind {
						if apart := own.apart(&other.places[j], linkedCosine); apart < least {
							least, links[way] = apart, other.first+j
						}
					}
				}
			}
		}
	}
}

// Light implements shade.Traced.
func (l *lighting) Light(f *kernel.Fragments, normals *[3]kernel.Floats, out *shade.TracedLight, n int) {
	for i := range n {
		t, pixel := l.find(image.Pt(int(f.X[i]+float32(l.centre.X)), int(f.Y[i]+float32(l.centre.Y))))
		if t == nil {
			out.Darken(i)
			continue
		}
		own := t.starts[pixel]
		for _, e := range t.exceptions[t.exceptionStarts[pixel]:t.exceptionStarts[pixel+1]] {
			if e.id == f.ID[i+1] {
				own = e.point
			}
		}
		point := t.first + own
		diffuse, slope := vec.OfQuad(&l.Diffuse[point]), &l.Slopes[point]
		// The fragment's normal has all the detail of its normal map, which the traced light has not.
		brightness := vec.OfQuad(slope).Dot(vec.At(normals, i)) + slope[3]
		diffuse.Scale(vec.Clamp(brightness/diffuse.Brightness(), 0, 4)).Put(out.Front, i)
		vec.OfQuad(&l.Specular[point]).Put(out.Base, i)
		if out.Layered {
			l.lightLayers(t, own+1, t.starts[pixel+1], out, i)
		}
	}
}

// lightLayers reads the points that follow a surface's first.
func (l *lighting) lightLayers(t *tile, from, end int32, out *shade.TracedLight, lane int) {
	for _, columns := range [...]*[3]kernel.Floats{out.Coat, out.Back, out.Through, out.Clear} {
		vec.V{}.Put(columns, lane)
	}
	for ; from < end; from++ {
		diffuse, specular := vec.OfQuad(&l.Diffuse[t.first+from]), vec.OfQuad(&l.Specular[t.first+from])
		switch t.places[from].lobe() {
		case trace.Coat:
			specular.Put(out.Coat, lane)
		case trace.Back:
			diffuse.Put(out.Back, lane)
		case trace.Through:
			specular.Put(out.Through, lane)
			diffuse.Put(out.Clear, lane)
		default:
			return
		}
	}
}

// darkness is the floor's shadow in a pixel. A shadow of darkness d leaves (1-d)² of the light.
func (l *lighting) darkness(at image.Point) float32 {
	if t, pixel := l.find(at); t != nil {
		for i := t.starts[pixel]; i < t.starts[pixel+1]; i++ {
			if t.places[i].lobe() == trace.Floor {
				return 1 - float32(math.Sqrt(float64(vec.Clamp(l.Diffuse[t.first+i][0], 0, 1))))
			}
		}
	}
	return 0
}
