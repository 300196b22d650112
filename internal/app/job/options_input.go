package job

import (
	"strconv"

	"softrender/internal/app/literal"
	"softrender/internal/mesh/format/source"
)

const maxThreads = 1024

func inputOptions() []*Option {
	return []*Option{{
		Name: "strict", Help: "make a warning an error",
		apply: field(literal.Switch, func(s *settings) *bool { return &s.strict }),
	}, {
		Name: "root", Form: "DIR", Names: FolderPath, Otherwise: "the parent of the model's folder",
		Help:  "read side files only below DIR",
		apply: path(func(s *settings) *string { return &s.root }),
	}, {
		Name: "max-triangles", Form: "N", Default: strconv.Itoa(source.DefaultTriangles/1_000_000) + "M", sameOutput: true,
		Help:  "the most triangles, lines and points, after instancing",
		apply: field(literal.Amount, func(s *settings) *int64 { return &s.limits.Triangles }),
	}, {
		Name: "max-texture-pixels", Form: "N", Default: strconv.Itoa(source.DefaultTexturePixels/1_000_000) + "M",
		Help:  "the most pixels in all of a model's textures",
		apply: field(literal.Amount, func(s *settings) *int64 { return &s.limits.TexturePixels }),
	}, {
		Name: "max-bytes", Form: "N", Default: strconv.Itoa(source.DefaultBytes>>30) + "GiB",
		Help:  "the most bytes that are decompressed or read from a pipe",
		apply: field(literal.Amount, func(s *settings) *int64 { return &s.limits.Bytes }),
	}, {
		Name: "threads", Form: "N", Otherwise: "all usable cores", sameOutput: true,
		Help:  "how many threads work; never changes a pixel",
		apply: field(literal.IntegerIn(0, maxThreads), func(s *settings) *int { return &s.threads }),
	}}
}

// path stores the name of a file that is read.
func path(place func(*settings) *string) func(*settings, value) error {
	return func(s *settings, v value) error {
		name, err := parseName(v.text)
		*place(s) = v.origin.resolve(name)
		return err
	}
}
