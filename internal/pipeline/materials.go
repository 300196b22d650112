package pipeline

import (
	"slices"

	"softrender/internal/exact/srgb"
	"softrender/internal/mesh"
	"softrender/internal/shade"
)

// PlainRoughness leaves a surface without a material enough sheen to show fine relief.
const PlainRoughness = 0.42

// prepareMaterials gives each instance the materials of its triangles, each readied once.
func (world *World) prepareMaterials(mode shade.Mode) error {
	plain, underVertexColors := mesh.NewMaterial(""), mesh.NewMaterial("")
	plain.BaseColor = srgb.Linear(world.plainColor)
	if world.plainColor.A < 0xff {
		plain.Alpha = mesh.Blend
	}
	plain.Roughness = PlainRoughness
	ready := map[*mesh.Material]*shade.Material{}
	ofMesh := map[*mesh.Mesh][]*shade.Material{}
	for i := range world.instances {
		in := &world.instances[i]
		parts := in.Mesh.TriangleParts
		if in.Material != nil && len(parts) > 0 {
			parts = []mesh.Part{{Material: in.Material}}
		} else if known := ofMesh[in.Mesh]; known != nil {
			in.materials = known
			continue
		}
		for _, part := range parts {
			source := part.MaterialIn(world.Model.Variant)
			if source == nil && in.vertexColors {
				source = underVertexColors
			} else if source == nil {
				source = plain
			}
			if ready[source] == nil {
				var err error
				ready[source], err = shade.NewMaterial(world.Team, source, mode)
				if err != nil {
					return err
				}
				ready[source].Plain = source == plain || source == underVertexColors
				world.HasPlain = world.HasPlain || ready[source].Plain
				world.HasGlass = world.HasGlass || ready[source].Transmits()
			}
			in.materials = append(in.materials, ready[source])
		}
		differs := func(m *shade.Material) bool { return m != in.materials[0] }
		if len(parts) > 1 && !slices.ContainsFunc(in.materials, differs) {
			in.materials = in.materials[:1]
		}
		if in.Material == nil {
			ofMesh[in.Mesh] = in.materials
		}
	}
	return nil
}
