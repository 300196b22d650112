package camerafile

import (
	"image"

	"softrender/internal/camtrans"
)

// intrinsics are the entries of OpenCV's K, in which the top-left pixel's centre is (0, 0).
// For an orthographic lens the focal lengths are pixels per world unit, and nothing is divided by z.
type intrinsics struct {
	fx, fy, cx, cy float64
}

// pixelCentre is how far OpenCV's pixel coordinates lie behind ours.
const pixelCentre = 0.5

func intrinsicsOf(l camtrans.Lens, viewport image.Rectangle) intrinsics {
	width, height := float64(viewport.Dx()), float64(viewport.Dy())
	k := intrinsics{
		fx: width / (l.Right - l.Left),
		fy: height / (l.Top - l.Bottom),
		cx: float64(viewport.Min.X) + float64(width*(-l.Left/(l.Right-l.Left))) - pixelCentre,
		cy: float64(viewport.Min.Y) + float64(height*(l.Top/(l.Top-l.Bottom))) - pixelCentre,
	}
	if !l.Orthographic {
		k.fx, k.fy = float64(k.fx*l.Near), float64(k.fy*l.Near)
	}
	return k
}

func (k intrinsics) rows() rows { return rows{{k.fx, 0, k.cx}, {0, k.fy, k.cy}, {0, 0, 1}} }

// lens returns the lens that k describes, with its near plane at distance 1.
func (k intrinsics) lens(viewport image.Rectangle, isOrthographic bool) camtrans.Lens {
	x := func(edge int) float64 { return (float64(edge) - pixelCentre - k.cx) / k.fx }
	y := func(edge int) float64 { return (k.cy + pixelCentre - float64(edge)) / k.fy }
	return camtrans.Lens{
		Orthographic: isOrthographic, Near: 1,
		Left: x(viewport.Min.X), Right: x(viewport.Max.X), Bottom: y(viewport.Max.Y), Top: y(viewport.Min.Y),
	}
}

// swapConvention turns OpenGL's frame (y up, z backwards) into OpenCV's (y down, z forwards), and back.
func swapConvention(p camtrans.Pose) camtrans.Pose {
	p.V, p.W = p.V.Negated(), p.W.Negated()
	return p
}

func worldToOpenCV(p camtrans.Pose) camtrans.Mat4 { return swapConvention(p).View() }
