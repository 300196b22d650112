package source

import (
	"io"
	"io/fs"
)

// Open opens a model in the loader's store.
func (l *Loader) Open(path string) (*File, error) {
	if l.store == nil {
		return nil, &Error{File: path, Cause: fs.ErrNotExist}
	}
	return l.OpenIn(nil, path)
}

// OpenIn opens a model in an archive that the load has come upon, where its side files are then
// sought too. A nil archive means the loader's own store. Files and Missing leave an archive's members out.
func (l *Loader) OpenIn(archive Store, path string) (*File, error) {
	opened, err := l.storeOr(archive).Open(path)
	if err != nil {
		return nil, err
	}
	return l.adopt(opened, archive, opened.Folder)
}

// ReadStream reads a model that has no side files.
func (l *Loader) ReadStream(name string, stream io.Reader) (*File, error) {
	return l.adopt(Opened{Name: name, Stream: stream}, nil, "")
}

func (l *Loader) storeOr(archive Store) Store {
	if archive != nil {
		return archive
	}
	return l.store
}

// adopt makes a File of what a store has opened, and leaves it for Close to release.
//
// The copy of a stream outlives the loader, since a stream cannot be read again. If that copy
// was spilled, it is given up by the File's own Close or by the garbage collector.
func (l *Loader) adopt(opened Opened, archive Store, modelFolder string) (*File, error) {
	f := &File{
		Name: opened.Name, content: opened.Content,
		archive: archive, folder: opened.Folder, modelFolder: modelFolder,
	}
	if opened.Closer != nil {
		l.keep(f, opened.Closer)
	}
	if opened.Stream != nil {
		copied := *f
		f = &copied
		if err := l.spool(f, &meter{Reader: opened.Stream}); err != nil {
			return nil, err
		}
	}
	return l.gunzip(f)
}

func (l *Loader) keep(f *File, closer io.Closer) {
	l.mu.Lock()
	defer l.mu.Unlock()
	f.closers = append(f.closers, &onceCloser{closer: closer})
	l.opened = append(l.opened, f)
}
