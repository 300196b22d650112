package pipeline

import (
	"image"
	"image/color"
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/clip"
	"softrender/internal/kernel"
	"softrender/internal/mesh/coplanar"
	"softrender/internal/shade"
)

const instancesAtOnce = 256

// MaxSide is the longest side of a picture, which the rasterizer's integer ranges set.
const MaxSide = 16384

// MaxStroke is the widest line and the largest point, in pixels.
const MaxStroke = 256

// Cull says which faces are left out.
type Cull uint8

// The ways to cull.
const (
	CullByMaterial Cull = iota // back faces of single-sided materials
	CullNone
	CullBack
	CullFront
)

// View is a world through one camera: the picture's own, or that of a light or the ground.
// NewView sets the first group of fields and the last; a caller may change those between before drawing.
type View struct {
	World  *World
	Camera camtrans.Camera
	Size   image.Point

	// Scissor is the part of the picture that is drawn in. The rest is background.
	Scissor image.Rectangle
	// Band, unless it is empty, is the tiles to work on. The others are left as they are.
	Band image.Rectangle
	// Samples is 1, 4, 8 or 16 a pixel.
	Samples int
	Cull    Cull
	// BlendCutoff, if positive, draws blended surfaces as cut-outs: for pictures that hold one surface a pixel.
	BlendCutoff float32
	// WithoutGlass leaves out clear glass, for pictures of what blocks light.
	WithoutGlass bool
	// Strokes includes the model's lines and points. Their sizes are in pixels, at most MaxStroke.
	Strokes              bool
	LineWidth, PointSize float64
	// StrokeLight is the direction, in view space, of the light that shows the form of strokes with no colour.
	StrokeLight camtrans.Vec3
	Shading     shade.Uniforms
	// Background is sRGB with straight alpha.
	Background color.NRGBA
	// BackgroundShadow and Overlay may be nil.
	BackgroundShadow *BackgroundShadow
	Overlay          *Overlay

	// Unit is the distance to the far corner of the world's box. View space is measured in it,
	// so that float32 serves for models of any size.
	Unit float64
	// ToView starts from the world. The next three start from view space, and give clip space,
	// homogeneous pixels, and reversed Z times w.
	ToView, ToClip, ToScreen camtrans.Mat4
	ToReversedZ              camtrans.Vec4
	// NDCToScreen is the viewport matrix.
	NDCToScreen camtrans.Mat4

	instances []viewedInstance
	// stacking is nil where no faces overlap in one plane, and where only depth is drawn.
	stacking *coplanar.Stacking
}

// viewedInstance is an instance's matrices under a view.
type viewedInstance struct {
	shade.Instance
	modelView camtrans.Mat4
}

// NewView returns a view with one sample a pixel and no shading, which draws triangles alone.
func (world *World) NewView(camera camtrans.Camera, size image.Point, ndcToScreen camtrans.Mat4) *View {
	v := &View{
		World: world, Camera: camera, Size: size, Scissor: image.Rectangle{Max: size}, NDCToScreen: ndcToScreen,
		Samples: 1, Cull: CullNone, BlendCutoff: 0.5, Shading: shade.Uniforms{Mode: shade.AlphaOnly},
	}
	deepest := math.Inf(-1)
	for _, corner := range world.Box.Corners() {
		v.Unit = max(v.Unit, corner.Sub(camera.Eye).Length())
		deepest = max(deepest, camera.Eye.Sub(corner).Dot(camera.W))
	}
	if v.Unit == 0 {
		v.Unit = 1
	}
	v.ToView = camtrans.Scaling(camtrans.Vec3{1 / v.Unit, 1 / v.Unit, 1 / v.Unit}).Mul(camera.View())
	lens := camera.Lens
	for _, length := range []*float64{&lens.Left, &lens.Right, &lens.Bottom, &lens.Top, &lens.Near, &lens.Far} {
		*length /= v.Unit
	}
	v.ToClip = lens.Projection()
	v.ToScreen = ndcToScreen.Mul(v.ToClip)

	// The depth test compares reversed Z, not the projection's own z, whose precision depends on where the near and
	// far planes are. With d the distance along the view direction, it is
	//
	//	slope · (end - d) / w
	//
	// where end lies one diagonal of the world's box behind that box, so that all that can be drawn is positive and
	// 0 is left for the background. Like any linear function of view space divided by w, it is linear on the
	// screen. Under perspective w is d, which makes it a multiple of 1/d less a constant. The 1/d suits a camera
	// inside the model. Taking off the constant spends float32's bits on the model's own range of depths, however
	// far away the camera is.
	span := max(world.Box.Size().Length()/v.Unit, 1e-12)
	end := deepest/v.Unit + span
	slope := 1 / span
	if !camera.Orthographic {
		end = max(end, span)
		slope = end / span
	}
	v.ToReversedZ = camtrans.Vec4{2: slope, 3: float64(slope * end)}
	return v
}

