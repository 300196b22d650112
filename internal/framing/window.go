package framing

import "softrender/internal/camtrans"

// window is the cross-section of a view volume: a lens without its clip planes.
type window struct {
	orthographic bool
	// low and high are the edges on x and y. In perspective they lie at distance.
	low, high [2]float64
	distance  float64
}

func windowOf(l camtrans.Lens) window {
	return window{l.Orthographic, [2]float64{l.Left, l.Bottom}, [2]float64{l.Right, l.Top}, l.Near}
}

func (w window) lens(near, far float64) camtrans.Lens {
	return camtrans.Lens{
		Orthographic: w.orthographic,
		Left:         w.low[0], Right: w.high[0], Bottom: w.low[1], Top: w.high[1], Near: w.distance,
	}.WithPlanes(near, far)
}

// centredWindow returns the window with square pixels that reaches halfHeight up and down.
func (r Request) centredWindow(halfHeight float64) window {
	halfWidth := float64(halfHeight * r.aspect())
	return window{r.orthographic(), [2]float64{-halfWidth, -halfHeight}, [2]float64{halfWidth, halfHeight}, 1}
}

// windowHolding returns the least centred window whose margins lie beyond the given reach.
func (r Request) windowHolding(reach [2]float64) window {
	return r.centredWindow(max(reach[0]/r.aspect(), reach[1]) / r.fill())
}

// window returns the window that the request gives, or else the default one and false.
func (r Request) window() (window, bool) {
	switch f := r.Frustum; {
	case f != nil:
		return window{r.orthographic(), [2]float64{f[0], f[2]}, [2]float64{f[1], f[3]}, valueOr(r.Near, 1)}, true
	case r.OrthoHeight != nil:
		return windowOf(camtrans.Orthographic(*r.OrthoHeight, r.aspect(), 1, 2)), true
	case r.Fov != nil && r.FovX != nil:
		return windowOf(camtrans.PerspectiveAngles(*r.FovX, *r.Fov, 1, 2)), true
	case r.Fov != nil:
		return windowOf(camtrans.Perspective(*r.Fov, r.aspect(), 1, 2)), true
	case r.FovX != nil:
		return r.centredWindow(camtrans.HalfTangent(*r.FovX) / r.aspect()), true
	case r.Stored != nil && r.Stored.Orthographic == r.orthographic():
		return r.Stored.window(r.aspect()), true
	}
	return r.centredWindow(camtrans.HalfTangent(DefaultFov)), false
}

// scaled returns w with its width and height multiplied, about its middle.
func (w window) scaled(factors [2]float64) window {
	for axis, factor := range factors {
		growth := float64((w.high[axis] - w.low[axis]) * (factor - 1) / 2)
		w.low[axis], w.high[axis] = w.low[axis]-growth, w.high[axis]+growth
	}
	return w
}

// middle returns the centre of w on an axis: an offset, or in perspective a slope.
func (w window) middle(axis int) float64 {
	low, high := w.edges(axis)
	return float64((low + high) / 2)
}

// edges returns w's two edges on an axis: offsets, or in perspective slopes.
func (w window) edges(axis int) (low, high float64) {
	if w.orthographic {
		return w.low[axis], w.high[axis]
	}
	return w.low[axis] / w.distance, w.high[axis] / w.distance
}
