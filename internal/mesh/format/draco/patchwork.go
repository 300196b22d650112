package draco

// The methods here each add the triangle whose first corner is tip. That corner faces the new gate.

func (p *patchwork) startPatch(tip int32) {
	for k := range int32(3) {
		p.addVertex(tip + k)
	}
}

// extend adds a triangle whose new vertex is at the given one of its corners.
func (p *patchwork) extend(corner int32) {
	gate := p.popGate()
	p.join(corner, gate)
	p.addVertex(corner)
	p.leftmost[p.addEdge(next(corner), previous(gate))] = next(corner)
	p.addEdge(previous(corner), next(gate))
}

func (p *patchwork) fillNotch(tip int32) {
	gate := p.popGate()
	p.vertex[tip] = p.vertexAt(next(gate))
	other := p.nextAlongBorder(gate)
	p.join(tip+1, gate)
	p.join(tip+2, other)
	p.addEdge(tip+1, next(other))
	p.leftmost[p.addEdge(tip+2, previous(gate))] = tip + 2
}

func (p *patchwork) bridge(tip int32) {
	right := p.popGate()
	left, setAside := p.waiting[tip/3]
	if !setAside {
		if len(p.gates) == 0 {
			p.broken = true
			return
		}
		left = p.popGate()
	}
	p.join(tip+2, left)
	p.join(tip+1, right)
	kept, lost := p.vertexAt(previous(left)), p.vertexAt(next(right))
	if kept == lost {
		p.broken = true
		return
	}
	p.vertex[tip] = kept
	p.addEdge(tip+1, next(left))
	p.leftmost[p.addEdge(tip+2, previous(right))] = tip + 2

	p.valence[kept] += p.valence[lost]
	p.leftmost[kept], p.leftmost[lost] = p.leftmost[lost], none
	p.mergedInto[lost] = kept
	p.merged = append(p.merged, lost)
}

// closeAll ends each patch. If the encoder began inside the surface and not at a border, one triangle is still open.
func (p *patchwork) closeAll(closings *flags, tip int32) {
	for len(p.gates) > 0 && !p.broken {
		first := p.popGate()
		if !closings.next() {
			continue
		}
		if int(tip) == len(p.vertex) {
			p.broken = true
			return
		}
		second := p.nextAlongBorder(first)
		edges := [3]int32{first, second, p.nextAlongBorder(second)}
		for k := range int32(3) {
			p.join(tip+k, edges[k])
			p.vertex[tip+k] = p.vertexAt(next(edges[(k+1)%3]))
		}
		tip += 3
	}
	p.broken = p.broken || int(tip) != len(p.vertex)
}

func (p *patchwork) popGate() int32 {
	gate := p.gates[len(p.gates)-1]
	p.gates = p.gates[:len(p.gates)-1]
	return gate
}

// nextAlongBorder takes and gives an open edge as the corner that faces it.
func (p *patchwork) nextAlongBorder(edge int32) int32 {
	return next(p.leftmost[p.vertexAt(next(edge))])
}

// join makes a new triangle's corner the opposite of one that must have none yet.
func (p *patchwork) join(corner, open int32) {
	if p.opposite[open] != none {
		p.broken = true
		return
	}
	p.opposite[corner], p.opposite[open] = open, corner
}

func (p *patchwork) addVertex(corner int32) {
	p.vertex[corner] = int32(len(p.leftmost))
	p.mergedInto = append(p.mergedInto, p.vertex[corner])
	p.leftmost = append(p.leftmost, corner)
	p.valence = append(p.valence, 2)
}

// addEdge puts a new corner at the vertex of an old one, which gains an edge by it, and returns that vertex.
func (p *patchwork) addEdge(corner, old int32) int32 {
	vertex := p.vertexAt(old)
	p.vertex[corner] = vertex
	p.valence[vertex]++
	return vertex
}

// vertexAt follows the merges, and halves their chain as it goes.
func (p *patchwork) vertexAt(corner int32) int32 {
	vertex := p.vertex[corner]
	for p.mergedInto[vertex] != vertex {
		p.mergedInto[vertex] = p.mergedInto[p.mergedInto[vertex]]
		vertex = p.mergedInto[vertex]
	}
	return vertex
}

// settleVertices closes the gaps that merges left in the numbering. The order of the points must be the one that
// other decoders give, because a glTF file may hold further attributes for them, uncompressed. In a mesh that may have
// seams the vertices keep their order. In any other, each gap in turn takes the last vertex.
func (p *patchwork) settleVertices(keepOrder bool) {
	if len(p.merged) == 0 {
		return
	}
	renumbered := p.valence // no longer needed
	for vertex := range renumbered {
		renumbered[vertex] = none
	}
	for corner := range p.vertex {
		p.vertex[corner] = p.vertexAt(int32(corner))
	}
	if !keepOrder {
		p.fillGapsFromEnd()
	}
	kept := p.leftmost[:0]
	for _, corner := range p.leftmost {
		if corner != none {
			renumbered[p.vertex[corner]] = int32(len(kept))
			kept = append(kept, corner)
		}
	}
	p.leftmost = kept
	for corner, vertex := range p.vertex {
		p.vertex[corner] = renumbered[vertex]
	}
}

func (p *patchwork) fillGapsFromEnd() {
	last := int32(len(p.leftmost) - 1)
	for _, gap := range p.merged {
		for last > gap && p.leftmost[last] == none {
			last--
		}
		if last > gap {
			p.leftmost[gap], p.leftmost[last] = p.leftmost[last], none
		}
	}
}
