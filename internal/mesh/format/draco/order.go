package draco

// valueOrder is the order in which an edgebreaker mesh stores an attribute: that in which a walk over the triangles
// meets the vertices. The walk keeps known values next to new ones, so that they can predict them.
type valueOrder struct {
	*cornerTable
	// valueOf gives each vertex's place in the order, and cornerOf the corner at which each value was met.
	valueOf, cornerOf []int32
	visited           []bool
}

// The walks.
const (
	depthFirst         = 0
	byPredictionDegree = 1
)

func newValueOrder(t *cornerTable, walk byte) *valueOrder {
	o := &valueOrder{
		cornerTable: t,
		valueOf:     allNone(len(t.leftmost)),
		cornerOf:    make([]int32, 0, len(t.leftmost)),
		visited:     make([]bool, len(t.vertex)/3),
	}
	walkFrom := o.walkDepthFirst
	if walk == byPredictionDegree {
		walkFrom = (&degreeWalk{valueOrder: o, reached: make([]bool, len(t.leftmost))}).walk
	}
	for start := int32(0); int(start) < len(t.vertex); start += 3 {
		if o.isOpen(start) {
			o.meet(start + 1)
			o.meet(start + 2)
			walkFrom(start)
		}
	}
	return o
}

// valueAt returns the place in the order of a corner's value.
func (o *valueOrder) valueAt(corner int32) int32 { return o.valueOf[o.vertex[corner]] }

// isOpen reports whether a corner is in a triangle that has yet to be visited.
func (o *valueOrder) isOpen(corner int32) bool { return corner != none && !o.visited[uint32(corner)/3] }

// meet gives a corner's vertex the next value unless it has one, and reports whether it was new.
func (o *valueOrder) meet(corner int32) bool {
	value := &o.valueOf[o.vertex[corner]]
	if *value != none {
		return false
	}
	*value = int32(len(o.cornerOf))
	o.cornerOf = append(o.cornerOf, corner)
	return true
}

// enter visits a corner's triangle, and returns the far corners of its neighbours.
func (o *valueOrder) enter(corner int32) (left, right int32) {
	o.visited[uint32(corner)/3] = true
	return o.opposite[previous(corner)], o.opposite[next(corner)]
}

// walkDepthFirst spirals as the edgebreaker does: to the right wherever it can.
func (o *valueOrder) walkDepthFirst(start int32) {
	for pending := []int32{start}; len(pending) > 0; {
		corner := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		for o.isOpen(corner) {
			left, right := o.enter(corner)
			// The walk will come round a new inner vertex to the triangle on the left by itself.
			comesRound := o.meet(corner) && !o.onBorder(o.vertex[corner])
			if !comesRound && o.isOpen(left) {
				pending = append(pending, left)
			}
			corner = right
		}
	}
}

// degreeWalk puts off a new vertex until, if possible, two parallelograms can predict it.
type degreeWalk struct {
	*valueOrder
	// pending holds corners by rank: those whose vertex is known, was reached before, or is reached for the first time.
	pending [3][]int32
	reached []bool
	// rank is the one being worked on. No lower one has any corners.
	rank int
}

func (w *degreeWalk) walk(start int32) {
	w.rank = 0
	for corner := start; corner != none; corner = w.pop() {
		for w.isOpen(corner) {
			w.meet(corner)
			switch left, right := w.enter(corner); {
			case w.isOpen(left) && w.offer(left, !w.isOpen(right)):
				corner = left
			case w.isOpen(right) && w.offer(right, true):
				corner = right
			}
		}
	}
}

// offer reports whether to go on to a corner at once, and otherwise keeps it for later.
func (w *degreeWalk) offer(corner int32, mayGo bool) bool {
	rank := 0
	if vertex := w.vertex[corner]; w.valueOf[vertex] == none {
		rank = 2
		if w.reached[vertex] {
			rank = 1
		}
		w.reached[vertex] = true
	}
	if mayGo && rank <= w.rank {
		return true
	}
	w.pending[rank] = append(w.pending[rank], corner)
	w.rank = min(w.rank, rank)
	return false
}

func (w *degreeWalk) pop() int32 {
	for ; w.rank < len(w.pending); w.rank++ {
		if list := w.pending[w.rank]; len(list) > 0 {
			w.pending[w.rank] = list[:len(list)-1]
			return list[len(list)-1]
		}
	}
	return none
}
