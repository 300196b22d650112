package mesh

import "slices"

// Variants gives the materials that a part wears in place of its own, by the name of the variant.
type Variants struct {
	Materials map[string]*Material
}

// MaterialIn returns the part's material in a variant. The empty name stands for none.
func (p *Part) MaterialIn(variant string) *Material {
	if p.Variants != nil && p.Variants.Materials[variant] != nil {
		return p.Variants.Materials[variant]
	}
	return p.Material
}

// AddVariants adds those names to the model's variants that it does not have yet.
func (m *Model) AddVariants(names []string) {
	known := make(map[string]bool, len(m.Variants))
	for _, name := range m.Variants {
		known[name] = true
	}
	m.Variants = slices.Clip(m.Variants)
	for _, name := range names {
		if !known[name] {
			known[name], m.Variants = true, append(m.Variants, name)
		}
	}
}
