package ply

import (
	"slices"
	"sync/atomic"

	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/alloc"
)

// faceTable reads the face element, or that of triangle strips.
type faceTable struct {
	*vertexTable
	// corners, texcoord and texnumber are columns, or -1.
	corners, texcoord, texnumber int
	faceColor                    *colorColumns
	strips                       bool

	shelf   *assemble.Shelf
	tally   *source.Tally
	workers []*faceWorker
	pieces  []assemble.Faces
	// numbers has a piece for each block, with the texture of each triangle where the faces choose one.
	numbers  [][]uint32
	repaired atomic.Int64

	// colors has each triangle's, once the pieces are joined.
	colors [][4]float32
}

type faceWorker struct {
	assemble.Faces
	indices, numbers []uint32
}

// noTexture is the texture number of a face that has none.
const noTexture = ^uint32(0)

// readFaces gives the mesh its triangles.
func (r *reader) readFaces(vertices *vertexTable) (*faceTable, error) {
	t := &faceTable{vertexTable: vertices}
	e := r.element("face", "faces", "polygon")
	if e == nil || e.count == 0 {
		e, t.strips = r.element("tristrips"), true
	}
	if e == nil || e.count == 0 {
		return t, nil
	}
	if t.corners = e.find(true, "vertex_indices", "vertex_index"); t.corners < 0 {
		t.corners = slices.IndexFunc(e.properties, func(p property) bool { return p.isList() && p.value < f32 })
	}
	if t.corners < 0 {
		return nil, r.file.Errorf(0, "its %s element has no list of vertex indices", e.name)
	}
	t.texcoord, t.texnumber, t.faceColor = -1, -1, findColor(e)
	if !t.strips {
		t.texcoord, t.texnumber = e.find(true, "texcoord"), e.find(false, "texnumber")
	}
	t.shelf, t.tally = assemble.NewShelf(r.file.Size()*2), r.loader.NewTally(r.file)
	t.workers = make([]*faceWorker, r.loader.Team.Workers())
	t.pieces, t.numbers = make([]assemble.Faces, r.body.blocks()), make([][]uint32, r.body.blocks())
	if err := r.body.each(e, append([]int{t.corners, t.texcoord, t.texnumber}, t.faceColor.columns...), t.takeFaces); err != nil {
		return nil, err
	}
	r.body.report()
	r.loader.WarnTimes(r.file, 0, int(t.repaired.Load()), assemble.RepairedUV)
	t.colors = assemble.JoinFaces(r.loader.Team, r.mesh, t.pieces)
	t.shelf, t.pieces = nil, nil
	return t, nil
}

func (t *faceTable) takeFaces(worker, block int, b *batch) error {
	if t.workers[worker] == nil {
		t.workers[worker] = &faceWorker{}
	}
	w := t.workers[worker]
	w.Empty()
	w.numbers = w.numbers[:0]
	add := t.addFaces
	if t.strips {
		add = t.addStrips
	}
	add(w, b)
	t.pieces[block], t.numbers[block] = w.Keep(t.shelf), assemble.Keep(t.shelf, w.numbers)
	return t.tally.Add(w.Primitives())
}

func (t *faceTable) addFaces(w *faceWorker, b *batch) {
	w.indices = t.indices(w.indices[:0], b.columns[t.corners].values)
	indices, uvsUsed := w.indices, 0
	for row, n := range b.columns[t.corners].lengths {
		first := len(w.Triangles)
		if n == 3 {
			w.Triangles = append(w.Triangles, [3]uint32(indices))
		} else {
			w.Add(indices[:n])
		}
		indices = indices[n:]
		if t.faceColor.columns != nil {
			w.Paint(first, t.faceColor.at(b, row))
		}
		number := uint32(0)
		if t.texcoord >= 0 {
			column := &b.columns[t.texcoord]
			if !t.addUVs(w, n, column.values[uvsUsed:][:column.lengths[row]]) {
				number = noTexture
			}
			uvsUsed += column.lengths[row]
		}
		if t.texnumber >= 0 && number != noTexture {
			number = t.textureNumber(b.columns[t.texnumber].values[row])
		}
		if t.texcoord >= 0 || t.texnumber >= 0 {
			w.numbers = assemble.Pad(w.numbers, len(w.Triangles), number)
		}
	}
}

func (t *faceTable) textureNumber(value float64) uint32 {
	if value >= 0 && value < float64(len(t.textures)) {
		return uint32(value)
	}
	return noTexture
}

// addUVs appends the UVs of a fan of n corners, and reports whether values has them.
func (t *faceTable) addUVs(w *faceWorker, n int, values []float64) bool {
	if len(values) < 2*n {
		w.UVs = assemble.Pad(w.UVs, 3*len(w.Triangles), [2]float32{})
		return false
	}
	for i := 2; i < n; i++ {
		for _, corner := range [3]int{0, i - 1, i} {
			if !assemble.UV(alloc.Next(&w.UVs), values[2*corner], values[2*corner+1]) {
				t.repaired.Add(1)
			}
		}
	}
	return true
}

// addStrips reads rows of triangle strips, each ended by -1 or by its row.
func (t *faceTable) addStrips(w *faceWorker, b *batch) {
	values := b.columns[t.corners].values
	for row, n := range b.columns[t.corners].lengths {
		first := len(w.Triangles)
		for strips := values[:n]; len(strips) > 0; {
			end := slices.Index(strips, -1)
			if end < 0 {
				end = len(strips)
			}
			w.indices = t.indices(w.indices[:0], strips[:end])
			for i := 2; i < end; i++ {
				// Every other triangle of a strip has its first two corners swapped, to keep the winding.
				w.Triangles = append(w.Triangles, [3]uint32{w.indices[i-2+i%2], w.indices[i-1-i%2], w.indices[i]})
			}
			strips = strips[min(end+1, len(strips)):]
		}
		if values = values[n:]; t.faceColor.columns != nil {
			w.Paint(first, t.faceColor.at(b, row))
		}
	}
}
