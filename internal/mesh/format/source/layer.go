package source

import (
	"errors"
	"strings"
)

// LayerStore is a Store that lets the layers of a USD stage lie further off than other side files. Assets share
// layers from libraries several folders up, so the usual bounds would leave most scenes in pieces.
type LayerStore interface {
	// OpenLayer opens a layer that lies outside the bounds, if the store allows that.
	OpenLayer(path string) (Opened, error)
}

// Layer is Side for a USD layer. One that a relative path reaches outside the bounds counts as a model of its own,
// with its own bounds for its textures.
func (l *Loader) Layer(from *File, reference string) (*File, error) {
	store, allows := l.storeOr(from.archive).(LayerStore)
	relative := strings.TrimPrefix(strings.ReplaceAll(reference, `\`, "/"), "./")
	if !allows || from.folder == "" || !strings.HasPrefix(relative, "../") {
		return l.Side(from, reference)
	}
	path := l.store.Join(l.store.Resolve(from.folder), strings.Split(relative, "/")...)
	opened, err := l.store.OpenSide(from.modelFolder, path)
	if err == nil {
		return l.adopt(opened, nil, from.modelFolder)
	}
	if !errors.Is(err, ErrNotFound) {
		if opened, err = store.OpenLayer(path); err == nil {
			return l.adopt(opened, nil, opened.Folder)
		}
	}
	return l.Side(from, reference)
}
