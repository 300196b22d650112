package batch

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// addFolder adds the meshes and scenes below root, in the order of their names.
func (c *collector) addFolder(root string) error {
	before := len(c.entries)
	if err := c.addBelow(root, "."); err != nil {
		return err
	}
	if len(c.entries) == before {
		return c.passed.explain(c.formats.nothingIn(root))
	}
	return nil
}

// addBelow follows links to files but not to folders, so that no cycle can hold it.
func (c *collector) addBelow(root, dir string) error {
	files, err := os.ReadDir(filepath.Join(root, dir))
	if err != nil && dir == "." {
		return err
	}
	if err != nil {
		// The folder becomes a job that fails, and the others go on.
		c.entries = append(c.entries, entry{input: filepath.Join(root, dir), dir: dir, searched: true})
	}
	for _, file := range files {
		switch name := filepath.Join(dir, file.Name()); {
		case strings.HasPrefix(file.Name(), "."):
		case file.IsDir():
			if err := c.addBelow(root, name); err != nil {
				return err
			}
		case c.takes(filepath.Join(root, name)):
			c.entries = append(c.entries, entry{input: filepath.Join(root, name), dir: dir, searched: true})
		}
	}
	return nil
}

func isGlob(text string) bool { return strings.ContainsAny(text, "*?[{") }

// addGlob adds the files that match. Where the pattern leaves the extension open, as models/* does,
// only meshes and scenes count.
func (c *collector) addGlob(from, written string) error {
	base, pattern := doublestar.SplitPattern(path.Clean(filepath.ToSlash(written)))
	root := resolve(from, filepath.FromSlash(base))
	matches, err := doublestar.Glob(os.DirFS(root), pattern, doublestar.WithFilesOnly(), doublestar.WithNoFollow(), doublestar.WithNoHidden())
	if err != nil {
		return fmt.Errorf("%s is neither a file nor a glob: %w", written, err)
	}
	slices.Sort(matches)
	extension := path.Ext(pattern)
	anyKind, before := extension == "" || strings.Contains(extension, "*"), len(c.entries)
	for _, match := range slices.Compact(matches) {
		switch input := filepath.Join(root, match); {
		case isJobList(pattern):
			if err := c.addList(input); err != nil {
				return err
			}
		case !anyKind || c.takes(input):
			c.entries = append(c.entries, entry{input: input, dir: filepath.Dir(match), searched: true})
		}
	}
	if len(c.entries) == before {
		return c.passed.explain(fmt.Errorf("no mesh or scene matches %s", resolve(from, written)))
	}
	return nil
}

// readHead returns at most the first n bytes of a regular file, and nothing if it cannot.
func readHead(path string, n int64) []byte {
	if checkRegular(path) != nil {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	head, _ := io.ReadAll(io.LimitReader(file, n))
	return head
}

// checkRegular refuses pipes and devices, which can block for ever and cannot be read twice.
func checkRegular(path string) error {
	info, err := os.Stat(path)
	if err == nil && info.IsDir() {
		_, err = os.ReadDir(path)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("%s: %w", path, pathErr.Err)
	}
	if err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s: not a regular file", path)
	}
	return err
}
