// Package archive makes a zip archive a folder from which a model and its side files are read. Nothing is unpacked
// to disk under its name, and no name leads out of it.
//
// An archive inside the archive, as model sites ship them, is a folder too: "source/chair.zip/chair.obj".
package archive

import (
	"errors"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/klauspost/compress/zip"

	"softrender/internal/mesh/format/source"
)

const (
	// deepest is how many archives may lie in one another, and mostArchives how many one file may hold in all.
	deepest      = 4
	mostArchives = 1000
	mostMembers  = 1_000_000
)

// Extensions are the endings of zip archives: the plain one, COLLADA's own and Google Earth's.
func Extensions() []string { return []string{".zip", ".zae", ".kmz"} }

// IsName reports whether a file is named as an archive.
func IsName(name string) bool { return slices.Contains(Extensions(), extensionOf(name)) }

func extensionOf(name string) string {
	return path.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz"))
}

// Archive is a source.Store of a zip file's members.
type Archive struct {
	loader *source.Loader
	file   *source.File
	// members go by their paths, which names lists in the archive's order. A folder has the entries in it.
	members map[string]member
	names   []string
	folders map[string][]entry
	inner   []*source.File

	mu sync.Mutex
	// expanded adds up the members opened so far, and overLimit is set once that is too much.
	expanded  int64
	overLimit error
}

type member struct {
	*zip.File
	// holder is the archive that it lies in.
	holder *source.File
}

// Open reads an archive's directory, and those of the archives in it that are wanted. The caller closes it.
func Open(l *source.Loader, f *source.File, wanted func(inner string) bool) (*Archive, error) {
	a := &Archive{loader: l, file: f, members: map[string]member{}, folders: map[string][]entry{}}
	if err := a.mount(f, ".", 1, wanted); err != nil {
		a.Close()
		return nil, err
	}
	return a, nil
}

// Close releases the inner archives.
func (a *Archive) Close() {
	for _, f := range a.inner {
		f.Close()
	}
}

// mount adds the members of an archive below a folder.
func (a *Archive) mount(f *source.File, folder string, depth int, wanted func(string) bool) error {
	z, err := f.Zip()
	if err != nil {
		return err
	}
	if len(a.names)+len(z.File) > mostMembers {
		return a.file.Fault(source.OverLimit("", "it has more members than the limit of %d", mostMembers))
	}
	first, page := len(a.names), guessCodePage(z.File)
	for _, file := range z.File {
		name, legacy := nameOf(file, page)
		if name == "" || !file.Mode().IsRegular() {
			continue
		}
		name = path.Join(folder, name)
		if _, repeated := a.members[name]; !repeated {
			a.names = append(a.names, name)
			folders := len(a.folders)
			a.enter(name, legacy)
			// Paths repeat their archives' and make folders, so a small directory could fill the memory.
			const bytesPerFolder = 256
			if a.count(int64(len(name)+bytesPerFolder*(len(a.folders)-folders))) != nil {
				return a.Err()
			}
		}
		a.members[name] = member{file, f} // the later one replaces the earlier, as it does when they are unpacked
	}
	for _, name := range a.names[first:] {
		if IsName(name) && !isHidden(name) && wanted(name) {
			if err := a.mountInner(name, depth+1, wanted); err != nil {
				return err
			}
		}
	}
	return nil
}

func (a *Archive) mountInner(name string, depth int, wanted func(string) bool) error {
	switch {
	case depth > deepest:
		return a.file.Fault(source.OverLimit("", "archives lie deeper in one another than the limit of %d", deepest))
	case len(a.inner) == mostArchives:
		return a.file.Fault(source.OverLimit("", "it holds more archives than the limit of %d", mostArchives))
	}
	f, err := a.loader.OpenIn(a, name)
	if err == nil {
		a.inner = append(a.inner, f)
		if _, err = f.Zip(); err == nil {
			return a.mount(f, name, depth, wanted)
		}
	}
	if _, overLimit := errors.AsType[*source.LimitError](err); overLimit || a.loader.Team.Err() != nil {
		return err
	}
	a.loader.Warn(a.file, 0, "the archive %q in it is passed over: %v", name, errors.Unwrap(err))
	return nil
}

// Err reports whether a member was refused for its size. A reader goes on without a side file, but a limit must
// never give a partial picture.
func (a *Archive) Err() error {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.overLimit
}
