package disk

import (
	"os"
	"path/filepath"
	"strconv"
	"testing"
	"time"
)

func TestLargeListingsAreSharedUntilTheyExpire(t *testing.T) {
	folder, cache := t.TempDir(), listingCache{byFolder: map[string]agingListing{}}
	add := func(number int) {
		if err := os.WriteFile(filepath.Join(folder, strconv.Itoa(number)), nil, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	const files = 200
	for number := range files {
		add(number)
	}
	if cache.list(folder); len(cache.byFolder[folder].Listing) != files {
		t.Fatal("the listing was not kept")
	}
	add(files)
	kept := cache.byFolder[folder].Listing
	for left, want := range map[time.Duration]int{time.Hour: files, -time.Hour: files + 1} {
		cache.byFolder[folder] = agingListing{kept, time.Now().Add(left)}
		if got := len(cache.list(folder)); got != want {
			t.Errorf("with %v left, the listing has %d names, want %d", left, got, want)
		}
	}
}
