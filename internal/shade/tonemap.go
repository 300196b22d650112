package shade

import "softrender/internal/kernel"

// ToneMap is a way to fit light of any brightness to the display.
type ToneMap uint8

// The tone maps.
const (
	Neutral ToneMap = iota
	AgX
	ACES
	NoToneMap
)

// ToneMapNames lists the tone maps, indexed by ToneMap.
func ToneMapNames() []string {
	return []string{Neutral: "neutral", AgX: "agx", ACES: "aces", NoToneMap: "none"}
}

// Apply multiplies light by an exposure, and sets the red, green and blue of color to what the display shows of it.
func (t ToneMap) Apply(kernels *kernel.Set, exposure *float32, light *[3]kernel.Floats, color *kernel.Colors, n int) {
	switch t {
	case Neutral:
		kernels.ToneMapNeutral(exposure, light, color, n)
	case AgX:
		kernels.ToneMapAgX(exposure, light, color, n)
	case ACES:
		kernels.ToneMapACES(exposure, light, color, n)
	case NoToneMap:
		kernels.ToneMapNone(exposure, light, color, n)
	}
}
