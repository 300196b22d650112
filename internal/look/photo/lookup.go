package photo

import (
	"image"
	"math"

	"softrender/internal/kernel"
	"softrender/internal/look/photo/trace"
	"softrender/internal/look/photo/vec"
	"softrender/internal/shade"
)

// Light implements shade.Traced.
func (l *lighting) Light(f *kernel.Fragments, normals *[3]kernel.Floats, out *shade.TracedLight, n int) {
	for i := range n {
		at := image.Pt(int(f.X[i]+float32(l.centre.X))>>l.coarseBits, int(f.Y[i]+float32(l.centre.Y))>>l.coarseBits)
		var (
			t        *tile
			own, end int32
		)
		if l.coarseBits == 0 {
			t, own, end = l.pointOf(at, f.RunID[f.Run[i]])
		} else {
			t, own, end = l.likest(at, f.RunID[f.Run[i]], vec.At(normals, i))
		}
		if t == nil {
			out.Darken(i)
			continue
		}
		point := t.first + own
		diffuse, slope := vec.OfQuad(&l.points.Diffuse[point]), &l.points.Slopes[point]
		// The fragment's normal has all the detail of its normal map, which the traced light has not.
		brightness := vec.OfQuad(slope).Dot(vec.At(normals, i)) + slope[3]
		diffuse.Scale(vec.Clamp(brightness/diffuse.Brightness(), 0, 4)).Put(out.Front, i)
		vec.OfQuad(&l.points.Specular[point]).Put(out.Base, i)
		if out.Layered {
			l.lightLayers(t, own+1, end, out, i)
		}
	}
}

// pointOf returns a triangle's point in a pixel, and where the pixel's points end. The tile is nil if it has none.
func (l *lighting) pointOf(at image.Point, id int32) (t *tile, own, end int32) {
	t, pixel := l.find(at)
	if t == nil {
		return nil, 0, 0
	}
	own = t.starts[pixel]
	for _, e := range t.exceptions[t.exceptionStarts[pixel]:t.exceptionStarts[pixel+1]] {
		if e.id == id {
			own = e.point
		}
	}
	return t, own, t.starts[pixel+1]
}

// likest is pointOf for a triangle that the coarse samples may have missed. It goes by the material and the normal,
// and looks in the pixels beside its own if that has no point of the material.
func (l *lighting) likest(at image.Point, id int32, normal vec.V) (t *tile, own, end int32) {
	const sameMaterial, ownTriangle = 4, 0.25
	hit, _ := l.scene.Find(int(id))
	kind, best := l.scene.PartOf(hit.Leaf).Number<<lobeBits, float32(-sameMaterial)
	_, listed, _ := l.pointOf(at, id)
	for way := -1; way < len(ways) && best < sameMaterial; way++ {
		beside := at
		if way >= 0 {
			beside = at.Add(ways[way])
		}
		other, pixel := l.find(beside)
		if other == nil {
			continue
		}
		for i := other.starts[pixel]; i < other.starts[pixel+1]; i++ {
			score := vec.OfQuad(&l.points.Guides[other.first+i]).Dot(normal)
			if other.places[i].kind == kind {
				score += sameMaterial
			}
			if way < 0 && i == listed {
				score += ownTriangle
			}
			if lobe := other.places[i].lobe(); score > best && lobe == trace.Base {
				best, t, own, end = score, other, i, other.starts[pixel+1]
			}
		}
	}
	return t, own, end
}

// lightLayers reads the points that follow a surface's first.
func (l *lighting) lightLayers(t *tile, from, end int32, out *shade.TracedLight, lane int) {
	for _, columns := range [...]*[3]kernel.Floats{out.Coat, out.Back, out.Through, out.Clear} {
		vec.V{}.Put(columns, lane)
	}
	for ; from < end; from++ {
		diffuse, specular := vec.OfQuad(&l.points.Diffuse[t.first+from]), vec.OfQuad(&l.points.Specular[t.first+from])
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
	if t, pixel := l.find(image.Pt(at.X>>l.coarseBits, at.Y>>l.coarseBits)); t != nil {
		for i := t.starts[pixel]; i < t.starts[pixel+1]; i++ {
			if t.places[i].lobe() == trace.Floor {
				return 1 - float32(math.Sqrt(float64(vec.Clamp(l.points.Diffuse[t.first+i][0], 0, 1))))
			}
		}
	}
	return 0
}
