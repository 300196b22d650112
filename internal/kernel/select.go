//go:build !kernelgen

package kernel

// Set is every kernel for one instruction set.
type Set struct {
	Name string
	// Lanes is how many samples Fill takes at once, for NewPattern.
	Lanes int
	// Fill draws n triangles into a tile's cells.
	Fill func(cells *Cells, setups *Setups, pattern *Pattern, n int)
	// Farthest returns the least of the first n cells, a multiple of TileWidth.
	Farthest func(cells *Cells, n int) uint64
	// CopyRows copies every step-th row of from into a picture whose rows lie stride bytes apart.
	CopyRows func(to []byte, stride int, from []TileRow, step, rows int)
	laneKernels
}

var portable = Set{"portable", 1, fillPortable, farthestPortable, copyRowsPortable, portableKernels}

// Available returns the sets that this processor and build can run, fastest first.
func Available() []*Set { return append(assemblySets(), &portable) }

// Best returns the fastest available set.
func Best() *Set { return Available()[0] }

// Named returns the available set of that name.
func Named(name string) (set *Set, found bool) {
	for _, set := range Available() {
		if set.Name == name {
			return set, true
		}
	}
	return nil, false
}
