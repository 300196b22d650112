package obj

import (
	"fmt"
	"slices"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/format/scan"
	"softrender/internal/sys/alloc"
	"softrender/internal/sys/simd"
)

// extent places a piece in the file.
type extent struct {
	// before and total are the lengths of the lists before the piece and at the end of the file.
	before, total [lists]int
	// first is where the piece's primitives start in the mesh.
	first mesh.Counts
}

// check warns of what is wrong with an index as written, local values into its piece.
func (e *extent) check(c *scan.Cursor, list int, written, local int64) {
	earlier, total := int64(e.before[list])+local, int64(e.total[list])
	var reason string
	switch {
	case list != positionList && (total == 0 || written == 0):
		return // such indices are ignored
	case written == 0:
		reason = "indices start at 1"
	case written > total:
		reason = fmt.Sprintf("the file has %d", total)
	case -written > earlier:
		reason = fmt.Sprintf("only %d come before this line", earlier)
	default:
		return
	}
	c.Muted = false
	if list == positionList {
		c.Warn("vertex %d does not exist; %s; what uses it is %w", written, reason, assemble.ErrLeftOut)
	} else {
		c.Warn("%s %d does not exist; %s; drawn without it", listNames[list], written, reason)
	}
	c.Muted = true
}

// resolve turns a piece's index into the mesh's, and reports whether it is in range or absent.
// One that is neither becomes absent, which for a position is assemble.NoVertex.
func (e *extent) resolve(list int, index uint32) (uint32, bool) {
	if index == absent {
		return absent, true
	}
	at := int64(index)
	if index >= firstRelative {
		at += int64(e.before[list]) - relativeZero
	}
	if at < 0 || at >= int64(e.total[list]) {
		return absent, false
	}
	return uint32(at), true
}

func (e *extent) resolveAll(list int, dst, src []uint32) bool {
	sound := true
	for i, index := range src {
		var ok bool
		dst[i], ok = e.resolve(list, index)
		sound = sound && ok
	}
	return sound
}

func (e *extent) resolveTriangles(list int, dst, src [][3]uint32) bool {
	if src == nil {
		for i := range dst {
			dst[i] = [3]uint32{absent, absent, absent}
		}
	}
	copy(dst, src)
	plain, sound := uint32(min(e.total[list], firstRelative)), true
	if simd.Greatest(mesh.Words(src), absent) < plain {
		return true
	}
	for i := range src {
		if t := &src[i]; max(t[0], t[1], t[2]) >= plain && !e.resolveAll(list, dst[i][:], t[:]) {
			sound = false
		}
	}
	return sound
}

// extents returns one for each piece, and last that of the end of the file.
func (r *reader) extents() []extent {
	extents := make([]extent, len(r.pieces)+1)
	for i := range r.pieces {
		extents[i+1].first = add(extents[i].first, r.pieces[i].counts())
		for list, length := range r.pieces[i].lengths() {
			extents[i+1].before[list] = extents[i].before[list] + length
		}
	}
	for i := range extents {
		extents[i].total = extents[len(r.pieces)].before
	}
	return extents
}

func add(a, b mesh.Counts) mesh.Counts {
	return mesh.Counts{Triangles: a.Triangles + b.Triangles, Lines: a.Lines + b.Lines, Points: a.Points + b.Points}
}

func adjoins[T assemble.Element](r *reader, field func(*piece) []T) bool {
	_, ok := assemble.Adjoin(r.pieces, field)
	return ok
}

// joined returns one list of all the pieces.
func joined[T assemble.Element](r *reader, field func(*piece) []T) []T {
	if r.inPlace {
		list, _ := assemble.Adjoin(r.pieces, field)
		return list
	}
	return assemble.Join(r.loader.Team, r.pieces, field)
}

