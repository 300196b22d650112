package kernel

// The physically based shadings work in two steps. The first reads a material and its maps into Colors, Surface and
// Layers. The second cuts that into Lobes, from the top layer down, and adds what each lobe reflects of each light.

// Layers are the properties of mesh.Physical at each fragment, with their maps applied. Only the columns of the
// layers that a material has are filled in. Directions are unit vectors in view space.
type Layers struct {
	Specular      Floats
	SpecularColor [3]Floats

	Clearcoat, ClearcoatRoughness Floats
	ClearcoatNormal               [3]Floats

	SheenColor     [3]Floats
	SheenRoughness Floats

	// FilmThickness is in nanometres.
	Iridescence, FilmThickness Floats

	// Grain is the direction, in the surface, along which Anisotropy stretches highlights.
	Anisotropy Floats
	Grain      [3]Floats

	// Thickness is in the units of view space.
	Transmission, Thickness Floats

	DiffuseTransmission      Floats
	DiffuseTransmissionColor [3]Floats
}

// Fresnel is Schlick's curve of reflectance, by its value head-on and at a grazing angle.
type Fresnel struct {
	HeadOn, Grazing [3]Floats
}

// Gloss is a GGX lobe.
type Gloss struct {
	Normal    [3]Floats
	Roughness Floats
	// Fresnel is for the lights. It allows for the layers above, and for light that bounces between microfacets.
	Fresnel
	// The lobe shows the share Mirrored of the blurred environment in the direction Mirror.
	Mirror, Mirrored [3]Floats
}

// Lobes are the ways in which a surface scatters light towards the camera. Each colour is a share of the light that
// arrives, after the layers above have taken theirs.
type Lobes struct {
	// Open is the share of light that the layers so far have left for those below.
	Open Floats
	// NonMetal and Metal are the two surfaces between which the metallic value mixes.
	NonMetal, Metal Fresnel
	Base, Coat      Gloss
	// Diffuse is reflected evenly, and Back is scattered evenly from the far side. Through passes straight on.
	Sheen, Diffuse, Back, Through [3]Floats
	// Scattered is what the other lobes show of the irradiance: the sheen, and what bounces between microfacets.
	Scattered [3]Floats
}

// AlbedoSide is the side of an AlbedoTable.
const AlbedoSide = 32

// AlbedoTable holds two numbers for each roughness, down its rows, and for each square root of n·v, along them.
// Both run from 0 to 1. The root spends the columns where albedos change fastest, at grazing angles.
type AlbedoTable = [][2]float32

// LeastFacing keeps n·v off zero, where a normal map or a smooth normal turns a surface past its silhouette.
const LeastFacing = 1e-3

// LeastSheenRoughness is the smoothest sheen. Its distribution has no limit at 0.
const LeastSheenRoughness = 0.07

// Falloff is how a light fades besides the inverse square. The zero Falloff is none.
type Falloff struct {
	// Outside a spot's inner cone, its light is dimmed by (cos·ConeScale + ConeOffset + 1)², where cos is between
	// Axis and the direction to the light.
	Axis                  [3]float32
	ConeScale, ConeOffset float32
	// OverRangeSquared is 0 for a light that reaches any distance.
	OverRangeSquared float32
}

// Incident is one light at each fragment.
type Incident struct {
	// ToLight is a unit vector, and Arriving multiplies the light's colour.
	ToLight  [3]Floats
	Arriving Floats
}

// LinearRange is the brightest light that a linear picture holds. Its texels are light divided by this.
const LinearRange = 8

// Refraction says where a ray through glass reads the linear picture of what lies behind.
type Refraction struct {
	// From view space, U/W and V/W are texture coordinates. A fragment's own are X and Y times Scale, plus Centre.
	U, V, W       Row
	Scale, Centre [2]float32
	// OverIOR is the reciprocal of the index of refraction.
	OverIOR float32
	// Blur is the width, along each axis, over which a GGX alpha of 1 spreads the picture. Tap moves the lookup
	// by so many widths.
	Blur, Tap [2]float32
}

// Behind is what the rays through glass meet, for each of red, green and blue, as dispersion parts them.
type Behind struct {
	// Light is in the units of a linear picture, and is premultiplied by Covered.
	Light, Covered [3]Floats
	// Clear is the share of the picture's background that shows through.
	Clear [3]Floats
}

// Page is the background that glass is laid over.
type Page struct {
	// Tint is the colour to reckon with where glass lets more of one channel through than of another.
	Tint [3]float32
	// Opacity is the background's alpha.
	Opacity float32
}

// Slopes are the changes of the barycentric weights First and Second from one pixel to the next, along x and along y.
type Slopes struct {
	First, Second [2]Floats
}

// Taps are the lookups that anisotropic filtering spreads along each fragment's footprint.
type Taps struct {
	// Start and Step are in the texture's own coordinates, before wrapping.
	Start, Step [2]Floats
	Count       Ints
	// Span is the footprint's length in texels.
	Span Floats
	// Most limits Count. Next numbers the tap to take, and Left counts the fragments that have any after it.
	Most       float32
	Next, Left int32
	_          [Spare - 3]int32 // keeps the columns that follow on cache lines
}
