// Package mesh is the one model type that every reader produces and the pipeline draws.
package mesh

import "softrender/internal/camtrans"

// Model is everything that is drawn together. It is not changed once it is loaded,
// so jobs and scenes may share its meshes and materials.
type Model struct {
	// Instances are in file order, which numbers the triangles.
	Instances []Instance
	// Objects names what the object pass tells apart; object i is number i+1 there.
	Objects []string
	// Cameras are those that the file itself defines.
	Cameras []Camera
	// Lights are those that the file itself defines.
	Lights []Light
	// Variants names the model's other sets of materials, and Variant is the one that is drawn, or empty for none.
	Variants []string
	Variant  string
	// Clips are the model's animations, and Rig is what they drive. A load reads each only if it is asked to.
	Clips []Clip
	Rig   *Rig
	// Swept marks what Sweep returns: points round the poses of a clip, which say nothing of what lies between them.
	Swept bool
	// Travel, if set, is the sweep of the clip that this is a pose of. The ground lies under all of it.
	Travel *Model
	// Up and Unit are the file's own. They describe its coordinates, which are never converted.
	Up   Axis
	Unit Unit
}

// Instance places a mesh in the world.
type Instance struct {
	Mesh *Mesh
	// Matrix takes the mesh's coordinates (Origin + position) to the world.
	Matrix camtrans.Mat4
	// Object indexes Model.Objects. Each part adds its own offset, unless OneObject is set.
	Object    int
	OneObject bool
	// Material, if set, replaces the mesh's materials and vertex colours.
	Material *Material
	// LaterWins is set in a slicer's project, where a part replaces the earlier ones that it overlaps. Where faces
	// of such instances lie in one plane, the later one shows.
	LaterWins bool
}

// ObjectOf returns the index in Model.Objects of one of the instance's parts.
func (in *Instance) ObjectOf(part Part) int {
	if in.OneObject {
		return in.Object
	}
	return in.Object + part.Object
}

// Camera is a camera stored in a model file.
type Camera struct {
	Name         string
	Pose         camtrans.Pose
	Orthographic bool
	// Fov is the vertical angle in degrees; OrthoHeight is the full height in world units.
	Fov, OrthoHeight float64
	// Aspect (width over height) and Far are zero where the file leaves them open.
	Aspect, Near, Far float64
}

// Counts is how many primitives of each kind something holds.
type Counts struct {
	Triangles, Lines, Points int
}

// Counts adds up the primitives of every instance.
func (m *Model) Counts() Counts {
	var c Counts
	for i := range m.Instances {
		mesh := m.Instances[i].Mesh
		c.Triangles += len(mesh.Triangles)
		c.Lines += len(mesh.Lines)
		c.Points += len(mesh.Points)
	}
	return c
}
