package job

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"softrender/internal/app/literal"
	"softrender/internal/app/transform"
	"softrender/internal/camtrans"
	"softrender/internal/framing"
)

var axisNames = []string{"x", "y", "z", "-x", "-y", "-z"}

func modelOptions() []*Option {
	return []*Option{{
		Name: "transform", Form: "'OP; OP'", Repeatable: true, Choices: transform.Names(),
		Help: "the model matrix, from operations that act in the order written: " + strings.Join(transform.Names(), ", "),
		apply: func(s *settings, v value) error {
			program, err := transform.Parse(v.text)
			s.transform = append(s.transform, program...)
			return err
		},
	}, {
		Name: "up", Form: "AXIS|X,Y,Z", Otherwise: "z for STL and 3MF, else y", Choices: axisNames, Help: "the world's up direction",
		apply: field(optional(literal.Direction), func(s *settings) **camtrans.Vec3 { return &s.camera.Up }),
	}}
}

func cameraOptions() []*Option {
	return []*Option{{
		Name: "view", Form: "NAME[,NAME...]", Otherwise: "from the front, right and above", Choices: framing.ViewNames(),
		Help:  strings.Join(framing.ViewNames(), ", ") + "; several share one scale",
		apply: field(parseViews, func(s *settings) *[]string { return &s.views }),
	},
		number("azimuth", "DEGREES", "orbit from the front towards the right", fmt.Sprint(framing.DefaultAzimuth), func(s *settings) **float64 { return &s.camera.Azimuth }),
		number("elevation", "DEGREES", "orbit above the horizon", fmt.Sprint(framing.DefaultElevation), func(s *settings) **float64 { return &s.camera.Elevation }),
		{
			Name: "margin", Form: "SHARE", Otherwise: fmt.Sprint(framing.DefaultMargin),
			Help:  "the share of the picture left free on each side of the model, such as 0.1 or 10%",
			apply: field(optional(literal.Share), func(s *settings) **float64 { return &s.camera.Margin }),
		},
		vector("eye", "where the camera stands", "fitted", func(s *settings) **camtrans.Vec3 { return &s.camera.Eye }),
		vector("target", "the point that it looks at", "the model", func(s *settings) **camtrans.Vec3 { return &s.camera.Target }),
		{
			Name: "look", Form: "X,Y,Z", Choices: axisNames, Help: "the direction that it looks in, instead of --target",
			apply: field(optional(literal.Direction), func(s *settings) **camtrans.Vec3 { return &s.camera.Look }),
		},
		turn("yaw", "then turn the camera to its right", func(s *settings) *float64 { return &s.camera.Yaw }),
		turn("pitch", "then tilt it up", func(s *settings) *float64 { return &s.camera.Pitch }),
		turn("roll", "then roll it anticlockwise", func(s *settings) *float64 { return &s.camera.Roll }),
		{
			Name: "move", Form: "R,U,F", Help: "then move it right, up and forward",
			apply: field(literal.Vector, func(s *settings) *camtrans.Vec3 { return &s.camera.Move }),
		}, {
			Name: "camera", Form: "FILE", Names: FilePath, Help: "read the camera from JSON: what --camera-out wrote, or an OpenCV K and pose",
			apply: path(func(s *settings) *string { return &s.cameraFile }),
		}, {
			Name: "model-camera", Form: "NAME|N", Help: "look through one of a glTF file's own cameras; N counts from 1",
			apply: field(parseName, func(s *settings) *string { return &s.modelCamera }),
		}}
}

func lensOptions() []*Option {
	return []*Option{{
		Name: "projection", Form: "perspective|ortho", Otherwise: "perspective", Choices: projectionNames, Help: "the kind of lens",
		apply: field(parseProjection, func(s *settings) *framing.Projection { return &s.camera.Projection }),
	},
		number("fov", "DEGREES", "the vertical angle of view", fmt.Sprint(framing.DefaultFov, ", or fitted from --eye"), func(s *settings) **float64 { return &s.camera.Fov }),
		number("fov-x", "DEGREES", "the horizontal angle of view", "square pixels", func(s *settings) **float64 { return &s.camera.FovX }),
		number("ortho-height", "LENGTH", "the height that an orthographic lens sees", "fitted", func(s *settings) **float64 { return &s.camera.OrthoHeight }),
		{
			Name: "frustum", Form: "L,R,B,T", Help: "an off-axis lens, by its edges on the near plane",
			apply: field(parseFrustum, func(s *settings) **[4]float64 { return &s.camera.Frustum }),
		},
		number("near", "DISTANCE", "the near clip plane", "fitted", func(s *settings) **float64 { return &s.camera.Near }),
		number("far", "DISTANCE", "the far clip plane", "fitted", func(s *settings) **float64 { return &s.camera.Far }),
	}
}

func number(name, form, help, otherwise string, place func(*settings) **float64) *Option {
	return &Option{Name: name, Form: form, Help: help, Otherwise: otherwise, apply: field(optional(literal.Number), place)}
}

func vector(name, help, otherwise string, place func(*settings) **camtrans.Vec3) *Option {
	return &Option{Name: name, Form: "X,Y,Z", Help: help, Otherwise: otherwise, apply: field(optional(literal.Vector), place)}
}

func turn(name, help string, place func(*settings) *float64) *Option {
	return &Option{Name: name, Form: "DEGREES", Help: help, apply: field(literal.Number, place)}
}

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

func parseProjection(text string) (framing.Projection, error) {
	if literal.Key(text) == "orthographic" {
		return framing.Orthographic, nil
	}
	return choice(projectionNames, framing.Perspective)(text)
}

func parseFrustum(text string) (*[4]float64, error) {
	edges, err := literal.Numbers(text, "L,R,B,T")
	if err != nil {
		return nil, err
	}
	return (*[4]float64)(edges), nil
}
