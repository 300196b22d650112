package pipeline

import "softrender/internal/kernel"

// DepthHit is the part of a Hit that needs no interpolation.
type DepthHit struct {
	Triangle, Object uint32
	Depth            float64
}

// SurveyDepths is Survey for the passes that training loops ask for most, at a fraction of its cost and with the same
// bits. It is written out in scalars, which the compiler keeps in registers.
func (r *Renderer) SurveyDepths(v *View, visit func(x, y int, hit DepthHit)) error {
	scaleX, offsetX := v.Lateral(0)
	scaleY, offsetY := v.Lateral(1)
	return r.eachSighting(v, func(w *worker, _ *tileAlbedos) {
		// A triangle comes back in row after row, so those of the tile are kept by the low bits of their numbers.
		var recent [256]trianglePlane
		w.eachCell(func(x, y int, cell uint64) {
			id, centreX, centreY := int(kernel.CellID(cell)), float64(x)+0.5, float64(y)+0.5
			switch {
			case id < 0:
			case id >= v.World.totals[triangles]:
				hit := v.strokeHit(id, centreX, centreY)
				visit(x, y, DepthHit{Object: hit.Object, Depth: hit.Depth})
			default:
				p := &recent[id%len(recent)]
				if int(p.triangle) != id+1 {
					v.findPlane(p, id)
				}
				acrossX, acrossY := float64(centreX*scaleX)+offsetX, float64(centreY*scaleY)+offsetY
				depth := p.depthAt(acrossX, acrossY, v.Camera.Orthographic)
				visit(x, y, DepthHit{p.triangle, p.object, -float64((0 - depth) * v.Unit)})
			}
		})
	})
}

// trianglePlane is a triangle's first corner and its unscaled normal, in view space.
type trianglePlane struct {
	triangle, object  uint32
	x, y, z           float64
	nx, ny, nz        float64
	nearest, farthest float64
}

func (v *View) findPlane(p *trianglePlane, id int) {
	i := v.World.find(triangles, id)
	in, toView := &v.World.instances[i], &v.instances[i].modelView
	index, parts := id-in.first[triangles], in.Mesh.TriangleParts
	p.triangle, p.object = uint32(id+1), uint32(in.ObjectOf(parts[partOf(parts, index)])+1)

	corners, positions := &in.geometry.Triangles[index], in.geometry.Positions
	a, b, c := &positions[corners[0]], &positions[corners[1]], &positions[corners[2]]
	p.x, p.y, p.z = toView[0].At(a), toView[1].At(a), toView[2].At(a)
	bz, cz := toView[2].At(b), toView[2].At(c)
	ux, uy, uz := toView[0].At(b)-p.x, toView[1].At(b)-p.y, bz-p.z
	wx, wy, wz := toView[0].At(c)-p.x, toView[1].At(c)-p.y, cz-p.z
	p.nx, p.ny, p.nz = float64(uy*wz)-float64(uz*wy), float64(uz*wx)-float64(ux*wz), float64(ux*wy)-float64(uy*wx)
	p.nearest = max(-max(p.z, bz, cz), v.Camera.Near/v.Unit)
	p.farthest = min(-min(p.z, bz, cz), v.Camera.Far/v.Unit)
}

// depthAt follows triangleHit. Across is where a ray starts in an orthographic view, and its slope in perspective.
func (p *trianglePlane) depthAt(acrossX, acrossY float64, orthographic bool) float64 {
	x, y, slopeX, slopeY := p.x, p.y, acrossX, acrossY
	if orthographic {
		x, y, slopeX, slopeY = x-acrossX, y-acrossY, 0, 0
	}
	along := (float64(p.nx*x) + float64(p.ny*y) + float64(p.nz*p.z)) / (float64(p.nx*slopeX) + float64(p.ny*slopeY) - p.nz)
	if along > p.nearest {
		return min(along, p.farthest)
	}
	return p.nearest
}
