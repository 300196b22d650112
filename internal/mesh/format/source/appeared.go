package source

import (
	"os"
	"path/filepath"
	"slices"
)

// Appeared reports whether a load would now find a side file at one of the paths in missing,
// in any spelling that Side accepts.
func Appeared(missing []string) bool {
	l := NewLoader(Options{})
	return slices.ContainsFunc(missing, func(path string) bool {
		p := place{folder: path}
		for !exists(p.folder) && p.folder != filepath.Dir(p.folder) {
			p = place{filepath.Dir(p.folder), slices.Insert(p.names, 0, filepath.Base(p.folder))}
		}
		return exists(l.respell(p))
	})
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// notePassedOver counts as missing the places that were tried before a side file was found,
// because a file that appears at one of them takes its place.
func (l *Loader) notePassedOver(tried []string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.missing = append(l.missing, tried...)
}
