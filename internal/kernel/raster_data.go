package kernel

// Screen positions are fixed-point numbers with SubpixelBits after the point.
const (
	SubpixelBits = 8
	Subpixels    = 1 << SubpixelBits
)

// The guard band, in pixels along both axes. It spans less than 2^23 subpixels, which keeps
// an edge function within int32 across a tile.
const (
	GuardMin = -8000
	GuardMax = 16384 + 8000
)

// A tile's size in pixels, and the most samples that each may have.
const (
	TileWidthBits  = 6
	TileHeightBits = 5
	TileWidth      = 1 << TileWidthBits
	TileHeight     = 1 << TileHeightBits
	TilePixels     = TileWidth * TileHeight
	MaxSamples     = 16
)

// SmallSide bounds, in subpixels, the sides of a triangle whose whole setup fits in int32.
const SmallSide = 64 * Subpixels

// Vertex is a vertex on the screen.
type Vertex struct {
	X, Y int32
	// Nearness is positive, linear on the screen and greater towards the camera.
	Nearness float32
	Outcode  int32
}

// Nearness stays within these bounds, so that no slope overflows and no cell reads as NaN.
const (
	LeastNearness = 1e-20
	MostNearness  = 1e20
)

// The bits of Vertex.Outcode. X, Y and Nearness mean nothing where a MustClip bit is set.
const (
	OutLeft = 1 << iota
	OutRight
	OutTop
	OutBottom
	OutNear
	OutFar
	OutGuard

	MustClip = OutNear | OutFar | OutGuard
)

// Projection takes positions to the screen.
type Projection struct {
	Positions [][3]float32
	// Vertices needs Spare room after the last position's.
	Vertices []Vertex
	// X/W and Y/W are in subpixels, and Nearness/W is Vertex.Nearness.
	X, Y, W, Nearness Row
	// Near and Far are the nearness of the clip planes.
	Near, Far                float32
	Left, Right, Top, Bottom float32
}

// Window is a rectangle of pixels, both ends included, and the reach of each pixel's samples.
type Window struct {
	MinX, MinY, MaxX, MaxY int32
	// FirstSample and LastSample are the least and greatest offset of any sample, in subpixels.
	FirstSample, LastSample int32
}

// Triage is a run of a mesh's triangles on their way to the bins.
type Triage struct {
	Triangles [][3]uint32
	Vertices  []Vertex
	Window
	// A triangle's bin is the number of its tile, plus ClockwiseBins if it runs that way on the screen.
	TilesAcross, ClockwiseBins int32
	// CullSign is 1 to drop triangles that run clockwise on the screen, -1 for the others, or 0.
	CullSign int32
}

// Verdicts lists the triangles of a Triage that may show, and counts some of the others.
type Verdicts struct {
	// Simple triangles are small and lie within one tile.
	Simple, SimpleBin Ints
	// Other triangles have a reach: MustClipReach, LargeReach, or the further tiles as across | down<<8.
	Other, OtherBin, OtherReach Ints
	// Most is the greatest nearness of each triangle, listed or not.
	Most                                     Floats
	SimpleCount, OtherCount, Outside, Culled int32
}

// The reaches of triangles that need more than binning.
const (
	MustClipReach = -1
	LargeReach    = -2
)

// Entry is a small triangle in a bin: three vertex numbers and its primitive number.
type Entry [4]uint32

// SetupInput is a batch of one tile's small triangles.
type SetupInput struct {
	Entries  []Entry
	Vertices []Vertex
	// Window is relative to the tile, whose corner is at TileX, TileY in subpixels.
	Window
	TileX, TileY int32
	// AlignX and AlignY are the masks that move a box's corner to the start of a block.
	AlignX, AlignY int32
	// Triangles with no nearness above Hidden lie behind everything in the tile.
	Hidden float32
}

// Edge is one edge function for each triangle of a batch. A sample that lies x, y sixteenths
// of a pixel from the box's corner is inside if 16·Coarse + Fine + A·x + B·y >= 0.
type Edge struct {
	A, B, Coarse, Fine Ints
}

// Setups is a batch of triangles that are ready to be filled within one tile.
type Setups struct {
	Edges [3]Edge
	// A sample x, y subpixels from the box's corner has the nearness
	// (Nearness + SlopeY·(FromY+y)) + SlopeX·(FromX+x), limited to Least..Most.
	Nearness, SlopeX, SlopeY, FromX, FromY, Least, Most Floats
	// The box starts at pixel number Corner. It is empty if Rows is not positive.
	Corner, Columns, Rows Ints
	// Tag is the complement of the primitive's number.
	Tag Ints
	// The triangle starts SkipX, SkipY pixels into its box, which was widened to whole blocks.
	SkipX, SkipY Ints
	// LargerRows is Rows, but 0 for the TinyCount triangles that fit in a stamp.
	LargerRows Ints
	TinyCount  int32
}

// StampSide is the most pixels that a tiny triangle spans, each way.
const StampSide = 3

// Stamps lists where a batch's tiny triangles cover one of the samples.
type Stamps struct {
	// Nearness holds floats' bits.
	Pixel, Nearness, Tag [StampSide*StampSide*Batch + Spare]int32
	Count                int32
	// Offset is the sample's, in sixteenths of a pixel.
	Offset [2]int32
}

// A back face is pushed away by its slope over BackBiasSubpixels, the error of snapping, and by
// BackBiasShare of its nearness, the error of rounding. So of two faces in one plane the one
// turned to the camera wins, however each was cut into triangles.
const (
	BackBiasSubpixels = 1.5
	BackBiasShare     = 0x1p-20
)

// Cells is a tile's depth buffer, pixel after pixel and sample after sample. A cell is
// nearness bits<<32 | tag, or 0 for the background, so the greater cell is the visible one
// and equal depths go to the earlier primitive, in whatever order they are drawn.
type Cells [TilePixels * MaxSamples]uint64

// A fragment's code is its pixel's number in the tile, with a weight or an index above it.
const (
	CodeShift  = TileWidthBits + TileHeightBits
	FullWeight = 1 << 20
)

// Coverage lists what the samples of a tile show.
type Coverage struct {
	// Whole pixels show one primitive in all their samples.
	WholePixel, WholeID [TilePixels + Spare]int32
	// Mixed pixels show several things. Each primitive in them is one part, with its share as weight.
	MixedPixel                        [TilePixels + Spare]int32
	PartCode, PartID                  [TilePixels*MaxSamples + Spare]int32
	WholeCount, MixedCount, PartCount int32
	// ListEmpty is -1 to count empty pixels as mixed, or 0.
	ListEmpty int32
}
