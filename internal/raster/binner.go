package raster

import "softrender/internal/kernel"

// Fate is what became of a triangle.
type Fate int

// The fates, from the least to the most that was done with a triangle.
const (
	Outside Fate = iota
	TooSmall
	Culled
	Clipped
	Drawn
	fateCount
)

// Fates counts triangles by fate.
type Fates [fateCount]int

// Surface is how a triangle is to be drawn.
type Surface struct {
	Layer Layer
	// Cull drops back faces if 1 and front faces if -1.
	Cull int8
	// Mirrored makes the triangles that run clockwise on the screen the front faces.
	Mirrored bool
}

// Run is consecutive triangles of one mesh.
type Run struct {
	Surface
	Triangles [][3]uint32
	// The mesh's vertices are Grid.Vertices[FirstVertex:][:VertexCount].
	FirstVertex, VertexCount int
	FirstID                  int
}

// bin is one of a tile's lists. The first ones hold the small triangles of the Layer with the same number.
type bin int

// Solid triangles that run clockwise are kept apart: on a closed surface, one winding hides the other.
const (
	solidBin     = bin(Solid)
	clockwiseBin = bin(layerCount)
	sliverBin    = clockwiseBin + 1
	pointBin     = sliverBin + 1
	binsPerTile  = pointBin + 1
)

// stripTiles is the length of a strip: tiles side by side that share one list of large triangles. Listing those by
// strip, not by tile, bounds the memory that a huge one takes.
const stripTiles = 16

// Binner is one worker's share of a Grid's bins. Each worker has lists of its own for every tile, so binning takes
// no lock, and a tile is drawn from the lists of all workers.
type Binner struct {
	// Fates leaves out the triangles that Triangles hands back, for the caller to count.
	Fates Fates

	grid     *Grid
	inUse    bool
	lists    lists
	large    []largeTriangle
	slivers  []sliver
	input    kernel.ClassifyInput
	verdicts *kernel.Verdicts
	// runs are those that have groups. listedRun says that the last of them is the one in hand.
	runs      []Run
	listedRun bool
}

func (g *Grid) stripsAcross() int { return (g.across + stripTiles - 1) / stripTiles }

func (g *Grid) tileList(tile int, b bin) int { return int(b)*g.Tiles() + tile }

func (g *Grid) stripList(column, row int, layer Layer) int {
	return g.tileList(0, binsPerTile) + (row*g.stripsAcross()+column/stripTiles)*int(layerCount) + int(layer)
}

func (b *Binner) reset() {
	clear(b.runs) // they would keep an earlier model alive
	b.inUse, b.Fates, b.large, b.slivers, b.runs = true, Fates{}, b.large[:0], b.slivers[:0], b.runs[:0]
	b.lists.reset(b.grid.stripList(0, b.grid.down, 0))
	if b.verdicts == nil {
		b.verdicts = new(kernel.Verdicts)
	}
}

// Triangles bins a run. It calls mustClip with the index of each triangle that crosses
// the near plane, the far plane or the guard band. The triangles must stay as they are until the tiles are drawn.
func (b *Binner) Triangles(run *Run, mustClip func(index int)) {
	b.listedRun = false
	b.input = kernel.ClassifyInput{
		Vertices: b.grid.Vertices[run.FirstVertex:][:run.VertexCount], Window: b.grid.window,
		TilesAcross: int32(b.grid.across), CullSign: int32(run.Cull),
	}
	if run.Mirrored {
		b.input.CullSign = -b.input.CullSign
	}
	if run.Layer == Solid {
		b.input.ClockwiseBins = int32(b.grid.tileList(0, clockwiseBin))
	}
	var next *[3]kernel.Ints
	for start := 0; start < len(run.Triangles); start += kernel.Batch {
		b.input.Triangles = run.Triangles[start:]
		v, count := b.verdicts, min(len(b.input.Triangles), kernel.Batch)
		if next == nil {
			kernel.Prefetch(b.input.Vertices, b.input.Triangles[:count])
		}
		if next = b.input.NextBatch(); next != nil {
			b.grid.kernels.ClassifyAhead(&b.input, v, next, count)
		} else {
			b.grid.kernels.Classify(&b.input, v, count)
		}
		b.Fates[Outside] += int(v.Outside)
		b.Fates[Culled] += int(v.Culled)
		b.Fates[Drawn] += int(v.SimpleCount)
		b.Fates[TooSmall] += count - int(v.Outside+v.Culled+v.SimpleCount+v.OtherCount)
		if suitGroups(v) {
			b.addGroups(run, start)
		} else {
			b.addEach(run, start, v.Simple[:v.SimpleCount], &v.SimpleBin)
		}
		b.addEach(run, start, v.Again[:v.AgainCount], &v.AgainBin)
		b.addOthers(run, start, mustClip)
	}
}

// corners returns a triangle's vertex numbers. It undoes a mirror's change of winding,
// so that in the bins anticlockwise always means front.
func corners(t *[3]uint32, firstVertex uint32, mirrored bool) (a, b, c uint32) {
	if mirrored {
		return firstVertex + t[0], firstVertex + t[2], firstVertex + t[1]
	}
	return firstVertex + t[0], firstVertex + t[1], firstVertex + t[2]
}

// addEach gives each of some triangles an entry of its own. Their indices count from start.
func (b *Binner) addEach(run *Run, start int, indices []int32, bins *kernel.Ints) {
	// Places are taken first. Otherwise each list would wait for the address of the entry before, which might be its own.
	b.takePlaces(b.lists.all[b.grid.tileList(0, bin(run.Layer)):], indices, bins)
	triangles, first, firstID := run.Triangles[start:], uint32(run.FirstVertex), uint32(run.FirstID+start)
	mirrored := run.Mirrored
	for i, at := range bins[:len(indices)] {
		entry, index := b.lists.entry(uint32(at)), uint32(indices[i])
		entry[0], entry[1], entry[2] = corners(&triangles[index], first, mirrored)
		entry[3] = firstID + index
	}
}

// takePlaces replaces each triangle's bin by the position of a new entry in it.
func (b *Binner) takePlaces(lists []list, indices []int32, bins *kernel.Ints) {
	most := &b.verdicts.Most
	for i, number := range bins[:len(indices)] {
		list := &lists[number]
		list.reach(most[uint8(indices[i])])
		if list.isFull() {
			b.lists.grow(list)
		}
		bins[i] = int32(list.end)
		list.end++
	}
}

func (b *Binner) addOthers(run *Run, start int, mustClip func(index int)) {
	v := b.verdicts
	for i, index := range v.Other[:v.OtherCount] {
		index, most := start+int(index), v.Most[index]
		switch reach := int(v.OtherReach[i]); reach {
		case kernel.MustClipReach:
			mustClip(index)
		case kernel.LargeReach:
			t, vertices := run.Triangles[index], b.input.Vertices
			onScreen := [3]kernel.Vertex{vertices[t[0]], vertices[t[1]], vertices[t[2]]}
			b.Fates[b.Triangle(onScreen, run.FirstID+index, run.Surface)]++
		default:
			b.Fates[Drawn]++
			first, second, third := corners(&run.Triangles[index], uint32(run.FirstVertex), run.Mirrored)
			for down := range reach>>8 + 1 {
				for across := range reach&255 + 1 {
					list := b.grid.tileList(int(v.OtherBin[i])+down*b.grid.across+across, bin(run.Layer))
					b.lists.all[list].reach(most)
					b.lists.add(list, first, second, third, uint32(run.FirstID+index))
				}
			}
		}
	}
}
