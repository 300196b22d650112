package pipeline

import (
	"image"
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/kernel"
	"softrender/internal/sys/alloc"
)

// shadowSide sets how soft shadows are: their edges spread over kernel.ShadowWindow texels
// of a map that spans the model, whatever the picture's size.
const shadowSide = 512

// squareView returns a view of the scene for a square map.
func (s *scene) squareView(camera camtrans.Camera, side int) *view {
	return s.newView(camera, image.Pt(side, side), camtrans.Viewport(0, 0, float64(side), float64(side)))
}

// drawNearness draws a view's depth buffer, 0 where it is empty, into the renderer's buffer with the given number.
func (r *Renderer) drawNearness(v *view, buffer int) ([][1]float32, error) {
	for len(r.nearnesses) <= buffer {
		r.nearnesses = append(r.nearnesses, nil)
	}
	out := alloc.Reuse(r.nearnesses[buffer], v.size.X*v.size.Y)
	r.nearnesses[buffer] = out
	return out, r.run(v, func(w *worker, drawn bool) {
		area := w.tile.Bounds
		for y := range area.Dy() {
			row := out[(area.Min.Y+y)*v.size.X+area.Min.X:][:area.Dx()]
			if !drawn {
				clear(row)
				continue
			}
			for x, cell := range w.tile.Samples(y * kernel.TileWidth)[:len(row)] {
				row[x][0] = kernel.CellNearness(cell)
			}
		}
	})
}

// drawShadows gives maps to the key light, or to each of the user's own.
func (r *Renderer) drawShadows(v *view) error {
	s, buffer := v.scene, 0
	for i := range max(len(s.Lights), 1) {
		source := Light{Vector: v.camera.Placement().Direction(keyDirection)}
		if len(s.Lights) > 0 {
			source = s.Lights[i]
		}
		light := &v.shading.Lights[i]
		for _, camera := range s.shadowCameras(source) {
			from := s.squareView(camera, shadowSide)
			nearnesses, err := r.drawNearness(from, buffer)
			if err != nil {
				return err
			}
			m := v.shadowMap(from)
			m.Source, m.Nearnesses = light.Source, nearnesses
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

// shadowCameras returns cameras at a light that see the whole scene between them.
// Each has a border outside what it is for, where its filter can reach.
func (s *scene) shadowCameras(light Light) []camtrans.Camera {
	const border = float64(shadowSide) / (shadowSide - 2*kernel.ShadowWindow)
	centre, radius := s.box.Center(), float64(s.box.Size().Length()/2)
	square := func(half, near, far float64, orthographic bool) camtrans.Lens {
		half *= border
		return camtrans.Lens{Orthographic: orthographic, Left: -half, Right: half, Bottom: -half, Top: half, Near: near, Far: far}
	}
	distance := light.Vector.Sub(centre).Length()
	switch {
	case radius == 0:
		return nil
	case !light.Point:
		toward := light.Vector.Normalized()
		return []camtrans.Camera{{Pose: poseAlong(centre.Add(toward.Scale(2*radius)), toward.Negated()), Lens: square(radius, radius/2, 4*radius, true)}}
	case distance > 1.4*radius:
		near := (distance - radius) / 2
		tangent := radius / math.Sqrt((distance-radius)*(distance+radius))
		return []camtrans.Camera{{Pose: poseAlong(light.Vector, centre.Sub(light.Vector)), Lens: square(near*tangent, near, 2*(distance+radius), false)}}
	}
	var cube []camtrans.Camera
	for _, look := range []camtrans.Vec3{{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}} {
		cube = append(cube, camtrans.Camera{Pose: poseAlong(light.Vector, look), Lens: square(radius/1000, radius/1000, 4*radius, false)})
	}
	return cube
}

// shadowMap returns how a point in this view's space is found in a light's view.
func (v *view) shadowMap(light *view) kernel.ShadowMap {
	toLight := light.toView.Mul(v.camera.Placement()).Mul(camtrans.Scaling(camtrans.Vec3{v.unit, v.unit, v.unit}))
	rows := light.toScreen
	rows[2] = light.toNearness
	rows = rows.Mul(toLight)
	texel, _ := light.lateral(0)
	units := light.unit / v.unit
	step := texel * units * light.toNearness[3]
	if light.camera.Orthographic {
		step = texel * light.toNearness[2]
	}
	axis := func(world camtrans.Vec3) [3]float32 { return v.camera.View().Direction(world).Narrow() }
	return kernel.ShadowMap{
		Side: shadowSide, Low: kernel.ShadowWindow, High: shadowSide - kernel.ShadowWindow,
		X: narrowRow(rows[0]), Y: narrowRow(rows[1]), Nearness: narrowRow(rows[2]), W: narrowRow(rows[3]),
		Right: axis(light.camera.U), Down: axis(light.camera.V.Negated()), Texel: float32(texel * units), Step: float32(step),
	}
}
