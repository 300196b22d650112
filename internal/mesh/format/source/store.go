package source

import "io"

// Store is where a load's files come from: the operating system's folders, an fs.FS or an archive.
// A store keeps a load inside its bounds, and decides how paths are written. The rules for where
// a side file is sought are the Loader's, and so the same for every store. Stores are compared with ==.
type Store interface {
	// Open opens a model. Its error names the file.
	Open(path string) (Opened, error)
	// OpenSide opens a regular file on behalf of a model in modelFolder. Its error gives the cause
	// alone, which is ErrNotFound if nothing is there.
	OpenSide(modelFolder, path string) (Opened, error)
	// List gives a folder's entries, or none if it cannot be listed.
	List(folder string) Listing

	// Join returns the path of names below a folder.
	Join(folder string, names ...string) string
	// Resolve follows the symbolic links in a folder's path, so that ".." can be joined to it.
	Resolve(folder string) string
	// Absolute reports whether a reference is an absolute path, and then gives its folder.
	Absolute(reference string) (folder string, ok bool)
}

// Opened is a file as a Store hands it over, with either Content or Stream set.
type Opened struct {
	// Name is what messages call the file.
	Name string
	// Folder is where its side files are sought. Without one it has none.
	Folder  string
	Content Content
	// Stream is for a file that can only be read once, from start to end.
	Stream io.Reader
	// Closer is nil for what the store did not open itself, such as standard input.
	Closer io.Closer
}

// Content is bytes that several goroutines may read at once, in any order.
type Content interface {
	io.ReaderAt
	Size() int64
}

// Spill copies a long stream to somewhere other than memory. The closer, unless nil, gives that place up.
type Spill func(stream io.Reader) (Content, io.Closer, error)
