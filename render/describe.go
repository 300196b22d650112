package render

import (
	"cmp"
	"image"
	"image/color"

	"softrender/internal/camtrans"
	"softrender/internal/look"
	"softrender/internal/look/photo"
	"softrender/internal/pipeline"
	"softrender/internal/shade"
	"softrender/internal/sys/parallel"
)

// describe fills in the defaults and fits the camera, which leaves nothing open for the engine.
func (o Options) describe(team parallel.Team, model *Model) (*look.Frame, error) {
	f := new(look.Frame)
	if o.Camera != nil {
		f.Camera = o.Camera.inner()
	} else {
		cameras, err := o.fit(team, ViewSet{}, []*Model{model})
		if err != nil {
			return nil, err
		}
		f.Camera = cameras[0]
	}
	posed, err := o.posed(team, model)
	if err != nil {
		return nil, err
	}
	dressed, err := inVariant(posed.inner(), o.Variant)
	if err != nil {
		return nil, err
	}
	f.Model, f.Transform = dressed, o.Transform.inner()
	f.Up = o.View.request().WorldUp(f.Model.Up)
	f.Width, f.Height = o.size()
	f.Viewport, f.Samples = o.viewport(), cmp.Or(o.Samples, DefaultSamples)

	f.Shading, f.Cull, f.Exposure = shade.Mode(o.Shading), pipeline.Cull(o.Cull), o.Exposure
	f.ToneMap, f.Anisotropy = shade.ToneMap(o.ToneMap), o.anisotropy()
	f.Quality, f.Progress = photo.Quality(o.Quality), o.Progress
	if o.BackgroundImage == nil {
		f.Background = colorOr(o.Background, color.NRGBA{})
	}
	f.Color = colorOr(o.Color, look.DefaultColor)
	f.EdgeColor = colorOr(o.EdgeColor, look.DefaultEdgeColor)
	f.Flat, f.Shadows, f.Ground, f.AO = o.Flat, o.Shadows, o.Ground, o.AO
	f.Wireframe, f.Edges, f.LineWidth, f.PointSize = o.Wireframe, o.Edges, o.LineWidth, o.PointSize
	for _, light := range o.Lights {
		f.Lights = append(f.Lights, light.inner())
	}
	return f, nil
}

func (o Options) size() (width, height int) {
	return cmp.Or(o.Width, o.Height, DefaultSide), cmp.Or(o.Height, o.Width, DefaultSide)
}

func (o Options) viewport() image.Rectangle {
	width, height := o.size()
	return cmp.Or(o.Viewport, image.Rect(0, 0, width, height))
}

func (l Light) inner() look.Light {
	light := look.Light{Color: colorOr(l.Color, white), Intensity: valueOr(l.Intensity, 1)}
	if l.Position != nil {
		light.Vector, light.Point = camtrans.Vec3(*l.Position), true
	} else {
		light.Vector = camtrans.Vec3(l.Direction).Normalized()
	}
	return light
}

var white = color.NRGBA{R: 0xff, G: 0xff, B: 0xff, A: 0xff}

func colorOr(given color.Color, otherwise color.NRGBA) color.NRGBA {
	if given == nil {
		return otherwise
	}
	return color.NRGBAModel.Convert(given).(color.NRGBA)
}
