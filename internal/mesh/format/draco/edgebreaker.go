package draco

// The edgebreaker (Rossignac, 1999) peels triangles off a mesh one by one, and notes for each with one of five
// symbols how it touched the rest. Draco stores the symbols backwards and decodes them as Isenburg and Snoeyink's
// Spirale Reversi does: each symbol attaches one triangle to an open edge, the gate, of the patch built so far.
const (
	// symbolC fills the notch beside the gate, which closes the fan of one vertex.
	symbolC = iota
	// symbolS bridges the gates of two patches, or two gates of one, and so makes one vertex of two.
	symbolS
	// symbolL and symbolR bring a new vertex. They differ in which new edge becomes the gate.
	symbolL
	symbolR
	// symbolE starts a new patch.
	symbolE
)

// splitEvent says that an edge of one triangle is the second gate of a later S. A mesh needs them for its handles
// and holes. Triangles are numbered as they are decoded.
type splitEvent struct {
	source, split int32
	right         bool
}

// patchwork is a mesh being built from symbols.
type patchwork struct {
	cornerTable
	// gates holds the corner that faces each patch's gate. The last is the active one.
	gates []int32
	// waiting holds the gates that split events have set aside, by the triangle that will take them.
	waiting map[int32]int32
	// mergedInto has each vertex itself, or the one that an S made it part of. Corners are relabelled only at the
	// end, since doing it at each S would take quadratic time on hostile data.
	mergedInto []int32
	// merged lists the vertices that became part of another, in order.
	merged []int32
	// valence counts the edges at each vertex so far.
	valence []int32
	// broken is set when a symbol does not fit the patches.
	broken bool
}

func (d *decoder) readEdgebreaker() {
	traversal := d.byte()
	d.varint() // the number of vertices, which the symbols imply
	triangles := d.primitives(d.varint())
	seamSets := int(d.byte())
	symbols := d.varint()
	d.varint() // the number of S symbols
	// A triangle without a symbol closes a patch, which has at least three with one.
	if symbols > uint32(triangles) || uint32(triangles) > symbols+symbols/3 {
		d.fail("%d symbols cannot make %d triangles", symbols, triangles)
	}
	events := d.readSplitEvents(symbols)
	if !d.afford(triangles, 12*(1+seamSets)) {
		return
	}
	source, closings, seams := d.readTraversal(traversal, int(symbols), seamSets)
	if d.err != nil {
		return
	}
	p := newPatchwork(triangles)
	p.attachAll(source, int32(symbols), events)
	p.closeAll(closings, 3*int32(symbols))
	if !p.broken {
		p.settleVertices(seamSets > 0)
	}
	if p.broken || !p.isManifold() {
		d.fail("its triangles do not fit together")
		return
	}
	d.surface = new(p.cornerTable)
	for _, marks := range seams {
		d.seamed = append(d.seamed, d.surface.cut(marks))
	}
	d.Corners, d.Points = d.surface.numberPoints(d.seamed)
}

// readSplitEvents returns the events in the encoder's order, so the last is needed first.
func (d *decoder) readSplitEvents(symbols uint32) []splitEvent {
	count := d.varint()
	if !d.holds(2 * int64(count)) {
		return nil
	}
	events := make([]splitEvent, count)
	var source int64
	for i := range events {
		source += int64(d.varint())
		split := source - int64(d.varint())
		if source >= int64(symbols) || split < 0 {
			d.fail("a split event names no symbol")
			return nil
		}
		last := int64(symbols) - 1
		events[i] = splitEvent{source: int32(last - source), split: int32(last - split)}
	}
	sides := lowBits{data: d.take((int64(count) + 7) / 8)}
	for i := range events {
		events[i].right = sides.read(1) == 1
	}
	return events
}

func newPatchwork(triangles int) *patchwork {
	// A closed mesh has half as many vertices as triangles.
	likely := triangles/2 + triangles/8
	return &patchwork{
		cornerTable: cornerTable{make([]int32, 3*triangles), allNone(3 * triangles), make([]int32, 0, likely)},
		waiting:     map[int32]int32{},
		mergedInto:  make([]int32, 0, likely),
		valence:     make([]int32, 0, likely),
	}
}

func (p *patchwork) attachAll(source symbolSource, symbols int32, events []splitEvent) {
	valence := int32(none)
	for triangle := int32(0); triangle < symbols && !p.broken; triangle++ {
		tip := 3 * triangle
		switch symbol := source.next(valence); {
		case symbol == symbolE:
			p.startPatch(tip)
		case len(p.gates) == 0:
			p.broken = true
		case symbol == symbolC:
			p.fillNotch(tip)
		case symbol == symbolS:
			p.bridge(tip)
		case symbol == symbolL:
			p.extend(tip + 1)
		case symbol == symbolR:
			p.extend(tip + 2)
		default:
			p.broken = true
		}
		if p.broken {
			return
		}
		p.gates = append(p.gates, tip)
		valence = p.valence[p.vertexAt(tip+1)]
		for ; len(events) > 0 && events[len(events)-1].source == triangle; events = events[:len(events)-1] {
			event := events[len(events)-1]
			p.waiting[event.split] = tip + 2
			if event.right {
				p.waiting[event.split] = tip + 1
			}
		}
	}
}
