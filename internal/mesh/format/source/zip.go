package source

import "github.com/klauspost/compress/zip"

// Zip reads f's directory as a zip archive, once. The result is an fs.FS, so FS makes a Store of it.
// Unlike the other methods, it is for one goroutine at a time.
func (f *File) Zip() (*zip.Reader, error) {
	if f.zip == nil {
		// An error that comes with a reader is about unsafe names, which never reach the file system.
		var err error
		if f.zip, err = zip.NewReader(f, f.Size()); f.zip == nil {
			return nil, f.Errorf(0, "its zip archive is broken or cut off (%w)", err)
		}
	}
	return f.zip, nil
}
