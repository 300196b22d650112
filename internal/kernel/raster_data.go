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
	// ReversedZ is the depth that the depth test compares. It is positive, linear on the screen, and greater
	// towards the camera. pipeline.NewView derives it.
	ReversedZ float32
	Outcode   int32
}

// ReversedZ stays within these bounds, so that no slope overflows and no cell reads as NaN.
const (
	LeastReversedZ = 1e-20
	MostReversedZ  = 1e20
)

// The bits of Vertex.Outcode. X, Y and ReversedZ mean nothing where a MustClip bit is set.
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
	// X/W and Y/W are in subpixels, and ReversedZ/W is Vertex.ReversedZ.
	X, Y, W, ReversedZ Row
	// Near and Far are the reversed Z of the clip planes.
	Near, Far                float32
	Left, Right, Top, Bottom float32
}

// Window is a rectangle of pixels, both ends included, and the reach of each pixel's samples.
type Window struct {
	MinX, MinY, MaxX, MaxY int32
	// FirstSample and LastSample are the least and greatest offset of any sample, in subpixels.
	FirstSample, LastSample int32
}

// ClassifyInput is a run of a mesh's triangles, for Classify to drop or assign to bins.
type ClassifyInput struct {
	Triangles [][3]uint32
	Vertices  []Vertex
	Window
	// A triangle's bin is the number of its tile, plus ClockwiseBins if it runs that way on the screen.
	TilesAcross, ClockwiseBins int32
	// CullSign is 1 to drop triangles that run clockwise on the screen, -1 for the others, or 0.
	CullSign int32
}

// Verdicts is what Classify found: lists of the triangles that may show, and counts of some of the others. The
// lists hold indices into the run.
type Verdicts struct {
	// Simple triangles are small and touch one tile or two. Those that touch two are listed Again, with the second.
	Simple, SimpleBin, Again, AgainBin Ints
	// Other triangles need more than that. OtherReach says what: MustClipReach, LargeReach, or for a
	// small triangle on a tile border how many further tiles it touches, as across | down<<8.
	Other, OtherBin, OtherReach Ints
	// Most is the greatest reversed Z of each triangle, listed or not.
	Most                                                 Floats
	SimpleCount, AgainCount, OtherCount, Outside, Culled int32
}

// The reaches of triangles that need more than binning.
const (
	MustClipReach = -1
	LargeReach    = -2
)

// Entry is an element of a bin. For Setup it is a small triangle: three vertex numbers and its primitive number.
type Entry [4]uint32

// SetupInput is a batch of one tile's small triangles.
type SetupInput struct {
	Entries  []Entry
	Vertices []Vertex
	// Window is relative to the tile, whose corner is at TileX, TileY in subpixels.
	Window
	TileX, TileY int32
	// AlignX is the mask that moves a box's left side to the start of a block.
	AlignX int32
	// Triangles with no reversed Z above Hidden lie behind everything in the tile.
	Hidden float32
}

// Edge is one edge function (Pineda, 1988) for each triangle of a batch. A sample that lies x, y sixteenths of a
// pixel from the corner of the triangle's bounding box is inside if 16·Coarse + Fine + A·x + B·y >= 0.
//
// With positions X, Y in subpixels the function is A·X + B·Y + C, which overflows 32 bits across a tile. But every
// sample lies on a multiple of 16 subpixels, and only the sign matters, so the low four bits of C can go. Of the
// rest, Fine holds the next four bits and Coarse the others. Once a sample's offset within its pixel has been
// added, as in Setups.EdgeAt, four more bits can go, and a step of a whole pixel adds just A or B. Each shift
// rounds down, so the sign, and with it the coverage, stays exact.
type Edge struct {
	A, B, Coarse, Fine Ints
}

// Setups is a batch of triangles that are ready to be filled within one tile.
type Setups struct {
	Edges [3]Edge
	// A sample x, y subpixels from the box's corner has the reversed Z
	// (ReversedZ + SlopeY·(FromY+y)) + SlopeX·(FromX+x), limited to Least..Most.
	ReversedZ, SlopeX, SlopeY, FromX, FromY, Least, Most Floats
	// The box starts at pixel number Corner. It is empty if Rows is not positive.
	Corner, Columns, Rows Ints
	// Tag is the complement of the primitive's number.
	Tag Ints
	// The triangle starts LowX, LowY subpixels into its box, which was widened to whole blocks.
	LowX, LowY Ints
	// LargerRows is Rows, but 0 for the TinyCount triangles that fit in a stamp.
	LargerRows Ints
	TinyCount  int32
}

// StampSide is the side, in pixels, of a stamp: the fixed square that Stamp tests round a tiny triangle. A triangle
// is tiny if, for each place of a sample, the samples within its bounding box fit in one.
const StampSide = 3

// Stamps lists where a batch's tiny triangles cover one of the samples.
type Stamps struct {
	// Each code is a hit's. ReversedZ holds floats' bits.
	Code, ReversedZ [StampSide*StampSide*Batch + Spare]int32
	Count           int32
	Sample
}

// Sample is one of the samples that every pixel has.
type Sample struct {
	// Offset is in sixteenths of a pixel.
	Offset [2]int32
	// Number is its place among the pixel's cells, of which there are PerPixel.
	Number, PerPixel int32
}

// HitLaneShift is where the code of a hit, which is a covered sample, has its triangle's lane. Below that is the index
// of the sample's cell.
const HitLaneShift = 24

// A back face is pushed away by its slope over BackBiasSubpixels, the error of snapping, and by
// BackBiasShare of its reversed Z, the error of rounding. So of two faces in one plane the one
// turned to the camera wins, however each was cut into triangles.
const (
	BackBiasSubpixels = 1.5
	BackBiasShare     = 0x1p-20
)

// Cells is a tile's visibility buffer: a cell for each sample, pixel after pixel, that says which primitive the
// sample sees and at what depth.
//
// A cell is the bits of the reversed Z in its upper half and a tag in its lower half, or 0 for the background. The
// tag is the complement of the primitive's number. Positive floats order as their bits do, so the whole depth test
// is an integer maximum: the nearer surface wins, and of two at one depth the earlier primitive. A maximum does not
// depend on the order of its operands, so neither does the picture.
type Cells [TilePixels * MaxSamples]uint64

// A fragment's code is its pixel's number in the tile, with a weight or an index above it.
const (
	CodeShift  = TileWidthBits + TileHeightBits
	FullWeight = 1 << 20
)

// Coverage is a tile's visibility buffer collapsed into lists of what to shade. A primitive is shaded once for each
// pixel that it shows in, however many of the samples it has.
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

// Mixture is what ListParts reads, and how many parts it found.
type Mixture struct {
	// CellPairs are a tile's cells, two at a time: tag, reversed Z, tag, reversed Z.
	CellPairs [][4]uint32
	PartCount int32
}

// Parts has room for the codes or the primitive numbers of a batch of mixed pixels' parts.
type Parts [Batch*MaxSamples + Spare]int32
