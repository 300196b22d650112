package coplanar

import "softrender/internal/mesh"

// mostColoredFaces bounds the meshes whose face colours are searched. Larger ones are scans, whose many colours
// would make the search slow and have no decals.
const mostColoredFaces = 1 << 12

// partsByColor returns the parts of a mesh with colours. Formats without materials colour their faces instead, so
// where each face has one colour, each colour counts as an object of its own.
func partsByColor(m *mesh.Mesh) []mesh.Part {
	if len(m.Triangles) > mostColoredFaces {
		return m.TriangleParts
	}
	type key struct {
		object int
		color  [4]float32
	}
	var parts []mesh.Part
	objects, colors, corners, triangle := map[key]int{}, m.Colors.Values, m.Colors.Indices(m), 0
	for _, part := range m.TriangleParts {
		for first := triangle; triangle < part.End; triangle++ {
			c := corners[triangle]
			if colors[c[0]] != colors[c[1]] || colors[c[1]] != colors[c[2]] {
				return m.TriangleParts
			}
			if triangle == first || colors[c[0]] != colors[corners[triangle-1][0]] {
				k := key{part.Object, colors[c[0]]}
				if _, known := objects[k]; !known {
					objects[k] = len(objects)
				}
				parts = append(parts, mesh.Part{Material: part.Material, Variants: part.Variants, Object: objects[k]})
			}
			parts[len(parts)-1].End = triangle + 1
		}
	}
	return parts
}
