package pipeline

import (
	"cmp"
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/exact/srgb"
	"softrender/internal/kernel"
	"softrender/internal/mesh"
)

// strokeRun is one part of an instance's strokes, which are its lines and its points.
type strokeRun struct {
	idRange
	kind     kind
	instance int
	part     mesh.Part
	// firstID is the primitive number of the instance's first stroke of this kind.
	firstID int
}

func (world *World) locateStroke(id int) strokeRun {
	run := strokeRun{kind: lines}
	if id >= world.firstID(points) {
		run.kind = points
	}
	run.instance = world.find(run.kind, id-world.firstID(run.kind))
	in := &world.instances[run.instance]
	parts := in.Mesh.LineParts
	if run.kind == points {
		parts = in.Mesh.PointParts
	}
	run.firstID = world.firstID(run.kind) + in.first[run.kind]
	part, from := partOf(parts, id-run.firstID), 0
	if part > 0 {
		from = parts[part-1].End
	}
	run.part = parts[part]
	run.idRange = idRange{first: uint32(run.firstID + from), count: uint32(parts[part].End - from)}
	return run
}

// strokePoint is a place between two vertices.
type strokePoint struct {
	from, to uint32
	along    float64
}

// strokeAt finds the place on a stroke that is nearest to a pixel's centre.
func (v *View) strokeAt(run *strokeRun, id, x, y int) strokePoint {
	m := v.World.instances[run.instance].Mesh
	if run.kind == points {
		return strokePoint{from: m.Points[id-run.firstID], to: m.Points[id-run.firstID]}
	}
	line := m.Lines[id-run.firstID]
	p := strokePoint{from: line[0], to: line[1]}
	// Kept homogeneous, this is perspective-correct and holds for a clipped line too.
	var ends [2]camtrans.Vec3
	for end, vertex := range line {
		h := v.ToScreen.Apply(v.vertexInView(run.instance, vertex).Homogeneous())
		ends[end] = camtrans.Vec3{h[0] - float64((float64(x)+0.5)*h[3]), h[1] - float64((float64(y)+0.5)*h[3]), h[3]}
	}
	// The ends are now relative to the pixel's centre, and heading is the line's direction on the screen. The
	// nearest place is where the offset from the centre is square to it.
	heading := ends[1].Scale(ends[0][2]).Sub(ends[0].Scale(ends[1][2]))
	if along := heading.Dot(ends[0]) / heading.Dot(ends[0].Sub(ends[1])); along > 0 {
		p.along = min(along, 1)
	}
	return p
}

func (v *View) vertexInView(instance int, index uint32) camtrans.Vec3 {
	in := &v.instances[instance]
	return in.modelView.Apply(camtrans.Widen(in.Mesh.Positions[index]).Homogeneous()).XYZ()
}

// strokeDepth is in the view's unit.
func (v *View) strokeDepth(instance int, p strokePoint) float64 {
	in := &v.instances[instance]
	from, to := &in.Mesh.Positions[p.from], &in.Mesh.Positions[p.to]
	return -camtrans.Lerp(in.modelView[2].At(from), in.modelView[2].At(to), p.along)
}

// strokePaint is how the strokes of a run are coloured: unlit, in their own colour plus their emission.
type strokePaint struct {
	strokeRun
	color                [4]float32
	vertexColors         [][4]float32
	emissive             [3]float32
	baseMap, emissiveMap strokeMap
	// Under a shading with lights, strokes with no colour of their own get a cue to their shape.
	cued    bool
	normals [][3]float32
	// key is the direction to the key light in the mesh's space, and middle the depth of the scene's centre.
	key              camtrans.Vec4
	middle, perDepth float64
}

func (v *View) strokePaint(id int) strokePaint {
	world := v.World
	if id == world.overlayID() {
		return strokePaint{
			strokeRun: strokeRun{idRange: idRange{first: uint32(id), count: 1}}, color: srgb.Linear(v.Overlay.Color),
		}
	}
	p := strokePaint{strokeRun: world.locateStroke(id), color: [4]float32{1, 1, 1, 1}}
	in := &world.instances[p.instance]
	if in.vertexColors && in.Mesh.Colors.Corners == nil {
		p.vertexColors = in.Mesh.Colors.Values
	}
	switch material := cmp.Or(in.Material, p.part.MaterialIn(world.Model.Variant)); {
	case material != nil:
		p.color, p.baseMap = material.BaseColor, newStrokeMap(material.BaseMap, in.Mesh)
		if v.Shading.Mode.HasLights() && !material.Unlit && material.Emissive != p.emissive {
			p.emissive, p.emissiveMap = material.Emissive, newStrokeMap(material.EmissiveMap, in.Mesh)
		}
	case p.vertexColors == nil:
		p.color, p.cued = srgb.Linear(world.plainColor), v.Shading.Mode.HasLights()
	}
	if p.cued {
		if in.Mesh.Normals.Corners == nil {
			p.normals = in.Mesh.Normals.Values
		}
		key := UnitScale(v.instances[p.instance].modelView).NormalMatrix().Transposed().Direction(v.StrokeLight).Unit()
		p.key, p.middle = camtrans.Vec4{key[0], key[1], key[2]}, -v.ToView.Point(world.SeenBox.Center())[2]
		p.perDepth = v.Unit / max(world.SeenBox.Size().Length(), 1e-300)
	}
	return p
}

// shapeCue is a brightness that shows a plain stroke's form, and stands out from light and dark
// pages alike: by its normal where it has one, else by its depth in the scene.
func (v *View) shapeCue(paint *strokePaint, p strokePoint) float64 {
	if len(paint.normals) > 0 && paint.normals[p.from] != [3]float32{} {
		return 0.15 + float64(0.75*math.Abs(paint.key.At(&paint.normals[p.from])))
	}
	ahead := (paint.middle - v.strokeDepth(paint.instance, p)) * paint.perDepth
	return min(max(0.36+float64(0.7*ahead), 0.12), 0.7)
}

func (w *worker) shadeStrokes(codes, ids []int32) *kernel.Colors {
	var paint strokePaint
	out := &w.color
	for i, id := range ids {
		if !paint.holds(id) {
			paint = w.view.strokePaint(int(id))
		}
		out[0][i], out[1][i], out[2][i], out[3][i] = paint.color[0], paint.color[1], paint.color[2], 1
		dressed := paint.baseMap.Map != nil || paint.emissive != [3]float32{}
		if !paint.cued && paint.vertexColors == nil && !dressed {
			continue
		}
		pixel := w.position(codes[i])
		p := w.view.strokeAt(&paint.strokeRun, int(id), pixel.X, pixel.Y)
		if paint.cued {
			cue := float32(w.view.shapeCue(&paint, p))
			out[0][i], out[1][i], out[2][i] = out[0][i]*cue, out[1][i]*cue, out[2][i]*cue
			continue
		}
		color := [3]float32(paint.color[:])
		if paint.vertexColors != nil {
			from, to := &paint.vertexColors[p.from], &paint.vertexColors[p.to]
			for channel := range color {
				color[channel] *= from[channel] + float32((to[channel]-from[channel])*float32(p.along))
			}
		}
		if dressed {
			paint.addMaterial(&color, p)
		}
		out[0][i], out[1][i], out[2][i] = color[0], color[1], color[2]
	}
	return out
}
