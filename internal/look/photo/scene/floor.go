package scene

import (
	"softrender/internal/camtrans"
	"softrender/internal/look/photo/vec"
	"softrender/internal/mesh"
	"softrender/internal/shade"
)

const (
	// floorRadius takes in the shadow of a sun that stands ten degrees high.
	floorRadius = 12
	// floorGap keeps the floor from fighting with a face that lies on it, under glass.
	floorGap = 3e-5
)

func floorMaterial() *shade.Material {
	m := mesh.NewMaterial("")
	m.Specular = 0
	return &shade.Material{Material: m}
}

// Floor returns the floor's unit normal, and how far along it the floor lies.
func (g *Geometry) Floor() (up camtrans.Vec3, level float64) {
	o := &g.key.options
	return o.Up, (o.Level-o.Up.Dot(g.Centre))/g.Radius - floorGap
}

// floorMesh is one triangle, so that no ray has to choose between two.
func (g *Geometry) floorMesh() *mesh.Mesh {
	up, level := g.Floor()
	across := camtrans.Vec3{0: 1}.Across(up)
	if across.Length() < 0.5 {
		across = camtrans.Vec3{1: 1}.Across(up)
	}
	across = across.Unit().Scale(floorRadius)
	middle, along := up.Scale(level), up.Cross(across).Scale(1.75)
	return &mesh.Mesh{
		Positions: [][3]float32{
			middle.Add(across.Scale(2)).Narrow(), middle.Sub(across).Add(along).Narrow(),
			middle.Sub(across).Sub(along).Narrow(),
		},
		Triangles: [][3]uint32{{0, 1, 2}}, TriangleParts: []mesh.Part{{End: 1}},
	}
}

// MeetFloor returns how many steps along a line from above it meets the floor, if it does.
func (g *Geometry) MeetFloor(origin, step camtrans.Vec3) (steps float64, found bool) {
	up, level := g.Floor()
	steps = (level - up.Dot(origin)) / up.Dot(step)
	return steps, up.Dot(step) < 0 && origin.Add(step.Scale(steps)).Across(up).Length() < floorRadius
}

// FloorHit is the floor's triangle.
func (g *Geometry) FloorHit() Hit { return Hit{g.leaves[0], -1} }

// PaintFloor sets the floor's colour.
func (s *Scene) PaintFloor(color vec.V) { color.PutQuad(&s.Finishes[0], 0) }
