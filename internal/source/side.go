package source

import (
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"
)

// ErrNotFound is the cause when a side file is in none of the places searched.
var ErrNotFound = errors.New("not found")

var errNetwork = errors.New("a network address, and nothing is ever fetched")

// longestTail is how many of a path's last names are tried in each folder.
const longestTail = 4

// Side opens a file that from refers to. It tries the reference as written, and then ever
// shorter tails of it beside from, beside the model and in their textures folders, in any
// letter case. The error gives the cause alone, such as "not found".
func (l *Loader) Side(from *File, reference string) (*File, error) {
	if from.folder == "" {
		return nil, ErrNotFound
	}
	bounds, err := l.boundaryOf(from)
	if err != nil {
		return nil, withoutPath(err)
	}
	reference = strings.ReplaceAll(reference, `\`, "/")
	cause := ErrNotFound
	if strings.Contains(reference, "://") && !strings.HasPrefix(reference, "file:") {
		cause = errNetwork
	}
	var tried []string
	for _, place := range placesFor(from, reference) {
		path := filepath.Join(place.folder, filepath.Join(place.names...))
		handle, size, err := bounds.open(path)
		if errors.Is(err, ErrNotFound) {
			tried = append(tried, path)
			if path = l.respell(place); path != "" {
				handle, size, err = bounds.open(path)
			}
		}
		if err == nil {
			f := &File{Name: path, content: io.NewSectionReader(handle, 0, size), folder: filepath.Dir(path), modelFolder: from.modelFolder}
			l.keep(f, handle)
			return l.gunzip(f)
		}
		if errors.Is(cause, ErrNotFound) {
			cause = err
		}
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.missing = append(l.missing, tried...)
	return nil, cause
}

// place is a path to try: names, whose spelling may be off, below a folder.
type place struct {
	folder string
	names  []string
}

func placesFor(from *File, reference string) []place {
	names := slices.DeleteFunc(strings.Split(reference, "/"), func(name string) bool { return name == "" || name == "." })
	if len(names) == 0 {
		return nil
	}
	folders := distinct([]string{from.folder, from.modelFolder})
	var places []place
	switch {
	case strings.HasPrefix(reference, "//"):
		// On Windows this would name another computer.
	case filepath.IsAbs(reference):
		places = append(places, place{filepath.Dir(reference), names[len(names)-1:]})
	default:
		for _, folder := range folders {
			places = append(places, place{folder, names})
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
	// Asset stores put the textures folder beside the model or beside the model's folder.
	for _, folder := range append(folders, filepath.Join(from.modelFolder, "..")) {
		places = append(places, place{folder, []string{"textures", names[len(names)-1]}})
	}
	return places
}
