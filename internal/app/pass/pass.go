// Package pass writes a frame's data images as NumPy arrays and as PNG files.
package pass

import (
	"io"

	"softrender/internal/imagefile"
	"softrender/render"
)

// Names lists the passes, in the order of render.AllPasses.
func Names() []string {
	var names []string
	for _, pass := range render.AllPasses() {
		names = append(names, string(pass))
	}
	return names
}

// Values returns one of a frame's passes, as a []float32, []uint32 or []uint8, and its shape as an array.
func Values(frame *render.Frame, pass render.Pass) (values any, shape []int) {
	p, shape := &frame.Passes, []int{frame.Image.Rect.Dy(), frame.Image.Rect.Dx()}
	switch pass {
	case render.DepthPass:
		return p.Depth, shape
	case render.NormalPass:
		return p.Normal, append(shape, 3)
	case render.TrianglePass:
		return p.Triangle, shape
	case render.ObjectPass:
		return p.Object, shape
	case render.AlbedoPass:
		return p.Albedo, append(shape, 3)
	case render.CameraNormalPass:
		return p.CameraNormal, append(shape, 3)
	case render.PositionPass:
		return p.Position, append(shape, 3)
	case render.UVPass:
		return p.UV, append(shape, 2)
	case render.BarycentricPass:
		return p.Barycentric, append(shape, 3)
	case render.MaterialPass:
		return p.Material, shape
	}
	return p.Mask, shape
}

// WriteNPY writes one of a frame's passes as a NumPy array.
func WriteNPY(w io.Writer, frame *render.Frame, pass render.Pass) error {
	values, shape := Values(frame, pass)
	switch values := values.(type) {
	case []float32:
		return imagefile.WriteNPY(w, values, shape...)
	case []uint32:
		return imagefile.WriteNPY(w, values, shape...)
	}
	return imagefile.WriteNPY(w, values.([]uint8), shape...)
}
