package threemf

import (
	"image"
	"image/color"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/texture"
	"softrender/internal/texture/bake"
)

// A patch is a texture for one triangle alone. It shows detail within the triangle without
// changing the file's geometry, at about the resolution of a usual picture of the object.
const (
	texelsAcrossObject = 1024
	// smallestPatch is the length in texels below which a triangle shows too little to need one.
	smallestPatch = 8
)

// weights are the shares of a triangle's corners in a point.
type weights [3]float64

func (w weights) between(a, b, c float32) float64 {
	return float64(w[0]*float64(a)) + float64(w[1]*float64(b)) + float64(w[2]*float64(c))
}

// patch bakes a patch for the current triangle, unless that is too small or there is no room.
func (d *dresser) patch(name string, colorAt func(weights) [4]float32) (look, bool) {
	// The corner opposite the longest edge gets the right angle, so a needle gets a narrow patch.
	lengths, apex := d.edgeTexels(), 0
	for corner, length := range lengths {
		if length > lengths[apex] {
			apex = corner
		}
	}
	if lengths[apex] < smallestPatch {
		return look{}, false
	}
	alongU, alongV := (apex+1)%3, (apex+2)%3
	size := image.Pt(lengths[alongV]+1, lengths[alongU]+1)
	if !d.studio.reserve(size) {
		d.loader.Warn(d.file, 0, "there is too much paint or layered texture within triangles; one is drawn more coarsely")
		return look{}, false
	}
	l := look{material: mesh.NewMaterial(name)}
	l.uvs[apex], l.uvs[alongU], l.uvs[alongV] = patchOrigin, patchEndOfU, patchEndOfV
	l.material.BaseMap = mesh.NewMap(bake.Image(d.loader.Team, size, func(x, y int) color.NRGBA {
		// Texels beyond the long edge repeat it, as filtering reaches them too.
		u, v := (float64(x)+0.5)/float64(size.X), (float64(y)+0.5)/float64(size.Y)
		if whole := u + v; whole > 1 {
			u, v = u/whole, v/whole
		}
		var at weights
		at[apex], at[alongU], at[alongV] = 1-u-v, u, v
		return bake.Encode(colorAt(at))
	}))
	l.material.BaseMap.WrapU, l.material.BaseMap.WrapV = texture.Clamp, texture.Clamp
	return l, true
}

// edgeTexels returns the length of the edge opposite each corner of the current triangle.
func (d *dresser) edgeTexels() (lengths [3]int) {
	g := &d.object.geometry
	diagonal, corners := g.Box().Size().Length(), g.Triangles[d.triangle]
	for i := range lengths {
		edge := camtrans.Widen(g.Positions[corners[(i+1)%3]]).Sub(camtrans.Widen(g.Positions[corners[(i+2)%3]]))
		if share := edge.Length() / diagonal; share > 0 {
			lengths[i] = int(texelsAcrossObject * min(share, 1))
		}
	}
	return lengths
}
