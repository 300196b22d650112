package options

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"softrender/internal/app/literal"
	"softrender/internal/app/transform"
	"softrender/internal/camtrans"
	"softrender/internal/framing"
	"softrender/render"
)

var axisNames = []string{"x", "y", "z", "-x", "-y", "-z"}

func modelOptions() []*Option {
	return []*Option{{
		Name: "transform", Form: "'OP; OP'", Repeatable: true, Choices: transform.Names(),
		Help: "the model matrix, from operations that act in the order written: " + strings.Join(transform.Names(), ", "),
		apply: func(s *Settings, v Value) error {
			program, err := transform.Parse(v.Text)
			s.Transform = append(s.Transform, program...)
			return err
		},
	}, {
		Name: "up", Form: "AXIS|X,Y,Z", Otherwise: "the file's own; z for STL and 3MF, else y", Choices: axisNames,
		Help:  "the world's up direction",
		apply: field(optional(parseDirection), func(s *Settings) **render.Vector { return &s.Render.View.Up }),
	}}
}

func cameraOptions() []*Option {
	return []*Option{{
		Name: "view", Form: "NAME[,NAME...]", Otherwise: "from the front, right and above", Choices: framing.ViewNames(),
		Help:  strings.Join(framing.ViewNames(), ", ") + "; several share one scale",
		apply: field(parseViews, func(s *Settings) *[]string { return &s.Views }),
	},
		number("azimuth", "DEGREES", "orbit from the front towards the right", fmt.Sprint(framing.DefaultAzimuth), func(s *Settings) **float64 { return &s.Render.View.Azimuth }),
		number("elevation", "DEGREES", "orbit above the horizon", fmt.Sprint(framing.DefaultElevation), func(s *Settings) **float64 { return &s.Render.View.Elevation }),
		{
			Name: "margin", Form: "SHARE", Otherwise: fmt.Sprint(framing.DefaultMargin),
			Help:  "the share of the picture left free on each side of the model, such as 0.1 or 10%",
			apply: field(optional(literal.Share), func(s *Settings) **float64 { return &s.Render.View.Margin }),
		},
		vector("eye", "where the camera stands", "fitted", func(s *Settings) **render.Vector { return &s.Render.View.Eye }),
		vector("target", "the point that it looks at", "the model", func(s *Settings) **render.Vector { return &s.Render.View.Target }),
		{
			Name: "look", Form: "X,Y,Z", Choices: axisNames, Help: "the direction that it looks in, instead of --target",
			apply: field(optional(parseDirection), func(s *Settings) **render.Vector { return &s.Render.View.Look }),
		},
		turn("yaw", "then turn the camera to its right", func(s *Settings) *float64 { return &s.Render.View.Yaw }),
		turn("pitch", "then tilt it up", func(s *Settings) *float64 { return &s.Render.View.Pitch }),
		turn("roll", "then roll it anticlockwise", func(s *Settings) *float64 { return &s.Render.View.Roll }),
		{
			Name: "move", Form: "R,U,F", Help: "then move it right, up and forward",
			apply: field(parseVector, func(s *Settings) *render.Vector { return &s.Render.View.Move }),
		}, {
			Name: "camera", Form: "FILE", Names: FilePath, takesJSON: true,
			Help:  "read the camera from JSON: what --camera-out wrote, or an OpenCV K and pose",
			apply: path(func(s *Settings) *string { return &s.CameraFile }),
		}, {
			Name: "model-camera", Form: "NAME|N", Help: "look through one of a glTF file's own cameras; N counts from 1",
			apply: field(parseName, func(s *Settings) *string { return &s.Render.View.ModelCamera }),
		}}
}

func lensOptions() []*Option {
	return []*Option{{
		Name: "projection", Form: "perspective|ortho", Otherwise: "perspective", Choices: projectionNames, Help: "the kind of lens",
		apply: field(parseProjection, func(s *Settings) *render.Projection { return &s.Render.View.Projection }),
	},
		number("fov", "DEGREES", "the vertical angle of view", fmt.Sprint(framing.DefaultFov, ", or fitted from --eye"), func(s *Settings) **float64 { return &s.Render.View.Fov }),
		number("fov-x", "DEGREES", "the horizontal angle of view", "square pixels", func(s *Settings) **float64 { return &s.Render.View.FovX }),
		number("ortho-height", "LENGTH", "the height that an orthographic lens sees", "fitted", func(s *Settings) **float64 { return &s.Render.View.OrthoHeight }),
		{
			Name: "frustum", Form: "L,R,B,T", Help: "an off-axis lens, by its edges on the near plane",
			apply: field(parseFrustum, func(s *Settings) **[4]float64 { return &s.Render.View.Frustum }),
		},
		number("near", "DISTANCE", "the near clip plane", "fitted", func(s *Settings) **float64 { return &s.Render.View.Near }),
		number("far", "DISTANCE", "the far clip plane", "fitted", func(s *Settings) **float64 { return &s.Render.View.Far }),
	}
}

func number(name, form, help, otherwise string, place func(*Settings) **float64) *Option {
	return &Option{Name: name, Form: form, Help: help, Otherwise: otherwise, apply: field(optional(literal.Number), place)}
}

func vector(name, help, otherwise string, place func(*Settings) **render.Vector) *Option {
	return &Option{Name: name, Form: "X,Y,Z", Help: help, Otherwise: otherwise, apply: field(optional(parseVector), place)}
}

func turn(name, help string, place func(*Settings) *float64) *Option {
	return &Option{Name: name, Form: "DEGREES", Help: help, apply: field(literal.Number, place)}
}

var (
	parseVector    = converted(literal.Vector, toVector)
	parseDirection = converted(literal.Direction, toVector)
)

func toVector(v camtrans.Vec3) render.Vector { return render.Vector(v) }

func parseName(text string) (string, error) {
	if text == "" {
		return "", errors.New("the name is empty")
	}
	return text, nil
}

func parseViews(text string) ([]string, error) {
	var views []string
	for _, name := range literal.List(text) {
		if _, err := literal.Choice(name, framing.ViewNames()); err != nil {
			return nil, err
		}
		if name = literal.Key(name); slices.Contains(views, name) {
			return nil, fmt.Errorf("%s is named twice", name)
		}
		views = append(views, name)
	}
	if len(views) == 0 {
		return nil, errors.New("no view is named")
	}
	return views, nil
}

var projectionNames = []string{"perspective", "ortho"}

func parseProjection(text string) (render.Projection, error) {
	if literal.Key(text) == "orthographic" {
		return render.Orthographic, nil
	}
	return choice(projectionNames, render.Perspective)(text)
}

func parseFrustum(text string) (*[4]float64, error) {
	edges, err := literal.Numbers(text, "L,R,B,T")
	if err != nil {
		return nil, err
	}
	return (*[4]float64)(edges), nil
}
