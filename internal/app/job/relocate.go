package job

import (
	"path/filepath"
	"slices"
	"strings"
)

// Relocated returns the same plan with each output at the path that place gives for it.
func (p *Plan) Relocated(place func(Output) (string, error)) (*Plan, error) {
	moved := *p
	moved.outputs = slices.Clone(p.outputs)
	for i, output := range p.outputs {
		var err error
		if moved.outputs[i].Path, err = place(output); err != nil {
			return nil, err
		}
	}
	return &moved, nil
}

// Written is the output's path from the scene or job list that names it,
// or from the working folder if a flag does.
func (o Output) Written() string {
	if path, err := filepath.Rel(o.given.origin.folder(), o.Path); err == nil && !filepath.IsAbs(o.given.text) {
		return path
	}
	return o.Path
}

// Folder is the output folder: the one that the template names before its first field.
func (o Output) Folder() string {
	t, err := parseTemplate(o.given.text, o.given)
	if err != nil {
		return "." // no option named the output
	}
	folder := t.pieces[0]
	if len(t.pieces) > 1 || !isFolder(o.given) {
		folder = filepath.Dir(folder)
	}
	return filepath.Clean(o.given.origin.resolve(folder))
}

// EscapeTemplate returns the template that stands for exactly this path.
func EscapeTemplate(path string) string {
	return strings.NewReplacer("{", "{{", "}", "}}").Replace(path)
}
