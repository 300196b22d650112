package disk

import (
	"maps"
	"os"
	"path/filepath"
	"sync"
	"time"

	"softrender/internal/mesh/format/source"
)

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
	source.Listing
	expires time.Time
}

var largeFolders = listingCache{byFolder: map[string]agingListing{}}

func (c *listingCache) list(folder string) source.Listing {
	// A listing of at least 200 names is kept for 100 times as long as it took to read,
	// so that reading it again takes at most a hundredth of a batch's time.
	const large, lifetime = 200, 100
	key, _ := filepath.Abs(folder) // without a working folder, nothing relative can be listed
	c.mu.Lock()
	defer c.mu.Unlock()
	start := time.Now()
	maps.DeleteFunc(c.byFolder, func(_ string, kept agingListing) bool { return start.After(kept.expires) })
	if kept, found := c.byFolder[key]; found {
		return kept.Listing
	}
	entries, _ := os.ReadDir(folder) // a folder that cannot be listed offers no other spelling
	list := source.NewListing(entries)
	if len(list) >= large {
		c.byFolder[key] = agingListing{list, start.Add(lifetime * time.Since(start))}
	}
	return list
}
