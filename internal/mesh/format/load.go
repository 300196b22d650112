// Package format reads a model in any of the formats in its table. It holds the model to the limits,
// and validates it, since the pipeline trusts a model's indices.
package format

import (
	"errors"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/alloc"
)

// Result is a model and the record of its loading.
type Result struct {
	Model *mesh.Model
	// Format is the Name of the file's format.
	Format string
	// Member is the model's path in a zip archive, if it came from one.
	Member   string
	Warnings []source.Warning
	Textures []source.TextureUse
	// Files has every path that was read, and Missing those at which a side file was looked for in vain.
	Files, Missing []string
}

// A reader parses a file in pieces and then joins them, which leaves as much garbage as the model is large.
// After a file of this size, collecting that at once lets drawing reuse the memory.
const largeFile = 16 << 20

// Read loads the model in an open file. The result's lists cover all that l has done so far.
func Read(l *source.Loader, f *source.File) (*Result, error) {
	format, err := sniff(f)
	if err != nil {
		return nil, err
	}
	if format.Name == zipName {
		return readArchive(l, f)
	}
	return readAs(format, l, f)
}

func readAs(format Format, l *source.Loader, f *source.File) (*Result, error) {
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
	if l.Wanted.Motion != source.ClipsAlone {
		if err := check(l, f, model); err != nil {
			return nil, err
		}
	}
	return &Result{model, format.Name, "", l.Warnings(), l.Textures(), l.Files(), l.Missing()}, nil
}

func check(l *source.Loader, f *source.File, model *mesh.Model) error {
	unsound := model.Validate(l.Team)
	if unsound != nil {
		assemble.RepairModel(l, f, model)
		unsound = model.Validate(l.Team)
	}
	counts := model.Counts()
	primitives := int64(counts.Triangles) + int64(counts.Lines) + int64(counts.Points)
	if primitives == 0 {
		return nothingToDraw(l, f)
	}
	if err := l.CheckTriangles(f, primitives); err != nil {
		return err
	}
	if unsound != nil {
		return f.Fault(unsound)
	}
	return l.Err()
}

func nothingToDraw(l *source.Loader, f *source.File) error {
	for _, w := range l.Warnings() {
		if w.File == f.Name && errors.Is(w.Cause, assemble.ErrLeftOut) {
			return f.Errorf(w.Line, "%w, which leaves nothing to draw", w.Cause)
		}
	}
	return f.Errorf(0, "it has nothing to draw: no triangles, lines or points")
}
