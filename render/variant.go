package render

import (
	"slices"
	"strconv"
	"strings"

	"softrender/internal/mesh"
)

// Variants names the model's other sets of materials, for [Options].Variant.
func (m *Model) Variants() []string { return slices.Clone(m.inner().Variants) }

// inVariant returns the model wearing a variant's materials. The empty name leaves it as it is.
func inVariant(model *mesh.Model, name string) (*mesh.Model, error) {
	const mostListed = 20
	switch {
	case name == "":
		return model, nil
	case len(model.Variants) == 0:
		return nil, invalid("%s %q: the model has no variants", field("Variant"), name)
	case !slices.Contains(model.Variants, name):
		var names []string
		for _, known := range model.Variants[:min(len(model.Variants), mostListed)] {
			names = append(names, strconv.Quote(known))
		}
		if len(model.Variants) > mostListed {
			names = append(names, "and more")
		}
		return nil, invalid("%s %q: the model's variants are %s", field("Variant"), name, strings.Join(names, ", "))
	}
	dressed := *model
	dressed.Variant = name
	return &dressed, nil
}
