package disk

import (
	"path/filepath"
	"slices"
	"strings"

	"softrender/internal/mesh/format/source"
)

// OpenLayer implements source.LayerStore. It widens only the default bounds, never those that the user has set or
// those for strangers' files, and only for a file that is named as USD once symbolic links are resolved.
func (s *store) OpenLayer(path string) (source.Opened, error) {
	if s.root != "" || s.untrusted {
		return source.Opened{}, source.ErrNotFound
	}
	extensions := []string{".usd", ".usda", ".usdc", ".usdz"}
	resolved, err := realPath(path)
	if err != nil || !slices.Contains(extensions, strings.ToLower(filepath.Ext(resolved))) {
		return source.Opened{}, source.ErrNotFound
	}
	file, size, err := boundary{path: filepath.Dir(resolved)}.open(resolved)
	if err != nil {
		return source.Opened{}, err
	}
	return regular(path, file, size), nil
}
