package options

import (
	"strconv"

	"softrender/internal/app/literal"
	"softrender/internal/mesh/format/source"
)

const maxThreads = 1024

var encodingNames = []string{"auto", "srgb", "linear"}

func inputOptions() []*Option {
	return []*Option{{
		Name: "strict", Help: "make a warning an error",
		apply: field(literal.Switch, func(s *Settings) *bool { return &s.Strict }),
	}, {
		Name: "root", Form: "DIR", Names: FolderPath, Otherwise: "the parent of the model's folder",
		Help:  "read side files only below DIR",
		apply: path(func(s *Settings) *string { return &s.Root }),
	}, memberOption(), {
		Name: "mtl-colors", Form: "auto|srgb|linear", Default: "auto", Choices: encodingNames,
		Help: "how an MTL's Kd and Ke are read; auto is linear for Blender's files",
		apply: field(choice(encodingNames, source.AutoColors),
			func(s *Settings) *source.ColorEncoding { return &s.MTLColors }),
	}, {
		Name: "max-triangles", Form: "N", Default: strconv.Itoa(source.DefaultTriangles/1_000_000) + "M", sameOutput: true,
		Help:  "the most triangles, lines and points, after instancing",
		apply: field(literal.Amount, func(s *Settings) *int64 { return &s.Limits.Triangles }),
	}, {
		Name: "max-texture-pixels", Form: "N", Default: strconv.Itoa(source.DefaultTexturePixels/1_000_000) + "M",
		Help:  "the most pixels in all of a model's textures",
		apply: field(literal.Amount, func(s *Settings) *int64 { return &s.Limits.TexturePixels }),
	}, {
		Name: "max-bytes", Form: "N", Default: strconv.Itoa(source.DefaultBytes>>30) + "GiB",
		Help:  "the most bytes that are decompressed or read from a pipe",
		apply: field(literal.Amount, func(s *Settings) *int64 { return &s.Limits.Bytes }),
	}, {
		Name: "threads", Form: "N", Otherwise: "all usable cores", sameOutput: true,
		Help:  "how many threads work; never changes a pixel",
		apply: field(literal.IntegerIn(0, maxThreads), func(s *Settings) *int { return &s.Render.Threads }),
	}}
}

// path stores the name of a file that is read.
func path(place func(*Settings) *string) func(*Settings, Value) error {
	return func(s *Settings, v Value) error {
		name, err := parseName(v.Text)
		*place(s) = v.Origin.Resolve(name)
		return err
	}
}
