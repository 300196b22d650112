package framing

import (
	"math"

	"softrender/internal/camtrans"
)

// The functions here see the subject in a frame's view space, where the camera looks down -z.

const (
	// widestSlope keeps a fitted angle of view within 90 degrees on the picture's longer side.
	widestSlope = 1
	// clearance is the least gap between a fitted eye and the subject, as a share of its size.
	clearance = 0.05
	// pointLike is the share of the subject's size below which an outline is a mere dot.
	pointLike = 1e-6
)

// placeEyes returns an eye for each view, all at one distance, and the window they share.
func (f *fitter) placeEyes(views []Subject, pinned [2]bool) ([]camtrans.Vec3, window) {
	if f.orthographic() {
		return f.placeOrthographic(views, pinned)
	}
	w, _ := f.window()
	inner := w.scaled([2]float64{f.fill(), f.fill()})
	eyes, distance := make([]camtrans.Vec3, len(views)), 0.0
	for i, view := range views {
		eyes[i] = f.nearestEye(view, inner, pinned)
		distance = max(distance, eyes[i][2])
	}
	for i, view := range views {
		eyes[i][2] = distance
		for axis := range 2 {
			if !pinned[axis] {
				eyes[i][axis] = centre(view, eyes[i], axis, w.middle(axis))
			}
		}
	}
	return eyes, w
}

// nearestEye slides each side plane of the view volume in until it touches the subject.
// Two opposite planes meet at an eye, and the farther of the two such eyes holds everything.
func (f *fitter) nearestEye(view Subject, w window, pinned [2]bool) camtrans.Vec3 {
	left, right := w.edges(0)
	bottom, top := w.edges(1)
	touch := view.extremes(
		along(sideways(0, -1, left)), along(sideways(0, 1, right)),
		along(sideways(1, -1, bottom)), along(sideways(1, 1, top)), along(camtrans.Vec3{0, 0, 1}))
	front := max(touch[4].value, 0)
	eye := camtrans.Vec3{0, 0, front + float64(clearance*f.size)}
	for axis := range 2 {
		low, high := w.edges(axis)
		lowReach, highReach := touch[2*axis].value, touch[2*axis+1].value
		if !pinned[axis] {
			distance := (lowReach + highReach) / (high - low)
			eye[axis], eye[2] = highReach-float64(high*distance), max(eye[2], distance)
			continue
		}
		// Backing away helps only with an edge that lies outwards of the camera's axis.
		if low < 0 {
			eye[2] = max(eye[2], lowReach/-low)
		}
		if high > 0 {
			eye[2] = max(eye[2], highReach/high)
		}
	}
	return eye
}

// centre returns the eye's place on an axis at which the outline's middle has the given slope.
// Each round is exact for the two outermost points, so it ends as soon as those stay the same.
func centre(view Subject, eye camtrans.Vec3, axis int, middle float64) float64 {
	const rounds, closeEnough = 8, 1e-6
	for range rounds {
		low, high := view.slopes(eye, axis)
		if math.Abs(high.value-low.value-float64(2*middle)) <= closeEnough*(high.value+low.value) {
			break
		}
		lowDepth, highDepth := eye[2]-low.point[2], eye[2]-high.point[2]
		eye[axis] = (low.point[axis]/lowDepth + high.point[axis]/highDepth - float64(2*middle)) / (1/lowDepth + 1/highDepth)
	}
	return eye[axis]
}

func (f *fitter) placeOrthographic(views []Subject, pinned [2]bool) ([]camtrans.Vec3, window) {
	w, given := f.window()
	eyes := make([]camtrans.Vec3, len(views))
	var reach [2]float64
	front := 0.0
	for i, view := range views {
		box := view.box()
		front = max(front, box.Max[2])
		for axis := range 2 {
			if !pinned[axis] {
				eyes[i][axis] = box.Center()[axis] - w.middle(axis)
			}
			reach[axis] = max(reach[axis], box.Max[axis]-eyes[i][axis], eyes[i][axis]-box.Min[axis])
		}
	}
	for i := range eyes {
		eyes[i][2] = front + f.size
	}
	if !given {
		w = f.orthographicHolding(reach)
	}
	return eyes, w
}

func (f *fitter) orthographicHolding(reach [2]float64) window {
	if max(reach[0], reach[1]) < pointLike*f.size {
		reach[1] = f.size
	}
	return f.windowHolding(reach)
}

// windowFromEye returns the request's window, or else the least that holds the subject.
func (f *fitter) windowFromEye(view Subject) window {
	usual, given := f.window()
	if given {
		return usual
	}
	box := view.box()
	if f.orthographic() {
		return f.orthographicHolding([2]float64{max(box.Max[0], -box.Min[0]), max(box.Max[1], -box.Min[1])})
	}
	widest := f.centredWindow(widestSlope / max(f.aspect(), 1))
	if box.Max[2] >= 0 {
		return widest
	}
	var reach [2]float64
	for axis := range reach {
		low, high := view.slopes(camtrans.Vec3{}, axis)
		reach[axis] = max(low.value, high.value)
	}
	if float64(max(reach[0], reach[1])*-box.Min[2]) < pointLike*f.size {
		return usual
	}
	if w := f.windowHolding(reach); w.high[1] < widest.high[1] {
		return w
	}
	return widest
}

// outlineMiddle returns the direction of the outline's middle from the origin,
// and false unless the whole subject is in front of it.
func (f *fitter) outlineMiddle(view Subject) (camtrans.Vec3, bool) {
	box := view.box()
	if box.IsEmpty() || box.Max[2] >= 0 {
		return camtrans.Vec3{}, false
	}
	middle := camtrans.Vec3{0, 0, -1}
	for axis := range 2 {
		low, high := view.slopes(camtrans.Vec3{}, axis)
		// The sum of two unit vectors halves the angle between them.
		between := camtrans.Vec3{-low.value, 0, 1}.Unit().Add(camtrans.Vec3{high.value, 0, 1}.Unit())
		middle[axis] = between[0] / between[2]
	}
	if f.orthographic() {
		middle = box.Center()
	}
	return middle, true
}
