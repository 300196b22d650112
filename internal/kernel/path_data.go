package kernel

// The kernels of photo shading follow paths of light backwards from the camera. A lane is one path at one bounce.
// Everything is in the scene's own space, and a density is a probability for each steradian.

// PathTable holds paths between two bounces, by the numbers of their rays. Directions have length 1, and hold last the
// density with which each was drawn.
type PathTable struct {
	RayTable
	// Throughputs are the share of the light along each ray that reaches the path's start, and last the path's blur:
	// the least GGX alpha of the surfaces that it meets from here on.
	Throughputs []Quad
}

// ShadowTable holds the rays that ask whether a light is seen.
type ShadowTable struct {
	RayTable
	// If it is, Shares of Lights reach the path's start.
	Shares, Lights []Quad
}

// Certain is the density of a direction that no other way of sampling could have drawn.
const Certain = 1e15

// FinishWords is the number of records that a material takes in a table of finishes: base colour and metallic, the
// non-metal's F0 and F90, and roughness.
const FinishWords = 3

// Bounces is a batch of paths at the surfaces that they have met. Each group of columns is filled in by the kernel
// named above it, and may be changed before the next.
type Bounces struct {
	// The caller gives the ray, its triangle and its material, and the path's place in the sequence of samples.
	Ray, Leaf, Finish, Sequence Ints

	// FetchHits. View points back along the ray.
	Position, View, Throughput [3]Floats
	Distance, Density, Blur    Floats
	Corner, Side1, Side2       [3]Floats
	Normals                    [3][3]Floats

	// PlaceHits. First and Second weigh the second and third corner. Face is the triangle's own normal and Smooth the
	// interpolated one, both on the viewer's side. Flip is -1 where that reversed the mesh's normals. Area is doubled.
	First, Second, Flip, Area Floats
	Face, Smooth              [3]Floats
	// A ray starts Margin off the surface. Lift is the height of the curved surface that the triangle stands for.
	Margin, Lift Floats
	// Normal is that of the gloss, and Grain the direction of its Anisotropy. Side is -1 to leave through the surface.
	Normal, Grain    [3]Floats
	Anisotropy, Side Floats

	// FetchFinishes.
	Base, HeadOn                 [3]Floats
	Metallic, Grazing, Roughness Floats

	// ShareLobes. Along and Across are GGX's alphas, and Glossy is the chance that the gloss draws the next direction.
	Diffuse               [3]Floats
	Gloss                 Fresnel
	Along, Across, Glossy Floats

	// DrawRandoms gives these, from 0 to 1. Turn is for Scatter, Pick for a light and for roulette, and Fate for the
	// caller.
	Turn, Pick, Fate [2]Floats

	// Scatter. Facet is the microfacet that the gloss drew, whichever lobe gave Onward.
	Facet, Onward [3]Floats

	// Respond. Weight is the BSDF times the cosine, and Chance is the density with which Scatter draws the direction.
	Weight [3]Floats
	Chance Floats
}

// LightSample is one draw from the lights, for each lane.
type LightSample struct {
	// Radiance has been divided by Density, unless that is Certain.
	Direction, Radiance [3]Floats
	Distance, Density   Floats
	// Total and Rest are the state of a choice among lamps: their weights so far, and what is left of the random
	// number.
	Total, Rest Floats
}

// Sky is an environment, and directions that were drawn from it.
type Sky struct {
	EnvironmentMap
	// Draws have two records each: a direction and its density, and its radiance over that.
	Draws []Quad
	Count float32
	// A direction's density is (brightness - Floor)·PerBrightness, or 0 if that is less.
	Floor, PerBrightness float32
}

// Emitters are points that were drawn from the surfaces that emit light.
type Emitters struct {
	// Draws have three records each: a position and its probability for each unit of area, a normal, and radiance over
	// that probability.
	Draws []Quad
	Count float32
}

// Roulette says which rays are too faint to follow every time.
type Roulette struct {
	// Faint is the weight below which a ray is followed only by chance, and then counts for more.
	Faint float32
	// First is added to a lane's number to give that of its ray.
	First int32
}

// SharpBlur is the blur up to which a path still shows a picture, as a mirror does.
const SharpBlur = 0.12

// Chosen lists rays.
type Chosen struct {
	Ray   Ints
	Count int32
	_     [Spare - 1]int32 // keeps the columns that follow on cache lines
}
