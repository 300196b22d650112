package framing

import (
	"slices"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
)

// shadowSpread is how far the ground's shadow reaches past the model, as a share of its longest side.
const shadowSpread = 0.15

// shadowRim returns points on the ground round the model's shadow, for the camera to keep in view.
func shadowRim(model *mesh.Model, transform camtrans.Mat4, up camtrans.Vec3) []camtrans.Vec3 {
	farthest := func(d camtrans.Vec3) (camtrans.Vec3, bool) {
		return model.Extreme(transform, camtrans.Vec4{d[0], d[1], d[2], 0}, camtrans.Vec4{0, 0, 0, 1})
	}
	foot, found := farthest(up.Negated())
	if !found {
		return nil
	}
	size := model.Bounds(transform).Size()
	spread := float64(shadowSpread * max(size[0], size[1], size[2]))
	level := camtrans.Vec3{1, 0, 0}.Across(up)
	if level.Length() < 0.5 {
		level = camtrans.Vec3{0, 1, 0}.Across(up)
	}
	const directions = 24
	rim := make([]camtrans.Vec3, directions)
	for i := range rim {
		outwards := camtrans.Rotation(up, float64(i*360/directions)).Direction(level.Unit())
		p, _ := farthest(outwards)
		rim[i] = foot.Add(p.Sub(foot).Across(up)).Add(outwards.Scale(spread))
	}
	return rim
}

// WithGround returns the subject with room for the shadow of each model on a ground that is square to up.
func (s Subject) WithGround(up camtrans.Vec3) Subject {
	s.Extra = slices.Clone(s.Extra)
	for _, placed := range s.Models {
		s.Extra = append(s.Extra, shadowRim(placed.Model, placed.Transform, up)...)
	}
	return s
}
