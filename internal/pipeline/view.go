package pipeline

import (
	"image"
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/clip"
	"softrender/internal/kernel"
	"softrender/internal/shade"
)

const instancesAtOnce = 256

// view is a scene through one camera: the frame's own, or that of a light or the ground.
type view struct {
	scene   *scene
	camera  camtrans.Camera
	size    image.Point
	scissor image.Rectangle
	samples int

	cull Cull
	// blendCutoff, if positive, draws blended surfaces as cut-outs: for pictures that hold one surface a pixel.
	blendCutoff float32
	// strokes includes the model's lines and points, and edges the silhouettes and creases.
	strokes, edges       bool
	lineWidth, pointSize float64
	shading              shade.Scene
	ground               *ground

	// unit is the distance to the far corner of the scene. View space is measured in it,
	// so that float32 serves for models of any size.
	unit float64
	// toView starts from the world. The next three start from view space, and give clip space,
	// homogeneous pixels, and nearness times w.
	toView, toClip, toScreen camtrans.Mat4
	toNearness               camtrans.Vec4
	// ndcToScreen is the viewport matrix.
	ndcToScreen camtrans.Mat4

	instances []viewedInstance
}

// viewedInstance is an instance's matrices under a view.
type viewedInstance struct {
	shade.Instance
	modelView camtrans.Mat4
}

// newView returns a view with one sample a pixel and no shading, which draws triangles alone.
func (s *scene) newView(camera camtrans.Camera, size image.Point, ndcToScreen camtrans.Mat4) *view {
	v := &view{
		scene: s, camera: camera, size: size, scissor: image.Rectangle{Max: size}, samples: 1, ndcToScreen: ndcToScreen,
		cull: CullNone, blendCutoff: 0.5, shading: shade.Scene{Mode: shade.AlphaOnly},
	}
	deepest := math.Inf(-1)
	for _, corner := range s.box.Corners() {
		v.unit = max(v.unit, corner.Sub(camera.Eye).Length())
		deepest = max(deepest, camera.Eye.Sub(corner).Dot(camera.W))
	}
	if v.unit == 0 {
		v.unit = 1
	}
	v.toView = camtrans.Scaling(camtrans.Vec3{1 / v.unit, 1 / v.unit, 1 / v.unit}).Mul(camera.View())
	lens := camera.Lens
	for _, length := range []*float64{&lens.Left, &lens.Right, &lens.Bottom, &lens.Top, &lens.Near, &lens.Far} {
		*length /= v.unit
	}
	v.toClip = lens.Projection()
	v.toScreen = ndcToScreen.Mul(v.toClip)

	// Nearness times w falls linearly with depth, to zero a scene's length behind the scene. Under perspective
	// that makes nearness 1/w less a constant, so float32 serves both a camera in the scene and one far from it.
	span := max(s.box.Size().Length()/v.unit, 1e-12)
	end := deepest/v.unit + span
	slope := 1 / span
	if !camera.Orthographic {
		end = max(end, span)
		slope = end / span
	}
	v.toNearness = camtrans.Vec4{2: slope, 3: float64(slope * end)}
	return v
}

// frameView returns the view through the frame's own camera.
func (s *scene) frameView(samples int) *view {
	port := s.Viewport
	ndcToScreen := camtrans.Viewport(float64(port.Min.X), float64(port.Min.Y), float64(port.Dx()), float64(port.Dy()))
	v := s.newView(s.Camera, image.Pt(s.Width, s.Height), ndcToScreen)
	v.scissor, v.samples, v.cull, v.strokes = v.scissor.Intersect(port), samples, s.Cull, true

	side := float64(min(port.Dx(), port.Dy(), MaxSide))
	if v.lineWidth = s.LineWidth; v.lineWidth == 0 {
		v.lineWidth = max(1.25, side/640)
	}
	if v.pointSize = s.PointSize; v.pointSize == 0 {
		// Sparse points stay easy to see, and a dense cloud closes up without turning to blobs.
		v.pointSize = min(max(1.25*side/math.Sqrt(float64(s.totals[points]+1)), 1.5), max(3.5, side/90))
	}
	return v
}

// nearnessAt converts a distance along the view direction, in world units.
func (v *view) nearnessAt(depth float64) float64 {
	p := camtrans.Vec4{2: -depth / v.unit, 3: 1}
	return v.toNearness.Dot(p) / v.toClip[3].Dot(p)
}

