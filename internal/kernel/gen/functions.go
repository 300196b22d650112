package main

import "math"

// These are the transcendental functions of the physically based kernels, from exactly rounded operations alone.

// exp2 is 2 to the power x, within 4e-6 of its value. The whole part of x goes into a float's exponent, and the rest,
// from -0.5 to 0.5, through the exponential series.
func exp2(x float) float {
	const l = math.Ln2
	x = x.Clamp(-100, 100)
	doublings := x.Round()
	rest := polynomial(x.Sub(doublings.Float()), l*l*l*l*l/120, l*l*l*l/24, l*l*l/6, l*l/2, l, 1)
	return rest.Mul(doublings.Plus(127).Left(23).AsFloat())
}

// fineLog2 is the base-2 logarithm, within 2e-6. It splits x into a power of two and a factor m near 1, and sums the
// series of ln m = 2·atanh((m-1)/(m+1)).
func fineLog2(x float) float {
	const rootHalf = 0x3f3504f3 // the bits of √½
	bits := x.Clamp(1e-30, 1e30).Bits()
	doublings := bits.Plus(-rootHalf).Right(23)
	m := bits.Sub(doublings.Left(23)).AsFloat()
	t := m.Plus(-1).Div(m.Plus(1))
	return doublings.Float().Add(t.Mul(polynomial(t.Squared(), 2*math.Log2E/5, 2*math.Log2E/3, 2*math.Log2E)))
}

// cosTurns is the cosine of an angle in whole turns, within 2e-4, by the sine's series about a quarter turn.
func cosTurns(x float) float {
	angle := x.Sub(x.Floor()).Plus(-0.5).Abs().Plus(-0.25).Times(2 * math.Pi)
	return angle.Mul(polynomial(angle.Squared(), -1.0/5040, 1.0/120, -1.0/6, 1))
}

// complement is 1 - x.
func complement(x float) float { return num(1).Sub(x) }

func (a vec) times(b vec) vec { return each(func(i int) float { return a[i].Mul(b[i]) }) }
func (a vec) most() float     { return a[0].Max(a[1]).Max(a[2]) }
func (a vec) least() float    { return a[0].Min(a[1]).Min(a[2]) }

func (a vec) mix(b vec, t float) vec { return each(func(i int) float { return a[i].Mix(b[i], t) }) }

// converted multiplies a colour by a constant matrix, given by rows.
func (a vec) converted(rows [3][3]float32) vec {
	return each(func(i int) float { return a.dot(constant(rows[i][0], rows[i][1], rows[i][2])) })
}
