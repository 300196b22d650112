package texture

import (
	"math"

	"softrender/internal/kernel"
	"softrender/internal/sys/alloc"
	"softrender/internal/sys/parallel"
)

// Layout is what a mip chain depends on besides its image.
type Layout struct {
	// SRGB marks colour, which is decoded before it is filtered.
	SRGB         bool
	WrapU, WrapV Wrap
	// Normals marks a normal map whose vectors are to have length 1 in the finest level.
	Normals bool
	// Mask, if set, is an image of the same size whose alpha says where the colours show. It may be the image itself.
	Mask *Image
}

// Sampler returns the image as the kernels sample it, with an identity transform.
// Each layout's mip chain is made once.
func (img *Image) Sampler(team parallel.Team, layout Layout) (kernel.Texture, error) {
	if !layout.SRGB {
		img = img.AsData()
	}
	var mask []level
	if layout.Mask != nil && layout.Mask != img {
		chain, err := layout.Mask.Sampler(team, Layout{WrapU: layout.WrapU, WrapV: layout.WrapV})
		if err != nil {
			return chain, err
		}
		mask = levelsOf(&chain)
	}
	img.lock.Lock()
	defer img.lock.Unlock()
	if made, ok := img.chains[layout]; ok {
		return made, nil
	}
	t, levels, err := img.newChain(team, layout, func(l level, b block) { img.decodeBlock(l, b, layout) })
	if err != nil {
		return t, err
	}
	if layout.Mask == img {
		mask = levels
	}
	if mask != nil {
		removeFringe(levels, mask, layout)
	}
	if img.chains == nil {
		img.chains = map[Layout]kernel.Texture{}
	}
	img.chains[layout] = t
	return t, nil
}

// newChain makes a chain of the image's size, whose finest level is filled a block at a time.
func (img *Image) newChain(team parallel.Team, layout Layout, fill func(level, block)) (kernel.Texture, []level, error) {
	t, levels, err := allocate(img.Pixels.Rect.Dx(), img.Pixels.Rect.Dy(), layout)
	if err != nil {
		return t, nil, err
	}
	return t, levels, fillLevels(team, levels, layout, fill)
}

func fillLevels(team parallel.Team, levels []level, layout Layout, fill func(level, block)) error {
	for len(levels) > 0 {
		// A level with even sides is halved block by block, while each is still in the cache.
		const mostAtOnce, texelsAtOnce = 3, 1 << 16
		count := 1
		for count < min(len(levels), mostAtOnce) && levels[count-1].isEven() {
			count++
		}
		first := levels[0]
		err := team.Ranges(first.height, max(1, texelsAtOnce/blockHeight/first.width)*blockHeight, func(_, from, to int) {
			for b := range first.blocks(from, to) {
				fill(first, b)
				first.joinStrips(b)
				for i := 1; i < count; i++ {
					b = block{b.left / 2, b.top / 2, b.right / 2, b.bottom / 2}
					levels[i].shrink(levels[i-1], b)
					levels[i].joinStrips(b)
				}
			}
		})
		if err != nil {
			return err
		}
		for _, l := range levels[:count] {
			l.addBorder(layout)
		}
		finer := levels[count-1]
		levels, fill = levels[count:], func(l level, b block) { l.shrink(finer, b) }
	}
	return nil
}

func allocate(width, height int, layout Layout) (kernel.Texture, []level, error) {
	t := kernel.Texture{Axes: [2]kernel.Axis{layout.WrapU.axis(width), layout.WrapV.axis(height)}}
	t.Axes[0].Transform[0], t.Axes[1].Transform[1] = 1, 1
	total := 0
	for i := 0; max(width, height)>>i > 0; i++ {
		l := level{width: max(width>>i, 1), height: max(height>>i, 1)}
		t.Starts[i], t.Sizes[i], t.LastLevel = int32(total), int32(l.width|l.height<<16), float32(i)
		total += l.size()
	}
	var err error
	t.Texels, err = alloc.TryRefill(t.Texels, total, "a texture")
	if err != nil {
		return t, nil, err
	}
	return t, levelsOf(&t), nil
}

func (w Wrap) axis(size int) kernel.Axis {
	axis := kernel.Axis{Size: float32(size), Period: 1, Repeats: 1, Stretch: 1, Fold: math.MaxFloat32}
	switch w {
	case Clamp:
		axis.Repeats = 0
	case Mirror:
		axis.Period, axis.Stretch, axis.Fold = 0.5, 2, 2
	}
	return axis
}
