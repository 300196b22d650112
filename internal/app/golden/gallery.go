package golden

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"softrender/internal/imagefile/compare"
)

// Gallery is a report's folder. It holds the page, and the pictures of each golden that did not pass.
type Gallery struct{ Folder string }

// Page is the path of the HTML report.
func (g Gallery) Page() string { return filepath.Join(g.Folder, "index.html") }

func (g Gallery) pictures() string { return filepath.Join(g.Folder, picturesFolder) }

const picturesFolder = "pictures"

// role is the part that a picture plays in a comparison.
type role string

const (
	expectedRole role = "expected"
	actualRole   role = "actual"
	diffRole     role = "diff"
)

var roles = [...]role{expectedRole, actualRole, diffRole}

// fileName is the place in a gallery of the picture that plays this role for the named golden.
func (r role) fileName(name string) string {
	return path.Join(picturesFolder, strings.TrimSuffix(name, ".png")+"."+string(r)+".png")
}

func (r role) caption() string {
	switch r {
	case expectedRole:
		return "Expected"
	case actualRole:
		return "Actual"
	}
	return "Difference: red counts, amber is tolerated"
}

// evidence says which pictures a gallery holds for a result, and a size that fits them all.
type evidence struct {
	roles []role
	size  compare.Size
}

// replace stores a golden's PNG files and returns their roles.
// It removes the others, which an earlier check may have left.
func (g Gallery) replace(name string, pictures map[role][]byte, spare func(string) error) ([]role, error) {
	var stored []role
	for _, r := range roles {
		file := filepath.Join(g.Folder, r.fileName(name))
		err := spare(file)
		if err != nil {
			return nil, err
		}
		if data, ok := pictures[r]; ok {
			err, stored = writeFile(file, data), append(stored, r)
		} else if err = os.Remove(file); errors.Is(err, fs.ErrNotExist) {
			err = nil
		}
		if err != nil {
			return nil, err
		}
	}
	return stored, nil
}

func (g Gallery) read(name string, r role) ([]byte, error) {
	return os.ReadFile(filepath.Join(g.Folder, r.fileName(name)))
}
