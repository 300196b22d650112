package kernel

// A sliver is a long triangle that is at most a few pixels wide. Nearly all of any box round it is empty, so it is
// drawn as a line is, by Bresenham's algorithm. Its long edge is the one that spans its longer axis. A walk takes one
// pixel along that axis at each step, and stays on the first sample that is inside the long edge; the two other edges
// then say whether that sample is covered. A sliver that is over a pixel wide takes further walks beside the first.

// WalkSteps is how many pixels one call of Walk moves on.
const WalkSteps = 8

// A spot is a pixel's x in its tile, plus its y times SpotRow, plus the walk's lane times SpotLane. A walk may stray
// outside the tile, so the fields have room to spare, and a negative one borrows from the next.
const (
	SpotBits = 10
	SpotRow  = 1 << SpotBits
	SpotLane = SpotRow * SpotRow
)

// Walks is a batch of walks through one tile.
type Walks struct {
	// Edges start with the long edge. They are measured from the picture's corner, where Coarse may have wrapped
	// round; near the sliver its true value fits in 32 bits, so there the wrapping cancels.
	Edges [3]Edge
	// Start is a spot at the walk's first place along the axis, and anywhere across it. Inward is the spot's change
	// for one pixel across the axis, away from the long edge. Depth counts the walks between this one and that edge.
	Start, Inward, Depth Ints

	// Spot and Values are where each walk has got to, and its edge functions there. Every step adds the first of
	// a pair of Steps, and then the second if that has left the walk outside the long edge.
	Spot      Ints
	Values    [3]Ints
	SpotSteps [2]Ints
	Steps     [3][2]Ints

	// Hits are the spots that the last call of Walk found covered.
	Hits     [WalkSteps*Batch + Spare]int32
	HitCount int32

	// TileX and TileY are the tile's corner in pixels. First and Last are the spots of its window's corners.
	TileX, TileY, First, Last int32
	// Offset is the sample's, in sixteenths of a pixel.
	Offset [2]int32
}

// SliverPlane and SliverAnchor are a sliver's reversed Z, as in Setups, in two halves that each suit a gather.
type SliverPlane struct {
	ReversedZ, SlopeX, SlopeY, Least float32
}

// SliverAnchor has the position, in subpixels, at which its SliverPlane has the value ReversedZ.
type SliverAnchor struct {
	X, Y int32
	Most float32
	Tag  int32
}

// SliverDepths has an element for each lane of a batch of walks.
type SliverDepths struct {
	Planes  []SliverPlane
	Anchors []SliverAnchor
	// TileX and TileY are the tile's corner in subpixels.
	TileX, TileY int32
	Sample
}

// Hits are covered samples, as in Stamps.
type Hits struct {
	Code, ReversedZ Ints
}
