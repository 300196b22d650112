package pipeline

import (
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/exact/srgb"
	"softrender/internal/mesh"
	"softrender/internal/texture"
)

// strokeMap is a colour map on lines or points. The zero value is white.
type strokeMap struct {
	*mesh.Map
	uvs [][2]float32
}

func newStrokeMap(use *mesh.Map, m *mesh.Mesh) strokeMap {
	if use == nil || use.Image == nil || use.UVSet >= len(m.UVs) {
		return strokeMap{}
	}
	if uvs := &m.UVs[use.UVSet]; len(uvs.Values) > 0 && uvs.Corners == nil {
		return strokeMap{use, uvs.Values}
	}
	return strokeMap{}
}

// at returns the map's linear colour at a place on a stroke. A stroke has no area in the image to pick a mip level
// by, so the image itself is read.
func (m strokeMap) at(p strokePoint) [3]float32 {
	if m.Map == nil {
		return [3]float32{1, 1, 1}
	}
	from, to, pixels := m.uvs[p.from], m.uvs[p.to], m.Image.Pixels
	u := camtrans.Lerp(float64(from[0]), float64(to[0]), p.along)
	v := camtrans.Lerp(float64(from[1]), float64(to[1]), p.along)
	uv := camtrans.Vec3{u, v, 1}
	columns, across := m.neighbours(camtrans.Widen(m.Transform[0]).Dot(uv), pixels.Rect.Dx(), m.WrapU)
	rows, down := m.neighbours(camtrans.Widen(m.Transform[1]).Dot(uv), pixels.Rect.Dy(), m.WrapV)
	var color [3]float32
	for j, y := range rows {
		for i, x := range columns {
			texel, weight := srgb.Linear(pixels.NRGBAAt(x, y)), float32(across[i]*down[j])
			for channel := range color {
				color[channel] += float32(texel[channel] * weight)
			}
		}
	}
	return color
}

// neighbours returns the two texels round a coordinate along one side of the image, and their weights.
func (m strokeMap) neighbours(at float64, size int, wrap texture.Wrap) (texels [2]int, weights [2]float32) {
	const farthest = 1 << 30
	at = min(max(float64(at*float64(size))-0.5, -farthest), farthest)
	if math.IsNaN(at) {
		at = 0
	}
	if m.Nearest {
		at = math.Floor(at + 0.5)
	}
	first := math.Floor(at)
	share := float32(at - first)
	return [2]int{wrap.Texel(int(first), size), wrap.Texel(int(first)+1, size)}, [2]float32{1 - share, share}
}

// addMaterial multiplies a stroke's colour by its base map, and adds its emission.
func (paint *strokePaint) addMaterial(color *[3]float32, p strokePoint) {
	base, glow := paint.baseMap.at(p), paint.emissiveMap.at(p)
	for channel := range color {
		color[channel] = min(float32(color[channel]*base[channel])+float32(paint.emissive[channel]*glow[channel]), 1)
	}
}
