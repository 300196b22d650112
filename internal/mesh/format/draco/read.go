package draco

import (
	"errors"
	"math"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/format/source"
	"softrender/internal/mesh/surface"
	"softrender/internal/sys/alloc"
)

// Read loads a .drc file: one mesh or point cloud, without materials.
func Read(l *source.Loader, f *source.File) (*mesh.Model, error) {
	data, err := f.Bytes()
	if err != nil {
		return nil, err
	}
	g, err := Decode(data, NewBudget(l, f, f.Size()))
	if placed, ok := errors.AsType[*source.Error](err); ok {
		return nil, placed
	}
	if err != nil {
		return nil, f.Fault(err)
	}
	positions := g.first(Position, 2)
	if positions == nil {
		return nil, f.Errorf(0, "it has no positions")
	}
	m := &mesh.Mesh{Triangles: alloc.Make[[3]uint32](len(g.Corners) / 3)}
	for i, point := range g.Corners {
		m.Triangles[i/3][i%3] = uint32(point)
	}
	g.fillPositions(m, positions)
	g.fillAttributes(l, f, m)
	if len(m.Triangles) == 0 {
		if err := l.CheckTriangles(f, int64(g.Points)); err != nil {
			return nil, err
		}
		assemble.PointsIfBare(m)
	}
	assemble.Repair(l, f, m)
	assemble.CompleteNormals(l.Team, m, nil)
	return assemble.Model(f, m), l.Err()
}

// first returns the first attribute of a kind that has at least so many numbers, or nil.
func (g *Geometry) first(kind Kind, width int) *Attribute {
	return g.Find(func(a *Attribute) bool { return a.Kind == kind && a.Width >= width })
}

// triple returns a point's first three numbers, with 0 for any that are missing.
func (a *Attribute) triple(point int) (numbers [3]float64) {
	for k := range min(a.Width, 3) {
		numbers[k] = a.Number(point, k)
	}
	return numbers
}

func (g *Geometry) fillPositions(m *mesh.Mesh, a *Attribute) {
	wide := alloc.Make[[3]float64](g.Points)
	for i := range wide {
		wide[i] = a.triple(i)
		if !(math.Abs(wide[i][0])+math.Abs(wide[i][1])+math.Abs(wide[i][2]) <= math.MaxFloat32) {
			wide[i] = [3]float64{math.NaN(), math.NaN(), math.NaN()}
		}
	}
	m.Origin, m.Positions = surface.Recentre(wide)
}

// fillAttributes takes colours and texture coordinates as PLY and OBJ have them, since .drc files are made from those.
func (g *Geometry) fillAttributes(l *source.Loader, f *source.File, m *mesh.Mesh) {
	if a := g.first(Normal, 3); a != nil {
		m.Normals.Values = alloc.Make[[3]float32](g.Points)
		for i := range g.Points {
			if n := a.triple(i); !assemble.UnitNormal(&m.Normals.Values[i], n[0], n[1], n[2]) {
				l.Warn(f, 0, assemble.RepairedNormal)
			}
		}
	}
	if a := g.first(TexCoord, 2); a != nil {
		m.UVs[0].Values = alloc.Make[[2]float32](g.Points)
		for i := range g.Points {
			if !assemble.UV(&m.UVs[0].Values[i], a.Number(i, 0), a.Number(i, 1)) {
				l.Warn(f, 0, assemble.RepairedUV)
			}
		}
	}
	if a := g.first(Color, 3); a != nil {
		colors := alloc.Make[[4]float32](g.Points)
		for i := range colors {
			c := a.triple(i)
			colors[i] = assemble.Color(c[0], c[1], c[2])
		}
		full := float32(math.MaxUint8)
		if a.Type != Uint8 {
			full = assemble.FullScale(l.Team, colors)
		}
		assemble.DecodeColors(l.Team, colors, full, assemble.Unpainted)
		m.Colors.Values = colors
	}
}
