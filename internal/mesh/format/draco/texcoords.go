package draco

import "math"

// texCoords predicts that a triangle has the same shape in the texture as in space.
//
// Of a triangle N, P, C, the first two have texture coordinates already. The foot of C on the edge NP lies at the
// fraction s = NC·NP / |NP|² of it, and C stands off from there by t = height / |NP| of the edge's length. In the
// texture C is then at N + s·NP ± t·perpendicular(NP), and a stored bit gives the sign. All terms are multiplied by
// |NP|² and divided last, so that integers give every decoder the same result.
type texCoords struct {
	tuples
	decoder   *decoder
	order     *valueOrder
	positions *cornerPositions
	// sides holds the signs, with the next one last.
	sides []bool
}

func (d *decoder) readTexCoordScheme(t tuples, order *valueOrder) predictor {
	count := d.uint32()
	if count > uint32(len(order.cornerOf)) {
		d.fail("it has more orientations than texture coordinates")
		return nil
	}
	p := &texCoords{t, d, order, d.cornerPositions(), make([]bool, count)}
	same, side := d.readFlags(), true
	for i := range p.sides {
		side = side == same.next()
		p.sides[i] = side
	}
	return p.predict
}

func (p *texCoords) predict(guess []int32, index int32) bool {
	corner := p.order.cornerOf[index]
	n, other := p.order.valueAt(next(corner)), p.order.valueAt(previous(corner))
	if n >= index {
		return false
	}
	copy(guess, p.at(n))
	if other < index {
		p.unfold(guess, p.at(other), corner)
	}
	return true
}

// unfold moves uv from N to C. It stays if the edge has no length in the texture or in space.
func (p *texCoords) unfold(uv, otherUV []int32, corner int32) {
	u, v := int64(otherUV[0])-int64(uv[0]), int64(otherUV[1])-int64(uv[1])
	start := p.positions.at(next(corner))
	edge := p.positions.at(previous(corner)).minus(start)
	squared := edge.dot(edge)
	if u == 0 && v == 0 || squared == 0 {
		return
	}
	if len(p.sides) == 0 {
		p.decoder.fail("it has too few orientations for its texture coordinates")
		return
	}
	height := p.positions.at(corner).minus(start)
	along := height.dot(edge)
	for k := range height {
		height[k] -= along * edge[k] / squared
	}
	off := floorSqrt(uint64(height.dot(height) * squared))
	if !p.sides[len(p.sides)-1] {
		off = -off
	}
	p.sides = p.sides[:len(p.sides)-1]
	uv[0] = int32((int64(uv[0])*squared + along*u + off*v) / squared)
	uv[1] = int32((int64(uv[1])*squared + along*v - off*u) / squared)
}

func floorSqrt(n uint64) int64 {
	// Rounding n to a float can put the root one off, either way.
	root := min(uint64(math.Sqrt(float64(n)))+1, math.MaxUint32)
	for root*root > n {
		root--
	}
	return int64(root)
}
