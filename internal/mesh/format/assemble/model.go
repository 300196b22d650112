package assemble

import (
	"path/filepath"
	"strings"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/alloc"
)

// Model places meshes unmoved in a model of one object, named after f.
// Primitives that have no parts yet get the default surface.
func Model(f *source.File, meshes ...*mesh.Mesh) *mesh.Model {
	model := &mesh.Model{Objects: []string{Name(f)}}
	for _, m := range meshes {
		m.TriangleParts = orWhole(m.TriangleParts, len(m.Triangles))
		m.LineParts = orWhole(m.LineParts, len(m.Lines))
		m.PointParts = orWhole(m.PointParts, len(m.Points))
		model.Instances = append(model.Instances, mesh.Instance{Mesh: m, Matrix: camtrans.Identity()})
	}
	return model
}

func orWhole(parts []mesh.Part, primitives int) []mesh.Part {
	if len(parts) > 0 || primitives == 0 {
		return parts
	}
	return []mesh.Part{{End: primitives}}
}

// Name is what an object without a name of its own is called: its file's, without extensions.
func Name(f *source.File) string {
	base := strings.TrimSuffix(filepath.Base(f.Name), ".gz")
	return strings.TrimSuffix(base, filepath.Ext(base))
}

// Extend makes parts reach to part.End, with part's material and object.
func Extend(parts []mesh.Part, part mesh.Part) []mesh.Part {
	if len(parts) == 0 {
		if part.End == 0 {
			return parts
		}
		return append(parts, part)
	}
	switch last := &parts[len(parts)-1]; {
	case part.End == last.End:
	case part.Material == last.Material && part.Object == last.Object:
		last.End = part.End
	default:
		parts = append(parts, part)
	}
	return parts
}

// PointsIfBare makes a point of every vertex of a mesh that has no primitives.
func PointsIfBare(m *mesh.Mesh) {
	if len(m.Triangles)+len(m.Lines)+len(m.Points) > 0 {
		return
	}
	m.Points = alloc.Make[uint32](len(m.Positions))
	for i := range m.Points {
		m.Points[i] = uint32(i)
	}
}
