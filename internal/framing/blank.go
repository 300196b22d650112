package framing

import (
	"errors"
	"fmt"
	"strings"

	"softrender/internal/camtrans"
	"softrender/internal/sys/fault"
)

// WhyBlank says why c sees nothing of the subject, as a clause for a warning. It returns nil
// when the subject reaches into the view volume, where culling or size must be the cause.
func WhyBlank(s Subject, c camtrans.Camera) error {
	s.Extra = nil
	view := s.seenFrom(c.Pose)
	box := view.box()
	if box.IsEmpty() {
		return errors.New(whyEmpty(s))
	}
	nearest, farthest := -box.Max[2], -box.Min[2]
	span := fmt.Sprintf("it lies %.4g to %.4g in front of the camera", nearest, farthest)
	switch {
	case farthest <= 0 && farthest < c.Near:
		return fmt.Errorf("the model is behind the camera, by %.4g to %.4g; %s", 0-farthest, 0-nearest, whereabouts(s, c))
	case nearest > c.Far:
		return fault.Errorf(nil, "the model is beyond the far plane: %s, and %s is %.4g", span, field("Far"), c.Far)
	case farthest < c.Near:
		return fault.Errorf(nil, "the model is nearer than the near plane: %s, and %s is %.4g",
			span, field("Near"), c.Near)
	}
	if sides := sidesPassed(view, windowOf(c.Lens)); len(sides) > 0 {
		return fmt.Errorf("the model is %s the picture; %s", strings.Join(sides, " and "), whereabouts(s, c))
	}
	return nil
}

func whyEmpty(s Subject) string {
	for _, placed := range s.Models {
		if !placed.Model.Bounds(camtrans.Identity()).IsEmpty() {
			return "the model matrix leaves no vertex with a positive w, as `project D` does to a model in the plane z = 0"
		}
	}
	return "the model has no triangles, lines or points"
}

// sidesPassed names the side planes that the whole subject lies beyond.
func sidesPassed(view Subject, w window) []string {
	names := [4]string{"to the left of", "to the right of", "below", "above"}
	inwards := make([]ratio, len(names))
	for i := range inwards {
		axis, outwards := i/2, float64(i%2*2-1)
		edge, high := w.edges(axis)
		if outwards > 0 {
			edge = high
		}
		inwards[i] = along(sideways(axis, -outwards, edge))
		if w.orthographic {
			inwards[i].over[2], inwards[i].over[3] = 0, outwards*edge
		}
	}
	var passed []string
	for i, innermost := range view.extremes(inwards...) {
		if innermost.value < 0 {
			passed = append(passed, names[i])
		}
	}
	return passed
}

func whereabouts(s Subject, c camtrans.Camera) string {
	show := func(v camtrans.Vec3) string { return fmt.Sprintf("%.7g,%.7g,%.7g", v[0], v[1], v[2]) }
	return fmt.Sprintf("its centre is at %s and the eye at %s", show(s.box().Center()), show(c.Eye))
}
