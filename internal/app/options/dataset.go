package options

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"softrender/internal/app/camerafile"
	"softrender/internal/app/literal"
	"softrender/internal/camtrans"
	"softrender/render"
)

// Dataset holds the settings for reading and making sets of pictures.
type Dataset struct {
	// Cameras is a path, or inline JSON.
	Cameras         string
	BackgroundImage Template

	Seed           uint64
	Radius         *float64
	ElevationRange *[2]float64
	// TurnsEnvironment gives each picture its own rotation of the environment, by the seed.
	TurnsEnvironment bool

	// DepthUnit is zero for a scale that suits each picture.
	DepthUnit       float64
	RGBA            bool
	TransformsStyle camerafile.Style
}

func viewSetOptions() []*Option {
	return []*Option{{
		Name: "seed", Form: "N", Otherwise: "0", Help: "pick the views of random:N, and --environment-rotation random",
		apply: field(parseSeed, func(s *Settings) *uint64 { return &s.Seed }),
	},
		number("radius", "DISTANCE", "how far a view set's cameras stand from the target", "fitted",
			func(s *Settings) **float64 { return &s.Radius }),
		{
			Name: "elevation-range", Form: "LOW,HIGH", Otherwise: "all of the shape",
			Help:  "the elevations of sphere, hemisphere or random views, in degrees",
			apply: field(parseRange, func(s *Settings) **[2]float64 { return &s.ElevationRange }),
		}, {
			Name: "cameras", Form: "PATH", Names: FilePath, takesJSON: true,
			Help:  "a picture for each camera of a transforms.json, a COLMAP folder or a JSON list",
			apply: path(func(s *Settings) *string { return &s.Cameras }),
		}}
}

func datasetOptions() []*Option {
	styles := camerafile.StyleNames()
	return []*Option{{
		Name: "transforms-style", Form: strings.Join(styles, "|"), Otherwise: styles[0], Choices: styles,
		Help: "nerfstudio also names the depth and mask files; nerf is for the original NeRF and Gaussian splatting",
		apply: field(choice(styles, camerafile.Plain),
			func(s *Settings) *camerafile.Style { return &s.TransformsStyle }),
	}, {
		Name: "depth-unit", Form: "LENGTH", Otherwise: "suits each picture",
		Help:  "the depth of one level in a depth PNG, such as 0.001 for millimetres",
		apply: field(between(1e-30, 1e30), func(s *Settings) *float64 { return &s.DepthUnit }),
	},
		toggle("rgba", "keep a PNG's alpha channel even where the picture is opaque throughout",
			func(s *Settings) *bool { return &s.RGBA }),
	}
}

func backgroundImageOption() *Option {
	return &Option{
		Name: "background-image", Form: "FILE", Names: FilePath,
		Help: "lay the model over a photograph; may be a template, or with --cameras the folder of their photographs",
		apply: func(s *Settings, v Value) (err error) {
			s.BackgroundImage, err = ParseTemplate(v.Text, v)
			return err
		},
	}
}

func distortionOptions() []*Option {
	return []*Option{{
		Name: "distortion", Form: "K1,K2,P1,P2,...", Otherwise: "the camera file's, or none",
		Choices: []string{"none", "fisheye:"},
		Help:    "lens distortion: OpenCV's list of coefficients, fisheye:K1,K2,K3,K4, or none",
		apply:   field(parseDistortion, func(s *Settings) **render.Distortion { return &s.Render.View.Distortion }),
	},
		number("skew", "PIXELS", "the skew of OpenCV's K", "the camera file's, or 0",
			func(s *Settings) **float64 { return &s.Render.View.Skew }),
	}
}

func parseSeed(text string) (uint64, error) {
	if seed, err := strconv.ParseUint(strings.TrimSpace(text), 10, 64); err == nil {
		return seed, nil
	}
	// JSON's large whole numbers may arrive with an exponent.
	if seed, err := literal.Number(text); err == nil && seed >= 0 && seed < 1<<53 && seed == math.Trunc(seed) {
		return uint64(seed), nil
	}
	return 0, fmt.Errorf("%q is not a whole number from 0 to %d", text, uint64(math.MaxUint64))
}

func parseRange(text string) (*[2]float64, error) {
	ends, err := literal.Numbers(text, "LOW,HIGH")
	if err != nil {
		return nil, err
	}
	if ends[0] < -90 || ends[0] > ends[1] || ends[1] > 90 {
		return nil, fmt.Errorf("%q is not two angles from -90 to 90, the lower first", text)
	}
	return (*[2]float64)(ends), nil
}

func parseDistortion(text string) (*render.Distortion, error) {
	if literal.Key(text) == "none" {
		return new(render.Distortion), nil
	}
	list, isFisheye := strings.CutPrefix(strings.ToLower(strings.TrimSpace(text)), "fisheye")
	var coefficients []float64
	for _, word := range literal.List(strings.Trim(list, ":=,()[] ")) {
		coefficient, err := literal.Number(word)
		if err != nil {
			return nil, err
		}
		coefficients = append(coefficients, coefficient)
	}
	d, ok := camtrans.DistortionOf(coefficients, isFisheye)
	if !ok || len(coefficients) == 0 && !isFisheye {
		return nil, fmt.Errorf("%q is not 1 to %d coefficients", text, len(d.Terms()))
	}
	return (*render.Distortion)(&d), nil
}

func setEnvironmentRotation(s *Settings, v Value) (err error) {
	if s.TurnsEnvironment = literal.Key(v.Text) == "random"; !s.TurnsEnvironment {
		s.Render.EnvironmentRotation, err = literal.Number(v.Text)
	}
	return err
}
