package pipeline

import (
	"cmp"

	"softrender/internal/camtrans"
	"softrender/internal/kernel"
	"softrender/internal/mesh"
	"softrender/internal/shade"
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
	// Weights are those of the triangle's corners, and UV is from the mesh's first set. Both are 0 on a line or point.
	Weights camtrans.Vec3
	UV      [2]float64
	// Material is nil where there is none.
	Material *mesh.Material
	// Albedo is the base colour as sRGB, in a view whose shading is shade.Unlit.
	Albedo [3]uint8
}

// Survey reads the visibility buffer back instead of shading it, for data passes and picking. It calls visit for
// each pixel that shows something, in a view that has one sample a pixel. The calls come from several goroutines at
// once.
func (r *Renderer) Survey(v *View, visit func(x, y int, hit Hit)) error {
	return r.eachSighting(v, func(w *worker, albedos *tileAlbedos) {
		var seen seenTriangle
		w.eachCell(func(x, y int, cell uint64) {
			id, centreX, centreY := int(kernel.CellID(cell)), float64(x)+0.5, float64(y)+0.5
			var hit Hit
			switch {
			case id < 0:
				return
			case id >= v.World.totals[triangles]:
				hit = v.strokeHit(id, centreX, centreY)
			default:
				if int(seen.hit.Triangle) != id+1 {
					seen = v.seeTriangle(id)
				}
				hit = v.triangleHit(&seen, centreX, centreY)
			}
			hit.Albedo = albedos.at(x, y)
			visit(x, y, hit)
		})
	})
}

// eachSighting draws a view's visibility buffer, and hands over each tile that shows something.
func (r *Renderer) eachSighting(v *View, read func(w *worker, albedos *tileAlbedos)) error {
	if err := r.findStacking(v, true); err != nil {
		return err
	}
	return r.run(v, func(w *worker, drawn bool) {
		if !drawn {
			return
		}
		var albedos *tileAlbedos
		if v.Shading.Mode == shade.Unlit {
			albedos = new(tileAlbedos)
			w.findAlbedos(albedos)
		}
		read(w, albedos)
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
	uvs              [3][2]float32
}

// areasRound returns the barycentric weights of a point in the triangle's plane, times the square of face.
func (t *seenTriangle) areasRound(point camtrans.Vec3) (areas camtrans.Vec3) {
	for i := range areas {
		areas[i] = t.corners[(i+1)%3].Sub(point).Cross(t.corners[(i+2)%3].Sub(point)).Dot(t.face)
	}
	return areas
}

// hitAt returns the triangle's hit with its weights and texture coordinates. No area may be negative.
func (t *seenTriangle) hitAt(areas camtrans.Vec3) Hit {
	hit := t.hit
	hit.Weights = camtrans.Vec3{1.0 / 3, 1.0 / 3, 1.0 / 3}
	if share := 1 / (areas[0] + areas[1] + areas[2]); share > 0 && camtrans.Finite(share) {
		hit.Weights = areas.Scale(share)
	}
	for axis := range hit.UV {
		hit.UV[axis] = hit.Weights.Dot(camtrans.Widen([3]float32{t.uvs[0][axis], t.uvs[1][axis], t.uvs[2][axis]}))
	}
	return hit
}

func (v *View) seeTriangle(id int) (t seenTriangle) {
	i := v.World.find(triangles, id)
	in, index := &v.World.instances[i], id-v.World.instances[i].first[triangles]
	parts, m := in.Mesh.TriangleParts, in.geometry
	part := parts[partOf(parts, index)]
	t.hit = Hit{
		Triangle: uint32(id + 1), Object: uint32(in.ObjectOf(part) + 1), Material: v.materialOf(in, part),
	}
	if uvs := &m.UVs[0]; len(uvs.Values) > 0 {
		for c, uv := range uvs.Indices(m)[index] {
			t.uvs[c] = uvs.Values[uv]
		}
	}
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
	areas := t.areasRound(point)
	for i, corner := range t.normals {
		areas[i] = max(areas[i], 0)
		normal = normal.Add(corner.Scale(areas[i]))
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
	return v.inWorld(t.hitAt(areas), point, normal)
}

func (v *View) strokeHit(id int, x, y float64) Hit {
	run := v.World.locateStroke(id)
	origin, direction := v.Ray(x, y)
	point := origin.Add(direction.Scale(v.strokeDepth(run.instance, v.strokeAt(&run, id, int(x), int(y)))))
	in := &v.World.instances[run.instance]
	hit := Hit{Object: uint32(in.ObjectOf(run.part) + 1), Material: v.materialOf(in, run.part)}
	return v.inWorld(hit, point, direction.Unit().Negated())
}

func (v *View) materialOf(in *instance, part mesh.Part) *mesh.Material {
	return cmp.Or(in.Material, part.MaterialIn(v.World.Model.Variant))
}

func (v *View) inWorld(hit Hit, point, normal camtrans.Vec3) Hit {
	toWorld := v.Camera.Placement()
	point = point.Scale(v.Unit)
	hit.Depth, hit.Position, hit.Normal = -point[2], toWorld.Point(point), toWorld.Direction(normal)
	return hit
}
