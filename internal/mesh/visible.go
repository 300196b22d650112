package mesh

import (
	"slices"
	"sync"

	"softrender/internal/camtrans"
)

// Visible returns the model without what cannot be seen because of its scale or its alpha. It is for measuring,
// not for drawing: its meshes may have nothing but positions and primitives. Where nothing is hidden, or
// everything is, the result is the model itself.
func (m *Model) Visible() *Model { return m.without(m.speckTest()) }

// Drawable is Visible with the specks left in, which a camera that comes close enough does see.
func (m *Model) Drawable() *Model { return m.without(func(*Instance) bool { return false }) }

func (m *Model) without(isSpeck func(*Instance) bool) *Model {
	shown, differs := m.visibleInstances(isSpeck)
	if !differs || len(shown) == 0 {
		return m
	}
	rest := *m
	rest.Instances = shown
	return &rest
}

// VisibleBounds is Bounds over what can be seen.
func (m *Model) VisibleBounds(transform camtrans.Mat4) camtrans.Box {
	return m.Visible().Bounds(transform)
}

// ScaledAway reports whether the model has instances, and their matrices leave nothing of any of them.
func (m *Model) ScaledAway() bool {
	return len(m.Instances) > 0 && !slices.ContainsFunc(m.Instances, func(in Instance) bool { return !in.collapsed() })
}

// visibleInstances lists the instances that show, but only if they differ from the model's.
func (m *Model) visibleInstances(isSpeck func(*Instance) bool) (shown []Instance, differs bool) {
	for i := range m.Instances {
		in := &m.Instances[i]
		var rest *Mesh
		if !isSpeck(in) {
			rest = m.VisibleMesh(in)
		}
		if rest != in.Mesh && !differs {
			shown, differs = slices.Clone(m.Instances[:i]), true
		}
		if rest != nil && differs {
			shown = append(shown, Instance{Mesh: rest, Matrix: in.Matrix})
		}
	}
	return shown, differs
}

// collapsed reports whether the matrix takes the mesh to a point, or one of triangles alone to a line.
func (in *Instance) collapsed() bool {
	x, y, z, none := in.Matrix.Column(0), in.Matrix.Column(1), in.Matrix.Column(2), camtrans.Vec3{}
	if len(in.Mesh.Lines)+len(in.Mesh.Points) > 0 {
		return x == none && y == none && z == none
	}
	if x.Cross(y) != none {
		return false
	}
	x, y, z = x.Normalized(), y.Normalized(), z.Normalized()
	return in.Matrix.IsAffine() && x.Cross(y) == none && y.Cross(z) == none && z.Cross(x) == none
}

// scale is the most that the matrix stretches an axis.
func (in *Instance) scale() float64 {
	return max(in.Matrix.Column(0).Length(), in.Matrix.Column(1).Length(), in.Matrix.Column(2).Length())
}

// speckTest returns a test for instances that were hidden by a tiny scale, as tools do that cannot store a scale
// of zero. Such an instance has a thousandth of the largest one's scale, and ends up with a thousandth of its
// size. Neither is enough alone: a small scale may just convert units, and a small part may be meant to be seen.
func (m *Model) speckTest() func(*Instance) bool {
	const share = 1.001e-3
	var mostSize, itsScale float64
	size := func(in *Instance) float64 { return in.scale() * in.Mesh.Box().Size().Length() }
	for i := range m.Instances {
		in := &m.Instances[i]
		if len(m.Instances) > 1 && !in.Mesh.Box().IsEmpty() && size(in) > mostSize && m.VisibleMesh(in) != nil {
			mostSize, itsScale = size(in), in.scale()
		}
	}
	return func(in *Instance) bool {
		return in.scale() <= share*itsScale && size(in) <= share*mostSize && len(in.Mesh.Points) == 0
	}
}

// visibleGeometry keeps what is left of a mesh without its hidden triangles.
type visibleGeometry struct {
	once sync.Once
	rest *Mesh
}

