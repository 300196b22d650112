package camtrans

import (
	"math"

	"softrender/internal/exact"
)

// WidestRay is the greatest angle from the axis, in degrees, at which an Undistorter looks for a ray.
const WidestRay = 87

// Undistorter finds the ray that a lens puts at a point. It starts each search from its latest answer, so
// neighbouring points are quick, and each goroutine needs a copy.
//
// A calibration's polynomial means something only out to the radius at which it stops rising. Beyond that it folds
// back, and gives a second, false ray for the same point. So the search never leaves that radius.
type Undistorter struct {
	distortion Distortion
	shear      float64
	// reach is that radius, and x and y are the latest answer, both as the polynomial takes them.
	reach, x, y float64
	// Folds says that the polynomial turns back before the widest ray.
	Folds bool
}

// Undistorter returns the inverse of the lens's skew and distortion.
func (l Lens) Undistorter() Undistorter {
	u := Undistorter{distortion: l.Distortion, shear: l.Shear}
	widest := exact.Tan(WidestRay)
	if l.Distortion.Fisheye {
		widest = WidestRay * math.Pi / 180
	}
	const steps = 4096
	var risen float64
	for step := 1.0; step <= steps && !u.Folds; step++ {
		r := float64(widest*step*step) / (steps * steps)
		radius := float64(r * u.distortion.radial(float64(r*r)))
		if u.Folds = !(radius > risen); !u.Folds {
			u.reach, risen = r, radius
		}
	}
	return u
}

// Ray returns the (x/z, y/z) that the lens puts at a point, in OpenCV's axes. It reports false if there is none.
func (u *Undistorter) Ray(atX, atY float64) (x, y float64, ok bool) {
	atX -= float64(u.shear * atY)
	if u.distortion == (Distortion{}) {
		return atX, atY, true
	}
	if !u.solve(atX, atY) {
		return 0, 0, false
	}
	if angle := math.Sqrt(squared(u.x, u.y)); u.distortion.Fisheye && angle > 0 {
		stretch := exact.Tan(float64(angle*(180/math.Pi))) / angle
		return float64(u.x * stretch), float64(u.y * stretch), true
	}
	return u.x, u.y, true
}

// solve is Newton's method, with each step halved until it comes closer and stays within reach.
func (u *Undistorter) solve(atX, atY float64) bool {
	const (
		mostTries = 200
		closeBy   = 1e-10
		nudge     = 1.0 / (1 << 24)
	)
	miss := func(x, y float64) (float64, float64) {
		x, y = u.distortion.polynomial(x, y)
		return x - atX, y - atY
	}
	missX, missY := miss(u.x, u.y)
	for tries := 0; !(squared(missX, missY) < closeBy*closeBy); {
		// The Jacobian times nudge is the matrix [a b; c d].
		a, c := miss(u.x+nudge, u.y)
		b, d := miss(u.x, u.y+nudge)
		a, b, c, d = a-missX, b-missX, c-missY, d-missY
		determinant := float64(a*d) - float64(b*c)
		if !(determinant > 0) {
			return false
		}
		stepX, stepY := float64(d*missX)-float64(b*missY), float64(a*missY)-float64(c*missX)
		for share := nudge / determinant; ; share /= 2 {
			if tries++; tries > mostTries {
				return false
			}
			x, y := u.x-float64(stepX*share), u.y-float64(stepY*share)
			nextX, nextY := miss(x, y)
			if squared(x, y) <= float64(u.reach*u.reach) && squared(nextX, nextY) < squared(missX, missY) {
				u.x, u.y, missX, missY = x, y, nextX, nextY
				break
			}
		}
	}
	return true
}

func squared(x, y float64) float64 { return float64(x*x) + float64(y*y) }

// Unwarp undoes Warp. It gives NaN for a point that has no ray.
func (l Lens) Unwarp(p Vec3) Vec3 {
	return l.sideways(p, func(x, y float64) (float64, float64) {
		inverse := l.Undistorter()
		if x, y, ok := inverse.Ray(x, y); ok {
			return x, y
		}
		return math.NaN(), math.NaN()
	})
}
