package kernel

// EnvironmentLevels is the number of pictures in an EnvironmentMap. Level 0 is the environment itself, and the
// others are it blurred by GGX lobes with an alpha of 1/64, 1/32, 1/16, 1/8, 1/4, 3/8, 1/2, 3/4 and 1.
// The last lobe is the cosine, so that level is also the irradiance.
const EnvironmentLevels = 10

// EnvironmentMap is an equirectangular picture of the light from every direction, with its blurred levels.
type EnvironmentMap struct {
	// Texels are made by PackRadiance. Every level has a border of one texel, so that no filter needs to wrap.
	Texels [][2]uint32
	// Starts index Texels, and Sizes are width | height<<16, for each level.
	Starts, Sizes [16]int32
	// Turn takes a direction to the environment's own space, in which y is up.
	Turn      [3]Row
	Intensity float32
}

// RadianceSpare is the number of low bits that a packed float32 goes without.
const RadianceSpare = 11

// PackRadiance rounds three floats to 21 bits each, so that one read of 16 bytes fetches two neighbouring texels.
// Red and green keep their places in the two words, and blue is split over the low bits of both.
func PackRadiance(r, g, b float32) (first, second uint32) {
	const low = 1<<RadianceSpare - 1
	red, green, blue := uint32(bitsOf(r))+low/2+1, uint32(bitsOf(g))+low/2+1, uint32(bitsOf(b))+low/2+1
	return red&^low | blue>>(32-RadianceSpare), green&^low | blue&^low>>(32-2*RadianceSpare)&low
}

// UnpackRadiance undoes PackRadiance.
func UnpackRadiance(t *[2]uint32) (r, g, b float32) {
	const low = 1<<RadianceSpare - 1
	blue := t[0]<<(32-RadianceSpare) | t[1]&low<<(32-2*RadianceSpare)
	return fromBits(int32(t[0] &^ low)), fromBits(int32(t[1] &^ low)), fromBits(int32(blue))
}
