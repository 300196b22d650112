package obj

import (
	"errors"
	"slices"
	"strings"

	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/format/mtl"
	"softrender/internal/mesh/format/source"
)

// surfaces returns the surface of each material that the layout uses; the zero one where there is none.
func (r *reader) surfaces(l *layout) []mtl.Surface {
	library, complete := mtl.NewLibrary(r.loader), true
	var missing []mention
	for _, m := range l.libraries {
		names, ok := r.addLibraries(library, m)
		for _, name := range names {
			missing = append(missing, mention{name, m.line})
		}
		complete = complete && ok
	}
	r.replaceMissing(library, missing)
	if len(l.libraries) == 0 && slices.ContainsFunc(l.materials, func(m mention) bool { return m.name != "" }) {
		if name := r.addNamesake(library); name != "" {
			r.loader.Warn(r.file, 0, "it names no material library; %q is used", name)
		}
	}
	definitions := make([]*mtl.Definition, len(l.materials))
	for i, m := range l.materials {
		// Exporters write these for faces without a material.
		switch strings.ToLower(mtl.PlainName(m.name)) {
		case "":
			if len(l.materials) == 1 {
				definitions[i] = library.SoleTexture()
			}
		case "default", "none", "(null)":
			definitions[i] = library.Find(m.name)
		default:
			// A missing library has had its own warning.
			if definitions[i] = library.Find(m.name); definitions[i] == nil && complete {
				r.loader.Warn(r.file, m.line, "material %q is in no material library; drawn without it", mtl.PlainName(m.name))
			}
		}
	}
	return library.Surfaces(definitions)
}

// addLibraries reads what one mtllib statement names, and reports what was not found and whether all was read.
func (r *reader) addLibraries(library *mtl.Library, m mention) (missing []string, complete bool) {
	whole := mtl.PlainName(m.name)
	if whole == "" {
		return nil, true
	}
	list := splitLibraries(whole)
	if len(list) > 1 && r.addLibrary(library, whole) == nil {
		return nil, true
	}
	complete = true
	for _, name := range list {
		err := r.addLibrary(library, name)
		if errors.Is(err, source.ErrNotFound) {
			missing = append(missing, name)
		} else if err != nil {
			r.loader.Warn(r.file, m.line, "material library %q is not read (%v); drawn without it", name, err)
		}
		complete = complete && err == nil
	}
	return missing, complete
}

// replaceMissing tries the library that is named like the model. Renaming a model and its library together leaves the
// old name in the mtllib statement.
func (r *reader) replaceMissing(library *mtl.Library, missing []mention) {
	if len(missing) == 0 {
		return
	}
	namesake := r.addNamesake(library)
	for _, m := range missing {
		if namesake == "" {
			r.loader.Warn(r.file, m.line, "material library %q was not found; drawn without it", m.name)
		} else {
			r.loader.Warn(r.file, m.line, "material library %q was not found; %q is used in its place",
				m.name, namesake)
		}
	}
}

// addNamesake returns the name of the library that it added, if any. MeshLab calls chair.obj's chair.obj.mtl.
func (r *reader) addNamesake(library *mtl.Library) string {
	known := library.Len()
	for _, ending := range []string{".mtl", ".obj.mtl"} {
		if name := assemble.Name(r.file) + ending; r.addLibrary(library, name) == nil && library.Len() > known {
			return name
		}
	}
	return ""
}

func (r *reader) addLibrary(library *mtl.Library, name string) error {
	f, err := r.loader.Side(r.file, name)
	if err != nil {
		return err
	}
	defer f.Close()
	return library.Add(f)
}

// splitLibraries divides a list of file names, which may hold spaces: a name ends at its closing
// quote or with ".mtl". In a list with neither, it ends at a blank.
func splitLibraries(list string) []string {
	var names []string
	if strings.Contains(list, `"`) {
		for i, text := range strings.Split(list, `"`) {
			if i%2 == 1 {
				names = append(names, text)
			} else {
				names = append(names, splitLibraries(text)...)
			}
		}
		return names
	}
	words, from := strings.Fields(list), 0
	for i, word := range words {
		if strings.HasSuffix(strings.ToLower(word), ".mtl") {
			names, from = append(names, strings.Join(words[from:i+1], " ")), i+1
		}
	}
	return append(names, words[from:]...)
}
