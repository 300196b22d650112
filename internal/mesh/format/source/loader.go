// Package source is one load's access to the outside: opening the model, decoding its text,
// finding its side files below the root folder, and keeping its limits and warnings.
package source

import (
	"cmp"
	"io"
	"os"
	"slices"
	"sync"

	"softrender/internal/sys/parallel"
)

// Options configure a Loader. Zero values mean the defaults.
type Options struct {
	// Root is the folder below which side files may be read: by default the parent of the model's folder.
	Root   string
	Limits Limits
	Team   parallel.Team
	// Stdin is what the path "-" reads.
	Stdin io.Reader
}

// Loader serves the reading of one model. It is safe for concurrent use, but warnings keep
// the order in which they are given, so give them from one goroutine.
type Loader struct {
	Limits Limits
	Team   parallel.Team

	root  string
	stdin io.Reader

	mu       sync.Mutex
	opened   []*File
	missing  []string
	listings map[string]listing
	warnings warnings

	// The gallery has its own lock, which is held while images are found and decoded.
	gallery gallery
}

// NewLoader returns a loader, which the caller closes once the model is read.
func NewLoader(options Options) *Loader {
	return &Loader{
		Limits:   options.Limits.withDefaults(),
		Team:     options.Team,
		root:     options.Root,
		stdin:    cmp.Or(options.Stdin, io.Reader(os.Stdin)),
		listings: map[string]listing{},
	}
}

// Close releases the files that the loader opened. What came from a pipe stays readable.
func (l *Loader) Close() {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, f := range l.opened {
		f.Close()
	}
}

// Files lists the path of each file opened so far, once.
func (l *Loader) Files() []string {
	l.mu.Lock()
	defer l.mu.Unlock()
	var paths []string
	for _, f := range l.opened {
		paths = append(paths, f.Name)
	}
	return distinct(paths)
}

// Missing lists the paths at which side files were looked for in vain.
func (l *Loader) Missing() []string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return distinct(slices.Clone(l.missing))
}

// distinct removes the repeats from list, in place and keeping its order.
func distinct(list []string) []string {
	seen := make(map[string]bool, len(list))
	return slices.DeleteFunc(list, func(s string) bool {
		repeat := seen[s]
		seen[s] = true
		return repeat
	})
}
