package batch

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"softrender/internal/app/options"
)

// entry is a job before it is planned. All of a batch's entries are held at once, so it is small.
type entry struct {
	input string
	// dir is what {dir} stands for. It never leads upwards.
	dir string
	// searched marks a file that was found in a folder or by a glob, rather than named.
	searched bool
	// line is the job line that the entry came from, if any.
	line *jobLine
	// member is set for each model of an archive that has several.
	member *member
}

// String names the entry in a message.
func (e entry) String() string {
	name := e.input
	if e.member != nil {
		name += "/" + e.member.path
	}
	if e.line == nil {
		return name
	}
	return fmt.Sprintf("%s (%s:%d)", name, e.line.origin.File, e.line.origin.Line)
}

// collector turns a batch's arguments into entries.
type collector struct {
	stdin   io.Reader
	formats Formats
	entries []entry
	// lists are the paths of the lists and job lists that were read.
	lists    []string
	passed   passedOver
	warnings []string
}

func (c *collector) addArgument(argument string) error {
	switch {
	case argument == options.Stdio:
		return errors.New("a batch reads no mesh from standard input; to read a list or job lines from there, write @-")
	case strings.HasPrefix(argument, "@") && !exists(argument):
		return c.addList(argument[1:])
	case isJobList(argument) && (exists(argument) || !isGlob(argument)):
		return c.addList(argument)
	}
	return c.addPath("", argument)
}

// addPath adds a file, a folder or a glob that was written in the folder from.
// A file that does not exist is still a job, which will fail.
func (c *collector) addPath(from, written string) error {
	path := resolve(from, written)
	info, err := os.Stat(path)
	switch {
	case err == nil && info.IsDir():
		return c.addFolder(path)
	case err != nil && isGlob(written):
		return c.addGlob(from, written)
	}
	c.entries = append(c.entries, entry{input: path, dir: writtenDir(from, path)})
	return nil
}

// resolve turns a path written in the folder from, on any system, into one from the working folder.
// From is empty for the command line.
func resolve(from, written string) string {
	if from == "" || filepath.IsAbs(written) {
		return written
	}
	if path := filepath.Join(from, written); !strings.Contains(written, `\`) || exists(path) {
		return path
	}
	return filepath.Join(from, strings.ReplaceAll(written, `\`, "/"))
}

// writtenDir gives {dir} for a named file: its folder as seen from where it was named,
// without the steps that lead upwards.
func writtenDir(from, path string) string {
	base, baseErr := filepath.Abs(from)
	folder, folderErr := filepath.Abs(filepath.Dir(path))
	dir, err := filepath.Rel(base, folder)
	if errors.Join(baseErr, folderErr, err) != nil {
		return "."
	}
	names := slices.DeleteFunc(strings.Split(dir, string(filepath.Separator)), func(name string) bool { return name == ".." })
	return cmp.Or(filepath.Join(names...), ".")
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
