package options

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"strconv"

	"softrender/internal/app/literal"
	"softrender/internal/look"
	"softrender/internal/shade"
	"softrender/render"
)

func outputOptions() []*Option {
	return []*Option{{
		Name: "output", Shorthand: "o", Form: "FILE", Names: FilePath, Otherwise: "{name}.png",
		Help:  "a .png, .jpg, .gif or .apng file, a folder, or - for PNG on standard output; may hold {name}, {dir}, {ext}, {view}, {frame} and {image}",
		apply: setOutput,
	}, {
		Name: "size", Form: "WxH|N", Default: "1024x1024", Help: "the picture's size in pixels",
		Choices: []string{"256", "512", "1024", "2048", "1280x720", "1920x1080", "3840x2160"},
		apply: func(s *Settings, v Value) (err error) {
			s.Render.Width, s.Render.Height, err = literal.Size(v.Text, render.MaxSide)
			return err
		},
	}, {
		Name: "viewport", Form: "X,Y,W,H", Otherwise: "all of it", Help: "the part of the picture that NDC maps to",
		apply: field(parseViewport, func(s *Settings) *image.Rectangle { return &s.Render.Viewport }),
	}, {
		Name: "aa", Form: "1|4|8|16", Default: "8", Choices: sampleCounts, Help: "samples a pixel, resolved in linear light",
		apply: field(parseSamples, func(s *Settings) *int { return &s.Render.Samples }),
	}}
}

func lookOptions() []*Option {
	colors := literal.ColorNames()
	return []*Option{{
		Name: "background", Form: "COLOR", Default: "transparent", Choices: append([]string{environmentWord}, colors...),
		Help:  "#rgb, #rrggbb, #rrggbbaa, a CSS name, transparent, or environment to show that",
		apply: setBackground,
	}, {
		Name: "color", Form: "COLOR", Default: hexOf(look.DefaultColor), Choices: colors,
		Help:  "the colour of surfaces that have no material or vertex colour",
		apply: field(parseColor, func(s *Settings) *color.Color { return &s.Render.Color }),
	}, {
		Name: "shading", Form: "MODE", Default: shadingNames[render.Studio], Choices: shadingNames, Help: literal.Either(shadingNames),
		apply: field(choice(shadingNames, render.Studio), func(s *Settings) *render.Shading { return &s.Render.Shading }),
	}, {
		Name: "cull", Form: "none|back|front", Otherwise: "none, but a glTF material's own sidedness holds", Choices: cullNames,
		Help:  "the faces to leave out",
		apply: field(choice(cullNames, render.CullNone), func(s *Settings) *render.Cull { return &s.Render.Cull }),
	}, {
		Name: "exposure", Form: "STOPS", Default: "0", Help: "brighten or darken studio, pbr and photo shading",
		apply: field(between(-20, 20), func(s *Settings) *float64 { return &s.Render.Exposure }),
	}, {
		Name: "light", Form: "LIGHT", Repeatable: true, Choices: []string{"directional=", "point="},
		Help:  "replace the studio's or the model's lights: 'directional=X,Y,Z' (towards the light) or 'point=X,Y,Z', then 'color=COLOR' and 'intensity=N' if wanted",
		apply: addLight,
	},
		toggle("shadows", "let the lights cast soft shadows", func(s *Settings) *bool { return &s.Render.Shadows }),
		toggle("ground", "put a contact shadow under the model", func(s *Settings) *bool { return &s.Render.Ground }),
		toggle("ao", "darken creases and hollows (ambient occlusion)", func(s *Settings) *bool { return &s.Render.AO }),
		toggle("flat", "shade each triangle by its own plane", func(s *Settings) *bool { return &s.Render.Flat }),
		toggle("wireframe", "draw every triangle's edges over the surface", func(s *Settings) *bool { return &s.Render.Wireframe }),
		toggle("edges", "draw silhouettes and creases", func(s *Settings) *bool { return &s.Render.Edges }),
		{
			Name: "edge-color", Form: "COLOR", Default: hexOf(look.DefaultEdgeColor), Choices: colors,
			Help:  "the colour of --wireframe and --edges",
			apply: field(parseColor, func(s *Settings) *color.Color { return &s.Render.EdgeColor }),
		}, {
			Name: "line-width", Form: "PIXELS", Otherwise: "suits the picture", Help: "the width of lines and edges",
			apply: field(between(thinnestStroke, render.MaxStroke), func(s *Settings) *float64 { return &s.Render.LineWidth }),
		}, {
			Name: "point-size", Form: "PIXELS", Otherwise: "suits the picture", Help: "the size of points",
			apply: field(between(thinnestStroke, render.MaxStroke), func(s *Settings) *float64 { return &s.Render.PointSize }),
		}}
}

const thinnestStroke = 0.1

var (
	sampleCounts = []string{"1", "4", "8", "16"}
	// These follow the order of package render's constants.
	shadingNames = shade.ModeNames()
	cullNames    = []string{"none", "back", "front"}
)

func toggle(name, help string, place func(*Settings) *bool) *Option {
	return &Option{Name: name, Help: help, apply: field(literal.Switch, place)}
}

// choice parses one of names into the constant that many places after first.
func choice[T ~uint8](names []string, first T) func(string) (T, error) {
	return func(text string) (T, error) {
		i, err := literal.Choice(text, names)
		return first + T(i), err
	}
}

func between(low, high float64) func(string) (float64, error) {
	return func(text string) (float64, error) { return literal.Between(text, low, high) }
}

var parseColor = converted(literal.Color, func(c color.NRGBA) color.Color { return c })

func hexOf(c color.NRGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

func parseSamples(text string) (int, error) {
	if n, err := literal.Number(text); err == nil && (n == 1 || n == 4 || n == 8 || n == 16) {
		return int(n), nil
	}
	return 0, fmt.Errorf("%s is not 1, 4, 8 or 16", strconv.Quote(text))
}

func parseViewport(text string) (image.Rectangle, error) {
	numbers, err := literal.Numbers(text, "X,Y,W,H")
	if err != nil {
		return image.Rectangle{}, err
	}
	var n [4]int
	for i, number := range numbers {
		if number != math.Trunc(number) || math.Abs(number) > render.MaxSide || (i >= 2 && number < 1) {
			return image.Rectangle{}, fmt.Errorf("%q is not X,Y,W,H in whole pixels up to %d, with W and H at least 1", text, render.MaxSide)
		}
		n[i] = int(number)
	}
	return image.Rect(n[0], n[1], n[0]+n[2], n[1]+n[3]), nil
}
