package mesh

import (
	"cmp"

	"softrender/internal/camtrans"
)

// Place adds all of part to the model as one named object. A material that is not nil replaces the part's own.
func (m *Model) Place(part *Model, name string, toWorld camtrans.Mat4, material *Material) {
	for _, in := range part.Instances {
		in.Matrix, in.Material = toWorld.Mul(in.Matrix), cmp.Or(material, in.Material)
		in.Object, in.OneObject = len(m.Objects), true
		m.Instances = append(m.Instances, in)
	}
	for _, light := range part.Lights {
		m.Lights = append(m.Lights, light.Moved(toWorld))
	}
	m.AddVariants(part.Variants)
	m.Objects = append(m.Objects, name)
}