// join fills the mesh from the pieces. Corners without a UV or a normal are left absent.
func (r *reader) join() error {
	m, team, extents := r.mesh, r.loader.Team, r.extents()
	all := extents[len(r.pieces)].first
	if m.Triangles, _ = assemble.Adjoin(r.pieces, trianglesOf); !r.inPlace {
		m.Triangles = alloc.Make[[3]uint32](all.Triangles)
	}
	m.Lines, m.Points = make([][2]uint32, all.Lines), make([]uint32, all.Points)
	var used bool
	if m.UVs[0].Corners, used = r.cornersFor(uvList, extents); used {
		m.UVs[0].Values = joined(r, uvsOf)
	}
	if m.Normals.Corners, used = r.cornersFor(normalList, extents); used {
		m.Normals.Values = joined(r, normalsOf)
	}
	r.joinColors(extents)

	cutters := make([]assemble.Cutter, team.Workers())
	faulty := make([]bool, len(r.pieces))
	if err := team.Each(len(r.pieces), func(worker, i int) {
		faulty[i] = !r.place(&r.pieces[i], &extents[i], &cutters[worker])
	}); err != nil {
		return err
	}
	r.damaged = slices.ContainsFunc(r.pieces, func(p piece) bool { return p.damaged })
	if !slices.Contains(faulty, true) {
		return nil
	}
	r.damaged = true
	return r.explainIndices(faulty, extents)
}

// cornersFor reports whether the mesh uses a list, and allocates its corners unless it is indexed like the positions.
func (r *reader) cornersFor(list int, extents []extent) (corners [][3]uint32, used bool) {
	end := extents[len(r.pieces)]
	onePerVertex, repeats := end.total[list] == end.total[positionList], true
	for i := range r.pieces {
		used = used || r.pieces[i].corners[list] != nil
		repeats = repeats && r.pieces[i].repeatsPositions(list, extents[i].before)
	}
	switch {
	case used && end.total[list] == 0:
		r.loader.Warn(r.file, 0, "faces refer to %ss, but the file has none; drawn without them", listNames[list])
		return nil, false
	case !used:
		// A point cloud pairs its normals with its vertices in order.
		return nil, list == normalList && onePerVertex && end.first.Triangles+end.first.Lines == 0
	case onePerVertex && repeats:
		return nil, true
	}
	return alloc.Make[[3]uint32](end.first.Triangles), true
}

func (r *reader) joinColors(extents []extent) {
	if !slices.ContainsFunc(r.pieces, func(p piece) bool { return p.colors != nil }) {
		return
	}
	team, colors := r.loader.Team, alloc.Make[[4]float32](len(r.mesh.Positions))
	_ = team.Each(len(r.pieces), func(_, i int) { copy(colors[extents[i].before[positionList]:], r.pieces[i].colors) })
	// White leaves the material's colour to a vertex that has none.
	assemble.DecodeColors(team, colors, assemble.FullScale(team, colors), 1)
	r.mesh.Colors.Values = colors
}

// place writes a piece's primitives into the mesh, and reports whether all its indices are in range.
func (r *reader) place(p *piece, e *extent, cutter *assemble.Cutter) bool {
	m, sound := r.mesh, true
	corners := [lists][][3]uint32{m.Triangles, m.UVs[0].Corners, m.Normals.Corners}
	// The positions' indices come last: they may be resolved in place, and the other lists may share them.
	for list := range slices.Backward(corners[:]) {
		if list == positionList || corners[list] != nil {
			corners[list] = corners[list][e.first.Triangles:][:p.counts().Triangles]
			sound = e.resolveTriangles(list, corners[list], p.corners[list]) && sound
		}
	}
	cutter.Cut(m.Positions, p.polygons, corners[:]...)
	for i := range p.lines {
		sound = e.resolveAll(positionList, m.Lines[e.first.Lines+i][:], p.lines[i][:]) && sound
	}
	return e.resolveAll(positionList, m.Points[e.first.Points:], p.points) && sound
}

// explainIndices reads chunks again, now knowing the lists' lengths, to warn of their bad indices by line.
func (r *reader) explainIndices(faulty []bool, extents []extent) error {
	err := r.text.Some(func(chunk int) bool { return faulty[chunk] }, func(_, chunk int, c *scan.Cursor) error {
		c.Muted = true // its other warnings have been given already
		return (&parser{origin: r.mesh.Origin, extent: &extents[chunk]}).parse(c)
	})
	r.text.Report()
	return err
}
