package photo

import (
	"image"
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/pipeline"
)

// fade thins the floor's shadow out towards the viewport's edges, so that a picture of a whole model shows no border on
// a page. It keeps to the margin round the model, and narrows with it: a close-up has none, and a camera that moves in
// sees no jump. The zero fade leaves the shadow whole.
type fade [2][2]fadeEdge

// fadeEdge is in pixels.
type fadeEdge struct{ at, width float64 }

const (
	// A fade is at most widestFade of the viewport's shorter side, and fadeByMargin times the narrowest margin.
	widestFade   = 0.2
	fadeByMargin = 8
)

func newFade(v *pipeline.View) (f fade) {
	toClip := v.ToClip.Mul(v.ToView).Mul(v.World.Transform)
	widest := math.Inf(1)
	for axis := range f {
		// The rows are w + x and w - x, which are 0 at two opposite edges, and w.
		planes := camtrans.Mat4{{0, 0, 0, 1}, {0, 0, 0, 1}, {0, 0, 0, 1}, {0, 0, 0, 1}}
		planes[0][axis], planes[1][axis] = 1, -1
		planes = planes.Mul(toClip)
		planes[3] = camtrans.Vec4{3: 1}
		box, half := v.World.Model.VisibleBounds(planes), v.NDCToScreen[axis][axis]
		if box.IsEmpty() || !(box.Min[0] > 0 && box.Min[1] > 0) {
			return fade{}
		}
		for side, edge := range [2]float64{-half, half} {
			margin := float64(box.Min[side] / box.Max[2] * math.Abs(half))
			f[axis][side] = fadeEdge{v.NDCToScreen[axis][3] + edge, margin}
			widest = min(widest, fadeByMargin*margin, 2*widestFade*math.Abs(half))
		}
	}
	for axis := range f {
		for side := range f[axis] {
			f[axis][side].width = min(f[axis][side].width, widest)
		}
	}
	return f
}

// kept is the share of the shadow that a pixel keeps.
func (f *fade) kept(pixel image.Point) float32 {
	share := 1.0
	for axis, at := range [2]int{pixel.X, pixel.Y} {
		for _, edge := range &f[axis] {
			if distance := math.Abs(float64(at) + 0.5 - edge.at); distance < edge.width {
				t := distance / edge.width
				share *= t * t * (3 - float64(t+t))
			}
		}
	}
	return float32(share)
}
