package warp

import (
	"image"
	"image/color"
	"math"

	"softrender/internal/sys/parallel"
)

// LayOver puts a photograph behind a picture, and a colour behind both. The photograph is scaled until it just fits,
// and centred, which is also what happens to a stored camera's view in a picture of another size.
func LayOver(team parallel.Team, picture, photograph *image.NRGBA, behind color.NRGBA) error {
	size, own := picture.Rect.Size(), photograph.Rect.Size()
	scale := min(float64(size.X)/float64(own.X), float64(size.Y)/float64(own.Y))
	columns, rows := fitted(own.X, size.X, scale), fitted(own.Y, size.Y, scale)
	return team.Ranges(size.Y, rowsAtOnce, func(_, from, to int) {
		for y := from; y < to; y++ {
			for x := range size.X {
				pixel := (*[4]uint8)(picture.Pix[y*picture.Stride+4*x:])
				if pixel[3] == 0xff {
					continue
				}
				var seen light
				switch {
				case own == size:
					*pixel = over(*pixel, [4]uint8(photograph.Pix[y*photograph.Stride+4*x:]))
				case columns[x] != span{} && rows[y] != span{}:
					seen.addBox(photograph, columns[x], rows[y])
					*pixel = over(*pixel, seen.encoded())
				}
				*pixel = over(*pixel, [4]uint8{behind.R, behind.G, behind.B, behind.A})
			}
		}
	})
}

// fitted returns the photograph's span under each of the picture's pixels along one axis, or the zero span beside it.
func fitted(own, size int, scale float64) []span {
	length := float64(float64(own) * scale)
	// A photograph that was scaled down and rounded to whole pixels still has the picture's shape.
	if float64(size)-length < max(scale, 1) {
		length = float64(size)
	}
	spans, start, step := make([]span, size), float64((float64(size)-length)/2), float64(own)/length
	for i := range spans {
		if centre := float64((float64(i) + 0.5 - start) * step); math.Abs(centre+centre-float64(own)) <= float64(own) {
			spans[i] = spanOf(centre, step, own)
		}
	}
	return spans
}

// over blends in linear light, as the resolve does over a plain background.
func over(front, back [4]uint8) [4]uint8 {
	switch {
	case front[3] == 0xff || back[3] == 0:
		return front
	case front[3] == 0:
		return back
	}
	var sum light
	sum.add(front, 1)
	sum.add(back, 1-sum.alpha)
	sum.weight = 1
	return sum.encoded()
}
