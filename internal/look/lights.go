package look

import (
	"softrender/internal/camtrans"
	"softrender/internal/exact"
	"softrender/internal/exact/srgb"
	"softrender/internal/kernel"
	"softrender/internal/pipeline"
	"softrender/internal/shade"
)

// The studio's lights are fixed in view space, so they follow the camera. From the default view,
// the top, the front and the side of a box each get a clearly different share.
var (
	keyDirection  = camtrans.Vec3{-0.6, 0.64, 0.48}.Unit()
	fillDirection = camtrans.Vec3{0.8, -0.05, 0.598}.Unit()
	rimDirection  = camtrans.Vec3{0.45, 0.55, -0.703}.Unit()
)

const (
	keyIntensity  = 0.92
	fillIntensity = 0.13
	rimIntensity  = 0.36
	// lightSpread gives every light some size, so that polished surfaces get highlights rather than sparks.
	lightSpread = 0.012
)

// prepareStudio gives a view its lights, and the maps of occlusion and shadows that the look asks for.
func (r *Renderer) prepareStudio(v *pipeline.View, l *Look) (err error) {
	v.Shading.Exposure, v.Shading.Lights = float32(exact.Pow(2, l.Exposure)), lightsInView(v, l.Lights)
	v.Shading.Rays = raysOf(v)
	if v.World.HasPlain {
		v.Shading.Ellipsoid = inscribedEllipsoid(v)
	}
	if l.AO {
		v.Shading.Occlusion, err = r.drawOcclusion(v)
		if err != nil {
			return err
		}
	}
	if l.Shadows {
		return r.drawShadows(v, l.Lights)
	}
	return nil
}

func raysOf(v *pipeline.View) (rays kernel.Rays) {
	if !v.Camera.Orthographic {
		_, direction := v.Ray(v.Centre())
		for axis := range 2 {
			scale, _ := v.Lateral(axis)
			rays.Scale[axis], rays.Offset[axis] = float32(-scale), float32(-direction[axis])
		}
	}
	return rays
}

// inscribedEllipsoid returns the ellipsoid within the model's bounding box, in view space.
func inscribedEllipsoid(v *pipeline.View) kernel.Ellipsoid {
	box := v.World.Model.VisibleBounds(v.World.Transform)
	if box.IsEmpty() {
		return kernel.Ellipsoid{}
	}
	ellipsoid := kernel.Ellipsoid{
		Centre: v.ToView.Point(box.Center()).Narrow(), Thinnest: float32(box.Size().Length() / v.Unit / 100),
	}
	for axis, size := range box.Size() {
		ellipsoid.Axes[axis] = v.ToView.Column(axis).Scale(size / 2).Narrow()
	}
	return ellipsoid
}

func newLight(vector, color camtrans.Vec3, isPoint bool) shade.Light {
	light := kernel.Light{Source: kernel.Source{Vector: vector.Narrow()}, Color: color.Narrow(), Spread: lightSpread}
	if isPoint {
		light.IsPoint = 1
	}
	return shade.Light{Light: light}
}

// lightsInView returns the user's lights in view space, or else the studio's with the key first.
func lightsInView(v *pipeline.View, users []Light) []shade.Light {
	white := camtrans.Vec3{1, 1, 1}
	if len(users) == 0 {
		return []shade.Light{
			newLight(keyDirection, white.Scale(keyIntensity), false),
			newLight(fillDirection, white.Scale(fillIntensity), false),
			newLight(rimDirection, white.Scale(rimIntensity), false),
		}
	}
	var lights []shade.Light
	for _, own := range users {
		linear := srgb.Linear(own.Color)
		color := camtrans.Widen([3]float32(linear[:])).Scale(own.Intensity)
		if !own.Point {
			lights = append(lights, newLight(v.Camera.View().Direction(own.Vector).Normalized(), color, false))
			continue
		}
		box := v.World.Model.VisibleBounds(v.World.Transform)
		// The colour is scaled to undo the falloff at the model's centre. A light inside the model counts as a
		// quarter of the model's size away, or one at the very centre would give no light at all.
		distance := max(own.Vector.Sub(box.Center()).Length(), box.Size().Length()/4) / v.Unit
		lights = append(lights, newLight(v.ToView.Point(own.Vector), color.Scale(distance*distance), true))
	}
	return lights
}
