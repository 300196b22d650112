package pass

import (
	"cmp"
	"encoding/binary"
	"image"
	"io"
	"strconv"

	"softrender/internal/imagefile"
	"softrender/internal/sys/parallel"
	"softrender/render"
)

// images is a frame's passes with their size.
type images struct {
	*render.Passes
	bounds image.Rectangle
}

// WritePNG writes one of a frame's passes as a picture.
func WritePNG(w io.Writer, frame *render.Frame, pass render.Pass, team parallel.Team) error {
	m := images{&frame.Passes, frame.Image.Rect}
	switch pass {
	case render.DepthPass:
		return m.writeDepth(w, team)
	case render.NormalPass:
		return imagefile.WritePNG(w, m.colored(m.normalColor), team)
	case render.TrianglePass:
		return imagefile.WritePNG(w, m.colored(func(i int) [3]uint8 { return numberColor(m.Triangle[i]) }), team)
	case render.ObjectPass:
		return imagefile.WritePNG(w, m.colored(func(i int) [3]uint8 { return numberColor(m.Object[i]) }), team)
	}
	return imagefile.WriteGrayPNG(w, &image.Gray{Pix: m.Mask, Stride: m.bounds.Dx(), Rect: m.bounds}, team)
}

// colored gives each covered pixel its colour, on black.
func (m images) colored(colorAt func(i int) [3]uint8) *image.NRGBA {
	picture := image.NewNRGBA(m.bounds)
	for i, covered := range m.Mask {
		if covered != 0 {
			*(*[3]uint8)(picture.Pix[4*i:]) = colorAt(i)
		}
		picture.Pix[4*i+3] = 0xff
	}
	return picture
}

func (m images) normalColor(i int) (rgb [3]uint8) {
	for axis, n := range m.Normal[3*i : 3*i+3] {
		rgb[axis] = uint8(level(float64((float64(n)+1)*127.5), 0, 0xff))
	}
	return rgb
}

// numberColor tells 2^24-1 numbers apart, and gives neighbours unlike colours: an odd multiplier
// permutes the 24-bit values and leaves black to zero.
func numberColor(number uint32) [3]uint8 {
	const colors, multiplier = 1<<24 - 1, 0x9e3779
	if number > 0 {
		number = ((number-1)%colors + 1) * multiplier
	}
	return [3]uint8{uint8(number >> 16), uint8(number >> 8), uint8(number)}
}

// level rounds a value into low..high, NaN included.
func level(value, low, high float64) uint16 {
	if !(value > low) {
		return uint16(low)
	}
	return uint16(min(value, high) + 0.5)
}

// writeDepth stores depth = depth_offset + depth_scale × level, and keeps level 0 for the background.
// The offset is zero unless an orthographic camera sees behind its eye.
func (m images) writeDepth(w io.Writer, team parallel.Team) error {
	const levels = 0xffff
	var least, greatest float32
	for _, depth := range m.Depth {
		least, greatest = min(least, depth), max(greatest, depth)
	}
	offset, scale := 0.0, cmp.Or(float64(greatest)/levels, 1)
	if least < 0 {
		scale = (float64(greatest) - float64(least)) / (levels - 1)
		offset = float64(least) - scale
	}
	picture := image.NewGray16(m.bounds)
	for i, covered := range m.Mask {
		if covered != 0 {
			binary.BigEndian.PutUint16(picture.Pix[2*i:], level((float64(m.Depth[i])-offset)/scale, 1, levels))
		}
	}
	return imagefile.WriteGray16PNG(w, picture, team,
		imagefile.Text{Key: "depth_scale", Value: strconv.FormatFloat(scale, 'g', -1, 64)},
		imagefile.Text{Key: "depth_offset", Value: strconv.FormatFloat(offset, 'g', -1, 64)})
}
