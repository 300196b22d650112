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

// WriteNPY writes one of a frame's passes as a NumPy array.
func WriteNPY(w io.Writer, frame *render.Frame, pass render.Pass) error {
	p, width, height := &frame.Passes, frame.Image.Rect.Dx(), frame.Image.Rect.Dy()
	switch pass {
	case render.DepthPass:
		return imagefile.WriteNPY(w, p.Depth, height, width)
	case render.NormalPass:
		return imagefile.WriteNPY(w, p.Normal, height, width, 3)
	case render.TrianglePass:
		return imagefile.WriteNPY(w, p.Triangle, height, width)
	case render.ObjectPass:
		return imagefile.WriteNPY(w, p.Object, height, width)
	}
	return imagefile.WriteNPY(w, p.Mask, height, width)
}
