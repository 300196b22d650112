package mesh

import "softrender/internal/texture"

// Material is glTF's metallic-roughness surface, which every other format converts into.
// Colours are linear, and each map multiplies its factor.
type Material struct {
	Name                string
	BaseColor           [4]float32
	Metallic, Roughness float32
	Emissive            [3]float32

	// BaseMap and EmissiveMap are sRGB-encoded; the others hold plain data. BaseMap's alpha counts too.
	BaseMap, EmissiveMap *Map
	// Each of these reads one channel: red, green, blue and alpha, in this order.
	// Equal maps are sampled once.
	OcclusionMap, RoughnessMap, MetallicMap, OpacityMap *Map
	// NormalMap is in tangent space, with green pointing to the top of the image.
	NormalMap                      *Map
	NormalScale, OcclusionStrength float32

	Alpha       AlphaMode
	AlphaCutoff float32
	Unlit       bool
	// SingleSided hides back faces, unless the user chooses the culling.
	SingleSided bool

	Physical
}

// DefaultRoughness suits a surface whose file says nothing about its finish.
const DefaultRoughness = 0.55

// NewMaterial returns an opaque, white, two-sided satin surface.
func NewMaterial(name string) *Material {
	return &Material{
		Name:              name,
		BaseColor:         [4]float32{1, 1, 1, 1},
		Roughness:         DefaultRoughness,
		NormalScale:       1,
		OcclusionStrength: 1,
		AlphaCutoff:       0.5,
		Physical:          DefaultPhysical(),
	}
}

// AlphaMode says what a surface's alpha means.
type AlphaMode uint8

// The alpha modes.
const (
	Opaque AlphaMode = iota // alpha is ignored
	Cutout                  // nothing is drawn where alpha is below the cutoff
	Blend                   // the surface is laid over what is behind it
)

// Map is one use of an image by a material.
type Map struct {
	Image *texture.Image
	// UVSet indexes Mesh.UVs. A mesh without that set is drawn without the map.
	UVSet int
	// Transform takes (u, v, 1) to the coordinates that are sampled.
	Transform    [2][3]float32
	WrapU, WrapV texture.Wrap
	// Nearest magnifies without interpolation, as pixel art wants.
	Nearest bool
	// NearestMinified minifies without interpolation within a level, and Mipmaps says which levels are read.
	NearestMinified bool
	Mipmaps         Mipmaps
}

// Mipmaps says which of an image's mip levels a map reads where it is minified.
type Mipmaps uint8

// The ways to choose levels.
const (
	MixedMipmaps  Mipmaps = iota // the two that suit best, mixed
	NearestMipmap                // the one that suits best
	NoMipmaps                    // the image itself
)

// NewMap returns a map that repeats image over the first UV set.
func NewMap(image *texture.Image) *Map {
	return &Map{Image: image, Transform: [2][3]float32{{1, 0, 0}, {0, 1, 0}}}
}
