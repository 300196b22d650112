package gltf

import (
	"softrender/internal/mesh"
	"softrender/internal/sys/alloc"
)

// joinAlike merges each run of pieces with the same attributes into one mesh.
// Exporters of CAD models write a primitive for every face.
func joinAlike(pieces []piece) []piece {
	var joined []piece
	for len(pieces) > 0 {
		run := 1
		for run < len(pieces) && pieces[run].features() == pieces[0].features() {
			run++
		}
		joined = append(joined, join(pieces[:run]))
		pieces = pieces[run:]
	}
	return joined
}

func (p piece) features() [6]bool {
	return [6]bool{
		p.inWorld, p.Normals.Values != nil, p.Tangents.Values != nil,
		p.UVs[0].Values != nil, p.UVs[1].Values != nil, p.Colors.Values != nil,
	}
}

func join(run []piece) piece {
	if len(run) == 1 {
		return run[0]
	}
	m := &mesh.Mesh{
		Positions: concat(run, func(p piece) [][3]float32 { return p.Positions }),
		Triangles: concat(run, func(p piece) [][3]uint32 { return p.Triangles }),
		Lines:     concat(run, func(p piece) [][2]uint32 { return p.Lines }),
		Points:    concat(run, func(p piece) []uint32 { return p.Points }),
	}
	m.Normals.Values = concat(run, func(p piece) [][3]float32 { return p.Normals.Values })
	m.Tangents.Values = concat(run, func(p piece) [][4]float32 { return p.Tangents.Values })
	m.Colors.Values = concat(run, func(p piece) [][4]float32 { return p.Colors.Values })
	for set := range m.UVs {
		m.UVs[set].Values = concat(run, func(p piece) [][2]float32 { return p.UVs[set].Values })
	}

	var (
		done        mesh.Counts
		firstVertex uint32
	)
	for _, p := range run {
		for i := range p.Triangles {
			shift(m.Triangles[done.Triangles+i][:], firstVertex)
		}
		for i := range p.Lines {
			shift(m.Lines[done.Lines+i][:], firstVertex)
		}
		shift(m.Points[done.Points:][:len(p.Points)], firstVertex)
		m.TriangleParts = appendParts(m.TriangleParts, p.TriangleParts, &done.Triangles)
		m.LineParts = appendParts(m.LineParts, p.LineParts, &done.Lines)
		m.PointParts = appendParts(m.PointParts, p.PointParts, &done.Points)
		firstVertex += uint32(len(p.Positions))
	}
	return piece{Mesh: m, inWorld: run[0].inWorld}
}

func concat[T any](run []piece, list func(piece) []T) []T {
	total := 0
	for _, p := range run {
		total += len(list(p))
	}
	if total == 0 {
		return nil
	}
	all := alloc.Make[T](total)[:0]
	for _, p := range run {
		all = append(all, list(p)...)
	}
	return all
}

func shift(indices []uint32, by uint32) {
	for i := range indices {
		indices[i] += by
	}
}

// appendParts adds a primitive's part, if it has one of this kind, and advances end past it.
func appendParts(parts, added []mesh.Part, end *int) []mesh.Part {
	if len(added) == 0 {
		return parts
	}
	*end += added[0].End
	part, last := added[0], len(parts)-1
	if last >= 0 && parts[last].Material == part.Material && parts[last].Variants == part.Variants {
		parts = parts[:last]
	}
	part.End = *end
	return append(parts, part)
}
