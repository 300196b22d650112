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

// Draw sets an area of the finest level from rows that lie stride texels apart, packed as in kernel.Texture.
func (c *Canvas) Draw(area image.Rectangle, texels [][2]uint32, stride int) {
	for x := range area.Dx() {
		to := c.levels[0].column(area.Min.X + x)
		for y := range area.Dy() {
			*to.at(area.Min.Y + y) = texels[y*stride+x]
		}
	}
}

// Finish makes the coarser levels from the finest, and returns the chain, which is valid until the next drawing.
func (c *Canvas) Finish(team parallel.Team) (kernel.Texture, error) {
	return c.chain, fillLevels(team, c.levels, clamped, func(level, block) {})
}
