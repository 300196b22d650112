package batch

import (
	"errors"
	"fmt"
	"path"
	"strings"

	"softrender/internal/app/disk"
	"softrender/internal/app/options"
	"softrender/internal/mesh/format"
	"softrender/internal/mesh/format/archive"
	"softrender/internal/mesh/format/source"
)

// member is one of the several models in an archive, each of which is a job.
type member struct {
	// path is its place in the archive, and label what tells its outputs from those of the others.
	path, label string
}

// spreadArchives replaces each archive that has several models by an entry for each, unless an option picks one.
// A searched archive without any is passed over. One that cannot be listed stays, as a job that will fail.
func (c *collector) spreadArchives(shared options.Values) {
	var spread []entry
	for _, e := range c.entries {
		paths, err := e.members(shared)
		switch {
		case e.searched && errors.Is(err, archive.ErrNoModel):
			c.passed.emptyArchives = append(c.passed.emptyArchives, e.input)
		case len(paths) < 2:
			spread = append(spread, e)
		default:
			for i, label := range labelsOf(paths) {
				e.member = &member{paths[i], label}
				spread = append(spread, e)
			}
		}
	}
	c.entries = spread
}

func (e entry) members(values options.Values) ([]string, error) {
	if !archive.IsName(e.input) || checkRegular(e.input) != nil {
		return nil, nil
	}
	if e.line != nil {
		_, own, _ := e.line.parse() // it was checked when it was read
		output := own.Text("output")
		if output != "" && !isFolder(output) && !strings.Contains(strings.ToLower(output), "{name}") {
			return nil, nil // one name cannot take several models, so the job fails with their list
		}
		values = own.Over(values)
	}
	settings, err := values.Settings()
	if err != nil || settings.Member != "" {
		return nil, err
	}
	loader := disk.NewLoader(disk.Options{Limits: settings.Limits})
	defer loader.Close()
	var file *source.File
	if file, err = loader.Open(e.input); err != nil {
		return nil, err
	}
	return format.Members(loader, file)
}

// labelsOf gives each path the shortest of these that no other has, in any letter case: its name without the
// extension, with it, or the whole path. A number settles what is still alike.
func labelsOf(paths []string) []string {
	forms := func(p string) [3]string {
		return [3]string{options.MemberLabel(p), options.SafeName(path.Base(p)), options.SafeName(p)}
	}
	uses := [3]map[string]int{{}, {}, {}}
	for _, p := range paths {
		for i, form := range forms(p) {
			uses[i][strings.ToLower(form)]++
		}
	}
	labels, taken := make([]string, len(paths)), map[string]bool{}
	for at, p := range paths {
		for i, form := range forms(p) {
			if labels[at] = form; uses[i][strings.ToLower(form)] == 1 {
				break
			}
		}
		for taken[strings.ToLower(labels[at])] {
			labels[at] += fmt.Sprint("-", at+1)
		}
		taken[strings.ToLower(labels[at])] = true
	}
	return labels
}
