package draco

import (
	"math"
	"math/bits"
)

// octahedron is the grid on which normals are stored. A direction is scaled until |x|+|y|+|z| is radius. The half
// with positive x then projects to a diamond in y and z, and the other half is folded out into the corners of the
// square round that diamond. Stored coordinates have radius added, so that they start at 0.
type octahedron struct{ radius int32 }

func (c *cursor) octahedronOf(bitCount int) octahedron {
	if bitCount < 2 || bitCount > 30 {
		c.fail("its normals are quantized to %d bits", bitCount)
		return octahedron{1}
	}
	return octahedron{1<<(bitCount-1) - 1}
}

func (d *decoder) readNormalScheme(scheme int8, order *valueOrder) (predictor, corrector) {
	grid := d.octahedronOf(bits.Len32(d.uint32()))
	d.uint32() // the radius again
	if scheme != predictNormals || order == nil {
		return nil, grid.correct
	}
	positions, flips := d.cornerPositions(), d.readFlags()
	var fan []int32
	return func(guess []int32, index int32) bool {
		fan = order.fan(fan[:0], order.cornerOf[index])
		normal := grid.scale(positions.areaNormal(fan))
		if flips.next() {
			normal = gridVector{}.minus(normal)
		}
		guess[0], guess[1] = grid.flatten(int32(normal[0]), int32(normal[1]), int32(normal[2]))
		return true
	}, grid.correct
}

// areaNormal adds up the normals of the triangles round a vertex, each as long as twice its area.
func (p *cornerPositions) areaNormal(fan []int32) (sum gridVector) {
	centre := p.at(fan[0])
	for _, corner := range fan {
		a, b := p.at(next(corner)).minus(centre), p.at(previous(corner)).minus(centre)
		sum[0] += a[1]*b[2] - a[2]*b[1]
		sum[1] += a[2]*b[0] - a[0]*b[2]
		sum[2] += a[0]*b[1] - a[1]*b[0]
	}
	const longest = 1 << 29
	if length := sum.taxicab(); length > longest {
		for k := range sum {
			sum[k] /= length / longest
		}
	}
	return sum
}

func (a gridVector) taxicab() int64 { return abs(a[0]) + abs(a[1]) + abs(a[2]) }

func abs[T int32 | int64 | float32](x T) T { return max(x, -x) }

// scale puts a direction on the octahedron.
func (o octahedron) scale(v gridVector) gridVector {
	radius, length := int64(o.radius), v.taxicab()
	if length == 0 {
		return gridVector{radius, 0, 0}
	}
	x, y := v[0]*radius/length, v[1]*radius/length
	z := radius - abs(x) - abs(y)
	if v[2] < 0 {
		z = -z
	}
	return gridVector{x, y, z}
}

// flatten returns the stored coordinates of a point of the octahedron.
func (o octahedron) flatten(x, y, z int32) (s, t int32) {
	r := o.radius
	s, t = y, z
	if x < 0 {
		s, t = r-abs(z), r-abs(y)
		if y < 0 {
			s = -s
		}
		if z < 0 {
			t = -t
		}
	}
	// The two halves of each side of the square are the same directions, and so are its corners. One of each is used.
	switch {
	case abs(s) == r && abs(t) == r:
		s, t = r, r
	case s == -r && t > 0, s == r && t < 0:
		t = -t
	case t == r && s < 0, t == -r && s > 0:
		s = -s
	}
	return s + r, t + r
}

// correct adds a correction, which is measured with the guess brought into the diamond and turned into its lower left
// quarter. That makes the corrections of all directions alike, so that they compress better.
func (o octahedron) correct(value, guess []int32) {
	r := o.radius
	s, t := guess[0]-r, guess[1]-r
	outside := abs(s)+abs(t) > r
	if outside {
		s, t = o.fold(s, t)
	}
	var turns int
	switch {
	case s >= 0 && t < 0:
		turns = 1
	case s > 0:
		turns = 2
	case t > 0:
		turns = 3
	}
	s, t = turn(s, t, turns)
	s, t = turn(o.wrap(s+value[0]), o.wrap(t+value[1]), 4-turns)
	if outside {
		s, t = o.fold(s, t)
	}
	value[0], value[1] = s+r, t+r
}

// fold mirrors a point in the nearest side of the diamond.
func (o octahedron) fold(s, t int32) (int32, int32) {
	r := o.radius
	switch {
	case s >= 0 && t >= 0:
		return r - t, r - s
	case s <= 0 && t <= 0:
		return -r - t, -r - s
	case s > 0:
		return t + r, s - r
	}
	return t - r, s + r
}

// turn rotates clockwise by quarters.
func turn(s, t int32, quarters int) (int32, int32) {
	if quarters&1 != 0 {
		s, t = t, -s
	}
	if quarters&2 != 0 {
		s, t = -s, -t
	}
	return s, t
}

func (o octahedron) wrap(x int32) int32 {
	switch side := 2*o.radius + 1; {
	case x > o.radius:
		return x - side
	case x < -o.radius:
		return x + side
	}
	return x
}

// storeNormals fills Data with the unit vector of each pair of integers.
func (a *Attribute) storeNormals(o octahedron) {
	count := len(a.integers) / 2
	a.Data = make([]byte, 12*count)
	step := 1 / float32(o.radius)
	for i := range count {
		y := float32(float32(a.integers[2*i])*step) - 1
		z := float32(float32(a.integers[2*i+1])*step) - 1
		x := 1 - abs(y) - abs(z)
		if x < 0 {
			y, z = towardsZero(y, -x), towardsZero(z, -x)
		}
		scale := 1 / float32(math.Sqrt(float64(float32(x*x)+float32(y*y)+float32(z*z))))
		putFloat(a.Data, 3*i, x*scale)
		putFloat(a.Data, 3*i+1, y*scale)
		putFloat(a.Data, 3*i+2, z*scale)
	}
}

func towardsZero(value, by float32) float32 {
	if value < 0 {
		return value + by
	}
	return value - by
}
