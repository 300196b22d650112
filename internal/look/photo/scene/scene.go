// Package scene holds a world as rays meet it: its triangles in trees of boxes, and their materials.
//
// The scene's space is the world's, moved and scaled so that the model lies within 1 of the origin. So float32 serves
// for a model of any size at any place. Lines and points have no surface, and rays do not meet them.
package scene

import (
	"sort"

	"softrender/internal/camtrans"
	"softrender/internal/kernel"
	"softrender/internal/look/photo/bvh"
	"softrender/internal/mesh"
	"softrender/internal/pipeline"
	"softrender/internal/shade"
)

// Scene is read by all the workers of a picture at once.
type Scene struct {
	*Geometry
	Parts     []Part
	Materials []*Material
	// Finishes has kernel.FinishWords records for each material.
	Finishes []kernel.Quad
	// Ground is the floor's part, or nil.
	Ground *Part
	// HasLayers and HasVeils say that some material is Layered, and that some part is Veiled.
	HasLayers, HasVeils bool

	// eye is the camera's position where eyeWeight is 1, and the direction to it where that is 0.
	eye       [3]float32
	eyeWeight float32
}

// Geometry is the share of a scene that takes long to make, and that no camera, light or material changes.
type Geometry struct {
	// The scene's origin is the world's Centre, and its unit is Radius long.
	Centre camtrans.Vec3
	Radius float64
	// Corners has three records for each leaf, and Sources one.
	Corners []kernel.Corner
	Sources []Source
	// Instances place the shapes that are not copied.
	Instances []Instance

	key key
	// copies are the meshes whose triangles have leaves, and placements the world's instances that have triangles.
	copies     []meshCopy
	placements []placement
	flatCopies int
	// Most triangles are copied into the scene's space and share one tree, which is the fastest to walk. A mesh that
	// is used many times in a large model is a shape, with one tree for all its uses. Those trees are joined in shapes,
	// and the tree of instances leads to them.
	flat, shapes, instances *bvh.Tree
	// leaves gives the leaf of each triangle of each copy.
	leaves []int32
}

// key is all that a Geometry depends on.
type key struct {
	model     *mesh.Model
	transform camtrans.Mat4
	options   Options
}

// Options say what a scene has beside its world.
type Options struct {
	// Flat ignores the meshes' normals.
	Flat bool
	// Hasty trees are quicker to build and slower to walk, which suits a picture of few rays.
	Hasty bool
	// Floor adds a matte floor where Up·p is Level, in the world.
	Floor bool
	Up    camtrans.Vec3
	Level float64
}

// Source says where a leaf's triangle came from: its part in the scene, and its number in that part's mesh.
type Source struct{ Part, Triangle int32 }

// Instance is one use of a shape.
type Instance struct {
	ToScene, Normals, toShape [3]kernel.Row
	handedness                float32
	root                      int32
}

// Hit is a triangle. Instance is -1 unless its leaf belongs to a shape.
type Hit struct{ Leaf, Instance int32 }

// meshCopy is a mesh whose triangles have leaves.
type meshCopy struct {
	mesh *mesh.Mesh
	// source is an instance of the world that has the mesh and its materials, or -1 for the floor.
	source int
	// matrix takes the mesh to the scene's space or, for a shape, to within 1 of the origin.
	matrix camtrans.Mat4
	// first is where its triangles start in leaves, and firstPart where its parts do.
	first, firstPart int
	// winding is known once it is measured.
	winding  float32
	measured bool
}

// placement is consecutive primitive numbers of the world, with their copy and their instance.
type placement struct {
	firstID, end   int
	copy, instance int
}

// New makes the scene of a world. It uses kept, which may be nil, if that is the same world's geometry.
func New(world *pipeline.World, options Options, kept *Geometry) (*Scene, error) {
	s, own := &Scene{Geometry: kept}, key{world.Model, world.Transform, options}
	if kept == nil || kept.key != own {
		s.Geometry = &Geometry{key: own}
		if err := s.build(world); err != nil {
			return nil, err
		}
	}
	known := map[*shade.Material]*Material{}
	for _, c := range s.copies {
		turn := pipeline.UnitScale(c.matrix)
		part := Part{Mesh: c.mesh, Turn: pipeline.NarrowRows(turn), Handedness: handednessOf(turn)}
		if c.source < 0 {
			part.Material = s.material(known, floorMaterial())
			s.Parts = append(s.Parts, part)
			continue
		}
		placed := world.Placed(c.source)
		for i := range c.mesh.TriangleParts {
			part.Material, part.Colored = s.material(known, placed.Material(i)), placed.VertexColors
			part.Holed = part.AlphaMode(part.Colored) != mesh.Opaque
			part.Veiled = part.Holed || part.Transmits()
			s.Parts = append(s.Parts, part)
			s.HasLayers, s.HasVeils = s.HasLayers || part.Layered, s.HasVeils || part.Veiled
		}
	}
	if options.Floor {
		s.Ground = &s.Parts[0]
	}
	return s, nil
}

func handednessOf(m camtrans.Mat4) float32 {
	if m.Mirrors() {
		return -1
	}
	return 1
}

// FromWorld takes the world to the scene's space.
func (g *Geometry) FromWorld() camtrans.Mat4 {
	scale := 1 / g.Radius
	return camtrans.Scaling(camtrans.Vec3{scale, scale, scale}).Mul(camtrans.Translation(g.Centre.Negated()))
}

// Find returns the triangle that has a primitive number in the world, unless rays cannot meet it.
func (g *Geometry) Find(id int) (hit Hit, found bool) {
	i := sort.Search(len(g.placements), func(i int) bool { return id < g.placements[i].end })
	if i == len(g.placements) || id < g.placements[i].firstID {
		return Hit{}, false
	}
	p := &g.placements[i]
	return Hit{g.leaves[g.copies[p.copy].first+id-p.firstID], int32(p.instance)}, true
}

// PartOf returns a leaf's part.
func (s *Scene) PartOf(leaf int32) *Part { return &s.Parts[s.Sources[leaf].Part] }

// Spot returns a place on a leaf's triangle.
func (s *Scene) Spot(leaf int32, first, second float32) Spot {
	return Spot{Part: s.PartOf(leaf), Triangle: s.Sources[leaf].Triangle, First: first, Second: second}
}

// EachTriangle visits the triangles of the parts that are wanted, in the order of the file, until visit returns false.
func (s *Scene) EachTriangle(wanted func(*Part) bool, visit func(Hit) bool) {
	for _, p := range s.placements {
		c, from := &s.copies[p.copy], 0
		for i, part := range c.mesh.TriangleParts {
			if wanted(&s.Parts[c.firstPart+i]) {
				for _, leaf := range s.leaves[c.first+from : c.first+part.End] {
					if !visit(Hit{leaf, int32(p.instance)}) {
						return
					}
				}
			}
			from = part.End
		}
	}
}
