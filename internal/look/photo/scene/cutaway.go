package scene

import (
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/look/photo/vec"
	"softrender/internal/pipeline"
)

// Light meets both sides of a surface, whatever the camera culls. But a camera that culls the outside of a closed mesh
// looks into it, and would find it black: a mesh that is inside out, a room whose walls face in, or the hull that gives
// a cartoon its outline. Such a mesh is cut away for the light just as it is for the camera.

// CutAway finds the meshes that a camera looks into. Shapes are left whole.
func (s *Scene) CutAway(camera camtrans.Camera, cull pipeline.Cull) {
	eye := s.FromWorld().Point(camera.Eye)
	s.eye, s.eyeWeight = eye.Narrow(), 1
	if camera.Orthographic {
		s.eye, s.eyeWeight = camera.W.Narrow(), 0
	}
	for i := range s.copies[:s.flatCopies] {
		c := &s.copies[i]
		for p := range c.mesh.TriangleParts {
			part, shown := &s.Parts[c.firstPart+p], float32(1)
			if cull == pipeline.CullFront {
				shown = -1
			} else if cull == pipeline.CullNone || cull == pipeline.CullByMaterial && !part.SingleSided {
				continue
			}
			if shown *= part.Handedness; shown*s.winding(c) < 0 && (camera.Orthographic || !c.holds(eye)) {
				part.shown, part.Veiled, s.HasVeils = shown, true, true
			}
		}
	}
}

// holds reports whether a point of the scene lies in the box of a copy.
func (c *meshCopy) holds(p camtrans.Vec3) bool {
	box := camtrans.EmptyBox()
	for _, corner := range c.mesh.Box().Corners() {
		box = box.With(c.matrix.Point(corner.Sub(c.mesh.Origin)))
	}
	return box.With(p) == box
}

// winding is 1 for a closed mesh whose triangles wind anticlockwise seen from outside, -1 for one that is inside out,
// and 0 for an open one. The oriented areas of a closed surface cancel, and its cones from any point add up to its
// volume.
func (g *Geometry) winding(c *meshCopy) float32 {
	if c.measured {
		return c.winding
	}
	var (
		apex         vec.V
		sum          camtrans.Vec3
		area, volume float64
	)
	for i, leaf := range g.leaves[c.first:][:len(c.mesh.Triangles)] {
		corner, side1, side2 := g.Triangle(Hit{leaf, -1})
		if i == 0 {
			apex = corner
		}
		across := side1.Cross(side2)
		sum = sum.Add(camtrans.Widen([3]float32{across.X, across.Y, across.Z}))
		area, volume = area+float64(across.Length()), volume+float64(corner.Sub(apex).Dot(across))
	}
	// A ball's volume is a fifth of this power of its area. A sheet with two sides has none.
	if c.measured = true; sum.Length() < area/50 && math.Abs(volume) > area*math.Sqrt(area)/100 {
		c.winding = float32(math.Copysign(1, volume))
	}
	return c.winding
}

// isCutAway reports whether a triangle is one that the camera looks through.
func (s *Scene) isCutAway(part *Part, hit Hit) bool {
	if part.shown == 0 {
		return false
	}
	corner, side1, side2 := s.Triangle(hit)
	return part.shown*side1.Cross(side2).Dot(vec.Of(&s.eye).Sub(corner.Scale(s.eyeWeight))) < 0
}
