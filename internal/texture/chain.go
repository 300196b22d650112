package texture

import (
	"math"
	"sync"

	"softrender/internal/exact/srgb"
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

type texel = [2]uint32

// level is one picture of a chain, with its border.
type level struct {
	texels        []texel
	width, height int
}

// row returns a row without its border; -1 and height are the border rows.
func (l level) row(y int) []texel { return l.texels[(y+1)*(l.width+2)+1:][:l.width] }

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
	t, levels, err := img.newChain(team, layout, func(row []texel, y int) {
		if pixels := img.Pixels.Pix[y*img.Pixels.Stride:]; layout.Normals {
			decodeNormals(row, pixels)
		} else {
			decodeRow(row, pixels, layout.SRGB)
		}
	})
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

// newChain makes a chain of the image's size, whose finest level is filled a row at a time.
func (img *Image) newChain(
	team parallel.Team, layout Layout, fill func(row []texel, y int),
) (kernel.Texture, []level, error) {
	t, levels, err := allocate(img.Pixels.Rect.Dx(), img.Pixels.Rect.Dy(), layout)
	if err != nil {
		return t, nil, err
	}
	return t, levels, fillLevels(team, levels, layout, fill)
}

func fillLevels(team parallel.Team, levels []level, layout Layout, fill func(row []texel, y int)) error {
	for i, l := range levels {
		const texelsAtOnce = 1 << 16
		err := team.Ranges(l.height, max(1, texelsAtOnce/l.width), func(_, from, to int) {
			for y := from; y < to; y++ {
				if i == 0 {
					fill(l.row(y), y)
				} else {
					shrinkRow(l.row(y), levels[i-1], y)
				}
			}
		})
		if err != nil {
			return err
		}
		l.addBorder(layout)
	}
	return nil
}

func allocate(width, height int, layout Layout) (kernel.Texture, []level, error) {
	t := kernel.Texture{Axes: [2]kernel.Axis{layout.WrapU.axis(width), layout.WrapV.axis(height)}}
	t.Axes[0].Transform[0], t.Axes[1].Transform[1] = 1, 1
	var levels []level
	total := 0
	for i := 0; max(width, height)>>i > 0; i++ {
		l := level{width: max(width>>i, 1), height: max(height>>i, 1)}
		t.Starts[i], t.Sizes[i], t.LastLevel = int32(total), int32(l.width|l.height<<16), float32(i)
		levels, total = append(levels, l), total+(l.width+2)*(l.height+2)
	}
	var err error
	t.Texels, err = alloc.TryReuse(t.Texels, total, "a texture")
	if err != nil {
		return t, nil, err
	}
	for i := range levels {
		levels[i].texels = t.Texels[t.Starts[i]:]
	}
	return t, levels, nil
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

// levelTables turn an 8-bit level into a texel's value: plain data first, then sRGB.
var levelTables = sync.OnceValue(func() *[2][256]uint32 {
	var tables [2][256]uint32
	for value, linear := range srgb.Table() {
		tables[0][value] = uint32(value*kernel.TexelMax+127) / 255
		tables[1][value] = uint32(math.Round(float64(linear) * kernel.TexelMax))
	}
	return &tables
})

func decodeRow(row []texel, pixels []uint8, isSRGB bool) {
	plain := &levelTables()[0]
	color := plain
	if isSRGB {
		color = &levelTables()[1]
	}
	for x := range row {
		p := pixels[4*x:][:4]
		row[x] = texel{color[p[0]] | color[p[1]]<<16, color[p[2]] | plain[p[3]]<<16}
	}
}

// shrinkRow averages the part of the finer level that each texel of row y covers.
func shrinkRow(row []texel, finer level, y int) {
	if finer.width%2 != 0 || finer.height%2 != 0 {
		shrinkOddRow(row, finer, y)
		return
	}
	// Two channels at a time. The first halving rounds up and the second down, so nothing drifts.
	mean := func(a, b, c, d uint32) uint32 {
		const ones, mask = 0x00010001, 0x7fff7fff
		return ((a+b+ones)>>1&mask + (c+d+ones)>>1&mask) >> 1 & mask
	}
	upper, lower := finer.row(2*y), finer.row(2*y+1)
	for x := range row {
		a, b := upper[2*x:][:2], lower[2*x:][:2]
		row[x] = texel{mean(a[0][0], a[1][0], b[0][0], b[1][0]), mean(a[0][1], a[1][1], b[0][1], b[1][1])}
	}
}

// shares returns how much each of the finer texels 2i, 2i+1 and 2i+2 counts in texel i of a side that is being
// halved. On an odd side, a coarse texel is a little over two fine ones wide, so it overlaps three, by amounts that
// shift along the side. Weighing them by that overlap keeps the image from drifting or losing its edge.
func shares(i, finerSize int) (weights [3]uint64, total uint64) {
	switch half := uint64(finerSize / 2); {
	case finerSize == 1:
		return [3]uint64{1}, 1
	case finerSize%2 == 0:
		return [3]uint64{1, 1}, 2
	default:
		return [3]uint64{half - uint64(i), half, uint64(i) + 1}, uint64(finerSize)
	}
}

func shrinkOddRow(row []texel, finer level, y int) {
	down, totalDown := shares(y, finer.height)
	for x := range row {
		across, total := shares(x, finer.width)
		total *= totalDown
		var sums [4]uint64
		for j := 0; j < 3 && down[j] > 0; j++ {
			source := finer.row(2*y + j)
			for i := 0; i < 3 && across[i] > 0; i++ {
				t, weight := source[2*x+i], across[i]*down[j]
				sums[0] += uint64(t[0]&0xffff) * weight
				sums[1] += uint64(t[0]>>16) * weight
				sums[2] += uint64(t[1]&0xffff) * weight
				sums[3] += uint64(t[1]>>16) * weight
			}
		}
		mean := func(channel int) uint32 { return uint32((sums[channel] + total/2) / total) }
		row[x] = texel{mean(0) | mean(1)<<16, mean(2) | mean(3)<<16}
	}
}

// addBorder puts the opposite edge round a side that repeats, and the edge itself round any other.
func (l level) addBorder(layout Layout) {
	beyond := func(wrap Wrap, size int) (before, after int) {
		if wrap == Repeat {
			return size - 1, 0
		}
		return 0, size - 1
	}
	above, below := beyond(layout.WrapV, l.height)
	copy(l.row(-1), l.row(above))
	copy(l.row(l.height), l.row(below))
	left, right := beyond(layout.WrapU, l.width)
	for y := range l.height + 2 {
		row := l.texels[y*(l.width+2):]
		row[0], row[l.width+1] = row[1+left], row[1+right]
	}
}
