package source

import (
	"io/fs"
	"net/url"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/unicode/norm"
)

// Listing finds a folder's entries by their folded names.
type Listing map[string]string

// fold hides the differences that other systems ignore or bring about: letter case,
// the composition of accents, percent-encoding and a legacy code page.
func fold(name string) string {
	if unescaped, err := url.PathUnescape(name); err == nil {
		name = unescaped
	}
	return strings.ToLower(norm.NFC.String(DecodeName([]byte(name))))
}

// Respell returns the path in the loader's store that differs from names below folder only in
// letter case, accents, percent-encoding or code page. It returns "" if there is none.
func (l *Loader) Respell(folder string, names []string) string {
	return l.respell(nil, place{folder, names})
}

func (l *Loader) respell(archive Store, p place) string {
	path := p.folder
	for _, name := range p.names {
		if name != ".." {
			if name = l.list(folderIn{archive, path})[fold(name)]; name == "" {
				return ""
			}
		}
		path = l.storeOr(archive).Join(path, name)
	}
	return path
}

// folderIn is a folder of an archive, or for nil of the loader's own store.
type folderIn struct {
	archive Store
	path    string
}

func (l *Loader) list(folder folderIn) Listing {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.listings[folder] == nil {
		l.listings[folder] = l.storeOr(folder.archive).List(folder.path)
	}
	return l.listings[folder]
}

// NewListing indexes a folder's entries.
func NewListing(entries []fs.DirEntry) Listing {
	list := make(Listing, len(entries))
	for _, entry := range entries {
		for _, spelling := range legacySpellings(entry.Name()) {
			list[fold(spelling)] = entry.Name()
		}
	}
	// These go in last, to win over any legacy spelling that looks the same.
	for _, entry := range entries {
		list[fold(entry.Name())] = entry.Name()
	}
	return list
}

// Alias makes another spelling find an entry, unless it finds one already.
func (list Listing) Alias(spelling, name string) {
	for _, spelling := range append(legacySpellings(spelling), spelling) {
		if list[fold(spelling)] == "" {
			list[fold(spelling)] = name
		}
	}
}

// legacySpellings returns the bytes by which a model written in another code page than
// Windows-1252 would refer to a file that was unpacked here under a Unicode name.
func legacySpellings(name string) (spellings []string) {
	if utf8.RuneCountInString(name) == len(name) {
		return nil
	}
	for _, page := range []encoding.Encoding{charmap.Windows1250, charmap.Windows1251, japanese.ShiftJIS, simplifiedchinese.GBK, korean.EUCKR} {
		if spelling, err := page.NewEncoder().String(norm.NFC.String(name)); err == nil {
			spellings = append(spellings, spelling)
		}
	}
	return spellings
}
