package obj

import (
	"fmt"
	"slices"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/sys/alloc"
)

// extent places a piece in the file.
type extent struct {
	// before and total are the lengths of the lists before the piece and at the end of the file.
	before, total [lists]int
	// first is where the piece's primitives start in the mesh.
	first mesh.Counts
}

// check explains what is wrong with an index as written, local values into its piece.
func (e *extent) check(list int, written, local int64) error {
	earlier, total := int64(e.before[list])+local, int64(e.total[list])
	switch {
	case total == 0 && list != positionList:
		return nil // such indices are ignored
	case written > total:
		return fmt.Errorf("%s %d does not exist; the file has %d", listNames[list], written, total)
	case -written > earlier:
		return fmt.Errorf("%s %d does not exist; only %d come before this line", listNames[list], written, earlier)
	}
	return nil
}

// resolve turns a piece's index into the mesh's, and reports whether it is in range or absent.
func (e *extent) resolve(list int, index uint32) (uint32, bool) {
	if index == absent {
		return absent, true
	}
	at := int64(index)
	if index >= firstRelative {
		at += int64(e.before[list]) - relativeZero
	}
	return uint32(at), at >= 0 && at < int64(e.total[list])
}

func (e *extent) resolveAll(list int, dst, src []uint32) (ok bool) {
	for i, index := range src {
		if dst[i], ok = e.resolve(list, index); !ok {
			return false
		}
	}
	return true
}

func (e *extent) resolveTriangles(list int, dst, src [][3]uint32) bool {
	if src == nil {
		for i := range dst {
			dst[i] = [3]uint32{absent, absent, absent}
		}
	}
	copy(dst, src)
	plain := uint32(min(e.total[list], firstRelative))
	for i := range src {
		if t := &src[i]; max(t[0], t[1], t[2]) >= plain && !e.resolveAll(list, dst[i][:], t[:]) {
			return false
		}
	}
	return true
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

// join fills the mesh from the pieces. Corners without a UV or a normal are left absent.
func (r *reader) join() error {
	m, team, extents := r.mesh, r.loader.Team, r.extents()
	all := extents[len(r.pieces)].first
	m.Triangles, m.Lines, m.Points = alloc.Make[[3]uint32](all.Triangles), make([][2]uint32, all.Lines), make([]uint32, all.Points)
	var used bool
	if m.UVs[0].Corners, used = r.cornersFor(uvList, extents); used {
		m.UVs[0].Values = assemble.Join(team, r.pieces, func(p *piece) [][2]float32 { return p.uvs })
	}
	if m.Normals.Corners, used = r.cornersFor(normalList, extents); used {
		m.Normals.Values = assemble.Join(team, r.pieces, func(p *piece) [][3]float32 { return p.normals })
	}
	r.joinColors(extents)

	cutters := make([]assemble.Cutter, team.Workers())
	faulty := make([]bool, len(r.pieces))
	if err := team.Each(len(r.pieces), func(worker, i int) {
		faulty[i] = !r.place(&r.pieces[i], &extents[i], &cutters[worker])
	}); err != nil {
		return err
	}
	if i := slices.Index(faulty, true); i >= 0 {
		return r.explainIndex(i, &extents[i])
	}
	return nil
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
	m := r.mesh
	corners := [lists][][3]uint32{m.Triangles, m.UVs[0].Corners, m.Normals.Corners}
	for list := range corners {
		if list == positionList || corners[list] != nil {
			corners[list] = corners[list][e.first.Triangles:][:p.counts().Triangles]
			if !e.resolveTriangles(list, corners[list], p.corners[list]) {
				return false
			}
		}
	}
	cutter.Cut(m.Positions, p.polygons, corners[:]...)
	for i := range p.lines {
		if !e.resolveAll(positionList, m.Lines[e.first.Lines+i][:], p.lines[i][:]) {
			return false
		}
	}
	return e.resolveAll(positionList, m.Points[e.first.Points:], p.points)
}

// explainIndex reads a chunk again, now knowing the lists' lengths, to name the line of its bad index.
func (r *reader) explainIndex(chunk int, e *extent) error {
	p := &parser{origin: r.mesh.Origin, extent: e}
	if err := r.text.One(chunk, p.parse); err != nil {
		return err
	}
	return r.file.Errorf(0, "the file changed while it was read")
}
