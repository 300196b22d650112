package render

import (
	"context"
	"io"
	"io/fs"

	"softrender/internal/mesh/format"
	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/fault"
	"softrender/internal/sys/parallel"
)

// Loader reads models within limits, which bound what a small, hostile file can make it spend.
// Zero fields mean the defaults. A Loader is safe for concurrent use.
type Loader struct {
	// MaxTriangles bounds the triangles, lines and points, those of each instance apart. The default is 64 million.
	MaxTriangles int64
	// MaxTexturePixels bounds the pixels of all of a model's textures together. The default is 500 million.
	MaxTexturePixels int64
	// MaxBytes bounds a texture's file, and data that is decompressed or has to be held in memory because
	// its file is no [io.ReaderAt]. The default is 1 GiB.
	MaxBytes int64
	// Threads is the most goroutines that one load uses. The default is GOMAXPROCS.
	Threads int
	// Still leaves out the model's clips, which saves the time and memory that they take.
	Still bool
	// MTLColors says how the colours in an OBJ's material library are read.
	MTLColors ColorEncoding
	// Member picks one of the models in a zip archive, by its path there or the end of that. Without it,
	// an archive with several gives an [ErrOptions] that lists them. Other files ignore it.
	Member string
}

// Load is [Loader.Load] with the default limits.
func Load(ctx context.Context, fsys fs.FS, name string) (*Model, error) {
	return Loader{}.Load(ctx, fsys, name)
}

// Read is [Loader.Read] with the default limits.
func Read(ctx context.Context, r io.Reader) (*Model, error) { return Loader{}.Read(ctx, r) }

// Load reads the model at name in fsys. Its content tells its format, and it may be compressed with gzip.
//
// Materials, textures and buffers are sought anywhere in fsys, and never outside it. [os.DirFS] follows symbolic
// links out of its folder, so use [os.Root.FS] for files that you do not trust. A missing texture or material
// library is a [Warning] of the model, not an error.
func (l Loader) Load(ctx context.Context, fsys fs.FS, name string) (*Model, error) {
	if fsys == nil {
		return nil, invalid("the file system is nil")
	}
	if !fs.ValidPath(name) {
		return nil, invalid("%q is no name in an fs.FS, which has slashes between its parts and none that is "+
			`empty, "." or ".."`, name)
	}
	return l.load(ctx, source.FS(fsys, ""), name, func(loader *source.Loader) (*source.File, error) {
		return loader.Open(name)
	})
}

// Read reads a model that is whole in itself, such as a GLB, STL or 3MF file, from r to its end.
// No file that the model refers to is found. A Read of r that blocks is not interrupted by ctx.
func (l Loader) Read(ctx context.Context, r io.Reader) (*Model, error) {
	if r == nil {
		return nil, invalid("the reader is nil")
	}
	const name = "model"
	return l.load(ctx, nil, name, func(loader *source.Loader) (*source.File, error) {
		return loader.ReadStream(name, r)
	})
}

func (l Loader) load(
	ctx context.Context, store source.Store, name string, open func(*source.Loader) (*source.File, error),
) (model *Model, err error) {
	if err := l.check(ctx); err != nil {
		return nil, err
	}
	team := parallel.NewTeam(ctx, l.Threads)
	if err := team.Err(); err != nil {
		return nil, err
	}
	defer func() {
		if cause := recover(); cause != nil {
			model, err = nil, &source.Error{File: name, Cause: fault.Errorf(nil, "internal error: %v", cause)}
		}
		if stopped := team.Err(); err != nil && stopped != nil {
			err = stopped
		}
	}()
	limits := source.Limits{Triangles: l.MaxTriangles, TexturePixels: l.MaxTexturePixels, Bytes: l.MaxBytes}
	wanted := source.Wanted{Physical: true, AllVariants: true} // a model may be drawn with any options
	if !l.Still {
		wanted.Motion = source.Rigged
	}
	wanted.MTLColors, wanted.Member = source.ColorEncoding(l.MTLColors), l.Member
	loader := source.NewLoader(source.Options{Store: store, Limits: limits, Team: team, Wanted: wanted})
	defer loader.Close()
	file, err := open(loader)
	if err != nil {
		return nil, err
	}
	result, err := format.Read(loader, file)
	if err != nil {
		return nil, err
	}
	return seal(result.Model, warningsOf(result.Warnings)), nil
}

func (l Loader) check(ctx context.Context) error {
	if ctx == nil {
		return invalid("the context is nil")
	}
	for _, setting := range []struct {
		name  field
		value int64
	}{
		{source.MaxTriangles, l.MaxTriangles}, {source.MaxTexturePixels, l.MaxTexturePixels},
		{source.MaxBytes, l.MaxBytes}, {"Threads", int64(l.Threads)},
	} {
		if setting.value < 0 {
			return invalid("%s is %d; it must be more than 0, or 0 for the default", setting.name, setting.value)
		}
	}
	if l.MTLColors > LinearColors {
		return invalid("%s is %d, which is no ColorEncoding", field("MTLColors"), l.MTLColors)
	}
	if l.Threads > maxThreads {
		return invalid("%s is %d; it must be at most %d", field("Threads"), l.Threads, maxThreads)
	}
	return nil
}

func warningsOf(list []source.Warning) []Warning {
	var warnings []Warning
	for _, w := range list {
		warnings = append(warnings, Warning{File: w.File, Line: w.Line, Count: w.Count, message: w})
	}
	return warnings
}
