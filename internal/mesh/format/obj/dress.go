package obj

import (
	"slices"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/format/mtl"
)

// dress loads the materials and divides the primitives into parts.
func (r *reader) dress(l *layout) {
	m := r.mesh
	surfaces := r.surfaces(l)
	r.makeRoomForColors(surfaces)
	hasUVs := len(m.UVs[0].Values) > 0
	mixed := assemble.Count(r.loader.Team, m.UVs[0].Corners, lacksUV) > 0
	from := 0
	for _, run := range l.runs {
		surface := surfaces[run.material]
		part := func(end int, textured bool) mesh.Part {
			if textured {
				return mesh.Part{End: end, Material: surface.Textured, Object: run.object}
			}
			return mesh.Part{End: end, Material: surface.Plain, Object: run.object}
		}
		if corners := m.UVs[0].Corners; mixed && surface.Textured != surface.Plain {
			for i := from; i < run.end.Triangles; i++ {
				m.TriangleParts = assemble.Extend(m.TriangleParts, part(i+1, !lacksUV(&corners[i])))
			}
		} else {
			m.TriangleParts = assemble.Extend(m.TriangleParts, part(run.end.Triangles, hasUVs))
		}
		m.LineParts = assemble.Extend(m.LineParts, part(run.end.Lines, false))
		m.PointParts = assemble.Extend(m.PointParts, part(run.end.Points, false))
		from = run.end.Triangles
	}
	if mixed {
		r.fillAbsentUVs()
	}
}

func lacksUV(t *[3]uint32) bool { return max(t[0], t[1], t[2]) == absent }

// fillAbsentUVs puts every index in range. Those faces' materials have no maps, so any value will do.
func (r *reader) fillAbsentUVs() {
	corners := r.mesh.UVs[0].Corners
	_ = r.loader.Team.Ranges(len(corners), 64<<10, func(_, from, to int) {
		for i := from; i < to; i++ {
			if lacksUV(&corners[i]) {
				corners[i] = [3]uint32{}
			}
		}
	})
}

// makeRoomForColors settles between vertex colours and materials where a file has both.
// Scanners write their colours twice, as a texture and on the vertices, or give the vertices
// one stock grey material; multiplying the two would darken the model.
func (r *reader) makeRoomForColors(surfaces []mtl.Surface) {
	m := r.mesh
	if len(m.Colors.Values) == 0 {
		return
	}
	untextured := func(s mtl.Surface) bool { return s.Textured == nil || s.Textured.BaseMap == nil }
	if len(m.UVs[0].Values) > 0 && !slices.ContainsFunc(surfaces, untextured) {
		m.Colors.Values = nil
		return
	}
	if len(surfaces) != 1 || surfaces[0].Plain == nil {
		return
	}
	for _, material := range []*mesh.Material{surfaces[0].Plain, surfaces[0].Textured} {
		if c := &material.BaseColor; c[0] == c[1] && c[1] == c[2] {
			c[0], c[1], c[2] = 1, 1, 1
		}
	}
}
