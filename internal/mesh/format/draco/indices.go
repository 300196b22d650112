package draco

import "math"

// readIndices reads the connectivity of a sequential mesh, which keeps the order of its triangles and points.
func (d *decoder) readIndices() {
	const (
		compressed = 0
		plain      = 1
	)
	corners := 3 * d.primitives(d.varint())
	points := d.varint()
	if points > math.MaxInt32 {
		d.fail("it counts %d points", points)
		return
	}
	d.Points = int(points)
	switch method := d.byte(); {
	case !d.afford(corners, 4):
	case method == compressed:
		d.Corners = d.readSymbols(corners, 1)
		sumSteps(d.Corners)
	case method != plain:
		d.unknown("index coding", int(method))
	case d.holds(int64(corners)):
		d.Corners = make([]int32, corners)
		for i := range d.Corners {
			d.Corners[i] = int32(d.readIndex())
		}
	}
	for _, point := range d.Corners {
		if uint32(point) >= points {
			d.fail("a triangle uses point %d of %d", uint32(point), points)
			return
		}
	}
}

// sumSteps turns differences into indices. The lowest bit of each is its sign.
func sumSteps(steps []int32) {
	var index int32
	for i, step := range steps {
		if size := int32(uint32(step) >> 1); step&1 == 0 {
			index += size
		} else {
			index -= size
		}
		steps[i] = index
	}
}

func (d *decoder) readIndex() uint32 {
	switch {
	case d.Points < 1<<8:
		return d.unsigned(1)
	case d.Points < 1<<16:
		return d.unsigned(2)
	case d.Points < 1<<21:
		return d.varint()
	}
	return d.uint32()
}
