package disk

import (
	"os"
	"path/filepath"
	"slices"
)

// Appeared reports whether a load would now find a side file at one of the paths in missing,
// in any spelling that a loader accepts.
func Appeared(missing []string) bool {
	l := NewLoader(Options{})
	return slices.ContainsFunc(missing, func(folder string) bool {
		var names []string
		for !exists(folder) && folder != filepath.Dir(folder) {
			folder, names = filepath.Dir(folder), slices.Insert(names, 0, filepath.Base(folder))
		}
		return exists(l.Respell(folder, names))
	})
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
