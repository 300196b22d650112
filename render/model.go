package render

import (
	"slices"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
)

// Model is geometry with its materials and textures. It never changes, and is safe for concurrent use.
type Model mesh.Handle

func seal(model *mesh.Model, warnings []Warning) *Model {
	notes := make([]error, len(warnings))
	for i, warning := range warnings {
		notes[i] = warning
	}
	return (*Model)(mesh.NewHandle(model, notes))
}

// inner gives an empty model for a nil or zero one.
func (m *Model) inner() *mesh.Model { return (*mesh.Handle)(m).Model() }

// Warnings lists what was repaired or left out when the model was loaded.
func (m *Model) Warnings() []Warning {
	var warnings []Warning
	for _, note := range (*mesh.Handle)(m).Warnings() {
		warnings = append(warnings, note.(Warning)) //nolint:errorlint // seal stores nothing else
	}
	return warnings
}

// Triangles counts the triangles, those of each instance apart.
func (m *Model) Triangles() int { return m.inner().Counts().Triangles }

// Bounds returns the corners of the box round all that can be seen. Both are zero for an empty model.
func (m *Model) Bounds() (low, high Vector) {
	box := m.inner().VisibleBounds(camtrans.Identity())
	if box.IsEmpty() {
		return low, high
	}
	return Vector(box.Min), Vector(box.Max)
}

// Objects names what [ObjectPass] tells apart. The first has the number 1 there.
func (m *Model) Objects() []string { return slices.Clone(m.inner().Objects) }

// Cameras names the model's own cameras, for [View].ModelCamera. A name may be empty.
func (m *Model) Cameras() []string {
	var names []string
	for _, camera := range m.inner().Cameras {
		names = append(names, camera.Name)
	}
	return names
}
