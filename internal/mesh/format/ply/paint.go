package ply

import (
	"slices"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/format/source"
)

// paint chooses among a texture, vertex colours and face colours, in this order. Programs write
// all that they have, often filled with one default colour, and mean only one to be seen.
func (r *reader) paint(faces *faceTable) {
	m, team := r.mesh, r.loader.Team
	if r.applyTextures(faces) {
		m.Colors.Values = nil
		return
	}
	if faces.colors != nil && assemble.Uniform(m.Colors.Values) && (m.Colors.Values == nil || !assemble.Uniform(faces.colors)) {
		r.decodeColors(faces.faceColor, faces.colors)
		m.Colors = assemble.PerTriangle(team, faces.colors)
	}
}

// applyTextures divides the triangles into parts by texture, and reports whether any has one.
func (r *reader) applyTextures(faces *faceTable) bool {
	m := r.mesh
	if len(r.textures) == 0 || len(m.UVs[0].Values) == 0 || len(m.Triangles) == 0 {
		return false
	}
	numbers := slices.Concat(faces.numbers...)
	materials := r.materials()
	if numbers == nil {
		m.TriangleParts = []mesh.Part{{End: len(m.Triangles), Material: materials[0]}}
	}
	for i, number := range numbers {
		part := mesh.Part{End: i + 1}
		if number != noTexture {
			part.Material = materials[number]
		}
		m.TriangleParts = assemble.Extend(m.TriangleParts, part)
	}
	return slices.ContainsFunc(m.TriangleParts, func(p mesh.Part) bool { return p.Material != nil })
}

// materials has one for each texture, which is nil if that is missing.
func (r *reader) materials() []*mesh.Material {
	var requests []source.ImageRequest
	for _, name := range r.textures {
		requests = append(requests, source.ImageRequest{From: r.file, Name: name})
	}
	materials := make([]*mesh.Material, len(requests))
	for i, image := range r.loader.Images(requests) {
		if image != nil {
			// These are photographs of a scan, with their highlights already in them.
			const matte = 0.9
			materials[i] = mesh.NewMaterial(r.textures[i])
			materials[i].BaseMap, materials[i].Roughness = mesh.NewMap(image), matte
		}
	}
	return materials
}
