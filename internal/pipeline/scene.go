package pipeline

import (
	"errors"
	"math"
	"sort"

	"softrender/internal/camtrans"
	"softrender/internal/kernel"
	"softrender/internal/mesh"
	"softrender/internal/shade"
	"softrender/internal/sys/parallel"
)

// kind is a kind of thing that a scene numbers through all its instances.
type kind int

// Primitive numbers run through the triangles, then the lines, then the points.
const (
	triangles kind = iota
	lines
	points
	vertices
	kindCount
)

// scene is a frame's model, placed in the world and numbered.
type scene struct {
	*Frame
	team      parallel.Team
	model     shade.Mode
	instances []instance
	totals    [kindCount]int
	// box holds everything, though not tightly.
	box camtrans.Box
	// hasPlain is set if any triangle lacks a material.
	hasPlain bool
}

// instance is a mesh.Instance under the frame's model matrix.
type instance struct {
	*mesh.Instance
	// geometry is the instance's mesh, or a copy that a projective matrix was applied to.
	geometry *mesh.Mesh
	// world takes geometry's stored positions to the world. It is affine.
	world    camtrans.Mat4
	mirrored bool
	// extent is the diagonal of geometry's bounds.
	extent       float64
	vertexColors bool
	// materials are those of the triangle parts; overriding ones serve for every part.
	materials    []*shade.Material
	first, count [kindCount]int
}

func (r *Renderer) newScene(team parallel.Team, f *Frame, model shade.Mode) (*scene, error) {
	if err := f.check(); err != nil {
		return nil, err
	}
	if err := f.Model.PrepareBounds(team); err != nil {
		return nil, err
	}
	s := &scene{Frame: f, team: team, model: model, instances: make([]instance, len(f.Model.Instances)), box: camtrans.EmptyBox()}
	boxes := make([]camtrans.Box, len(s.instances))
	err := team.Ranges(len(s.instances), instancesAtOnce, func(_, from, to int) {
		for i := from; i < to; i++ {
			boxes[i] = s.instances[i].place(&f.Model.Instances[i], f.Transform)
		}
	})
	if err != nil {
		return nil, err
	}
	for i := range s.instances {
		in := &s.instances[i]
		s.box, in.first = s.box.Union(boxes[i]), s.totals
		for k, count := range in.count {
			s.totals[k] += count
		}
		// The vertex kernel writes whole registers.
		s.totals[vertices] = (s.totals[vertices] + kernel.Spare - 1) / kernel.Spare * kernel.Spare
	}
	if s.edgeID() >= math.MaxInt32 || s.totals[vertices] >= 1<<30 {
		return nil, errors.New("the scene has more primitives or vertices than one picture can number")
	}
	if s.box.IsEmpty() {
		s.box = camtrans.Box{}
	}
	return s, s.prepareMaterials()
}

// place fills the instance in, and returns a box round it in the world.
func (in *instance) place(source *mesh.Instance, transform camtrans.Mat4) camtrans.Box {
	m, matrix, box := source.Mesh, transform.Mul(source.Matrix), source.Mesh.Box()
	*in = instance{
		Instance: source, geometry: m, mirrored: matrix.Mirrors(), vertexColors: len(m.Colors.Values) > 0 && source.Material == nil,
		count: [kindCount]int{len(m.Triangles), len(m.Lines), len(m.Points), len(m.Positions)},
	}
	if !matrix.IsAffine() {
		in.mirrored = jacobian(matrix, box.Center()).Mirrors()
		in.geometry, box = applyProjective(m, matrix)
		matrix = camtrans.Identity()
	}
	in.world = matrix.Mul(camtrans.Translation(in.geometry.Origin))
	placed := camtrans.EmptyBox()
	if !box.IsEmpty() {
		in.extent = box.Size().Length()
		for _, corner := range box.Corners() {
			placed = placed.With(matrix.Point(corner))
		}
	}
	return placed
}

// firstID is the primitive number at which a kind starts.
func (s *scene) firstID(k kind) int {
	id := 0
	for _, total := range s.totals[:k] {
		id += total
	}
	return id
}

// edgeID is the one primitive number that all silhouette and crease lines share.
func (s *scene) edgeID() int { return s.firstID(points + 1) }

// find returns the instance that holds the given one of a kind, by their numbers in the scene.
func (s *scene) find(k kind, number int) int {
	return sort.Search(len(s.instances), func(i int) bool { return number < s.instances[i].first[k]+s.instances[i].count[k] })
}

// eachSpan cuts all of a kind into pieces for the workers, and calls do with each instance's
// share of a piece, numbered within the instance.
func (s *scene) eachSpan(k kind, pieceSize int, do func(worker, instance, from, to int)) error {
	return s.team.Ranges(s.totals[k], pieceSize, func(worker, from, to int) {
		for i := s.find(k, from); i < len(s.instances) && s.instances[i].first[k] < to; i++ {
			if first, count := s.instances[i].first[k], s.instances[i].count[k]; count > 0 {
				do(worker, i, max(from-first, 0), min(to-first, count))
			}
		}
	})
}

// partOf returns the index of the part that holds a primitive.
func partOf(parts []mesh.Part, primitive int) int {
	return sort.Search(len(parts), func(i int) bool { return primitive < parts[i].End })
}

// triangleRun returns the material of a triangle, and the triangles round it that share its part.
func (in *instance) triangleRun(triangle int) (material *shade.Material, from, to int) {
	if len(in.materials) == 1 {
		return in.materials[0], 0, in.count[triangles]
	}
	parts := in.Mesh.TriangleParts
	part := partOf(parts, triangle)
	if part > 0 {
		from = parts[part-1].End
	}
	return in.materials[part], from, parts[part].End
}
