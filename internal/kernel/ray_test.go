package kernel

import "slices"

// plantTree gives a traversal boxes of about unit size, which some of its rays enter.
func (a *arguments) plantTree(t *Traversal) {
	const unitScales = (127 - 30) * 0x010101
	for node := range slices.Chunk(t.Nodes, NodeRecords) {
		for axis := range 3 {
			node[axis/2][axis%2] = uint32(bitsOf(a.float()))
			node[2+axis/2][axis%2], node[4+axis/2][axis%2] = a.random.Uint32()|0x80808080, a.random.Uint32()&^0x80808080
		}
		node[1][1] = a.random.Uint32N(Branches+1)<<24 | unitScales
	}
	for i := range t.Lanes.Item {
		t.Lanes.Item[i] = a.random.Int32N(Batch / NodeRecords)
	}
}

// tidyTraversal clears what lies beyond the lists that a kernel has made, and sorts the one that has no order.
func tidyTraversal(t *Traversal, name string) {
	if name == "MeetTriangles" {
		for _, list := range []*Ints{&t.Hits.Ray, &t.Hits.Item, &t.Distances} {
			clear(list[t.Hits.Count:])
		}
		return
	}
	for i := range t.Inner {
		clear(t.Inner[i].Ray[t.Inner[i].Count:])
		clear(t.Inner[i].Item[t.Inner[i].Count:])
	}
	leaves := &t.Leaves
	for i := range leaves.Count {
		leaves.Item[i] ^= leaves.Ray[i] << 12
	}
	clear(leaves.Ray[:])
	clear(leaves.Item[leaves.Count:])
	slices.Sort(leaves.Item[:leaves.Count])
}
