package render

import (
	"cmp"
	"context"
	"fmt"
	"image/color"
	"slices"

	"softrender/internal/camtrans"
	"softrender/internal/exact/srgb"
	"softrender/internal/mesh"
	"softrender/internal/mesh/surface"
	"softrender/internal/sys/fault"
	"softrender/internal/sys/parallel"
)

// Mesh is geometry in arrays, for [NewModel].
type Mesh struct {
	// Name is what [Model.Objects] lists.
	Name      string
	Positions [][3]float32
	// Triangles index Positions, and wind anticlockwise seen from the front. Lines and Points index them too.
	// With none of the three, every position is a point.
	Triangles [][3]uint32
	Lines     [][2]uint32
	Points    []uint32

	// Normals, UVs and Colors are each empty, or have a value for every position. Without normals the surface is
	// smooth, but creases stay sharp. UVs have (0, 0) at the top-left corner of the texture.
	Normals [][3]float32
	UVs     [][2]float32
	Colors  []color.NRGBA
	// Material is multiplied by Colors. With neither, the surface has [Options].Color.
	Material *Material
}

// NewModel makes a model with one object for each mesh, and y up. It copies the arrays, so the caller may change
// them afterwards. An index out of range or a number that is not finite is [ErrModel].
func NewModel(meshes ...Mesh) (*Model, error) {
	team := parallel.NewTeam(context.Background(), 0)
	model, materials := new(mesh.Model), materialSet{}
	for i, given := range meshes {
		built, err := given.build(team, materials)
		if err != nil {
			return nil, fault.Errorf(ErrModel, "mesh %d: %w", i+1, err)
		}
		model.Instances = append(model.Instances, mesh.Instance{Mesh: built, Matrix: camtrans.Identity(), Object: i})
		model.Objects = append(model.Objects, cmp.Or(given.Name, fmt.Sprint("mesh ", i+1)))
	}
	if model.Counts() == (mesh.Counts{}) {
		return nil, fault.Errorf(ErrModel, "there is nothing to draw: no triangles, lines or points")
	}
	return seal(model, nil), nil
}

func (m Mesh) build(team parallel.Team, materials materialSet) (*mesh.Mesh, error) {
	if err := m.checkLengths(); err != nil {
		return nil, err
	}
	material, err := materials.convert(m.Material, m.Colors)
	if err != nil {
		return nil, err
	}
	out := &mesh.Mesh{
		Positions: slices.Clone(m.Positions),
		Triangles: slices.Clone(m.Triangles), Lines: slices.Clone(m.Lines), Points: slices.Clone(m.Points),
	}
	if len(m.Triangles)+len(m.Lines)+len(m.Points) == 0 {
		out.Points = make([]uint32, len(m.Positions))
		for i := range out.Points {
			out.Points[i] = uint32(i)
		}
	}
	out.TriangleParts = onePart(len(out.Triangles), material)
	out.LineParts = onePart(len(out.Lines), material)
	out.PointParts = onePart(len(out.Points), material)
	out.Normals.Values, out.UVs[0].Values = slices.Clone(m.Normals), slices.Clone(m.UVs)
	for _, c := range m.Colors {
		out.Colors.Values = append(out.Colors.Values, srgb.Linear(c))
	}
	alone := mesh.Model{Instances: []mesh.Instance{{Mesh: out, Matrix: camtrans.Identity()}}}
	if err := alone.Validate(team); err != nil {
		return nil, err
	}
	for i, normal := range out.Normals.Values {
		out.Normals.Values[i] = camtrans.Widen(normal).Normalized().Narrow()
	}
	surface.MakeNormals(team, out, nil)
	return out, nil
}

func (m Mesh) checkLengths() error {
	for _, attribute := range []struct {
		name  string
		count int
	}{{"normals", len(m.Normals)}, {"UVs", len(m.UVs)}, {"colours", len(m.Colors)}} {
		if attribute.count != 0 && attribute.count != len(m.Positions) {
			return fmt.Errorf("there are %d %s for %d positions", attribute.count, attribute.name, len(m.Positions))
		}
	}
	return nil
}

func onePart(primitives int, material *mesh.Material) []mesh.Part {
	if primitives == 0 {
		return nil
	}
	return []mesh.Part{{End: primitives, Material: material}}
}
