package coplanar

import (
	"slices"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
)

// Probing with every triangle would take longer than drawing the model, and most models have no overlap. But a
// decal lies on its surface with most of its triangles, and an inlay with a good share, so a few probes from each
// part find the pieces that overlap. Only those are then probed in full.
const (
	// The first sample has so many probes, and one more for every trianglesPerProbe that are stored.
	leastProbes       = 384
	trianglesPerProbe = 1024
	// A model that has one overlap may well have more, and gets a second sample of this size.
	moreProbes = 1 << 11
	// mostParts is how many parts get probes of their own.
	mostParts = 1 << 14
)

func (s *search) run() {
	var crowded []*body
	parts, triangles, stored := 0, 0, 0
	counted := map[*mesh.Mesh]bool{}
	for i := range s.bodies {
		if b := &s.bodies[i]; len(b.parts) > 1 || s.hasNeighbour(b) {
			crowded = append(crowded, b)
			parts, triangles = parts+len(b.parts), triangles+len(b.Mesh.Triangles)
			if !counted[b.Mesh] {
				counted[b.Mesh], stored = true, stored+len(b.Mesh.Triangles)
			}
		}
	}
	s.sample(crowded, leastProbes+stored/trianglesPerProbe, parts, triangles)
	if len(s.overlaps) == 0 {
		return
	}
	s.sample(crowded, moreProbes, parts, triangles)
	s.complete(crowded)
}

// hasNeighbour reports whether another body's box touches this one's.
func (s *search) hasNeighbour(b *body) bool {
	p, found := probe{box: b.box}, false
	s.bodyTree.visit(&p, func(leaf int) {
		if s.byPlace[leaf] != b {
			found, p.skipTo = true, len(s.byPlace)
		}
	})
	return found
}

// sample probes with about so many triangles. Half are shared equally among the parts, and half by their sizes.
func (s *search) sample(bodies []*body, probes, parts, triangles int) {
	// Where there are very many parts, as in a mesh that is painted face by face, not all get a probe.
	partStep, number := parts/mostParts+1, 0
	var candidates []candidate
	for _, b := range bodies {
		from := 0
		for _, part := range b.parts {
			size := part.End - from
			count := min(max(probes/(2*parts), 1)+int(int64(size)*int64(probes)/int64(2*triangles)), size)
			if triangles <= probes {
				count = size
			}
			for i := 0; i < count && number%partStep == 0; i++ {
				first, end := int64(i)*int64(size)/int64(count), int64(i+1)*int64(size)/int64(count)
				triangle := s.pick(b, from+int(first), from+int(end), number+i)
				candidates = append(candidates, candidate{b, triangle, number})
			}
			from, number = part.End, number+1
		}
	}
	for _, c := range s.sieve(candidates, bodies, triangles) {
		s.probe(c.body, c.triangle)
	}
}

// pick chooses a probe from a run of triangles. Every other time it is a large one, whose tearing would show most.
// Otherwise it is at a scattered place, so as not to fall in step with the sides of a repeated shape.
func (s *search) pick(b *body, from, to, turn int) int {
	if turn%2 == 0 || to-from == 1 {
		const golden = 0x9e3779b1 // 2^32 over the golden ratio
		return from + int(uint64(uint32(turn/2)*golden)*uint64(to-from)>>32)
	}
	run := span{b.shape, from, to}
	if _, known := s.largest[run]; !known {
		s.largest[run] = s.findLarge(b, from, to)
	}
	return s.largest[run]
}

// span is a run of a mesh's triangles.
type span struct {
	mesh     *mesh.Mesh
	from, to int
}

// findLarge returns the largest triangle of a short run, or of the widest leaf in a long one.
func (s *search) findLarge(b *body, from, to int) int {
	if to-from > 8*leafTriangles {
		leaves, widest, most := s.treeOf(b)[0], 0, -1.0
		for leaf := from / leafTriangles; leaf*leafTriangles < to; leaf++ {
			if size := leaves[leaf].Size(); size.Dot(size) > most {
				widest, most = leaf, size.Dot(size)
			}
		}
		from, to = max(from, widest*leafTriangles), min(to, (widest+1)*leafTriangles)
	}
	largest, most := from, 0.0
	for triangle := from; triangle < to; triangle++ {
		if area := squaredArea(b.shape, triangle); area > most {
			largest, most = triangle, area
		}
	}
	return largest
}

// squaredArea is in proportion to the square of a triangle's area.
func squaredArea(m *mesh.Mesh, triangle int) float64 {
	t := &m.Triangles[triangle]
	first := camtrans.Widen(m.Positions[t[0]])
	across := camtrans.Widen(m.Positions[t[1]]).Sub(first).Cross(camtrans.Widen(m.Positions[t[2]]).Sub(first))
	return across.Dot(across)
}

// complete finds all the overlaps of each two pieces that have one, by probing with the whole of the smaller.
func (s *search) complete(crowded []*body) {
	for _, b := range crowded {
		s.treeOf(b) // so that the workers only read
	}
	s.completing = true
	done := map[piece]bool{}
	for i := 0; i < len(s.overlaps) && !s.exhausted(); i++ {
		first, second := s.overlaps[i].pieces[0], s.overlaps[i].pieces[1]
		if s.overlaps[i].touching || done[first] || done[second] {
			continue
		}
		if s.extentOf(second).triangles < s.extentOf(first).triangles {
			first = second
		}
		done[first] = true
		var triangles []int
		for _, run := range s.extentOf(first).runs {
			for triangle := run[0]; triangle < run[1]; triangle++ {
				triangles = append(triangles, triangle)
			}
		}
		s.probeAll(first.body, triangles)
	}
}

// probeAll probes in rounds of a fixed number of tasks, whose findings are joined in order. So where the search
// gives up does not depend on the workers.
func (s *search) probeAll(b *body, triangles []int) {
	const probesPerTask, tasksPerRound = 128, 16
	for round := range slices.Chunk(triangles, probesPerTask*tasksPerRound) {
		var tasks [tasksPerRound]search
		// Whoever uses the result asks the team whether it stopped.
		_ = s.team.Ranges(len(round), probesPerTask, func(_, from, to int) {
			task := *s
			task.overlaps, task.earlierOverlaps = nil, len(s.overlaps)
			for _, triangle := range round[from:to] {
				task.probe(b, triangle)
			}
			tasks[from/probesPerTask] = task
		})
		before := s.steps
		for i := 0; i < len(tasks) && !s.exhausted(); i++ {
			s.overlaps, s.steps = append(s.overlaps, tasks[i].overlaps...), s.steps+max(tasks[i].steps-before, 0)
		}
	}
}

// extent is the triangles of a piece.
type extent struct {
	runs      [][2]int
	triangles int
}

func (s *search) extentOf(p piece) extent {
	if _, known := s.extents[p]; !known {
		for from := 0; from < len(p.body.Mesh.Triangles); {
			of, _, to := p.body.part(from, s.variant)
			e := s.extents[of]
			s.extents[of] = extent{append(e.runs, [2]int{from, to}), e.triangles + to - from}
			from = to
		}
	}
	return s.extents[p]
}
