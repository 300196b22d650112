package warp

import (
	"encoding/binary"
	"image"

	"softrender/internal/exact/srgb"
	"softrender/internal/sys/parallel"
)

// Resample fills the picture's Area from the drawn source.
func (s *Source) Resample(team parallel.Team, source, into *image.NRGBA) error {
	return team.Ranges(s.Area.Dy(), rowsAtOnce, func(_, from, to int) {
		for y := s.Area.Min.Y + from; y < s.Area.Min.Y+to; y++ {
			for x := s.Area.Min.X; x < s.Area.Max.X; x++ {
				var sum light
				s.gather(&sum, source, x, y)
				*(*[4]uint8)(into.Pix[into.PixOffset(x, y):]) = sum.encoded()
			}
		}
	})
}

// gather adds up a pixel's footprint, which is a parallelogram, as upright boxes. One box does unless it is slanted.
func (s *Source) gather(sum *light, source *image.NRGBA, x, y int) {
	const mostPieces = 4
	_, across, down := s.footprint(x-s.Area.Min.X, y-s.Area.Min.Y)
	pieces, slant := 1, max(abs(down[0]/across[0]), abs(across[1]/down[1]))
	for pieces < mostPieces && float32(pieces) < slant*mostPieces {
		pieces++
	}
	centreX, centreY := s.Centre(x, y)
	stepX, stepY := s.Scale[0]/float64(pieces), s.Scale[1]/float64(pieces)
	width, height := float64(float64(across[0])*stepX), float64(float64(down[1])*stepY)
	leanX, leanY := float64(float64(down[0])*stepX), float64(float64(across[1])*stepY)
	for row := range pieces {
		for column := range pieces {
			i, j := float64(float64(2*column+1-pieces)/2), float64(float64(2*row+1-pieces)/2)
			atX, atY := centreX+float64(i*width)+float64(j*leanX), centreY+float64(j*height)+float64(i*leanY)
			sum.addBox(source, spanOf(atX, width, source.Rect.Dx()), spanOf(atY, height, source.Rect.Dy()))
		}
	}
}

// span is a stretch of a row or a column of pixels.
type span struct {
	low, high   float64
	first, last int
}

// spanOf is at least a pixel wide, so that enlarging interpolates, and stays within 0..size.
func spanOf(centre, width float64, size int) span {
	half := float64(max(width, 1) / 2)
	low := min(max(centre-half, 0), float64(size)-0.5)
	high := max(min(centre+half, float64(size)), low+0.25)
	last := int(high)
	if float64(last) == high {
		last--
	}
	return span{low, high, int(low), last}
}

// share returns how much of a pixel the span covers.
func (s span) share(pixel int) float32 {
	return float32(min(s.high, float64(pixel+1)) - max(s.low, float64(pixel)))
}

// light is a weighted sum of pixels, in linear light and multiplied by their alpha.
type light struct {
	color         [3]float32
	alpha, weight float32
}

// addBox adds the pixels under a box, each by the area that it shares with the box.
func (l *light) addBox(picture *image.NRGBA, columns, rows span) {
	corner := picture.Pix[rows.first*picture.Stride+4*columns.first:]
	if isPlain(corner, picture.Stride, columns.last-columns.first+1, rows.last-rows.first+1) {
		l.add([4]uint8(corner), float32((columns.high-columns.low)*(rows.high-rows.low)))
		return
	}
	for y := rows.first; y <= rows.last; y++ {
		row, height := picture.Pix[y*picture.Stride:], rows.share(y)
		for x := columns.first; x <= columns.last; x++ {
			l.add([4]uint8(row[4*x:]), float32(height*columns.share(x)))
		}
	}
}

// isPlain reports whether a block of pixels has one colour, as most of the background has.
func isPlain(pixels []byte, stride, width, height int) bool {
	first := binary.LittleEndian.Uint32(pixels)
	for y := range height {
		for row := pixels[y*stride:][:4*width]; len(row) >= 4; row = row[4:] {
			if binary.LittleEndian.Uint32(row) != first {
				return false
			}
		}
	}
	return true
}

func (l *light) add(pixel [4]uint8, weight float32) {
	table, alpha := srgb.Table(), float32(weight*float32(pixel[3])*(1.0/255))
	l.color[0] += float32(table[pixel[0]] * alpha)
	l.color[1] += float32(table[pixel[1]] * alpha)
	l.color[2] += float32(table[pixel[2]] * alpha)
	l.alpha += alpha
	l.weight += weight
}

// encoded returns the average, as sRGB with straight alpha.
func (l *light) encoded() [4]uint8 {
	alpha := uint8(float32(min(l.alpha/l.weight, 1)*255) + 0.5)
	if alpha == 0 {
		return [4]uint8{}
	}
	c := srgb.Encode([3]float32{l.color[0] / l.alpha, l.color[1] / l.alpha, l.color[2] / l.alpha})
	return [4]uint8{c[0], c[1], c[2], alpha}
}
