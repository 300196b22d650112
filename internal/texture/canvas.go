package texture

import (
	"image"

	"softrender/internal/kernel"
	"softrender/internal/sys/parallel"
)

// Canvas is a mip chain whose finest level is drawn rather than decoded. It is clamped at its edges.
// The zero Canvas is ready to be sized, and it keeps its memory from one picture to the next.
type Canvas struct {
	chain  kernel.Texture
	levels []level
	size   image.Point
}

var clamped = Layout{WrapU: Clamp, WrapV: Clamp}

// Resize gives the canvas a size, and leaves its texels undefined.
func (c *Canvas) Resize(size image.Point) (err error) {
	if size != c.size {
		*c = Canvas{}
		if c.chain, c.levels, err = allocate(size.X, size.Y, clamped); err == nil {
			c.size = size
		}
	}
	return err
}

// Row returns a row of the finest level, packed as in kernel.Texture.
func (c *Canvas) Row(y int) [][2]uint32 { return c.levels[0].row(y) }

// Finish makes the coarser levels from the finest, and returns the chain, which is valid until the next drawing.
func (c *Canvas) Finish(team parallel.Team) (kernel.Texture, error) {
	return c.chain, fillLevels(team, c.levels, clamped, func([]texel, int) {})
}
