package source

import (
	"maps"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/unicode/norm"
)

// listing finds a folder's entries by their folded names.
type listing map[string]string

// fold hides the differences that other systems ignore or bring about: letter case,
// the composition of accents, percent-encoding and a legacy code page.
func fold(name string) string {
	if unescaped, err := url.PathUnescape(name); err == nil {
		name = unescaped
	}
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
	if l.listings[folder] == nil {
		l.listings[folder] = largeFolders.list(folder)
	}
	return l.listings[folder]
}

// listingCache shares the listings of large folders between loads. Without it, a batch of
// models that each miss a side file takes time in the square of their number.
//
// Listings expire by age, since a folder's modification time changes with each picture that a
// batch writes there. A file under its exact name is found without them, however new it is.
type listingCache struct {
	mu       sync.Mutex
	byFolder map[string]agingListing
}

type agingListing struct {
	listing
	expires time.Time
}

var largeFolders = listingCache{byFolder: map[string]agingListing{}}

func (c *listingCache) list(folder string) listing {
	// A listing is kept for so many times as long as it took to read.
	const large, lifetime = 200, 100
	key, _ := filepath.Abs(folder) // without a working folder, nothing relative can be listed
	c.mu.Lock()
	defer c.mu.Unlock()
	start := time.Now()
	maps.DeleteFunc(c.byFolder, func(_ string, kept agingListing) bool { return start.After(kept.expires) })
	if kept, found := c.byFolder[key]; found {
		return kept.listing
	}
	list := readListing(folder)
	if len(list) >= large {
		c.byFolder[key] = agingListing{list, start.Add(lifetime * time.Since(start))}
	}
	return list
}

func readListing(folder string) listing {
	entries, _ := os.ReadDir(folder) // a folder that cannot be listed offers no other spelling
	list := make(listing, len(entries))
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
