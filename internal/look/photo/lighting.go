package photo

import (
	"image"

	"softrender/internal/kernel"
	"softrender/internal/look/photo/denoise"
	"softrender/internal/look/photo/scene"
	"softrender/internal/pipeline"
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
	points denoise.Points
	band   image.Rectangle
	across int
	// tiles are nil or empty where nothing is seen.
	tiles []*tile
	scene *scene.Scene
	// centre is the pixel position from which shading measures. The picture has 2^coarseBits pixels to one of these.
	centre     image.Point
	coarseBits int
}

func (l *lighting) reset(v *pipeline.View) {
	l.band, l.across = v.Band, (v.Size.X+kernel.TileWidth-1)/kernel.TileWidth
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
	if err := l.points.Resize(count); err != nil {
		return 0, err
	}
	return count, team.Each(len(l.tiles), func(_, index int) {
		t := l.tiles[index]
		if t == nil || len(t.places) == 0 {
			return
		}
		for i := range t.places {
			r, point := &t.records[i], int(t.first)+i
			p := &l.points
			p.Diffuse[point], p.Slopes[point], p.Specular[point] = r.diffuse, r.slope, r.specular
			p.Guides[point], p.Contacts[point][0] = r.guide, r.contact
		}
		l.link(t, image.Pt(index%l.across*kernel.TileWidth, l.band.Min.Y+index/l.across*kernel.TileHeight))
	})
}

// linkedCosine lets the filter go on across a crease of up to 50 degrees. The normals' weights then decide.
const linkedCosine = 0.64

var ways = [4]image.Point{
	kernel.LinkLeft: {X: -1}, kernel.LinkRight: {X: 1}, kernel.LinkUp: {Y: -1}, kernel.LinkDown: {Y: 1},
}

// link gives each of a tile's points, in each of the pixels beside it, the point that continues its surface best.
func (l *lighting) link(t *tile, corner image.Point) {
	for pixel := range kernel.TilePixels {
		at := corner.Add(image.Pt(pixel%kernel.TileWidth, pixel/kernel.TileWidth))
		for i := t.starts[pixel]; i < t.starts[pixel+1]; i++ {
			own, links := &t.places[i], &l.points.Links[t.first+i]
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
