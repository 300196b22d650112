package layer

// Numbers is a number, a vector or a matrix, or an array of one of these, laid out flat in one of three slices.
// Booleans are 0 and 1, quaternions are x, y, z, w, and 64-bit integers are held as doubles.
type Numbers struct {
	// Width is how many numbers make one element.
	Width   int
	Ints    []int32
	Singles []float32
	Doubles []float64
}

// Scalar returns a single number.
func Scalar(value float64) Numbers { return Numbers{Width: 1, Doubles: []float64{value}} }

// Len is the number of elements.
func (n *Numbers) Len() int { return (len(n.Ints) + len(n.Singles) + len(n.Doubles)) / max(n.Width, 1) }

// At returns one component of an element. An element that is too narrow repeats its last.
func (n *Numbers) At(element, component int) float64 {
	i := element*n.Width + min(component, n.Width-1)
	switch {
	case len(n.Singles) > 0:
		return float64(n.Singles[i])
	case len(n.Doubles) > 0:
		return n.Doubles[i]
	}
	return float64(n.Ints[i])
}

// Vec3 returns the first three components of an element.
func (n *Numbers) Vec3(element int) [3]float64 {
	return [3]float64{n.At(element, 0), n.At(element, 1), n.At(element, 2)}
}

// Vec4 returns the first four components of an element.
func (n *Numbers) Vec4(element int) [4]float64 {
	return [4]float64{n.At(element, 0), n.At(element, 1), n.At(element, 2), n.At(element, 3)}
}
