package main

import (
	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/lanes"
)

// Short names for what every description uses.
type (
	float   = lanes.Float
	integer = lanes.Int
	builder = lanes.Kernel
)

var (
	num   = lanes.F
	whole = lanes.I
)

// overlapDivider suits a long kernel without branches, whose roots and quotients come in bunches.
func overlapDivider(k *builder) {
	k.Interleave()
	k.InterleaveWide(4)
}

// tiny keeps a divisor or a squared length away from zero.
const tiny = 1e-36

// vec is a vector, or a colour, in each lane.
type vec [3]float

func each(component func(i int) float) vec { return vec{component(0), component(1), component(2)} }

func constant(x, y, z float32) vec { return vec{num(x), num(y), num(z)} }

func (a vec) add(b vec) vec     { return each(func(i int) float { return a[i].Add(b[i]) }) }
func (a vec) sub(b vec) vec     { return each(func(i int) float { return a[i].Sub(b[i]) }) }
func (a vec) scale(k float) vec { return each(func(i int) float { return a[i].Mul(k) }) }
func (a vec) dot(b vec) float   { return a[0].Mul(b[0]).Add(a[1].Mul(b[1])).Add(a[2].Mul(b[2])) }

func (a vec) cross(b vec) vec {
	return each(func(i int) float { return a[(i+1)%3].Mul(b[(i+2)%3]).Sub(a[(i+2)%3].Mul(b[(i+1)%3])) })
}

func (a vec) unit() vec { return a.scale(inverseRoot(a.dot(a))) }

func inverseRoot(square float) float { return num(1).Div(square.Max(num(tiny)).Sqrt()) }

// sign is -1 for a negative x and otherwise 1.
func sign(x float) float { return x.Less(num(0)).Float(num(-1), num(1)) }

// smooth eases x from 0 to 1.
func smooth(x float) float {
	x = x.Clamp(0, 1)
	return x.Squared().Mul(num(3).Sub(x.Add(x)))
}

// polynomial evaluates coefficients, highest power first.
func polynomial(x float, coefficients ...float32) float {
	sum := num(coefficients[0])
	for _, c := range coefficients[1:] {
		sum = sum.Mul(x).Plus(c)
	}
	return sum
}

func uniformVec(k *builder, values []float32) vec {
	return each(func(i int) float { return k.Uniform(&values[i]) })
}

func loadVec(k *builder, columns []kernel.Floats) vec {
	return each(func(i int) float { return k.Load(&columns[i]) })
}

func storeVec(k *builder, columns []kernel.Floats, v vec) {
	for i := range v {
		k.Store(&columns[i], v[i])
	}
}

// turn applies a matrix row to a direction, and place to a point.
func turn(k *builder, row *kernel.Row, v vec) float  { return uniformVec(k, row[:]).dot(v) }
func place(k *builder, row *kernel.Row, p vec) float { return turn(k, row, p).Add(k.Uniform(&row[3])) }

func gatherVec(k *builder, values *[][3]float32, index integer) vec {
	words := lanes.Gather(k, values, index, 3)
	return each(func(i int) float { return words[i].Float() })
}
