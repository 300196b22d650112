package kernel

// Fragments is a batch of visible pieces of triangles, each to be shaded at its pixel's centre.
// Neighbours with the same triangle form a run, and share the work that depends on the triangle alone.
type Fragments struct {
	// Run is the number of each lane's run.
	Run Ints
	// X and Y are the pixel's centre; First and Second weigh the triangle's second and third corner.
	X, Y, First, Second Floats
	// OverSum is the reciprocal of the Sum plane of Runs.
	OverSum Floats
	// RunID has each run's primitive number. FindRuns lists only the runs that have Ended, where the next lane has
	// another number, so the last one may be missing.
	RunID Ints
	Ended int32
	// OriginX and OriginY are the centre of the tile's first pixel.
	OriginX, OriginY float32
	// Beyond is how far outside 0..1 a weight may go, where a pixel's centre lies outside its triangle.
	Beyond float32
}

// Gradient is one component of an attribute on each run's triangle: Base at the first corner,
// and the change from there to the second and to the third.
type Gradient struct {
	Base, First, Second Floats
}

// Runs is what shading knows of each run's triangle.
type Runs struct {
	// Each plane is dotted with (X, Y, 1). First/Sum and Second/Sum are the perspective-correct weights.
	First, Second, Sum [3]Floats
	Position           [3]Gradient
	// Toward is 1 where the camera sees the triangle's front, else -1.
	// Flip is -1 where the mesh's normals were reversed to face the camera, else 1.
	Toward, Flip Floats
}

// Indices are an attribute's indices for each triangle of a mesh, whose first primitive number is FirstID.
type Indices struct {
	Triples [][3]uint32
	FirstID int32
}

// Placement is where an instance's triangles lie on the screen.
type Placement struct {
	Positions [][3]float32
	// X/W and Y/W are in the units of Fragments.X and Y.
	X, Y, W Row
	// Scale brings the mesh to about unit size, so that its cross products neither overflow nor vanish.
	Scale float32
	// Handedness is -1 for an instance that mirrors, else 1.
	Handedness float32
}

// TexCoords are texture coordinates, and how they change from one pixel to the next.
type TexCoords struct {
	UV, PerX, PerY [2]Floats
}

// Axis is a texture's side, and its wrap mode written as arithmetic so that one kernel serves all modes without a
// branch. A coordinate t is wrapped as
//
//	t = t·Period
//	t = t - floor(t)·Repeats
//	t = min(t·Stretch, Fold - t·Stretch)
//
// Repeating keeps the fraction and never folds. Mirroring takes the fraction of a period twice as long, and folds
// its second half back. Clamping changes nothing here, and leaves t to be limited to 0..1.
type Axis struct {
	// Transform takes (u, v, 1) to this axis' coordinate.
	Transform                            [3]float32
	Size, Period, Repeats, Stretch, Fold float32
}

// Texture is a mip chain and a way to sample it.
type Texture struct {
	// Texels hold red | green<<16 and blue | alpha<<16, linear and 15 bits each. Every level has
	// a border of one texel, so that no filter needs to wrap, and lies in strips: see TexelIndex.
	Texels [][2]uint32
	// Starts index Texels, and Sizes are width | height<<16, for each level.
	Starts, Sizes [16]int32
	Axes          [2]Axis
	LastLevel     float32
	// LevelBias is added to the level of detail. It is not positive.
	LevelBias float32
	// NearestBelow is 1 to magnify without interpolation, else 0.
	NearestBelow float32
}

// A level is cut into upright strips, whose rows are one cache line each. Texels that are close in any direction are
// then close in memory. Each strip ends with a copy of the next one's first column, so the 2x2 texels of a bilinear
// filter always lie in one strip.
const (
	StripWidth = 8
	StripStep  = StripWidth - 1
)

// TexelIndex returns a texel's place within a level of some height. x and y count from the border's corner. The texel
// to the right is the next one, and the one below is StripWidth further on.
func TexelIndex(x, y, height int32) int32 {
	strip := int32(uint32(x) / StripStep)
	return (strip*(height+2)+y)*StripWidth + x - strip*StripStep
}

// IsPlain says that the texture repeats and has no transform, as most do.
func (t *Texture) IsPlain() bool {
	u, v := &t.Axes[0], &t.Axes[1]
	return u.Transform == [3]float32{1, 0, 0} && v.Transform == [3]float32{0, 1, 0} &&
		u.Period == 1 && u.Repeats == 1 && v.Period == 1 && v.Repeats == 1
}

// TexelMax is a texel's value for 1.
const TexelMax = 1<<15 - 1

// Footprint is the 2x2 texels that a bilinear filter reads in one level.
type Footprint struct {
	// Corner indexes the upper left texel. The weights suit lanes.MixPairs.
	Corner, Across, Down Ints
}

