package job

import (
	"softrender/internal/mesh"
	"softrender/internal/mesh/format"
	"softrender/internal/mesh/format/source"
	"softrender/render"
)

// Shelf keeps the meshes of one input from job to job. The zero Shelf is empty, and fills as jobs read the input.
// A file is read once for each kind of look that is asked of it, since looks differ in what they need.
// A Shelf serves one job at a time.
type Shelf struct {
	// built is a model that has no file.
	built *mesh.Model
	files map[source.Wanted]map[string]*format.Result
}

// ShelfOf returns a shelf for an input that is in memory alone.
func ShelfOf(model *render.Model) *Shelf { return &Shelf{built: (*mesh.Handle)(model).Model()} }

// shelvedLooks bounds the copies of a file that a shelf holds.
const shelvedLooks = 4

// readFile gives the model of a mesh file: from the shelf if it is there, and otherwise from open. The shelf may be nil.
func (l *Loaded) readFile(loader *source.Loader, shelf *Shelf, name string, open func() (*source.File, error)) (*format.Result, error) {
	if shelf != nil && shelf.built != nil {
		return &format.Result{Model: shelf.built, Format: "arrays"}, nil
	}
	if shelf != nil && shelf.files[loader.Wanted][name] != nil {
		result := shelf.files[loader.Wanted][name]
		l.shelved.Warnings = append(l.shelved.Warnings, result.Warnings...)
		l.shelved.Files = append(l.shelved.Files, result.Files...)
		return result, nil
	}
	earlier := len(loader.Warnings())
	f, err := open()
	if err != nil {
		return nil, err
	}
	result, err := format.Read(loader, f)
	if err == nil && shelf != nil {
		result.Warnings = result.Warnings[earlier:]
		shelf.add(loader.Wanted, name, result)
	}
	return result, err
}

func (s *Shelf) add(wanted source.Wanted, name string, result *format.Result) {
	if s.files[wanted] == nil {
		if s.files == nil || len(s.files) == shelvedLooks {
			s.files = map[source.Wanted]map[string]*format.Result{}
		}
		s.files[wanted] = map[string]*format.Result{}
	}
	s.files[wanted][name] = result
}

// holdsMesh reports whether an input is known to be a mesh without a look at its file, which may be gone by now.
func (s *Shelf) holdsMesh(path string) bool {
	if s == nil {
		return false
	}
	for _, files := range s.files {
		if files[path] != nil {
			return true
		}
	}
	return s.built != nil
}
