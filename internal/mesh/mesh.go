package mesh

import (
	"sync"

	"softrender/internal/camtrans"
)

// Mesh is indexed geometry. The kernels read it without bounds checks, so a loaded mesh
// has finite values and every index in range.
type Mesh struct {
	// Origin is added to every position. It keeps the detail of far-off models in float32.
	Origin    camtrans.Vec3
	Positions [][3]float32

	// Triangles are in file order and wind anticlockwise seen from the front.
	Triangles [][3]uint32
	Lines     [][2]uint32
	Points    []uint32

	// Each list of parts covers its primitives, in order and without gaps.
	TriangleParts, LineParts, PointParts []Part

	// Normals have length 1. A mesh without them is shaded flat, and so is a zero normal.
	Normals Attribute[[3]float32]
	// Tangents carry the bitangent's sign in w. Without them, tangents follow the UVs.
	Tangents Attribute[[4]float32]
	// UVs have (0, 0) at the top-left corner of the image.
	UVs [2]Attribute[[2]float32]
	// Colors are linear with straight alpha, and multiply the base colour.
	Colors Attribute[[4]float32]
	// SRGBColors is Colors.Values encoded as sRGB, if the format blends a triangle's corners in that, or nil.
	SRGBColors [][4]float32

	// tree is built by the first question about bounds; the geometry must not change after that.
	tree     *boxTree
	treeOnce sync.Once
	// visible is what shows under the mesh's own materials, and under one that replaces them.
	visible [2]visibleGeometry
	// visibleIn holds the same for each variant that was drawn, by name.
	visibleIn sync.Map
}

// Attribute is a value for each corner of each triangle, or nothing when Values is empty.
type Attribute[T any] struct {
	Values []T
	// Corners indexes Values, one entry for each triangle. When it is nil, Values is indexed
	// like Positions, and only then does the attribute apply to lines and points too.
	Corners [][3]uint32
}

// Indices returns the index in Values of each corner of the mesh's triangles.
func (a *Attribute[T]) Indices(m *Mesh) [][3]uint32 {
	if a.Corners != nil {
		return a.Corners
	}
	return m.Triangles
}

// Part is a run of primitives with one material and one object.
type Part struct {
	// End is one past the part's last primitive. It starts where the part before it ends.
	End int
	// Material is nil for the default surface, whose colour the user chooses.
	// Where the mesh has vertex colours, the default surface shows those instead.
	Material *Material
	// Object is added to the instance's.
	Object int
	// Variants is nil for a part that looks the same in all of the model's variants.
	Variants *Variants
}
