package pipeline

import (
	"softrender/internal/camtrans"
	"softrender/internal/exact"
	"softrender/internal/exact/srgb"
	"softrender/internal/kernel"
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

// prepareLook sets a view up for colour, and draws the other pictures that its shading reads.
func (r *Renderer) prepareLook(v *view) (err error) {
	s := v.scene
	v.blendCutoff, v.edges = 0, s.Edges
	v.shading = shade.Scene{Mode: s.model, Flat: s.Flat}
	if s.Wireframe {
		color := srgb.Linear(s.EdgeColor)
		v.shading.Wire = kernel.Wire{Color: [3]float32(color[:]), Width: float32(v.lineWidth)}
		if s.LineWidth == 0 {
			v.shading.Wire.Width /= 2 // there are many more of these lines than of others
		}
	}
	if s.Edges {
		if err := r.findEdges(s); err != nil {
			return err
		}
	}
	if s.Ground {
		if v.ground, err = r.drawGround(v); err != nil {
			return err
		}
	}
	if s.model != shade.Studio {
		return nil
	}
	return r.prepareStudio(v)
}

func (r *Renderer) prepareStudio(v *view) (err error) {
	s := v.scene
	v.shading.Exposure, v.shading.Lights = float32(exact.Pow(2, s.Exposure)), v.lights()
	if !v.camera.Orthographic {
		x, y := v.centre()
		_, direction := v.ray(x, y)
		for axis := range 2 {
			scale, _ := v.lateral(axis)
			v.shading.Rays.Scale[axis], v.shading.Rays.Offset[axis] = float32(-scale), float32(-direction[axis])
		}
	}
	if s.hasPlain {
		v.shading.Hull = v.hull()
	}
	if s.AO {
		if v.shading.Occlusion, err = r.drawOcclusion(v); err != nil {
			return err
		}
	}
	if s.Shadows {
		return r.drawShadows(v)
	}
	return nil
}

func (v *view) hull() kernel.Hull {
	box := v.scene.Model.Bounds(v.scene.Transform)
	if box.IsEmpty() {
		return kernel.Hull{}
	}
	hull := kernel.Hull{Centre: v.toView.Point(box.Center()).Narrow(), Thinnest: float32(box.Size().Length() / v.unit / 100)}
	for axis, size := range box.Size() {
		hull.Axes[axis] = v.toView.Column(axis).Scale(size / 2).Narrow()
	}
	return hull
}

func newLight(vector, color camtrans.Vec3, isPoint bool) shade.Light {
	light := kernel.Light{Source: kernel.Source{Vector: vector.Narrow()}, Color: color.Narrow(), Spread: lightSpread}
	if isPoint {
		light.IsPoint = 1
	}
	return shade.Light{Light: light}
}

// lights returns the user's lights in view space, or else the studio's with the key first.
func (v *view) lights() []shade.Light {
	white := camtrans.Vec3{1, 1, 1}
	if len(v.scene.Lights) == 0 {
		return []shade.Light{
			newLight(keyDirection, white.Scale(keyIntensity), false),
			newLight(fillDirection, white.Scale(fillIntensity), false),
			newLight(rimDirection, white.Scale(rimIntensity), false),
		}
	}
	var lights []shade.Light
	for _, own := range v.scene.Lights {
		linear := srgb.Linear(own.Color)
		color := camtrans.Widen([3]float32(linear[:])).Scale(own.Intensity)
		if !own.Point {
			lights = append(lights, newLight(v.camera.View().Direction(own.Vector).Normalized(), color, false))
			continue
		}
		// A light inside the model is measured at a quarter of its size, not at no distance at all.
		box := v.scene.Model.Bounds(v.scene.Transform)
		distance := max(own.Vector.Sub(box.Center()).Length(), box.Size().Length()/4) / v.unit
		lights = append(lights, newLight(v.toView.Point(own.Vector), color.Scale(distance*distance), true))
	}
	return lights
}