// depthAt is the inverse of nearnessAt, in the view's unit.
func (v *view) depthAt(nearness float64) float64 {
	if v.camera.Orthographic {
		return (v.toNearness[3] - nearness) / v.toNearness[2]
	}
	return v.toNearness[3] / (nearness + v.toNearness[2])
}

// lateral returns how a pixel coordinate gives x (axis 0) or y (axis 1) in view space:
// at depth 1 under perspective, and at any depth otherwise.
func (v *view) lateral(axis int) (scale, offset float64) {
	row := v.toScreen[axis]
	return 1 / row[axis], (row[2] - row[3]) / row[axis]
}

// ray returns the view-space line through a position in pixels, as its point at depth 0 and its step to depth 1.
func (v *view) ray(x, y float64) (origin, direction camtrans.Vec3) {
	var across camtrans.Vec3
	for axis, pixel := range [2]float64{x, y} {
		scale, offset := v.lateral(axis)
		across[axis] = float64(pixel*scale) + offset
	}
	if v.camera.Orthographic {
		return across, camtrans.Vec3{2: -1}
	}
	return camtrans.Vec3{}, camtrans.Vec3{across[0], across[1], -1}
}

// centre is the pixel position from which shading measures, which keeps its numbers small.
func (v *view) centre() (x, y float64) { return float64(v.size.X / 2), float64(v.size.Y / 2) }

// volume is the view volume with the guard band for its sides, less a margin in pixels.
func (v *view) volume(margin float64) clip.Volume {
	ndc := func(axis int, pixel float64) float64 {
		return (pixel - v.ndcToScreen[axis][3]) / v.ndcToScreen[axis][axis]
	}
	low, high := kernel.GuardMin+margin, kernel.GuardMax-margin
	return clip.Volume{Left: ndc(0, low), Right: ndc(0, high), Bottom: ndc(1, high), Top: ndc(1, low)}
}

func narrowRow(row camtrans.Vec4) kernel.Row {
	return kernel.Row{float32(row[0]), float32(row[1]), float32(row[2]), float32(row[3])}
}

func narrowRows(m camtrans.Mat4) [3]kernel.Row {
	return [3]kernel.Row{narrowRow(m[0]), narrowRow(m[1]), narrowRow(m[2])}
}

// unitScale returns m's linear part, scaled so that its largest element is 1.
func unitScale(m camtrans.Mat4) camtrans.Mat4 {
	largest := math.SmallestNonzeroFloat32
	for _, row := range m[:3] {
		largest = max(largest, math.Abs(row[0]), math.Abs(row[1]), math.Abs(row[2]))
	}
	for row := range 3 {
		m[row] = m[row].Scale(1 / largest)
		m[row][3] = 0
	}
	return m
}

func (v *view) placeInstances() error {
	x, y := v.centre()
	toShading := camtrans.Translation(camtrans.Vec3{-x, -y, 0}).Mul(v.toScreen)
	v.instances = make([]viewedInstance, len(v.scene.instances))
	return v.scene.team.Ranges(len(v.instances), instancesAtOnce, func(_, from, to int) {
		for i := from; i < to; i++ {
			v.placeInstance(&v.instances[i], &v.scene.instances[i], &toShading)
		}
	})
}

func (v *view) placeInstance(out *viewedInstance, in *instance, toShading *camtrans.Mat4) {
	out.modelView = v.toView.Mul(in.world)
	screen, turn := toShading.Mul(out.modelView), unitScale(out.modelView)
	out.Instance = shade.Instance{
		Mesh: in.geometry, FirstID: int32(in.first[triangles]), VertexColors: in.vertexColors,
		ToView: narrowRows(out.modelView), Tangents: narrowRows(turn),
		Placement: kernel.Placement{
			Positions: in.geometry.Positions, X: narrowRow(screen[0]), Y: narrowRow(screen[1]), W: narrowRow(screen[3]),
			Scale: float32(1 / max(in.extent, 1e-30)), Handedness: 1,
		},
	}
	if v.shading.Mode == shade.Normal {
		turn = unitScale(in.world)
	}
	if out.Normals = narrowRows(unitScale(turn.NormalMatrix())); turn.Mirrors() {
		out.Handedness = -1
	}
}
