package draco

import "slices"

// cut returns the mesh as an attribute sees it that jumps at some edges, its seams. Those become borders, and each fan
// between them a vertex of its own. There is a mark for each inner edge, in the order of its first triangle.
func (t *cornerTable) cut(marks *flags) *cornerTable {
	seamed := t
	for corner, across := range t.opposite {
		if across == none || across/3 < int32(corner)/3 || !marks.next() {
			continue
		}
		if seamed == t {
			seamed = &cornerTable{opposite: slices.Clone(t.opposite)}
		}
		seamed.opposite[corner], seamed.opposite[across] = none, none
	}
	if seamed != t {
		seamed.findVertices()
	}
	return seamed
}

// findVertices makes a vertex of each fan.
func (t *cornerTable) findVertices() {
	t.vertex = allNone(len(t.opposite))
	for corner := range int32(len(t.vertex)) {
		if t.vertex[corner] != none {
			continue
		}
		start := corner
		for left := t.swingLeft(start); left != none && left != corner; left = t.swingLeft(start) {
			start = left
		}
		for member := start; member != none; member = t.rightUntil(member, start) {
			t.vertex[member] = int32(len(t.leftmost))
		}
		t.leftmost = append(t.leftmost, start)
	}
}

// numberPoints gives each corner its point. Going round a vertex, a new point starts wherever any attribute jumps.
func (t *cornerTable) numberPoints(seamed []*cornerTable) (points []int32, count int) {
	seamed = slices.DeleteFunc(slices.Clone(seamed), func(s *cornerTable) bool { return s == t })
	if len(seamed) == 0 {
		return t.vertex, len(t.leftmost)
	}
	points = make([]int32, len(t.vertex))
	for vertex, start := range t.leftmost {
		if !t.onBorder(int32(vertex)) {
			start = t.firstJump(start, seamed)
		}
		before := int32(none)
		for corner := start; corner != none; corner = t.rightUntil(corner, start) {
			if before == none || jumps(seamed, before, corner) {
				count++
			}
			points[corner], before = int32(count-1), corner
		}
	}
	return points, count
}

// firstJump returns the corner of a closed fan that follows a seam, or start if there is none.
func (t *cornerTable) firstJump(start int32, seamed []*cornerTable) int32 {
	for _, s := range seamed {
		for corner := start; corner != none; corner = t.rightUntil(corner, start) {
			if s.vertex[corner] != s.vertex[start] {
				return corner
			}
		}
	}
	return start
}

func jumps(seamed []*cornerTable, from, to int32) bool {
	for _, s := range seamed {
		if s.vertex[from] != s.vertex[to] {
			return true
		}
	}
	return false
}
