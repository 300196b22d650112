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
// spelling that fold hides. The error gives the cause alone, such as "not found".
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
		f, err := l.openAt(bounds, place)
		if err == nil {
			l.notePassedOver(tried)
			f.modelFolder = from.modelFolder
			return l.gunzip(f)
		}
		if errors.Is(err, ErrNotFound) {
			tried = append(tried, place.path())
		} else if errors.Is(cause, ErrNotFound) {
			cause = err
		}
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.missing = append(l.missing, tried...)
	return nil, cause
}

func (l *Loader) openAt(bounds boundary, p place) (*File, error) {
	path := p.path()
	handle, size, err := bounds.open(path)
	if errors.Is(err, ErrNotFound) {
		if path = l.respell(p); path != "" {
			handle, size, err = bounds.open(path)
		}
	}
	if err != nil {
		return nil, err
	}
	f := &File{Name: path, content: io.NewSectionReader(handle, 0, size), folder: filepath.Dir(path)}
	l.keep(f, handle)
	return f, nil
}

// place is a path to try: names, whose spelling may be off, below a folder.
type place struct {
	folder string
	names  []string
}

func (p place) path() string { return filepath.Join(p.folder, filepath.Join(p.names...)) }

// below returns the place of names that may start by going up. That must start from where
// folder really is, which joining the path would not do for a symbolic link.
func below(folder string, names ...string) place {
	if names[0] == ".." {
		if resolved, err := filepath.EvalSymlinks(folder); err == nil {
			folder = resolved
		}
	}
	return place{folder, names}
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
			places = append(places, below(folder, names...))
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
		places = append(places, below(folder, "textures", name))
	}
	// Asset stores put the model in a "source" folder beside "textures".
	return append(places, below(from.modelFolder, "..", "textures", name))
}
