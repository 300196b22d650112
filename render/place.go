package render

import (
	"cmp"
	"fmt"

	"softrender/internal/mesh"
	"softrender/internal/sys/fault"
)

// Placement is a model's part in a larger one, for [Place].
type Placement struct {
	Model *Model
	// Name is what [Model.Objects] lists.
	Name string
	// Transform takes the model to its place.
	Transform *Matrix
	// Material, if set, replaces the model's materials and vertex colours.
	Material *Material
}

// Place joins models into one, in which each placement is one object. Geometry and textures are shared and not
// copied, so it is cheap to place a model many times, or anew for each frame. Up is the models' if they agree, else y.
func Place(placements ...Placement) (*Model, error) {
	joined := new(mesh.Model)
	var models []*mesh.Model
	materials, seen := materialSet{}, map[*Model]bool{}
	var warnings []Warning
	for i, p := range placements {
		matrix := p.Transform.inner()
		if p.Model == nil || !matrix.IsFinite() {
			return nil, invalid("placement %d has no model, or a number that is not finite in its transform", i+1)
		}
		material, err := materials.convert(p.Material, nil)
		if err != nil {
			return nil, fault.Errorf(ErrOptions, "placement %d: %w", i+1, err)
		}
		joined.Place(p.Model.inner(), cmp.Or(p.Name, fmt.Sprint("model ", i+1)), matrix, material)
		if !seen[p.Model] {
			seen[p.Model] = true
			models = append(models, p.Model.inner())
			warnings = append(warnings, p.Model.Warnings()...)
		}
	}
	joined.Up, joined.Unit = mesh.SharedSpace(models)
	return seal(joined, warnings), nil
}
