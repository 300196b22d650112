package draco

// The prediction schemes. Number 3 was replaced before bitstream 2.2.
const (
	predictNothing        = -2
	predictPrevious       = 0
	predictParallelogram  = 1
	predictParallelograms = 2
	predictUncreased      = 4
	predictTexCoords      = 5
	predictNormals        = 6
)

// The transforms, which say how a correction is applied to a prediction.
const (
	transformWrap       = 1
	transformOctahedron = 3
)

// predictor guesses the value at an index from those before it. It reports false if it has nothing to go by.
type predictor func(guess []int32, index int32) bool

// corrector turns a correction into the value, in place.
type corrector func(value, guess []int32)

// tuples is an attribute's integers. While they are restored, those from some index on are still corrections.
type tuples struct {
	values []int32
	width  int
}

func (t tuples) at(index int32) []int32 { return t.values[int(index)*t.width:][:t.width] }

// readIntegers decodes count values. The order is nil unless the mesh is an edgebreaker's.
func (d *decoder) readIntegers(a *Attribute, count int, order *valueOrder) []int32 {
	t, wanted := tuples{width: a.Width}, byte(transformWrap)
	if a.coding == codedNormals {
		t.width, wanted = 2, transformOctahedron
	}
	scheme := int8(d.byte())
	if scheme != predictNothing {
		if transform := d.byte(); transform != wanted {
			d.unknown("prediction transform", int(transform))
		}
	}
	if t.values = d.readCorrections(count, t.width); d.err != nil {
		return nil
	}
	// The octahedron's corrections are never negative.
	if scheme == predictNothing || wanted == transformWrap {
		for i, zigzag := range t.values {
			t.values[i] = signed(uint32(zigzag))
		}
	}
	if scheme == predictNothing {
		return t.values
	}
	var predict predictor
	var correct corrector
	if a.coding == codedNormals {
		predict, correct = d.readNormalScheme(scheme, order)
	} else {
		predict = d.readScheme(scheme, t, order)
		correct = d.readWrap()
	}
	if d.err == nil {
		t.restore(predict, correct)
	}
	return t.values
}

func (d *decoder) readCorrections(count, width int) []int32 {
	if compressed := d.byte() != 0; compressed {
		return d.readSymbols(count, width)
	}
	size := int(d.byte())
	if size < 1 || size > 4 {
		d.fail("an attribute has integers of %d bytes", size)
	}
	if !d.holds(int64(count) * int64(width*size)) {
		return nil
	}
	values := make([]int32, count*width)
	for i := range values {
		values[i] = int32(d.unsigned(size))
	}
	return values
}

// readScheme gives nil if each value is predicted by the one before, as it always is without connectivity.
func (d *decoder) readScheme(scheme int8, t tuples, order *valueOrder) predictor {
	switch {
	case scheme == predictPrevious || order == nil:
	case scheme == predictParallelogram:
		return parallelograms{t, order}.single
	case scheme == predictParallelograms:
		return parallelograms{t, order}.mean()
	case scheme == predictUncreased:
		return parallelograms{t, order}.uncreased(d)
	case scheme == predictTexCoords && t.width == 2:
		return d.readTexCoordScheme(t, order)
	default:
		d.unknown("prediction scheme", int(scheme))
	}
	return nil
}

func (t tuples) restore(predict predictor, correct corrector) {
	guess, before := make([]int32, t.width), make([]int32, t.width)
	for index := range int32(len(t.values) / t.width) {
		value := t.at(index)
		if predict != nil && predict(guess, index) {
			correct(value, guess)
		} else {
			correct(value, before)
		}
		before = value
	}
}

// readWrap reads the range of the values. A correction wraps round it, which halves the largest one.
func (d *decoder) readWrap() corrector {
	low, high := int32(d.uint32()), int32(d.uint32())
	if low > high {
		d.fail("an attribute runs from %d down to %d", low, high)
	}
	return func(value, guess []int32) {
		for k, correction := range value {
			sum := min(max(guess[k], low), high) + correction
			if sum > high {
				sum -= high - low + 1
			} else if sum < low {
				sum += high - low + 1
			}
			value[k] = sum
		}
	}
}

// gridVector is a difference of quantized positions.
type gridVector [3]int64

func (a gridVector) minus(b gridVector) gridVector {
	return gridVector{a[0] - b[0], a[1] - b[1], a[2] - b[2]}
}
func (a gridVector) dot(b gridVector) int64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }

// cornerPositions looks up quantized positions, from which normals and texture coordinates are predicted.
type cornerPositions struct{ points, valueOfPoint, integers []int32 }

func (d *decoder) cornerPositions() *cornerPositions {
	a := d.Find(func(a *Attribute) bool { return a.Kind == Position })
	if a == nil || a.integers == nil || a.Width != 3 || a.coding == codedNormals {
		d.fail("an attribute is predicted from positions that are not there")
		return nil
	}
	return &cornerPositions{d.Corners, a.valueOfPoint, a.integers}
}

func (p *cornerPositions) at(corner int32) gridVector {
	xyz := p.integers[3*int(p.valueOfPoint[p.points[corner]]):][:3]
	return gridVector{int64(xyz[0]), int64(xyz[1]), int64(xyz[2])}
}
