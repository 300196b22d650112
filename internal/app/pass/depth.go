package pass

import (
	"cmp"
	"encoding/binary"
	"image"
	"io"
	"slices"
	"strconv"

	"softrender/internal/imagefile"
	"softrender/internal/sys/parallel"
	"softrender/render"
)

// DepthLevels is the greatest level of a depth PNG.
const DepthLevels = 0xffff

// HoldsDepths reports whether a PNG whose levels are unit apart can hold all of a frame's depths.
func HoldsDepths(frame *render.Frame, unit float64) bool {
	return !slices.ContainsFunc(frame.Passes.Depth, func(depth float32) bool { return !fits(depth, unit) })
}

func fits(depth float32, unit float64) bool {
	return depth >= 0 && float64(depth)/unit < DepthLevels+0.5
}

// writeDepth stores depth = depth_offset + depth_scale × level, and keeps level 0 for the background.
// With a fixed unit, a depth that does not fit is 0 too, which is how depth sensors mark what they cannot measure.
func (m images) writeDepth(w io.Writer, unit float64, team parallel.Team) error {
	offset, scale := 0.0, unit
	if unit == 0 {
		offset, scale = m.fitDepths()
	}
	picture := image.NewGray16(m.bounds)
	for i, covered := range m.Mask {
		if covered != 0 && (unit == 0 || fits(m.Depth[i], unit)) {
			binary.BigEndian.PutUint16(picture.Pix[2*i:], level((float64(m.Depth[i])-offset)/scale, 1, DepthLevels))
		}
	}
	return imagefile.WriteGray16PNG(w, picture, team,
		imagefile.Text{Key: "depth_scale", Value: strconv.FormatFloat(scale, 'g', -1, 64)},
		imagefile.Text{Key: "depth_offset", Value: strconv.FormatFloat(offset, 'g', -1, 64)})
}

// fitDepths spreads the levels over the picture's depths. The offset is zero unless an orthographic camera sees
// behind its eye.
func (m images) fitDepths() (offset, scale float64) {
	var least, greatest float32
	for _, depth := range m.Depth {
		least, greatest = min(least, depth), max(greatest, depth)
	}
	if least < 0 {
		scale = (float64(greatest) - float64(least)) / (DepthLevels - 1)
		return float64(least) - scale, scale
	}
	return 0, cmp.Or(float64(greatest)/DepthLevels, 1)
}
