// Package exact has the transcendental functions that may reach a pixel.
//
// The standard library's versions differ between processors. These use only exactly rounded
// operations in a fixed order; every float64() round a product stops the compiler fusing it.
// Results are within about 1e-15 of the true value.
package exact

import "math"

// SinCos returns the sine and cosine of an angle in degrees. Multiples of 90 are exact.
func SinCos(degrees float64) (sin, cos float64) {
	degrees = math.Mod(degrees, 360)
	if math.IsNaN(degrees) {
		return degrees, degrees
	}
	quarters := math.Round(degrees / 90)
	x := float64((degrees - float64(quarters*90)) * (math.Pi / 180))
	square := float64(x * x)
	sin, cos = 1, 1
	for k := 20.0; k > 0; k -= 2 {
		sin = 1 - float64(sin*square)/float64(k*(k+1))
		cos = 1 - float64(cos*square)/float64(k*(k-1))
	}
	sin = float64(sin * x)
	// 0-v rather than -v keeps an exact zero positive.
	switch int(quarters) & 3 {
	case 1:
		return cos, 0 - sin
	case 2:
		return 0 - sin, 0 - cos
	case 3:
		return 0 - cos, sin
	}
	return sin, cos
}

// Tan returns the tangent of an angle in degrees.
func Tan(degrees float64) float64 {
	sin, cos := SinCos(degrees)
	return sin / cos
}

// Atan2 returns the angle of the point (x, y) in degrees, from -180 to 180.
func Atan2(y, x float64) float64 {
	ax, ay := math.Abs(x), math.Abs(y)
	if ax == 0 && ay == 0 {
		return 0
	}
	// Halving the angle twice brings its tangent below 0.2, where the series is short.
	t := min(ax, ay) / max(ax, ay)
	for range 2 {
		t /= 1 + math.Sqrt(1+float64(t*t))
	}
	angle := float64(oddSeries(t, -float64(t*t)) * (4 * 180 / math.Pi))
	if ay > ax {
		angle = 90 - angle
	}
	if x < 0 {
		angle = 180 - angle
	}
	return math.Copysign(angle, y)
}

// oddSeries returns t·(1 + s/3 + s²/5 + ...): atanh t for s = t², atan t for s = -t².
func oddSeries(t, s float64) float64 {
	sum := 0.0
	for k := 25.0; k > 0; k -= 2 {
		sum = 1/k + float64(sum*s)
	}
	return float64(t * sum)
}

// Log returns the natural logarithm of a positive, finite x.
func Log(x float64) float64 {
	fraction, exponent := math.Frexp(x)
	if fraction < math.Sqrt2/2 {
		fraction, exponent = float64(fraction*2), exponent-1
	}
	t := (fraction - 1) / (fraction + 1)
	return float64(2*oddSeries(t, float64(t*t))) + float64(float64(exponent)*math.Ln2)
}

// Exp returns e to the power x.
func Exp(x float64) float64 {
	if math.IsNaN(x) {
		return x
	}
	x = min(max(x, -1000), 1000)
	doublings := math.Round(x / math.Ln2)
	x -= float64(doublings * math.Ln2)
	sum := 1.0
	for k := 15.0; k > 0; k-- {
		sum = 1 + float64(sum*x)/k
	}
	return math.Ldexp(sum, int(doublings))
}

// Pow returns x to the power y, and 0 for an x that is not positive.
func Pow(x, y float64) float64 {
	if x <= 0 {
		return 0
	}
	return Exp(float64(y * Log(x)))
}