// ModelView takes the positions of an instance's Geometry to view space. It is valid while the view is drawn.
func (v *View) ModelView(instance int) camtrans.Mat4 { return v.instances[instance].modelView }

// ReversedZAt returns the reversed Z at a distance along the view direction, in world units.
func (v *View) ReversedZAt(depth float64) float64 {
	p := camtrans.Vec4{2: -depth / v.Unit, 3: 1}
	return v.ToReversedZ.Dot(p) / v.ToClip[3].Dot(p)
}

// DepthAt returns the distance along the view direction, in the view's Unit, that has a reversed Z.
func (v *View) DepthAt(reversedZ float64) float64 {
	if v.Camera.Orthographic {
		return (v.ToReversedZ[3] - reversedZ) / v.ToReversedZ[2]
	}
	return v.ToReversedZ[3] / (reversedZ + v.ToReversedZ[2])
}

// Lateral returns the scale and offset that take a pixel coordinate to x (axis 0) or y (axis 1) in view space: at
// depth 1 under perspective, and at any depth otherwise.
func (v *View) Lateral(axis int) (scale, offset float64) {
	row := v.ToScreen[axis]
	return 1 / row[axis], (row[2] - row[3]) / row[axis]
}

// Ray returns the view-space line through a position in pixels, as its point at depth 0 and its step to depth 1.
func (v *View) Ray(x, y float64) (origin, direction camtrans.Vec3) {
	var across camtrans.Vec3
	for axis, pixel := range [2]float64{x, y} {
		scale, offset := v.Lateral(axis)
		across[axis] = float64(pixel*scale) + offset
	}
	if v.Camera.Orthographic {
		return across, camtrans.Vec3{2: -1}
	}
	return camtrans.Vec3{}, camtrans.Vec3{across[0], across[1], -1}
}

// Centre is the pixel position from which shading measures, which keeps its numbers small.
func (v *View) Centre() (x, y float64) { return float64(v.Size.X / 2), float64(v.Size.Y / 2) }

// volume is the view volume with the guard band for its sides, less a margin in pixels.
func (v *View) volume(margin float64) clip.Volume {
	ndc := func(axis int, pixel float64) float64 {
		return (pixel - v.NDCToScreen[axis][3]) / v.NDCToScreen[axis][axis]
	}
	low, high := kernel.GuardMin+margin, kernel.GuardMax-margin
	return clip.Volume{Left: ndc(0, low), Right: ndc(0, high), Bottom: ndc(1, high), Top: ndc(1, low)}
}

// NarrowRow rounds a matrix row to float32, for the kernels.
func NarrowRow(row camtrans.Vec4) kernel.Row {
	return kernel.Row{float32(row[0]), float32(row[1]), float32(row[2]), float32(row[3])}
}

// NarrowRows rounds the first three rows of a matrix.
func NarrowRows(m camtrans.Mat4) [3]kernel.Row {
	return [3]kernel.Row{NarrowRow(m[0]), NarrowRow(m[1]), NarrowRow(m[2])}
}

// UnitScale returns m's linear part, scaled so that its largest element is 1.
func UnitScale(m camtrans.Mat4) camtrans.Mat4 {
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

// placeInstances works out each instance's matrices in float64, and rounds them once for the kernels.
func (v *View) placeInstances() error {
	x, y := v.Centre()
	toShading := camtrans.Translation(camtrans.Vec3{-x, -y, 0}).Mul(v.ToScreen)
	v.instances = make([]viewedInstance, len(v.World.instances))
	return v.World.Team.Ranges(len(v.instances), instancesAtOnce, func(_, from, to int) {
		for i := from; i < to; i++ {
			v.placeInstance(&v.instances[i], &v.World.instances[i], &toShading)
		}
	})
}

func (v *View) placeInstance(out *viewedInstance, in *instance, toShading *camtrans.Mat4) {
	out.modelView = v.ToView.Mul(in.world)
	screen, turn := toShading.Mul(out.modelView), UnitScale(out.modelView)
	out.Instance = shade.Instance{
		Mesh: in.geometry, FirstID: int32(in.first[triangles]), VertexColors: in.vertexColors,
		ToView: NarrowRows(out.modelView), Tangents: NarrowRows(turn),
		Placement: kernel.Placement{
			Positions: in.geometry.Positions, X: NarrowRow(screen[0]), Y: NarrowRow(screen[1]), W: NarrowRow(screen[3]),
			Scale: float32(1 / max(in.extent, 1e-30)), Handedness: 1,
		},
	}
	if v.Shading.Mode == shade.Normal {
		turn = UnitScale(in.world)
	}
	out.Normals = NarrowRows(UnitScale(turn.NormalMatrix()))
	if turn.Mirrors() {
		out.Handedness = -1
	}
}
