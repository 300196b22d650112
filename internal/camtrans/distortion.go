package camtrans

import (
	"math"

	"softrender/internal/exact"
)

// Coefficients is Distortion without its methods, laid out as the public render.Distortion is.
type Coefficients = struct {
	K1, K2, K3, K4, K5, K6 float64
	P1, P2                 float64
	S1, S2, S3, S4         float64
	Fisheye                bool
}

// Distortion is how a real lens departs from a pinhole, in OpenCV's terms. It acts on (x/z, y/z) in OpenCV's camera
// space, where y points down. With r² = x² + y², the documentation of OpenCV's calib3d module gives
//
//	x' = x·radial + 2·P1·x·y + P2·(r² + 2x²) + S1·r² + S2·r⁴
//	y' = y·radial + 2·P2·x·y + P1·(r² + 2y²) + S3·r² + S4·r⁴
//	radial = (1 + K1·r² + K2·r⁴ + K3·r⁶) / (1 + K4·r² + K5·r⁴ + K6·r⁶)
//
// A fisheye first moves the point along its radius until r is the ray's angle from the axis, in radians. Its radial
// factor is 1 + K1·r² + K2·r⁴ + K3·r⁶ + K4·r⁸.
type Distortion Coefficients

// Terms returns the coefficients in the order of OpenCV's lists. A fisheye's radial ones come first.
func (d *Distortion) Terms() []*float64 {
	if d.Fisheye {
		return []*float64{&d.K1, &d.K2, &d.K3, &d.K4, &d.P1, &d.P2, &d.S1, &d.S2, &d.S3, &d.S4}
	}
	return []*float64{&d.K1, &d.K2, &d.P1, &d.P2, &d.K3, &d.K4, &d.K5, &d.K6, &d.S1, &d.S2, &d.S3, &d.S4}
}

// List returns the shortest of OpenCV's lists that holds the coefficients, or nil for no distortion.
func (d Distortion) List() []float64 {
	if d == (Distortion{}) {
		return nil
	}
	var list []float64
	used := 0
	for i, term := range d.Terms() {
		list = append(list, *term)
		if *term != 0 {
			used = i + 1
		}
	}
	for _, length := range []int{4, 5, 8} {
		if used <= length && (length == 4 || !d.Fisheye) {
			return list[:length]
		}
	}
	return list
}

// DistortionOf undoes List, and takes missing coefficients as zero. It reports false for a list that is too long,
// unless it ends in zeros.
func DistortionOf(list []float64, fisheye bool) (Distortion, bool) {
	d := Distortion{Fisheye: fisheye}
	terms := d.Terms()
	for i, value := range list {
		if i < len(terms) {
			*terms[i] = value
		} else if value != 0 {
			return d, false
		}
	}
	return d, true
}

// Apply returns where the lens puts the ray through (x, y, 1).
func (d *Distortion) Apply(x, y float64) (float64, float64) {
	if r := math.Sqrt(float64(x*x) + float64(y*y)); d.Fisheye && r > 0 {
		share := float64(exact.Atan2(r, 1)*(math.Pi/180)) / r
		x, y = float64(x*share), float64(y*share)
	}
	return d.polynomial(x, y)
}

func (d *Distortion) polynomial(x, y float64) (float64, float64) {
	xx, yy, xy := float64(x*x), float64(y*y), float64(2*x*y)
	rr := xx + yy
	radial := d.radial(rr)
	prismX, prismY := float64(rr*(d.S1+float64(d.S2*rr))), float64(rr*(d.S3+float64(d.S4*rr)))
	return float64(x*radial) + float64(d.P1*xy) + float64(d.P2*(rr+xx+xx)) + prismX,
		float64(y*radial) + float64(d.P2*xy) + float64(d.P1*(rr+yy+yy)) + prismY
}

func (d *Distortion) radial(rr float64) float64 {
	cubic := func(a, b, c float64) float64 { return 1 + float64(rr*(a+float64(rr*(b+float64(rr*c))))) }
	if d.Fisheye {
		return cubic(d.K1, d.K2, d.K3+float64(rr*d.K4))
	}
	return cubic(d.K1, d.K2, d.K3) / cubic(d.K4, d.K5, d.K6)
}

// IsWarped reports whether the lens has skew or distortion, which its Projection leaves out.
func (l Lens) IsWarped() bool { return l.Shear != 0 || l.Distortion != Distortion{} }

// Warp moves a point of view space sideways, to where Projection shows what the whole lens does with it.
func (l Lens) Warp(p Vec3) Vec3 {
	return l.sideways(p, func(x, y float64) (float64, float64) {
		x, y = l.Distortion.Apply(x, y)
		return x + float64(l.Shear*y), y
	})
}

// sideways keeps a point's depth, and moves its ray, which is in OpenCV's axes.
func (l Lens) sideways(p Vec3, move func(x, y float64) (float64, float64)) Vec3 {
	depth := -p[2]
	if l.Orthographic {
		depth = 1
	}
	if !l.IsWarped() || !(depth > 0) {
		return p
	}
	x, y := move(p[0]/depth, -p[1]/depth)
	return Vec3{float64(x * depth), float64(-y * depth), p[2]}
}
