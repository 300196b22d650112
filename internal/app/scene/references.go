package scene

import (
	"maps"
	"slices"
)

// References lists the mesh files that the scene names, each once and as it is written.
func (s *Scene) References() []string {
	files := map[string]bool{}
	for pending := slices.Clone(s.objects); len(pending) > 0; pending = pending[1:] {
		files[pending[0].file] = true
		pending = append(pending, pending[0].children...)
	}
	delete(files, "")
	return slices.Sorted(maps.Keys(files))
}
