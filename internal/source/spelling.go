package source

import (
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// listing finds a folder's entries by their folded names.
type listing map[string]string

// fold hides the differences that other systems ignore or bring about: letter case,
// the composition of accents, and a legacy code page.
func fold(name string) string {
	return strings.ToLower(norm.NFC.String(DecodeName([]byte(name))))
}

// respell returns the path on disk that differs from p only in what fold hides, or "".
func (l *Loader) respell(p place) string {
	path := p.folder
	for _, name := range p.names {
		if name != ".." {
			if name = l.list(path)[fold(name)]; name == "" {
				return ""
			}
		}
		path = filepath.Join(path, name)
	}
	return path
}

func (l *Loader) list(folder string) listing {
	l.mu.Lock()
	defer l.mu.Unlock()
	if known := l.listings[folder]; known != nil {
		return known
	}
	entries, _ := os.ReadDir(folder) // a folder that cannot be listed offers no other spelling
	list := make(listing, len(entries))
	for _, entry := range entries {
		list[fold(entry.Name())] = entry.Name()
	}
	l.listings[folder] = list
	return list
}
