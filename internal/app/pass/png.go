package pass

import (
	"fmt"
	"image"
	"io"
	"math"

	"softrender/internal/imagefile"
	"softrender/internal/sys/parallel"
	"softrender/render"
)

// images is a frame's passes with their size.
type images struct {
	*render.Passes
	bounds image.Rectangle
}

// WritePNG writes one of a frame's passes as a picture. depthUnit is the depth of one level, or 0 to fit the scale.
func WritePNG(w io.Writer, frame *render.Frame, pass render.Pass, depthUnit float64, team parallel.Team) error {
	m := images{&frame.Passes, frame.Image.Rect}
	var colorAt func(i int) [3]uint8
	switch pass {
	case render.DepthPass:
		return m.writeDepth(w, depthUnit, team)
	case render.MaskPass:
		return imagefile.WriteGrayPNG(w, &image.Gray{Pix: m.Mask, Stride: m.bounds.Dx(), Rect: m.bounds}, team)
	case render.NormalPass:
		colorAt = func(i int) [3]uint8 { return vectorColor(m.Normal[3*i:], -1) }
	case render.CameraNormalPass:
		colorAt = func(i int) [3]uint8 { return vectorColor(m.CameraNormal[3*i:], -1) }
	case render.BarycentricPass:
		colorAt = func(i int) [3]uint8 { return vectorColor(m.Barycentric[3*i:], 0) }
	case render.UVPass:
		colorAt = func(i int) [3]uint8 { return vectorColor([]float32{wrapped(m.UV[2*i]), wrapped(m.UV[2*i+1]), 0}, 0) }
	case render.AlbedoPass:
		colorAt = func(i int) [3]uint8 { return [3]uint8(m.Albedo[3*i:]) }
	case render.TrianglePass:
		colorAt = func(i int) [3]uint8 { return numberColor(m.Triangle[i]) }
	case render.ObjectPass:
		colorAt = func(i int) [3]uint8 { return numberColor(m.Object[i]) }
	case render.MaterialPass:
		colorAt = func(i int) [3]uint8 { return numberColor(m.Material[i]) }
	default:
		return fmt.Errorf("the %s pass cannot be written as a PNG", pass)
	}
	return imagefile.WritePNG(w, m.colored(colorAt), team)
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

// vectorColor spreads the levels from low to 1.
func vectorColor(vector []float32, low float64) (rgb [3]uint8) {
	for axis := range rgb {
		rgb[axis] = uint8(level(float64((float64(vector[axis])-low)*(0xff/(1-low))), 0, 0xff))
	}
	return rgb
}

// wrapped brings a texture coordinate into 0..1, as a repeating texture does.
func wrapped(coordinate float32) float32 {
	if coordinate == 1 {
		return 1
	}
	return coordinate - float32(math.Floor(float64(coordinate)))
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
