package look

import (
	"image"
	"slices"

	"softrender/internal/look/warp"
	"softrender/internal/pipeline"
	"softrender/internal/shade"
	"softrender/internal/sys/alloc"
	"softrender/internal/sys/parallel"
)

// warping is what a renderer keeps for lenses with skew or distortion. Package warp tells how they are drawn.
type warping struct {
	rays   warp.Map
	source image.NRGBA
}

// enlargement is set in the frame of a warp's source, whose strokes must end up as wide as the real frame's.
type enlargement struct {
	viewport image.Rectangle
	scale    float64
}

func (f *Frame) isWarped() bool {
	return f.Camera.IsWarped() && f.Viewport.Overlaps(image.Rect(0, 0, f.Width, f.Height))
}

// sourceOf returns the pinhole frame that a warped one is resampled from. Resampling widens an edge by a tenth with
// three source pixels to each pixel, and by a fifth with two, which must do where pixels are many or costly.
func (r *Renderer) sourceOf(team parallel.Team, f *Frame, costly bool) (*Frame, *warp.Source, error) {
	const manyPixels = 1 << 20
	if err := f.check(); err != nil {
		return nil, nil, err
	}
	area, density := f.Viewport.Intersect(image.Rect(0, 0, f.Width, f.Height)), 3.0
	if costly || area.Dx()*area.Dy() > manyPixels {
		density = 2
	}
	if err := r.warping.rays.Update(team, f.Camera.Lens, f.Viewport, area); err != nil {
		return nil, nil, err
	}
	source, err := r.warping.rays.Source(density)
	if err != nil {
		return nil, nil, err
	}
	pinhole := *f
	pinhole.Camera.Lens = source.Lens(f.Camera.Near, f.Camera.Far)
	pinhole.Width, pinhole.Height, pinhole.Viewport = source.Size.X, source.Size.Y, image.Rectangle{Max: source.Size}
	pinhole.enlarged = &enlargement{f.Viewport, source.Scale[0]}
	if source.Scale[0] >= 1.5 {
		pinhole.Samples = min(f.Samples, 4)
	}
	return &pinhole, &source, nil
}

func (r *Renderer) drawWarped(team parallel.Team, f *Frame, into *image.NRGBA) (pipeline.Stats, error) {
	pinhole, source, err := r.sourceOf(team, f, f.Shading == shade.Photo && f.Samples > 1)
	if err != nil {
		return pipeline.Stats{}, err
	}
	drawn := &r.warping.source
	stats, err := r.Draw(team, pinhole, drawn)
	if err != nil {
		return stats, err
	}
	pixels, err := alloc.TryRefill(into.Pix, 4*f.Width*f.Height, "the picture")
	if err != nil {
		return stats, err
	}
	*into = image.NRGBA{Pix: pixels, Stride: 4 * f.Width, Rect: image.Rect(0, 0, f.Width, f.Height)}
	if c := f.Background; source.Area != into.Rect {
		for pixel := range slices.Chunk(pixels, 4) {
			*(*[4]uint8)(pixel) = [4]uint8{c.R, c.G, c.B, c.A}
		}
	}
	if f.Samples > 1 {
		return stats, source.Resample(team, drawn, into)
	}
	// Without anti-aliasing, each pixel shows the very surface that its passes hold.
	v, err := pinhole.surveyView(team, shade.AlphaOnly)
	if err != nil {
		return stats, err
	}
	return stats, r.stages.Probe(v, source.Area, source.Centre, func(x, y int, from image.Point, _ pipeline.Hit) {
		into.SetNRGBA(x, y, drawn.NRGBAAt(from.X, from.Y))
	})
}
