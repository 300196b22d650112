package disk

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// Files is a set of existing regular files, each known by all its names: links, hard links and other spellings.
type Files map[identity]struct{}

// FilesAt returns the files that the paths lead to now.
func FilesAt(paths []string) Files {
	files := Files{}
	files.Add(paths...)
	return files
}

// Add takes in the files that the paths lead to now. The path "-" is the file, if any, on standard input.
func (f Files) Add(paths ...string) {
	for _, path := range paths {
		info, err := os.Stat(path)
		if path == "-" {
			info, err = os.Stdin.Stat()
		}
		if err == nil && info.Mode().IsRegular() {
			f[identify(path, info)] = struct{}{}
		}
	}
}

// Has says whether path leads to a file of the set.
func (f Files) Has(path string) bool {
	info, err := os.Stat(path)
	if err != nil {
		return false
	}
	_, found := f[identify(path, info)]
	return found
}

// WouldReplace says whether writing to path would take the place of a file. Devices, pipes and open descriptors
// such as /dev/stdout are written to, not replaced.
func WouldReplace(path string) bool {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return false
	}
	_, descriptor, _ := followLinks(path) // Stat has followed them all
	return !descriptor
}

// CheckAbsent is the rule of --no-clobber.
func CheckAbsent(path string) error {
	if WouldReplace(path) {
		return existsError(path)
	}
	return nil
}

func existsError(path string) error {
	return fmt.Errorf("%s: %w, and --no-clobber keeps it", path, fs.ErrExist)
}

// VolumeOf is the same for paths on one file system, whether or not they exist yet.
func VolumeOf(path string) Volume {
	for {
		if info, err := os.Stat(path); err == nil {
			return volumeOf(path, info)
		}
		parent := filepath.Dir(path)
		if parent == path {
			return Volume{}
		}
		path = parent
	}
}
