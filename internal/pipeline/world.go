package pipeline

import (
	"errors"
	"image/color"
	"math"
	"sort"

	"softrender/internal/camtrans"
	"softrender/internal/kernel"
	"softrender/internal/mesh"
	"softrender/internal/shade"
	"softrender/internal/sys/parallel"
)

// kind is a kind of thing that a world numbers through all its instances.
type kind int

// Primitive numbers run through the triangles, then the lines, then the points.
const (
	triangles kind = iota
	lines
	points
	vertices
	kindCount
)

// World is a model under its model matrix, with its materials readied and its primitives numbered.
// All the views that make up one picture share it.
type World struct {
	Team  parallel.Team
	Model *mesh.Model
	// Transform is the model matrix. It acts after each instance's own.
	Transform camtrans.Mat4
	// Box holds all that can be drawn, though not tightly. SeenBox leaves out specks too, and sizes the effects.
	Box, SeenBox camtrans.Box
	// HasPlain is set if any triangle lacks a material.
	HasPlain bool
	// HasGlass is set if any material shows what is behind it, in the mode that the world was made for.
	HasGlass bool

	// plainColor is the colour of what has no material.
	plainColor color.NRGBA
	instances  []instance
	totals     [kindCount]int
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

// NewWorld places a model. Its materials get the maps that the mode reads, and what has none gets the plain colour.
func NewWorld(
	team parallel.Team, model *mesh.Model, transform camtrans.Mat4, mode shade.Mode, plain color.NRGBA,
) (*World, error) {
	if err := model.PrepareBounds(team); err != nil {
		return nil, err
	}
	world := &World{
		Team: team, Model: model, Transform: transform, Box: camtrans.EmptyBox(),
		plainColor: plain, instances: make([]instance, len(model.Instances)),
	}
	boxes := make([]camtrans.Box, len(world.instances))
	err := team.Ranges(len(world.instances), instancesAtOnce, func(_, from, to int) {
		for i := from; i < to; i++ {
			boxes[i] = world.instances[i].place(&model.Instances[i], transform)
		}
	})
	if err != nil {
		return nil, err
	}
	for i := range world.instances {
		in := &world.instances[i]
		world.Box, in.first = world.Box.Union(boxes[i]), world.totals
		for k, count := range in.count {
			world.totals[k] += count
		}
		// The vertex kernel writes whole registers.
		world.totals[vertices] = (world.totals[vertices] + kernel.Spare - 1) / kernel.Spare * kernel.Spare
	}
	if world.overlayID() >= math.MaxInt32 || world.totals[vertices] >= 1<<30 {
		return nil, errors.New("the scene has more primitives or vertices than one picture can number")
	}
	if world.Box.IsEmpty() {
		world.Box = camtrans.Box{}
	}
	world.Box = world.boxWithout(model.Drawable())
	world.SeenBox = world.boxWithout(model.Visible())
	return world, world.prepareMaterials(mode)
}

// boxWithout returns a box round the rest of the model, once something hidden is left out. What is hidden within
// the bounds of the rest does no harm, and leaves the box as it is.
func (world *World) boxWithout(rest *mesh.Model) camtrans.Box {
	if rest == world.Model || rest.Bounds(world.Transform) == world.Model.Bounds(world.Transform) {
		return world.Box
	}
	box := camtrans.EmptyBox()
	for i := range rest.Instances {
		box = box.Union(new(instance).place(&rest.Instances[i], world.Transform))
	}
	if box.IsEmpty() {
		return world.Box
	}
	return box
}

// Geometry returns the mesh that is drawn for one of the model's instances: its own,
// or a copy that a projective model matrix was applied to.
func (world *World) Geometry(instance int) *mesh.Mesh { return world.instances[instance].geometry }

// Points counts the point primitives of all instances.
func (world *World) Points() int { return world.totals[points] }

// place fills the instance in, and returns a box round it in the world.
func (in *instance) place(source *mesh.Instance, transform camtrans.Mat4) camtrans.Box {
	m, matrix, box := source.Mesh, transform.Mul(source.Matrix), source.Mesh.Box()
	*in = instance{
		Instance: source, geometry: m, mirrored: matrix.Mirrors(),
		vertexColors: len(m.Colors.Values) > 0 && source.Material == nil,
		count:        [kindCount]int{len(m.Triangles), len(m.Lines), len(m.Points), len(m.Positions)},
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
func (world *World) firstID(k kind) int {
	id := 0
	for _, total := range world.totals[:k] {
		id += total
	}
	return id
}

// overlayID is the one primitive number that all lines of an overlay share.
func (world *World) overlayID() int { return world.firstID(points + 1) }

// find returns the instance that holds the given one of a kind, by their numbers in the world.
func (world *World) find(k kind, number int) int {
	return sort.Search(len(world.instances), func(i int) bool {
		return number < world.instances[i].first[k]+world.instances[i].count[k]
	})
}

// eachSpan cuts all of a kind into pieces for the workers, and calls do with each instance's
// share of a piece, numbered within the instance.
func (world *World) eachSpan(k kind, pieceSize int, do func(worker, instance, from, to int)) error {
	return world.Team.Ranges(world.totals[k], pieceSize, func(worker, from, to int) {
		for i := world.find(k, from); i < len(world.instances) && world.instances[i].first[k] < to; i++ {
			if first, count := world.instances[i].first[k], world.instances[i].count[k]; count > 0 {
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
