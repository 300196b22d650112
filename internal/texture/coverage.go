package texture

import (
	"math"

	"softrender/internal/kernel"
	"softrender/internal/sys/parallel"
)

// Coverage is a mip chain for a cut-out whose detail is too fine for an alpha test in the coarser levels.
//
// Averaging alpha and then testing it is not the same as testing and then averaging: a net that covers a quarter
// of its area averages to an alpha of a quarter, and vanishes. This chain is made in the right order. Its red is
// the share of the finest texels that pass the test, and its alpha is the image's.
type Coverage struct {
	kernel.Texture
	// FirstLevel is the finest level at which the plain test covers the wrong area.
	FirstLevel int
}

type coverageKey struct {
	wrapU, wrapV Wrap
	cutoff       uint32
}

// Coverage returns the chain for a test against cutoff, or nil if the plain test keeps the area at every level.
// The layout is that of the chain that the plain test reads.
func (img *Image) Coverage(team parallel.Team, layout Layout, cutoff float32) (*Coverage, error) {
	// Each chain is as large as the image's own, and a file may ask for any number of cutoffs.
	const cutoffs = 32
	if !(cutoff > 0 && cutoff <= 1) || img.Opaque() {
		return nil, nil
	}
	plain, err := img.Sampler(team, layout)
	if err != nil {
		return nil, err
	}
	step := max(math.Round(float64(cutoff*cutoffs)), 1)
	key := coverageKey{layout.WrapU, layout.WrapV, uint32(step * kernel.TexelMax / cutoffs)}
	img.lock.Lock()
	defer img.lock.Unlock()
	made, known := img.coverages[key]
	if known {
		return made, nil
	}
	if first := firstWrongLevel(levelsOf(&plain), key.cutoff); first > 0 {
		made = &Coverage{FirstLevel: first}
		finest := levelsOf(&plain)[0]
		made.Texture, _, err = img.newChain(team, layout, func(l level, b block) {
			for x := b.left; x < b.right; x++ {
				to, from := l.column(x), finest.column(x)
				for y := b.top; y < b.bottom; y++ {
					t := *from.at(y)
					*to.at(y) = texel{passes(t, key.cutoff) * kernel.TexelMax, alphaOf(t) << 16}
				}
			}
		})
		if err != nil {
			return nil, err
		}
	}
	if img.coverages == nil {
		img.coverages = map[coverageKey]*Coverage{}
	}
	img.coverages[key] = made
	return made, nil
}

// passes is 1 for a texel whose alpha reaches the cutoff, else 0.
func passes(t texel, cutoff uint32) uint32 { return (cutoff - 1 - alphaOf(t)) >> 31 }

// regions is how many pieces each side of an image is cut into, so that a fine pattern in one corner of an atlas
// is not lost in the whole.
const regions = 8

type regionShares [regions][regions]float64

// passingShares returns the share of each region that passes the test.
func (l level) passingShares(cutoff uint32) (shares regionShares) {
	for j := range regions {
		top, bottom := j*l.height/regions, max((j+1)*l.height/regions, j*l.height/regions+1)
		for i := range regions {
			left, right := i*l.width/regions, max((i+1)*l.width/regions, i*l.width/regions+1)
			count := uint32(0)
			for x := left; x < right; x++ {
				for y, texels := top, l.column(x); y < bottom; y++ {
					count += passes(*texels.at(y), cutoff)
				}
			}
			shares[j][i] = float64(count) / float64((bottom-top)*(right-left))
		}
	}
	return shares
}

// firstWrongLevel returns the finest level in which the test covers the wrong area, or 0 if there is none.
//
// An area is wrong if it is off by a fifth of what is solid or of what is open, whichever is less. Any outline
// shifts by part of a texel, so regions are judged alone only while they are many texels wide, and the last
// levels, in which no shape survives, are judged only by whether anything is left.
func firstWrongLevel(levels []level, cutoff uint32) int {
	const (
		tolerance               = 0.2
		wideRegion, smallestMap = 8, 8
		leastInRegion           = 0.04
	)
	wrong := func(got, want, least float64) bool {
		return math.Abs(got-want) > max(tolerance*min(want, 1-want), least)
	}
	right := levels[0].passingShares(cutoff)
	for number := 1; number < len(levels); number++ {
		side := max(levels[number].width, levels[number].height)
		var got, want float64
		for j, row := range levels[number].passingShares(cutoff) {
			for i, share := range row {
				if side >= regions*wideRegion && wrong(share, right[j][i], leastInRegion) {
					return number
				}
				got, want = got+share, want+right[j][i]
			}
		}
		got, want = float64(got/(regions*regions)), float64(want/(regions*regions))
		if (side >= smallestMap || got == 0 || got == 1) && wrong(got, want, 0.001) {
			return number
		}
	}
	return 0
}
