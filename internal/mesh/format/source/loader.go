// Package source is one load's access to the outside. A Loader opens the model from a Store, undoes
// gzip, finds side files, decodes textures, and keeps the load's limits and warnings.
package source

import (
	"slices"
	"sync"

	"softrender/internal/sys/parallel"
)

// Options configure a Loader. Zero values mean the defaults.
type Options struct {
	// Store holds the files. Without one, only streams and bytes can be read.
	Store Store
	// Spill takes long streams out of memory. Without it they stay there.
	Spill  Spill
	Limits Limits
	Team   parallel.Team
	Wanted Wanted
	// SkipImages finds textures without reading them, for a load that is only to list its files.
	SkipImages bool
}

// Loader serves the reading of one model. It is safe for concurrent use, but warnings keep
// the order in which they are given, so give them from one goroutine.
type Loader struct {
	Limits Limits
	Team   parallel.Team
	Wanted Wanted

	store      Store
	spill      Spill
	skipImages bool

	mu       sync.Mutex
	opened   []*File
	missing  []string
	listings map[folderIn]Listing
	warnings warnings

	// The gallery has its own lock, which is held while images are found and decoded.
	gallery gallery
}

// NewLoader returns a loader, which the caller closes once the model is read.
func NewLoader(options Options) *Loader {
	return &Loader{
		Limits:     options.Limits.withDefaults(),
		Team:       options.Team,
		Wanted:     options.Wanted,
		store:      options.Store,
		spill:      options.Spill,
		skipImages: options.SkipImages,
		listings:   map[folderIn]Listing{},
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
		if f.archive == nil {
			paths = append(paths, f.Name)
		}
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
