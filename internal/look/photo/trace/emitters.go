package trace

import (
	"softrender/internal/kernel"
	"softrender/internal/look/photo/scene"
	"softrender/internal/look/photo/vec"
	"softrender/internal/mesh"
	"softrender/internal/sys/parallel"
)

// Emitters are points drawn from the emissive surfaces, with a chance that follows their brightness. A surface close
// to an emitter does not show the points, since there it is the paths that run into the emitter that count.
type Emitters struct {
	kernel.Emitters
	// perBrightness turns a point's brightness into its probability for each unit of area.
	perBrightness float32
}

const (
	emitterDraws = 1 << 13
	// An emissive map is often black but for a few spots, so the draws are picked among many more candidates.
	mappedCandidates = 1 << 17
)

// candidate is a point of an emitter, and the area that it stands for.
type candidate struct {
	position, normal, light vec.V
	area, cover             float32
}

// NewEmitters draws points from a scene's emissive surfaces.
func NewEmitters(team parallel.Team, s *scene.Scene) (*Emitters, error) {
	candidates, total := findCandidates(team, s), 0.0
	power := func(c *candidate) float64 { return float64(float64(c.light.Brightness()) * float64(c.area)) }
	for i := range candidates {
		total += power(&candidates[i])
	}
	e := new(Emitters)
	if !(total > 1e-25) {
		return e, team.Err()
	}
	e.perBrightness = float32(1 / total)
	draws := spacing{step: total / emitterDraws}
	for i := range candidates {
		c := &candidates[i]
		draws.take(power(c), func(float64) {
			var records [3]kernel.Quad
			perArea := c.light.Brightness() * e.perBrightness
			c.position.PutQuad(&records[0], perArea)
			c.normal.PutQuad(&records[1], 0)
			c.light.Scale(c.cover/perArea).PutQuad(&records[2], 0)
			e.Draws = append(e.Draws, records[:]...)
		})
	}
	e.Count = float32(len(e.Draws) / 3)
	return e, team.Err()
}

// findCandidates spreads points evenly by area times the material's emissive factor.
func findCandidates(team parallel.Team, s *scene.Scene) (candidates []candidate) {
	count, visited := emitterDraws, 0
	each := func(visit func(hit scene.Hit, area, strength float64)) {
		s.EachTriangle(func(p *scene.Part) bool { return p.Glows }, func(hit scene.Hit) bool {
			_, side1, side2 := s.Triangle(hit)
			strength := vec.Clamp(vec.Of(&s.PartOf(hit.Leaf).Emissive).Brightness(), 0, 1e12)
			visit(hit, float64(side1.Cross(side2).Length())/2, float64(strength))
			visited++
			return visited%4096 != 0 || team.Err() == nil
		})
	}
	total := 0.0
	each(func(_ scene.Hit, area, strength float64) { total += float64(area * strength) })
	if !(total > 0) {
		return nil
	}
	for _, m := range s.Materials {
		if texture, _ := m.Sampler(mesh.EmissiveSlot); texture != nil {
			count = mappedCandidates
		}
	}
	marks := spacing{step: total / float64(count)}
	each(func(hit scene.Hit, area, strength float64) {
		marks.take(float64(area*strength), func(share float64) {
			corner, side1, side2 := s.Triangle(hit)
			first, second := alongTriangle(share)
			spot := s.Spot(hit.Leaf, first, second)
			candidates = append(candidates, candidate{
				corner.Add(side1.Scale(first)).Add(side2.Scale(second)), side1.Cross(side2).Unit(), spot.Emission(),
				float32(marks.step / strength), spot.Cover(),
			})
		})
	})
	return candidates
}

// alongTriangle returns the weights of the point a share of the way along Sierpiński's curve, which fills a triangle
// by halving it again and again. Equal stretches of it cover equal and compact areas.
func alongTriangle(share float64) (first, second float32) {
	const halvings = 18
	start, apex, end := vec.V{X: 1}, vec.V{}, vec.V{Y: 1}
	for bit, place := halvings-1, min(int(share*(1<<halvings)), 1<<halvings-1); bit >= 0; bit-- {
		middle := start.Add(end).Scale(0.5)
		if place>>bit&1 == 0 {
			apex, end = middle, apex
		} else {
			start, apex = apex, middle
		}
	}
	centre := start.Add(apex).Add(end).Scale(1.0 / 3)
	return centre.X, centre.Y
}
