package texture

import (
	"math"
	"sync"

	"softrender/internal/exact/srgb"
	"softrender/internal/kernel"
)

// channelTables turn each 8-bit channel of a pixel into its bits of a texel, read as one word.
type channelTables [4][256]uint64

// tables are for plain data first, then for sRGB.
var tables = sync.OnceValue(func() *[2]channelTables {
	var both [2]channelTables
	for value, linear := range srgb.Table() {
		plain, color := uint64(value*kernel.TexelMax+127)/255, uint64(math.Round(float64(linear)*kernel.TexelMax))
		for channel := range 3 {
			both[0][channel][value], both[1][channel][value] = plain<<(16*channel), color<<(16*channel)
		}
		both[0][3][value], both[1][3][value] = plain<<48, plain<<48
	}
	return &both
})

func (t *channelTables) decode(p []uint8) uint64 {
	return t[0][p[0]] | t[1][p[1]] | t[2][p[2]] | t[3][p[3]]
}

// decodeBlock fills a block of the finest level from the image's pixels.
func (img *Image) decodeBlock(l level, b block, layout Layout) {
	table, stride := &tables()[0], img.Pixels.Stride
	if layout.SRGB {
		table = &tables()[1]
	}
	for x := b.left; x < b.right; x = nextStrip(x) {
		strip, pixels, count := l.column(x), img.Pixels.Pix[4*x:], min(nextStrip(x), b.right)-x
		for y := b.top; y < b.bottom; y++ {
			switch row := strip.across(y, count); {
			case layout.Normals:
				decodeNormals(row, pixels[y*stride:])
			case count == kernel.StripStep:
				table.decodeStripRow((*[kernel.StripStep]texel)(row), (*[4 * kernel.StripStep]uint8)(pixels[y*stride:]))
			default:
				for i := range row {
					setWord(&row[i], table.decode(pixels[y*stride+4*i:][:4]))
				}
			}
		}
	}
}

// decodeStripRow is written out because so short a loop takes twice as long.
func (t *channelTables) decodeStripRow(row *[7]texel, p *[28]uint8) {
	setWord(&row[0], t.decode(p[0:]))
	setWord(&row[1], t.decode(p[4:]))
	setWord(&row[2], t.decode(p[8:]))
	setWord(&row[3], t.decode(p[12:]))
	setWord(&row[4], t.decode(p[16:]))
	setWord(&row[5], t.decode(p[20:]))
	setWord(&row[6], t.decode(p[24:]))
}
