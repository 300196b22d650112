// Package environment holds the light that reaches a model from far away: an equirectangular picture of radiance,
// read from a file or computed, and the blurred copies of it that rough surfaces reflect.
//
// In an environment's own space y is up. The direction (x, y, z) lies at u = 0.5 + atan2(z, x)/2π, and the top row
// is straight up.
package environment

import (
	"image"
	"sync"

	"softrender/internal/kernel"
	"softrender/internal/sys/alloc"
	"softrender/internal/sys/parallel"
)

// Environment is safe for concurrent use. Its radiance never changes, and it keeps what is worked out from that.
type Environment struct {
	// levels has room for the blurred levels from the start, since the kernels read all through one slice.
	levels kernel.EnvironmentMap

	lock        sync.Mutex
	prefiltered bool
}

// maxSide bounds the picture that is kept. A larger one is averaged down, which keeps it within 64 MiB.
var maxSide = image.Pt(4096, 2048)

// maxRadiance is far above the sun, and leaves float32 room for any intensity, exposure and sum.
const maxRadiance = 1e9

// rowsAtOnce is one worker's piece of a picture.
const rowsAtOnce = 16

// New makes an environment of any size. It calls row, from several goroutines, to fill in each row's radiance.
// What is negative or not a number counts as black.
func New(team parallel.Team, size image.Point, row func(y int, radiance [][3]float32)) (*Environment, error) {
	kept := image.Pt(min(size.X, maxSide.X), min(size.Y, maxSide.Y))
	e, count := new(Environment), 0
	for level := range kernel.EnvironmentLevels {
		s := kept
		if level > 0 {
			s = image.Pt(blurs[level].width, blurs[level].width/2)
		}
		e.levels.Starts[level], e.levels.Sizes[level] = int32(count), int32(s.X|s.Y<<16)
		count += (s.X + 2) * (s.Y + 2)
	}
	var err error
	e.levels.Texels, err = alloc.TryReuse(e.levels.Texels, count, "the environment")
	if err != nil {
		return nil, err
	}
	clean := source{size, func(y int, radiance [][3]float32) {
		row(y, radiance)
		values := floatsOf(radiance)
		for i, value := range values {
			if !(value > 0) {
				values[i] = 0
			} else if value > maxRadiance {
				values[i] = maxRadiance
			}
		}
	}}
	if err := clean.resample(team, kept, func(y int, radiance [][3]float32) { e.setRow(0, y, radiance) }); err != nil {
		return nil, err
	}
	e.closePoles(0)
	return e, nil
}

// Size is that of the picture that is kept.
func (e *Environment) Size() image.Point { return e.size(0) }

// Row fills in the radiance of one of its rows.
func (e *Environment) Row(y int, radiance [][3]float32) {
	texels := e.Texels(y)[:len(radiance)]
	for x := range texels {
		c := &radiance[x]
		c[0], c[1], c[2] = kernel.UnpackRadiance(&texels[x])
	}
}

// Texels is Row as kernel.PackRadiance makes it, with no copy. The caller must not change them.
func (e *Environment) Texels(y int) [][2]uint32 { return e.texels(0, y)[1:][:e.Size().X] }

func (e *Environment) size(level int) image.Point {
	return image.Pt(int(e.levels.Sizes[level]&0xffff), int(e.levels.Sizes[level]>>16))
}

// texels returns a row with its two border texels. Rows -1 and height are the border's own.
func (e *Environment) texels(level, y int) [][2]uint32 {
	stride := e.size(level).X + 2
	return e.levels.Texels[int(e.levels.Starts[level])+(y+1)*stride:][:stride]
}

func (e *Environment) setRow(level, y int, radiance [][3]float32) {
	row := e.texels(level, y)
	for x := range radiance {
		c, texel := &radiance[x], &row[x+1]
		texel[0], texel[1] = kernel.PackRadiance(c[0], c[1], c[2])
	}
	row[0], row[len(row)-1] = row[len(row)-2], row[1]
}

// closePoles fills the top and bottom borders. What lies beyond a pole is the same row, half a turn away.
func (e *Environment) closePoles(level int) {
	size := e.size(level)
	for _, rows := range [2][2]int{{-1, 0}, {size.Y, size.Y - 1}} {
		border, inner := e.texels(level, rows[0]), e.texels(level, rows[1])
		for x := range border {
			border[x] = inner[1+(x-1+size.X+size.X/2)%size.X]
		}
	}
}
