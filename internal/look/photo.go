package look

import (
	"image"

	"softrender/internal/camtrans"
	"softrender/internal/look/photo"
	"softrender/internal/pipeline"
	"softrender/internal/shade"
)

// drawPhoto draws a view whose light is traced. Its shadows and its occlusion need no maps.
func (r *Renderer) drawPhoto(v *pipeline.View, f *Frame, into *image.NRGBA) (pipeline.Stats, error) {
	settings := photo.Settings{Quality: f.Quality, Environment: f.Environment, Up: f.Up, Progress: f.Progress}
	settings.Lights, _ = f.beginPhysical(v)
	v.Shading.Environment = f.Environment.Sharp(f.Up, v.Camera.Placement())
	v.Shading.Backdrop = &shade.Backdrop{Page: pageOf(v)}
	if f.Ground {
		settings.Level = groundLevel(v.World, f.Up)
		settings.Ground = camtrans.Finite(settings.Level)
	}
	if r.photo == nil {
		r.photo = photo.NewRenderer(r.kernels, r.stages)
	}
	return r.photo.Draw(v, &settings, into)
}
