package scene

import (
	"slices"

	"softrender/internal/camtrans"
	"softrender/internal/look/photo/bvh"
	"softrender/internal/look/photo/vec"
	"softrender/internal/mesh"
	"softrender/internal/pipeline"
	"softrender/internal/sys/alloc"
	"softrender/internal/sys/parallel"
)

const (
	// A model of up to copiedUpTo triangles has them all copied, and so has any mesh of fewer than leastShape.
	copiedUpTo = 1 << 18
	leastShape = 5

	trianglesAtOnce = 1 << 13
	// extent holds the model, the floor, and whatever is hidden outside the model's box.
	extent = 4 * floorRadius
)

// shapeKey is what the uses of a shape have in common.
type shapeKey struct {
	mesh     *mesh.Mesh
	override *mesh.Material
}

func (g *Geometry) build(world *pipeline.World) error {
	g.Centre, g.Radius = world.Box.Center(), max(world.Box.Size().Length()/2, 1e-150)
	g.flatCopies = g.plan(world)
	count := 0
	for i, parts := 0, 0; i < len(g.copies); i++ {
		c := &g.copies[i]
		c.first, c.firstPart = count, parts
		count, parts = count+len(c.mesh.Triangles), parts+len(c.mesh.TriangleParts)
	}
	var err error
	// The kernels read a triangle even for a lane that has none.
	if g.Corners, err = alloc.TryReuse(g.Corners, 3*max(count, 1), "the copy of the triangles"); err != nil {
		return err
	}
	g.Sources, g.leaves = alloc.Make[Source](count), alloc.Make[int32](count)
	if g.flat, err = g.grow(world.Team, g.copies[:g.flatCopies], extent); err != nil {
		return err
	}
	return g.buildShapes(world.Team, g.flatCopies)
}

// plan lists the copies, those in the scene's space first, and returns how many of those there are.
func (g *Geometry) plan(world *pipeline.World) int {
	if g.key.options.Floor {
		g.copies = append(g.copies, meshCopy{mesh: g.floorMesh(), source: -1, matrix: camtrans.Identity()})
	}
	uses, total := map[shapeKey]int{}, 0
	for i, in := range world.Model.Instances {
		uses[shapeKey{world.Geometry(i), in.Material}]++
		total += len(in.Mesh.Triangles)
	}
	var shapes []meshCopy
	numbers, fromWorld := map[shapeKey]int{}, g.FromWorld()
	for i, in := range world.Model.Instances {
		placed := world.Placed(i)
		m, matrix := placed.Mesh, fromWorld.Mul(placed.Matrix)
		if len(m.Triangles) == 0 {
			continue
		}
		p := placement{placed.FirstID, placed.FirstID + len(m.Triangles), len(g.copies), -1}
		key := shapeKey{m, in.Material}
		instance, isShape := Instance{}, total > copiedUpTo && uses[key] > 1 && len(m.Triangles) >= leastShape
		if isShape {
			instance, isShape = newInstance(matrix, m)
		}
		if isShape {
			if _, known := numbers[key]; !known {
				toUnit, _ := unitMatrices(m)
				numbers[key], shapes = len(shapes), append(shapes, meshCopy{mesh: m, source: i, matrix: toUnit})
			}
			p.copy, p.instance, g.Instances = numbers[key], len(g.Instances), append(g.Instances, instance)
		} else {
			g.copies = append(g.copies, meshCopy{mesh: m, source: i, matrix: matrix})
		}
		g.placements = append(g.placements, p)
	}
	flatCopies := len(g.copies)
	for i := range g.placements {
		if p := &g.placements[i]; p.instance >= 0 {
			p.copy += flatCopies
		}
	}
	g.copies = append(g.copies, shapes...)
	return flatCopies
}

// unitMatrices take a mesh's stored positions to within 1 of the origin, and back.
func unitMatrices(m *mesh.Mesh) (to, from camtrans.Mat4) {
	centre, radius := m.Box().Center().Sub(m.Origin), max(m.Box().Size().Length()/2, 1e-150)
	shrink := camtrans.Scaling(camtrans.Vec3{1 / radius, 1 / radius, 1 / radius})
	grow := camtrans.Scaling(camtrans.Vec3{radius, radius, radius})
	return shrink.Mul(camtrans.Translation(centre.Negated())), camtrans.Translation(centre).Mul(grow)
}

// newInstance fails for a matrix that flattens the mesh, or nearly, since rays could not be taken back through it.
func newInstance(matrix camtrans.Mat4, m *mesh.Mesh) (Instance, bool) {
	_, fromUnit := unitMatrices(m)
	toScene := matrix.Mul(fromUnit)
	toShape, invertible := toScene.Inverse()
	longest := func(m camtrans.Mat4) float64 {
		return max(m.Column(0).Length(), m.Column(1).Length(), m.Column(2).Length())
	}
	turn := pipeline.UnitScale(toScene)
	return Instance{
		ToScene: pipeline.NarrowRows(toScene), toShape: pipeline.NarrowRows(toShape), handedness: handednessOf(turn),
		Normals: pipeline.NarrowRows(pipeline.UnitScale(turn.NormalMatrix())),
	}, invertible && longest(toScene)*longest(toShape) < 1e4 && longest(toShape) < 1e12
}

// buildShapes makes the trees of the copies from firstShape on, and the tree of their instances.
func (g *Geometry) buildShapes(team parallel.Team, firstShape int) (err error) {
	shapes := g.copies[firstShape:]
	if len(shapes) == 0 {
		return nil
	}
	trees, firstLeaves := make([]*bvh.Tree, len(shapes)), make([]int32, len(shapes))
	for i := range shapes {
		if trees[i], err = g.grow(team, shapes[i:i+1], 2); err != nil {
			return err
		}
		firstLeaves[i] = int32(shapes[i].first)
	}
	var roots []int32
	g.shapes, roots = bvh.Join(trees, firstLeaves)
	uses := slices.DeleteFunc(slices.Clone(g.placements), func(p placement) bool { return p.instance < 0 })
	g.instances, err = bvh.Build(team, len(uses), extent, g.key.options.Hasty, func(i int) bvh.Bounds {
		c, in := &g.copies[uses[i].copy], &g.Instances[i]
		in.root = roots[uses[i].copy-firstShape]
		box, own := camtrans.EmptyBox(), c.mesh.Box()
		for _, corner := range own.Corners() {
			local := c.matrix.Point(corner.Sub(c.mesh.Origin)).Narrow()
			p := vec.Of(&local).Moved(&in.ToScene)
			box = box.With(camtrans.Widen([3]float32{p.X, p.Y, p.Z}))
		}
		margin := camtrans.Vec3{1e-6, 1e-6, 1e-6}
		return bvh.Bounds{box.Min.Sub(margin).Narrow(), box.Max.Add(margin).Narrow()}
	})
	if err != nil {
		return err
	}
	// An instance's number becomes that of its leaf.
	unsorted := slices.Clone(g.Instances)
	for i := range g.placements {
		if p := &g.placements[i]; p.instance >= 0 {
			leaf := g.instances.Leaves[p.instance]
			g.Instances[leaf], p.instance = unsorted[p.instance], int(leaf)
		}
	}
	return nil
}
