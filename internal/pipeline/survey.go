package pipeline

import (
	"softrender/internal/camtrans"
	"softrender/internal/kernel"
)

// Hit is the nearest surface at a pixel's centre. The zero Hit is the background.
type Hit struct {
	// Triangle counts from 1 in file order; it is 0 on a line or a point.
	Triangle uint32
	// Object counts from 1.
	Object uint32
	// Depth is the distance along the view direction.
	Depth float64
	// Position and Normal are in world space; the normal has length 1 and faces the camera.
	Position, Normal camtrans.Vec3
}

// Survey reads the visibility buffer back instead of shading it, for data passes and picking. It calls visit for
// each pixel that shows something, in a view that has one sample a pixel. The calls come from several goroutines at
// once.
func (r *Renderer) Survey(v *View, visit func(x, y int, hit Hit)) error {
	world := v.World
	if err := r.findStacking(v, true); err != nil {
		return err
	}
	return r.run(v, func(w *worker, drawn bool) {
		if !drawn {
			return
		}
		var seen seenTriangle
		w.eachCell(func(x, y int, cell uint64) {
			id, centreX, centreY := int(kernel.CellID(cell)), float64(x)+0.5, float64(y)+0.5
			switch {
			case id >= world.totals[triangles]:
				visit(x, y, v.strokeHit(id, x, y))
			case id >= 0:
				if int(seen.hit.Triangle) != id+1 {
					seen = v.seeTriangle(id)
				}
				visit(x, y, v.triangleHit(&seen, centreX, centreY))
			}
		})
	})
}

// eachCell visits the drawn pixels of a tile that has one sample each.
func (w *worker) eachCell(visit func(x, y int, cell uint64)) {
	area, corner := w.tile.Scissor, w.tile.Bounds.Min
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			visit(x, y, w.tile.Samples((y-corner.Y)*kernel.TileWidth + x - corner.X)[0])
		}
	}
}

// seenTriangle is a triangle in view space.
type seenTriangle struct {
	hit              Hit
	corners, normals [3]camtrans.Vec3
	face             camtrans.Vec3
}

func (v *View) seeTriangle(id int) (t seenTriangle) {
	i := v.World.find(triangles, id)
	in, index := &v.World.instances[i], id-v.World.instances[i].first[triangles]
	parts, m := in.Mesh.TriangleParts, in.geometry
	t.hit = Hit{Triangle: uint32(id + 1), Object: uint32(in.ObjectOf(parts[partOf(parts, index)]) + 1)}
	for c, vertex := range m.Triangles[index] {
		t.corners[c] = v.vertexInView(i, vertex)
	}
	t.face = t.corners[1].Sub(t.corners[0]).Cross(t.corners[2].Sub(t.corners[0]))
	if len(m.Normals.Values) > 0 && !v.Shading.Flat {
		turn := UnitScale(v.instances[i].modelView).NormalMatrix()
		for c, normal := range m.Normals.Indices(m)[index] {
			t.normals[c] = turn.Direction(camtrans.Widen(m.Normals.Values[normal]))
		}
	}
	return t
}

// triangleHit meets the pixel's ray with the triangle in float64, rather than trusting the depth buffer's float32.
func (v *View) triangleHit(t *seenTriangle, x, y float64) Hit {
	origin, direction := v.Ray(x, y)
	a, b, c := t.corners[0], t.corners[1], t.corners[2]
	// Snapping lets a triangle that is nearly edge-on cover a pixel whose ray misses it.
	depth := max(-max(a[2], b[2], c[2]), v.Camera.Near/v.Unit)
	if along := t.face.Dot(a.Sub(origin)) / t.face.Dot(direction); along > depth {
		depth = min(along, -min(a[2], b[2], c[2]), v.Camera.Far/v.Unit)
	}
	point := origin.Add(direction.Scale(depth))

	face := t.face
	if face.Dot(direction) > 0 {
		face = face.Negated()
	}
	var normal camtrans.Vec3
	for i, corner := range t.normals {
		opposite := t.corners[(i+1)%3].Sub(point).Cross(t.corners[(i+2)%3].Sub(point))
		normal = normal.Add(corner.Scale(max(opposite.Dot(t.face), 0)))
	}
	if normal.Dot(face) < 0 {
		normal = normal.Negated()
	}
	// Near a silhouette a smooth normal can lean away from the camera. It is turned back just past side-on.
	back := direction.Unit().Negated()
	normal = normal.Unit()
	if normal == (camtrans.Vec3{}) {
		normal = face.Unit()
	}
	if lean := normal.Dot(back); lean < 1e-4 {
		normal = normal.Add(back.Scale(1e-4 - lean)).Unit()
	}
	return v.inWorld(t.hit, point, normal)
}

func (v *View) strokeHit(id, x, y int) Hit {
	run := v.World.locateStroke(id)
	origin, direction := v.Ray(float64(x)+0.5, float64(y)+0.5)
	point := origin.Add(direction.Scale(v.strokeDepth(run.instance, v.strokeAt(&run, id, x, y))))
	hit := Hit{Object: uint32(v.World.instances[run.instance].ObjectOf(run.part) + 1)}
	return v.inWorld(hit, point, direction.Unit().Negated())
}

func (v *View) inWorld(hit Hit, point, normal camtrans.Vec3) Hit {
	toWorld := v.Camera.Placement()
	point = point.Scale(v.Unit)
	hit.Depth, hit.Position, hit.Normal = -point[2], toWorld.Point(point), toWorld.Direction(normal)
	return hit
}
