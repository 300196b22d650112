package explain

import "softrender/internal/camtrans"

// Point is one point in every space.
type Point struct {
	Model Vector `json:"model"`
	World Vector `json:"world"`
	View  Vector `json:"view"`
	Clip  Vector `json:"clip"`
	NDC   Vector `json:"ndc"`
	// Pixel is x, y and depth from 0 to 1.
	Pixel  Vector `json:"pixel"`
	Inside bool   `json:"inside"`
	// ClippedBy names the planes that the point lies beyond: left, right, bottom, top, near, far.
	ClippedBy []string `json:"clipped_by"`
}

func (c chain) follow(p camtrans.Vec3) Point {
	world := c.model.Apply(p.Homogeneous())
	view := c.view.Apply(world)
	clip := c.projection.Apply(view)
	if c.lens.IsWarped() {
		clip = c.projection.Apply(c.lens.Warp(view.Divided()).Homogeneous())
	}
	ndc := clip.Divided()
	planes := planesPassed(clip)
	return Point{
		Model: vectorOf(p), World: vectorOf(world.Divided()), View: vectorOf(view.Divided()),
		Clip: clip[:], NDC: vectorOf(ndc), Pixel: vectorOf(c.viewport.Point(ndc)),
		Inside: len(planes) == 0, ClippedBy: planes,
	}
}

// planesPassed tests -w ≤ x, y, z ≤ w.
func planesPassed(clip camtrans.Vec4) []string {
	// A point that lies on a plane stays inside, whichever way its coordinates were rounded.
	const rounding = 1e-12
	w := float64(clip[3] * (1 + rounding))
	// Behind the eye the side planes have crossed over, and naming them would mislead.
	if !(w > 0) {
		return []string{"near"}
	}
	passed := []string{}
	for axis, names := range [3][2]string{{"left", "right"}, {"bottom", "top"}, {"near", "far"}} {
		if !(clip[axis] >= -w) {
			passed = append(passed, names[0])
		} else if clip[axis] > w {
			passed = append(passed, names[1])
		}
	}
	return passed
}
