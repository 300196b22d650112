package usd

import (
	"cmp"
	"slices"
	"sync/atomic"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/sys/parallel"
)

// shape is the geometry of a recipe. In its parts, the object's number is that of the subset.
type shape struct {
	recipe
	subsets  []subset
	path     string
	geometry mesh.Mesh

	// Shapes are built in parallel, so each keeps its fault and its warnings until all are done.
	err      error
	warnings []func(*reader)
	damaged  bool
}

func (r *reader) shape(p *prim, made recipe, subsets []subset) *shape {
	if r.shapes[made] == nil {
		r.shapes[made] = &shape{recipe: made, subsets: subsets, path: p.Path}
		r.shapesInOrder = append(r.shapesInOrder, r.shapes[made])
	}
	return r.shapes[made]
}

func (r *reader) buildShapes() {
	tally, elements := r.loader.NewTally(r.file), new(atomic.Int64)
	r.eachShape(func(s *shape, team parallel.Team) {
		b := builder{
			shape: s, m: &s.geometry, team: team,
			tally: tally, elements: elements, loader: r.loader, file: r.file,
		}
		b.build()
	})
	for _, s := range r.shapesInOrder {
		if r.stage.Fail(cmp.Or(s.err, r.loader.Team.Err())); r.stage.Err() != nil {
			return
		}
		for _, warn := range s.warnings {
			warn(r)
		}
		if s.damaged {
			assemble.Repair(r.loader, r.file, &s.geometry)
		}
	}
	r.eachShape(func(s *shape, team parallel.Team) {
		var groups func() []uint32
		if s.smooth {
			groups = func() []uint32 { return slices.Repeat([]uint32{1}, len(s.geometry.Triangles)) }
		}
		assemble.CompleteNormals(team, &s.geometry, groups)
	})
	var primitives int64
	for _, placed := range r.drawn {
		m := &placed.outfit.shape.geometry
		primitives += int64(len(m.Triangles) + len(m.Lines) + len(m.Points))
	}
	r.stage.Fail(r.loader.CheckTriangles(r.file, primitives))
}

// eachShape gives each of many shapes to one worker. A shape's size is not known before it is built,
// so where there are few, each may use the whole team.
func (r *reader) eachShape(do func(*shape, parallel.Team)) {
	team, inner := r.loader.Team, r.loader.Team
	if len(r.shapesInOrder) > 8*team.Workers() {
		inner = parallel.NewTeam(team.Context(), 1)
	}
	r.stage.Fail(team.Each(len(r.shapesInOrder), func(_, i int) { do(r.shapesInOrder[i], inner) }))
}
