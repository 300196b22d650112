package assemble

import (
	"softrender/internal/camtrans"
	"softrender/internal/mesh"
)

// FillGlass gives each material that transmits light a thickness, for formats that state none: the shortest side of
// the box round its faces. A solid then bends light, and a single pane stays a thin wall.
func FillGlass(m *mesh.Mesh) {
	boxes, from := map[*mesh.Material]camtrans.Box{}, 0
	for _, part := range m.TriangleParts {
		triangles := m.Triangles[from:part.End]
		from = part.End
		if part.Material == nil || part.Material.Transmission == 0 {
			continue
		}
		box, known := boxes[part.Material]
		if !known {
			box = camtrans.EmptyBox()
		}
		for _, t := range triangles {
			for _, vertex := range t {
				p := camtrans.Widen(m.Positions[vertex])
				box = box.Union(camtrans.Box{Min: p, Max: p})
			}
		}
		size := box.Size()
		boxes[part.Material], part.Material.Thickness = box, float32(min(size[0], size[1], size[2]))
	}
}
