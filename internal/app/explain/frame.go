package explain

import (
	"cmp"
	"image"
	"image/color"

	"softrender/internal/camtrans"
	"softrender/internal/look"
	"softrender/internal/mesh"
	"softrender/internal/pipeline"
	"softrender/render"
)

// FrameOf returns all of a picture that decides what lies under a pixel. The options must have their size,
// samples and camera set.
func FrameOf(model *mesh.Model, transform camtrans.Mat4, o render.Options) *look.Frame {
	return &look.Frame{
		Model: model, Transform: transform, Camera: camtrans.Unflatten(*o.Camera),
		Width: o.Width, Height: o.Height, Viewport: cmp.Or(o.Viewport, image.Rect(0, 0, o.Width, o.Height)),
		Samples: o.Samples,
		Look: look.Look{
			Cull: pipeline.Cull(o.Cull), Flat: o.Flat, LineWidth: o.LineWidth, PointSize: o.PointSize,
			Color: color.NRGBAModel.Convert(o.Color).(color.NRGBA),
		},
	}
}
