package source

import (
	"errors"
	"io/fs"
	"slices"
	"strings"

	"softrender/internal/sys/fault"
)

// ErrNotFound is the cause when a side file is in none of the places searched.
var ErrNotFound = fault.Errorf(fs.ErrNotExist, "not found")

var errNetwork = errors.New("a network address, and nothing is ever fetched")

// longestTail is how many of a path's last names are tried in each folder.
const longestTail = 4

// Side opens a file that from refers to. It tries the reference as written, and then ever
// shorter tails of it beside from, beside the model and in their textures folders, in any
// spelling that fold hides. The error gives the cause alone, such as "not found".
func (l *Loader) Side(from *File, reference string) (*File, error) {
	if from.folder == "" || l.storeOr(from.archive) == nil {
		return nil, ErrNotFound
	}
	reference = strings.ReplaceAll(reference, `\`, "/")
	cause := ErrNotFound
	if strings.Contains(reference, "://") && !strings.HasPrefix(reference, "file:") {
		cause = errNetwork
	}
	var tried []string
	store := l.storeOr(from.archive)
	for _, place := range placesFor(store, from, reference) {
		opened, err := l.openAt(from, place)
		if err == nil {
			// A file that appears at one of the places tried before would take this one's place.
			l.noteMissing(from, tried)
			return l.adopt(opened, from.archive, from.modelFolder)
		}
		if errors.Is(err, ErrNotFound) {
			tried = append(tried, store.Join(place.folder, place.names...))
		} else if errors.Is(cause, ErrNotFound) {
			cause = err
		}
	}
	l.noteMissing(from, tried)
	return nil, cause
}

func (l *Loader) noteMissing(from *File, paths []string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if from.archive == nil {
		l.missing = append(l.missing, paths...)
	}
}

func (l *Loader) openAt(from *File, p place) (Opened, error) {
	store := l.storeOr(from.archive)
	opened, err := store.OpenSide(from.modelFolder, store.Join(p.folder, p.names...))
	if errors.Is(err, ErrNotFound) {
		if path := l.respell(from.archive, p); path != "" {
			return store.OpenSide(from.modelFolder, path)
		}
	}
	return opened, err
}

// place is a path to try: names, whose spelling may be off, below a folder.
type place struct {
	folder string
	names  []string
}

// below returns the place of names that may start by going up. That must start from where
// folder really is, which joining the path would not do for a symbolic link.
func below(store Store, folder string, names ...string) place {
	if names[0] == ".." {
		folder = store.Resolve(folder)
	}
	return place{folder, names}
}

func placesFor(store Store, from *File, reference string) []place {
	names := slices.DeleteFunc(strings.Split(reference, "/"), func(name string) bool { return name == "" || name == "." })
	if len(names) == 0 {
		return nil
	}
	folders := distinct([]string{from.folder, from.modelFolder})
	var places []place
	absoluteFolder, isAbsolute := store.Absolute(reference)
	switch {
	case strings.HasPrefix(reference, "//"):
		// On Windows this would name another computer.
	case isAbsolute:
		places = append(places, place{absoluteFolder, names[len(names)-1:]})
	default:
		for _, folder := range folders {
			places = append(places, below(store, folder, names...))
		}
	}
	tail := names[max(0, len(names)-longestTail):]
	for _, folder := range folders {
		for i := range tail {
			if !slices.Contains(tail[i:], "..") {
				places = append(places, place{folder, tail[i:]})
			}
		}
	}
	name := names[len(names)-1]
	for _, folder := range folders {
		places = append(places, below(store, folder, "textures", name))
	}
	// Asset stores put the model in a "source" folder beside "textures", and Gazebo in "meshes" beside "materials".
	places = append(places, below(store, from.modelFolder, "..", "textures", name),
		below(store, from.modelFolder, "..", "materials", "textures", name))
	// In an archive, that "source" folder often holds another archive, with folders of its own.
	for folder := from.modelFolder; from.archive != nil && folder != "."; {
		folder = store.Join(folder, "..")
		places = append(places, place{folder, []string{"textures", name}})
	}
	return places
}
