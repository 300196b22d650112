package texture

import "softrender/internal/kernel"

func (l level) isEven() bool { return l.width%2 == 0 && l.height%2 == 0 }

// shrink averages the part of the finer level that each texel of a block covers.
func (l level) shrink(finer level, b block) {
	for x := b.left; x < b.right; x++ {
		if finer.isEven() {
			halveColumn(l.column(x), finer.column(2*x), b)
		} else {
			l.shrinkOddColumn(finer, x, b)
		}
	}
}

func halveColumn(to, from column, b block) {
	const ones, mask, below = 0x0001000100010001, 0x7fff7fff7fff7fff, kernel.StripWidth
	for y := b.top; y < b.bottom; y++ {
		// The first halving rounds up and the second down, so nothing drifts.
		t := (*[below + 2]texel)(from[(2*y+1)*below:])
		upper, lower := (word(&t[0])+word(&t[1])+ones)>>1&mask, (word(&t[below])+word(&t[below+1])+ones)>>1&mask
		setWord(to.at(y), (upper+lower)>>1&mask)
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

// threeColumns returns a column and the two to its right, as far as the border allows.
func (l level) threeColumns(x int) [3]column {
	return [3]column{l.column(x), l.column(x + 1), l.column(min(x+2, l.width))}
}

func (l level) shrinkOddColumn(finer level, x int, b block) {
	to, from := l.column(x), finer.threeColumns(2*x)
	across, totalAcross := shares(x, finer.width)
	for y := b.top; y < b.bottom; y++ {
		down, total := shares(y, finer.height)
		total *= totalAcross
		var sums [4]uint64
		for j := 0; j < 3 && down[j] > 0; j++ {
			for i := 0; i < 3 && across[i] > 0; i++ {
				t, weight := from[i].at(2*y+j), across[i]*down[j]
				sums[0] += uint64(t[0]&0xffff) * weight
				sums[1] += uint64(t[0]>>16) * weight
				sums[2] += uint64(t[1]&0xffff) * weight
				sums[3] += uint64(t[1]>>16) * weight
			}
		}
		mean := func(channel int) uint32 { return uint32((sums[channel] + total/2) / total) }
		*to.at(y) = texel{mean(0) | mean(1)<<16, mean(2) | mean(3)<<16}
	}
}
