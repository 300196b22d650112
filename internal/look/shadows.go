package look

import (
	"image"
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/kernel"
	"softrender/internal/pipeline"
	"softrender/internal/shade"
	"softrender/internal/sys/alloc"
)

// shadowSide sets how soft shadows are: their edges spread over kernel.ShadowWindow texels
// of a map that spans the model, whatever the picture's size.
const shadowSide = 512

// squareView returns a view of the scene for a square map.
func squareView(world *pipeline.World, camera camtrans.Camera, side int) *pipeline.View {
	return world.NewView(camera, image.Pt(side, side), camtrans.Viewport(0, 0, float64(side), float64(side)))
}

// drawDepth draws a view's reversed Z, 0 where it is empty, into the renderer's buffer with the given number.
func (r *Renderer) drawDepth(v *pipeline.View, buffer int) ([][1]float32, error) {
	for len(r.zBuffers) <= buffer {
		r.zBuffers = append(r.zBuffers, nil)
	}
	out := alloc.Reuse(r.zBuffers[buffer], v.Size.X*v.Size.Y)
	r.zBuffers[buffer] = out
	return out, r.stages.DrawDepth(v, out)
}

// caster is a light that casts shadows: where it is in the world, and its place in the view's uniforms.
type caster struct {
	source Light
	light  *shade.Light
}

// drawShadows gives maps to the studio's key light, or to each of the user's own.
func (r *Renderer) drawShadows(v *pipeline.View, users []Light) error {
	if len(users) == 0 {
		users = []Light{{Vector: v.Camera.Placement().Direction(keyDirection)}}
	}
	var casters []caster
	for i, source := range users {
		casters = append(casters, caster{source, &v.Shading.Lights[i]})
	}
	return r.castShadows(v, casters)
}

func (r *Renderer) castShadows(v *pipeline.View, casters []caster) error {
	world, buffer := v.World, 0
	for _, c := range casters {
		source, light := c.source, c.light
		for _, camera := range shadowCameras(world.SeenBox, source) {
			from := squareView(world, camera, shadowSide)
			from.WithoutGlass = true
			zBuffer, err := r.drawDepth(from, buffer)
			if err != nil {
				return err
			}
			m := shadowMap(v, from)
			m.Source, m.Texels = light.Source, zBuffer
			light.Shadows, buffer = append(light.Shadows, m), buffer+1
		}
	}
	return nil
}

func poseAlong(eye, look camtrans.Vec3) camtrans.Pose {
	pose, ok := camtrans.LookAlong(eye, look, camtrans.Vec3{0, 1, 0})
	if !ok {
		pose, _ = camtrans.LookAlong(eye, look, camtrans.Vec3{0, 0, 1})
	}
	return pose
}

// shadowCameras returns cameras at a light that see the whole box between them: an orthographic one for a
// directional light, a perspective one for a point light well outside the box, and otherwise the six faces of a
// cube. Each sees a border beyond its own share, for the filter to read.
func shadowCameras(box camtrans.Box, light Light) []camtrans.Camera {
	const border = float64(shadowSide) / (shadowSide - 2*kernel.ShadowWindow)
	centre, radius := box.Center(), float64(box.Size().Length()/2)
	square := func(half, near, far float64, orthographic bool) camtrans.Lens {
		half *= border
		return camtrans.Lens{
			Orthographic: orthographic, Left: -half, Right: half, Bottom: -half, Top: half, Near: near, Far: far,
		}
	}
	distance := light.Vector.Sub(centre).Length()
	switch {
	case radius == 0:
		return nil
	case !light.Point:
		toward := light.Vector.Normalized()
		return []camtrans.Camera{{
			Pose: poseAlong(centre.Add(toward.Scale(2*radius)), toward.Negated()),
			Lens: square(radius, radius/2, 4*radius, true),
		}}
	case distance > 1.4*radius:
		near := (distance - radius) / 2
		tangent := radius / math.Sqrt((distance-radius)*(distance+radius))
		return []camtrans.Camera{{
			Pose: poseAlong(light.Vector, centre.Sub(light.Vector)),
			Lens: square(near*tangent, near, 2*(distance+radius), false),
		}}
	}
	var cube []camtrans.Camera
	for _, look := range []camtrans.Vec3{{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}} {
		cube = append(cube, camtrans.Camera{
			Pose: poseAlong(light.Vector, look), Lens: square(radius/1000, radius/1000, 4*radius, false),
		})
	}
	return cube
}

// shadowMap returns the matrix and scales by which shading finds a point of v's view space in a light's depth map.
// The two views measure in different units, so it converts between those too.
func shadowMap(v, light *pipeline.View) kernel.ShadowMap {
	toLight := light.ToView.Mul(v.Camera.Placement()).Mul(camtrans.Scaling(camtrans.Vec3{v.Unit, v.Unit, v.Unit}))
	rows := light.ToScreen
	rows[2] = light.ToReversedZ
	rows = rows.Mul(toLight)
	texel, _ := light.Lateral(0)
	units := light.Unit / v.Unit
	step := texel * units * light.ToReversedZ[3]
	if light.Camera.Orthographic {
		step = texel * light.ToReversedZ[2]
	}
	axis := func(world camtrans.Vec3) [3]float32 { return v.Camera.View().Direction(world).Narrow() }
	return kernel.ShadowMap{
		Side: shadowSide, Low: kernel.ShadowWindow, High: shadowSide - kernel.ShadowWindow,
		X: pipeline.NarrowRow(rows[0]), Y: pipeline.NarrowRow(rows[1]),
		ReversedZ: pipeline.NarrowRow(rows[2]), W: pipeline.NarrowRow(rows[3]),
		Right: axis(light.Camera.U), Down: axis(light.Camera.V.Negated()),
		Texel: float32(texel * units), Step: float32(step),
	}
}
