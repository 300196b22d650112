package photo

import "softrender/internal/look/photo/denoise"

// Quality is how much effort a picture gets.
type Quality uint8

// The qualities.
const (
	Good Quality = iota
	Draft
	Best
)

// QualityNames lists the qualities, indexed by Quality.
func QualityNames() []string { return []string{"good", "draft", "best"} }

// effort is what a quality stands for.
type effort struct {
	// Every point gets 2^pathBits paths. One that is still noisy gets up to 2^mostBits more, until its noise is about
	// target, in 8-bit levels before the filter.
	pathBits, mostBits int
	target             float32
	// coarseBits is 1 to have points for squares of 2x2 pixels, else 0.
	coarseBits int
	hastyTree  bool
	// These are trace.Stage's.
	faintPath, brightest float32
	filter               denoise.Strength
}

var efforts = [...]effort{
	Draft: {
		pathBits: 1, coarseBits: 1, hastyTree: true, faintPath: 1.5, brightest: 4,
		filter: denoise.Strength{Passes: 3, Tolerance: 12},
	},
	Good: {
		pathBits: 3, mostBits: 5, target: 25, faintPath: 1.3, brightest: 12,
		filter: denoise.Strength{Passes: 4, Tolerance: 9, Doubt: 6},
	},
	Best: {
		pathBits: 6, mostBits: 8, target: 5, faintPath: 0.5, brightest: 48,
		filter: denoise.Strength{Passes: 4, Tolerance: 6, Doubt: 5},
	},
}
