package decode

import "image"

// levelRange holds the BT.601 conversion to RGB in 16.16 fixed point.
type levelRange struct {
	black, luma                     int32
	redCr, greenCb, greenCr, blueCb int32
}

var (
	// fullRange is JPEG's, with every channel from 0 to 255.
	fullRange = levelRange{0, 65536, 91881, 22554, 46802, 116130}
	// videoRange is WebP's, with luma from 16 to 235. The image package takes it for JPEG's,
	// which washes the picture out.
	videoRange = levelRange{16, 76309, 104597, 25675, 53279, 132201}
)

// fromYCbCr converts to RGB. Halved chroma is interpolated, as libjpeg and libwebp do;
// repeating it would give coloured edges a staircase.
func fromYCbCr(src *image.YCbCr, levels *levelRange) *image.NRGBA {
	size := src.Rect.Size()
	pixels := newPixels(size)
	step := chromaStep(src.SubsampleRatio)
	cb, cr := newChromaPlane(src.Cb, src.CStride, size, step), newChromaPlane(src.Cr, src.CStride, size, step)
	tables := levels.tables()
	for y := range size.Y {
		tables.convert(rowOf(pixels, y), src.Y[y*src.YStride:][:size.X], cb.row(y), cr.row(y))
	}
	return pixels
}

// colorTables hold a levelRange's products, and its clamping, which as a branch would predict badly near black.
type colorTables struct {
	luma [256]int32
	// cb has what it adds to green and to blue, and cr to green and to red.
	cb, cr [256][2]int32
	// clamped is indexed by the low bits of a level, which is never as much as 512 from the middle.
	clamped [1024]uint8
}

func (l *levelRange) tables() *colorTables {
	t := new(colorTables)
	for level := range int32(256) {
		t.luma[level] = (level-l.black)*l.luma + 1<<15
		t.cb[level] = [2]int32{-l.greenCb * (level - 128), l.blueCb * (level - 128)}
		t.cr[level] = [2]int32{-l.greenCr * (level - 128), l.redCr * (level - 128)}
	}
	for level := 128 - 512; level < 128+512; level++ {
		t.clamped[level&1023] = uint8(min(max(level, 0), 0xff))
	}
	return t
}

func (t *colorTables) convert(row, lumas, cbs, crs []byte) {
	cbs, crs = cbs[:len(lumas)], crs[:len(lumas)]
	clamp := func(fixed int32) byte { return t.clamped[fixed>>16&1023] }
	for x, level := range lumas {
		luma, cb, cr, pixel := t.luma[level], &t.cb[cbs[x]], &t.cr[crs[x]], (*[4]byte)(row)
		pixel[0], pixel[1], pixel[2], pixel[3] = clamp(luma+cr[1]), clamp(luma+cb[0]+cr[0]), clamp(luma+cb[1]), 0xff
		row = row[4:]
	}
}

// chromaStep is the size of the block of pixels that share a chroma sample.
func chromaStep(ratio image.YCbCrSubsampleRatio) image.Point {
	switch ratio {
	case image.YCbCrSubsampleRatio422:
		return image.Pt(2, 1)
	case image.YCbCrSubsampleRatio420:
		return image.Pt(2, 2)
	case image.YCbCrSubsampleRatio440:
		return image.Pt(1, 2)
	case image.YCbCrSubsampleRatio411:
		return image.Pt(4, 1)
	case image.YCbCrSubsampleRatio410:
		return image.Pt(4, 2)
	default:
		return image.Pt(1, 1)
	}
}

// chromaPlane gives one chroma channel at the picture's full size, a row at a time.
type chromaPlane struct {
	pix        []byte
	stride     int
	size, step image.Point
	full       []byte
}

func newChromaPlane(pix []byte, stride int, picture, step image.Point) *chromaPlane {
	size := image.Pt((picture.X+step.X-1)/step.X, (picture.Y+step.Y-1)/step.Y)
	return &chromaPlane{pix, stride, size, step, make([]byte, size.X*step.X)}
}

// row weights the nearer sample 3 to 1 against the farther, along each halved axis.
func (p *chromaPlane) row(y int) []byte {
	near := p.pix[y/p.step.Y*p.stride:][:p.size.X]
	far := near
	if p.step.Y == 2 {
		far = p.pix[min(max(y/2+y%2*2-1, 0), p.size.Y-1)*p.stride:][:p.size.X]
	} else if p.step.X == 1 {
		return near
	}
	column := func(x int) int { return 3*int(near[x]) + int(far[x]) }
	if p.step.X != 2 {
		for x := range p.full {
			p.full[x] = byte((column(x/p.step.X) + 2) >> 2)
		}
		return p.full
	}
	left, middle := column(0), column(0)
	for x := range near {
		right := column(min(x+1, len(near)-1))
		p.full[2*x], p.full[2*x+1] = byte((3*middle+left+8)>>4), byte((3*middle+right+7)>>4)
		left, middle = middle, right
	}
	return p.full
}
