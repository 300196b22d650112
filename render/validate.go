package render

import (
	"cmp"
	"image"

	"softrender/internal/camtrans"
	"softrender/internal/framing"
	"softrender/internal/shade"
	"softrender/internal/sys/fault"
)

// Validate reports, as [ErrOptions], what is wrong with the options whatever the model. [Draw] and [Fit] call it.
func (o Options) Validate() error {
	return cmp.Or(o.checkPicture(), o.checkLook(), o.checkLights(), o.checkEnvironment(), o.checkPhysical(),
		o.checkPasses(), o.checkCamera(), o.checkAnimation(), o.checkBackgroundImage())
}

// within refuses a number outside a range, NaN included.
func within[T int | float64](name field, value, low, high T) error {
	if value >= low && value <= high {
		return nil
	}
	return invalid("%s is %v; it must be from %v to %v", name, value, low, high)
}

func (o Options) checkPicture() error {
	switch o.Samples {
	case 0, 1, 4, 8, 16:
	default:
		return invalid("%s is %d; it must be 1, 4, 8 or 16", field("Samples"), o.Samples)
	}
	const reach = 1 << 29 // keeps a rectangle's size within 32 bits
	if v := o.Viewport; v != (image.Rectangle{}) && (v.Empty() || !v.In(image.Rect(-reach, -reach, reach, reach))) {
		return invalid("%s is %v; it must hold a pixel, and lie within %d of the picture", field("Viewport"), v, reach)
	}
	if !o.Transform.inner().IsFinite() {
		return invalid("%s holds a number that is not finite", field("Transform"))
	}
	return cmp.Or(
		within("Width", o.Width, 0, MaxSide),
		within("Height", o.Height, 0, MaxSide),
		within("Threads", o.Threads, 0, maxThreads),
	)
}

// maxThreads is far above any core count. Each thread has buffers of its own.
const maxThreads = 4096

func (o Options) checkLook() error {
	names := shade.ModeNames()
	if err := within("Shading", int(o.Shading), 0, len(names)-1); err != nil {
		return err
	}
	withoutLights := fault.Given("Shading", !shade.Mode(o.Shading).HasLights()).As(names[o.Shading])
	return cmp.Or(
		within("Cull", int(o.Cull), 0, int(CullFront)),
		within("Quality", int(o.Quality), 0, int(Best)),
		within("Exposure", o.Exposure, -20, 20),
		within("LineWidth", o.LineWidth, 0, MaxStroke),
		within("PointSize", o.PointSize, 0, MaxStroke),
		withoutLights.Excludes(
			fault.Given("Exposure", o.Exposure != 0), fault.Given("Lights", len(o.Lights) > 0),
			fault.Given("Shadows", o.Shadows), fault.Given("AO", o.AO),
		).Because("only studio, pbr and photo shading have lights"),
	)
}

func (o Options) checkLights() error {
	if len(o.Lights) > MaxLights {
		return invalid("%s: there are more than %d lights", field("Lights"), MaxLights)
	}
	for i, light := range o.Lights {
		if (light.Position == nil) == (light.Direction == Vector{}) {
			return invalid("%s: light %d needs either a direction or a position", field("Lights"), i+1)
		}
		if v := *cmp.Or(light.Position, &light.Direction); !camtrans.Finite(v[:]...) {
			return invalid("%s: light %d holds a number that is not finite", field("Lights"), i+1)
		}
		if err := within("Intensity", valueOr(light.Intensity, 1), 0, 1e6); err != nil {
			return err
		}
	}
	return nil
}

func (o Options) checkCamera() error {
	if o.Camera != nil {
		return cmp.Or(o.Camera.check(), View{Up: o.View.Up}.request().Validate())
	}
	v := o.View
	stored, own := fault.Given("Stored", v.Stored != nil), fault.Given("ModelCamera", v.ModelCamera != "")
	if err := stored.Excludes(own).Because("each gives the whole camera"); err != nil {
		return err
	}
	request := v.request()
	if v.ModelCamera != "" {
		// Until the model is at hand, its camera stands as the kind that allows any clip planes.
		request.Stored = &framing.Stored{}
		request.Stored.Orthographic = true
	}
	return request.Validate()
}

func valueOr[T any](given *T, otherwise T) T {
	if given == nil {
		return otherwise
	}
	return *given
}
