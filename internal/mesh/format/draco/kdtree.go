package draco

import (
	"math/bits"
	"slices"
)

// kdTree decodes a point cloud by Devillers and Gandoin's method (2000). All attributes together make each point one
// tuple of integers. The cube of all such tuples is halved again and again, and only how many points fall into each
// half is stored. A cell with one or two points spells out their remaining bits instead.
type kdTree struct {
	decoder *decoder
	// counts has how far each split is from even, and larger on which side of it the greater share is.
	counts numberSource
	larger *highBits
	// remainders has the spelt-out bits, and axes the direction of each split if storesAxes is set.
	remainders, axes *highBits
	storesAxes       bool
	// corner is the lowest one of the current cell, and open how many bits of each coordinate the cell leaves open.
	corner []int32
	open   []uint8
	points []int32
}

// maxDimensions bounds the depth of the recursion, at 32 levels for each.
const maxDimensions = 1024

// readKDTree reads the values of a group's attributes.
func (d *decoder) readKDTree(attributes []*Attribute) {
	dimensions := 0
	for _, a := range attributes {
		if dimensions += a.Width; a.Type > Uint32 && a.Type != Float32 || dimensions > maxDimensions {
			d.fail("a kd-tree cannot hold its attributes")
			return
		}
	}
	if d.minor == 2 {
		d.readEarlyKDTree(attributes)
		return
	}
	points := d.readTree(uint32(d.byte()), dimensions)
	if d.err != nil {
		return
	}
	first := 0
	for _, a := range attributes {
		a.integers = make([]int32, 0, d.Points*a.Width)
		for i := first; i < len(points); i += dimensions {
			a.integers = append(a.integers, points[i:i+a.Width]...)
		}
		first += a.Width
		if a.Type == Float32 {
			a.storeQuantized(d.readQuantization(a.Width))
		}
	}
	for _, a := range attributes {
		if a.Type == Int8 || a.Type == Int16 || a.Type == Int32 {
			d.addLowest(a)
		}
		if a.Type != Float32 {
			a.storeIntegers()
		}
	}
}

// addLowest restores signed numbers, which are stored as their distance from the lowest.
func (d *decoder) addLowest(a *Attribute) {
	for k := range a.Width {
		lowest := signed(d.varint())
		for i := k; i < len(a.integers); i += a.Width {
			a.integers[i] += lowest
		}
	}
}

// readEarlyKDTree reads the tree of bitstream 2.2, which holds only positions, on a grid centred on the origin.
func (d *decoder) readEarlyKDTree(attributes []*Attribute) {
	const ofIntegers, version, isTree = 1, 3, 1
	a := attributes[0]
	method, level := d.byte(), d.byte()
	d.uint32() // the number of points again
	switch {
	case len(attributes) > 1 || a.Width != 3 || (method == ofIntegers) == (a.Type == Float32):
		d.fail("a kd-tree cannot hold its attributes")
	case method == ofIntegers:
		a.integers = d.readTree(uint32(level), a.Width)
		a.storeIntegers()
	case d.uint32() != version || d.byte() != isTree:
		d.fail("its kd-tree is of an unknown kind")
	default:
		steps, extent := int32(1)<<min(d.uint32(), 31)-1, d.float32()
		d.uint32() // and again
		a.integers = d.readTree(d.uint32(), a.Width)
		for i := range a.integers {
			a.integers[i] -= steps
		}
		a.storeQuantized(quantization{make([]float32, a.Width), extent / float32(steps)})
	}
}

// readTree returns the points' tuples, end to end. The level of compression decides how the counts are coded.
func (d *decoder) readTree(level uint32, dimensions int) []int32 {
	const highestLevel = 6
	depth, count := d.uint32(), d.uint32()
	if level > highestLevel || depth > 32 || count != uint32(d.Points) {
		d.fail("its kd-tree has level %d, %d bits and %d of %d points", level, depth, count, d.Points)
	}
	if count == 0 {
		return nil
	}
	t := &kdTree{decoder: d, counts: d.readCounts(level), storesAxes: level == highestLevel}
	t.remainders, t.axes, t.larger = d.readHighBits(), d.readHighBits(), d.readHighBits()
	if d.err != nil {
		return nil
	}
	t.corner, t.open = make([]int32, dimensions), slices.Repeat([]uint8{uint8(depth)}, dimensions)
	t.points = make([]int32, 0, d.Points*dimensions)
	t.readCell(count, 0)
	return t.points
}

func (t *kdTree) readCell(count uint32, lastAxis int) {
	if count == 0 || t.decoder.err != nil {
		return
	}
	axis := t.chooseAxis(count, lastAxis)
	switch {
	case axis >= len(t.open):
		t.decoder.fail("its kd-tree splits along axis %d of %d", axis, len(t.open))
	case t.open[axis] == 0:
		for range count {
			t.points = append(t.points, t.corner...)
		}
	case count <= 2:
		for range count {
			t.readPoint(axis)
		}
	default:
		t.split(count, axis)
	}
}

func (t *kdTree) chooseAxis(count uint32, lastAxis int) int {
	const fewestForStoredAxis = 64
	switch {
	case !t.storesAxes:
		return (lastAxis + 1) % len(t.open)
	case count < fewestForStoredAxis:
		return slices.Index(t.open, slices.Max(t.open))
	}
	return int(t.axes.read(4))
}

func (t *kdTree) readPoint(axis int) {
	t.points = append(t.points, t.corner...)
	point := t.points[len(t.points)-len(t.corner):]
	for range point {
		point[axis] |= int32(t.remainders.read(uint(t.open[axis])))
		if axis++; axis == len(point) {
			axis = 0
		}
	}
}

func (t *kdTree) split(count uint32, axis int) {
	uneven := t.counts.read(uint(bits.Len32(count) - 1))
	if uneven > count/2 {
		t.decoder.fail("a cell of its kd-tree has more points than its parent")
		return
	}
	lower := count/2 - uneven
	if 2*lower != count && t.larger.read(1) == 0 {
		lower = count - lower
	}
	t.open[axis]--
	t.corner[axis] ^= 1 << t.open[axis]
	t.readCell(count-lower, axis)
	t.corner[axis] ^= 1 << t.open[axis]
	t.readCell(lower, axis)
	t.open[axis]++
}
