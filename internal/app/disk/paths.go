package disk

import (
	"path/filepath"
	"runtime"
	"strings"
)

// Key is the same for two spellings of one path: it is absolute, has the symbolic
// links among its folders resolved, and is in lower case where file systems usually ignore case.
func Key(path string) string {
	key := Real(path)
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		return strings.ToLower(key)
	}
	return key
}

// Real makes path absolute and resolves the symbolic links in as much of it as exists.
func Real(path string) string {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return path
	}
	for existing, rest := absolute, ""; existing != filepath.Dir(existing); {
		if resolved, err := filepath.EvalSymlinks(existing); err == nil {
			return filepath.Join(resolved, rest)
		}
		existing, rest = filepath.Dir(existing), filepath.Join(filepath.Base(existing), rest)
	}
	return absolute
}

// Within says whether path lies in folder once links are followed.
func Within(folder, path string) bool {
	name, err := filepath.Rel(Key(folder), Key(path))
	return err == nil && filepath.IsLocal(name)
}

// Extension gives a path's extension in lower case, seeing through a last .gz.
func Extension(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
}
