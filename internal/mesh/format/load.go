// Package format reads a model in any format, and holds it to the limits and to what the pipeline takes on trust.
package format

import (
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/source"
	"softrender/internal/mesh/validate"
	"softrender/internal/sys/alloc"
)

// Result is a model and the record of its loading.
type Result struct {
	Model *mesh.Model
	// Format is one of obj, stl, ply, off, gltf, glb and 3mf.
	Format   string
	Warnings []source.Warning
	Textures []source.TextureUse
	// Files has every path that was read, and Missing those at which a side file was looked for in vain.
	Files, Missing []string
}

// After a file this large, the pieces that its reader joined are worth collecting at once:
// they take as much memory as the model, which drawing can then reuse.
const largeFile = 16 << 20

// Read loads the model in an open file. The result's lists cover all that l has done so far.
func Read(l *source.Loader, f *source.File) (*Result, error) {
	format, err := sniff(f)
	if err != nil {
		return nil, err
	}
	model, err := format.read(l, f)
	if err != nil {
		return nil, err
	}
	if err := l.Err(); err != nil {
		return nil, err
	}
	if f.Size() > largeFile {
		alloc.Dropped()
	}
	if err := check(l, f, model); err != nil {
		return nil, err
	}
	return &Result{model, format.name, l.Warnings(), l.Textures(), l.Files(), l.Missing()}, nil
}

func check(l *source.Loader, f *source.File, model *mesh.Model) error {
	counts := model.Counts()
	primitives := int64(counts.Triangles) + int64(counts.Lines) + int64(counts.Points)
	if primitives == 0 {
		return f.Errorf(0, "it has nothing to draw: no triangles, lines or points")
	}
	if err := l.CheckTriangles(f, primitives); err != nil {
		return err
	}
	if err := validate.Model(l.Team, model); err != nil {
		return f.Fault(err)
	}
	return l.Err()
}

// Extensions lists the usual endings of the files that are read, in lower case. Any may be followed by ".gz".
func Extensions() []string {
	return []string{".obj", ".stl", ".ply", ".off", ".gltf", ".glb", ".3mf"}
}