// VisibleMesh returns an instance's mesh, a copy without the hidden triangles, or nil if nothing shows.
func (m *Model) VisibleMesh(in *Instance) *Mesh {
	own, kept := in.Mesh, &in.Mesh.visible[0]
	switch {
	case in.collapsed(), in.Material != nil && in.Material.hides(own) && len(own.Lines)+len(own.Points) == 0:
		return nil
	case in.Material != nil:
		kept = &own.visible[1]
	case m.Variant != "":
		stored, _ := own.visibleIn.LoadOrStore(m.Variant, new(visibleGeometry))
		kept, _ = stored.(*visibleGeometry)
	}
	kept.once.Do(func() { kept.rest = own.withoutHidden(in.Material == nil, m.Variant) })
	return kept.rest
}

func (m *Mesh) withoutHidden(byAlpha bool, variant string) *Mesh {
	var shown [][3]uint32
	differs, from := false, 0
	for _, part := range m.TriangleParts {
		part.Material = part.MaterialIn(variant)
		hidden := m.hiddenTest(from, part, byAlpha)
		if hidden == nil && differs {
			shown = append(shown, m.Triangles[from:part.End]...)
		}
		for t := from; t < part.End && hidden != nil; t++ {
			switch isHidden := hidden(t); {
			case isHidden && !differs:
				shown, differs = slices.Clone(m.Triangles[:t]), true
			case !isHidden && differs:
				shown = append(shown, m.Triangles[t])
			}
		}
		from = part.End
	}
	switch {
	case !differs:
		return m
	case len(shown)+len(m.Lines)+len(m.Points) == 0:
		return nil
	}
	return &Mesh{Origin: m.Origin, Positions: m.Positions, Triangles: shown, Lines: m.Lines, Points: m.Points}
}

// hiddenTest returns a test for the hidden triangles of a part, or nil where there is no sign of any.
func (m *Mesh) hiddenTest(from int, part Part, byAlpha bool) func(triangle int) bool {
	// A joint with a scale of zero, or a morph target, hides triangles by drawing them into one point.
	isPoint := func(triangle int) bool {
		t := &m.Triangles[triangle]
		return m.Positions[t[0]] == m.Positions[t[1]] && m.Positions[t[1]] == m.Positions[t[2]]
	}
	if material := part.Material; byAlpha && material != nil && material.Alpha != Opaque {
		if material.hides(m) {
			return func(int) bool { return true }
		}
		if colors, corners := m.Colors.Values, m.Colors.Indices(m); len(colors) > 0 {
			most := material.mostAlpha(m)
			return func(triangle int) bool {
				c := &corners[triangle]
				return material.dropsAlpha(most*max(colors[c[0]][3], colors[c[1]][3], colors[c[2]][3])) ||
					isPoint(triangle)
			}
		}
	}
	// Reading every triangle of a large mesh would slow its first picture, so only some are tried.
	const tries = 1024
	for t := from; t < part.End; t += (part.End-from)/tries + 1 {
		if isPoint(t) {
			return isPoint
		}
	}
	return nil
}

// hides reports whether the material leaves nothing of a mesh's triangles.
func (m *Material) hides(on *Mesh) bool {
	return m.Alpha != Opaque && m.dropsAlpha(m.mostAlpha(on))
}

// dropsAlpha reports whether nothing shows at an alpha. Clear glass is not hidden, though alpha may stand in for it.
func (m *Material) dropsAlpha(alpha float32) bool {
	if m.Alpha == Cutout {
		return alpha < m.AlphaCutoff
	}
	return alpha < 0.5/255 && (m.TrueCoverage == nil || m.TrueCoverage.Alpha != Opaque && m.TrueCoverage.Opacity == 0)
}

func (m *Material) mostAlpha(on *Mesh) float32 {
	most := m.BaseColor[3]
	for _, use := range [...]*Map{m.BaseMap, m.OpacityMap} {
		if use != nil && use.Image != nil && use.UVSet < len(on.UVs) && len(on.UVs[use.UVSet].Values) > 0 {
			most *= float32(use.Image.MostAlpha()) / 255
		}
	}
	return most
}