// Lookups are places in a texture.
type Lookups struct {
	// UV is wrapped to 0..1, and Level has 8 bits after the point.
	UV    [2]Floats
	Level Ints
	// Packed holds the filtered texel, as in Texture.Texels.
	Packed [2]Ints
	// Footprints are in the finer level and the coarser.
	Footprints [2]Footprint
	// Minified is 0 only if no lookup's Level is above 0.
	Minified int32
	_        [Spare - 1]int32 // keeps the columns that follow on cache lines
}

// Colors are red, green, blue and straight alpha, in linear light.
type Colors [4]Floats

// Matte is a solid surface under Lambert's light.
type Matte struct {
	// Normals takes the mesh's normals to view space.
	Normals [3]Row
	Color   [3]float32
}

// Faces is Lambert's light on each run, which is right for the Count runs whose three corners have one normal.
type Faces struct {
	Light Floats
	Count int32
	_     [Spare - 1]int32 // keeps the columns that follow on cache lines
}

// Sums are premultiplied colours in which SumOne stands for 1. Being integers,
// they add up the same in any order.
type Sums [4]int32

// SumOne is 1 in Sums.
const SumOne = 1 << 24

// Backdrop is what Resolve lays a tile's mixed pixels over.
type Backdrop struct {
	// Sums has an element for each pixel of the tile.
	Sums  []Sums
	Color [4]float32
}

// Wire is the line drawn along every triangle's edges.
type Wire struct {
	Color [3]float32
	// Width is in pixels.
	Width float32
}

// Surface is the state of studio shading. Directions are unit vectors in view space.
type Surface struct {
	Normal, Tangent, Position      [3]Floats
	Metallic, Roughness, Occlusion Floats
	// Radiance starts as the emitted light, and each light adds to it.
	Radiance [3]Floats
	// The environment works these out for the other lights. Direct is the share of them that occlusion leaves.
	View, Diffuse, Specular [3]Floats
	Direct                  Floats
}

// Rays gives the direction to the camera at a pixel: (X·Scale[0] + Offset[0], Y·Scale[1] + Offset[1], 1).
type Rays struct {
	Scale, Offset [2]float32
}

// Ellipsoid is the one that touches each side of the model's bounding box, in view space. It stands for the outside
// of the model: Recess darkens a surface by how deep within it the surface's plane lies.
type Ellipsoid struct {
	Centre [3]float32
	Axes   [3][3]float32
	// Thinnest is the least thickness that a recess is measured against.
	Thinnest float32
}

// Source is where light comes from, in view space.
type Source struct {
	// Vector is the unit direction to the light or, where IsPoint is not 0, its position.
	Vector  [3]float32
	IsPoint int32
}

// Light is a directional or a point light.
type Light struct {
	Source
	// Color is what a white matte surface that faces the light reflects, at distance 1.
	Color [3]float32
	// Spread is added to the square of GGX's alpha, as if the light had an area.
	Spread float32
}

// LightRig is three directional lights that cast no shadows, as the studio's own are.
type LightRig struct {
	Rays   Rays
	Lights [3]Light
}

// EvenMaterial is what studio shading needs of a material without maps.
type EvenMaterial struct {
	Color, Emissive     [3]float32
	Roughness, Metallic float32
}

// ShadowWindow is the side of the square of texels that one shadow test weighs.
const ShadowWindow = 8

// ShadowMap is the reversed Z of the surfaces that a light sees.
type ShadowMap struct {
	Source
	Texels [][1]float32
	Side   int32
	// From view space, X/W and Y/W give texels, and ReversedZ/W the reversed Z to compare them with.
	X, Y, W, ReversedZ Row
	// Right and Down are the map's axes in view space.
	Right, Down [3]float32
	// Texel is a texel's size where W is 1, and Step is that much depth as reversed Z, at distance 1.
	Texel, Step float32
	// The map applies only to texels from Low up to High, on both axes. The rest is a border for the filter to
	// read, so the six maps round a point light neither overlap nor leave gaps.
	Low, High float32
}

// DepthMap is a small picture of the scene's depth, from which ambient occlusion is worked out.
type DepthMap struct {
	// Texels hold the depth and, once it is known, how open to the sky the surface is.
	Texels        [][2]float32
	Width, Height int32
	// Texel x, y at depth d lies at ((x·Scale[0] + Offset[0])·s, (y·Scale[1] + Offset[1])·s, -d),
	// where s is d under perspective and otherwise 1.
	Scale, Offset [2]float32
	Perspective   int32
	// A fragment's X and Y times FromPixel, plus Centre, are texel coordinates.
	FromPixel float32
	Centre    [2]float32
	// Radius is how far a surface looks for others, and MaxReach limits that in texels.
	Radius, MaxReach float32
	// Turns and Lengths vary the taps over each 4x4 square of texels. They hold floats' bits.
	Turns   [2][16]int32
	Lengths [16]int32
}
