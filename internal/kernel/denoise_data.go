package kernel

// The directions of a point's links.
const (
	LinkLeft = iota
	LinkRight
	LinkUp
	LinkDown
)

// Neighbourhood is the eight points round each lane's own, in one pass of the filter on traced light.
type Neighbourhood struct {
	// Taps are the four beside it, and then the four at its corners. Each even one lies opposite the next.
	Taps [8]Ints
	// Apart is the square of the distance between each one's normal and the lane's own.
	Apart [8]Floats
	// Wariness multiplies each one's squared difference in diffuse light. It is 1 plus the square of ContactWeight
	// times its difference in contact.
	Wariness [8]Floats

	// Links name each point's neighbours on its own surface. Point 0 stands for none, and has no normal.
	// Farther gets the batch's links of twice the length.
	Links, Farther [][4]int32
	// Guides hold a unit normal, and how sharply the gloss depends on it.
	Guides []Quad
	// Contacts say, from 0 to 1, how closely each point is hemmed in by other surfaces.
	Contacts [][1]float32
	// First is the point in lane 0.
	First int32
	// Two lights count as different once the square of their difference is Tolerance times their variances.
	Tolerance, ContactWeight float32
}

// Signal is one kind of light at every point, and where the batch's filtered values go.
type Signal struct {
	// Light has its variance last. For diffuse light, brightness under another normal n is (n, 1)·Slopes.
	Light, Slopes       []Quad
	NewLight, NewSlopes []Quad
}
