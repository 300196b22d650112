package draco

// none stands for a corner, vertex or value that does not exist.
const none = -1

// cornerTable is Rossignac's corner table. Triangle t has the corners 3t, 3t+1 and 3t+2, anticlockwise.
//
// Two corners are opposite if they face each other across an edge. That relation is symmetric, so a walk round a
// vertex always ends, either at a border or where it began, however damaged the stream was.
type cornerTable struct {
	// vertex and opposite have an entry for each corner.
	vertex, opposite []int32
	// leftmost has a corner for each vertex. Swinging right from it meets all the others.
	leftmost []int32
}

func next(corner int32) int32 {
	if uint32(corner)%3 == 2 {
		return corner - 2
	}
	return corner + 1
}

func previous(corner int32) int32 {
	if uint32(corner)%3 == 0 {
		return corner + 2
	}
	return corner - 1
}

// swingLeft returns the corner at the same vertex in the neighbouring triangle, or none at a border.
func (t *cornerTable) swingLeft(corner int32) int32 {
	if across := t.opposite[next(corner)]; across != none {
		return next(across)
	}
	return none
}

func (t *cornerTable) swingRight(corner int32) int32 {
	if across := t.opposite[previous(corner)]; across != none {
		return previous(across)
	}
	return none
}

// rightUntil swings right, and gives none on coming back to start too.
func (t *cornerTable) rightUntil(corner, start int32) int32 {
	if corner = t.swingRight(corner); corner == start {
		return none
	}
	return corner
}

// fan appends the corners round start's vertex: start, those to its left, and then those to its right.
func (t *cornerTable) fan(corners []int32, start int32) []int32 {
	for corner := start; corner != none; {
		corners = append(corners, corner)
		if corner = t.swingLeft(corner); corner == start {
			return corners
		}
	}
	for corner := t.swingRight(start); corner != none; corner = t.swingRight(corner) {
		corners = append(corners, corner)
	}
	return corners
}

func (t *cornerTable) onBorder(vertex int32) bool { return t.swingLeft(t.leftmost[vertex]) == none }

// isManifold reports whether the corners of each vertex are just those of one fan. All later walks rely on that.
func (t *cornerTable) isManifold() bool {
	met := 0
	for vertex, start := range t.leftmost {
		for corner := start; corner != none; corner = t.rightUntil(corner, start) {
			if t.vertex[corner] != int32(vertex) {
				return false
			}
			met++
		}
	}
	return met == len(t.vertex)
}

func allNone(count int) []int32 {
	list := make([]int32, count)
	for i := range list {
		list[i] = none
	}
	return list
}
