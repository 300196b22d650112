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
	for y := range size.Y {
		levels.convert(rowOf(pixels, y), src.Y[y*src.YStride:][:size.X], cb.row(y), cr.row(y))
	}
	return pixels
}

func (l *levelRange) convert(row, lumas, cbs, crs []byte) {
	k := *l
	cbs, crs = cbs[:len(lumas)], crs[:len(lumas)]
	for x, level := range lumas {
		luma, cb, cr := (int32(level)-k.black)*k.luma+1<<15, int32(cbs[x])-128, int32(crs[x])-128
		r, g, b := (luma+k.redCr*cr)>>16, (luma-k.greenCb*cb-k.greenCr*cr)>>16, (luma+k.blueCb*cb)>>16
		if uint32(r|g|b) > 0xff {
			r, g, b = min(max(r, 0), 0xff), min(max(g, 0), 0xff), min(max(b, 0), 0xff)
		}
		(texel(r|g<<8|b<<16) | opaque).put(row, x)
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
