package job

import (
	"path/filepath"
	"slices"

	"softrender/internal/app/options"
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
	if path, err := filepath.Rel(o.given.Origin.Folder(), o.Path); err == nil && !filepath.IsAbs(o.given.Text) {
		return path
	}
	return o.Path
}

// Folder is the output folder: the one that the template names before its first field.
func (o Output) Folder() string { return options.OutputFolder(o.given) }
