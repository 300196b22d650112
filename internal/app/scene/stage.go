package scene

import (
	"cmp"
	"slices"

	"softrender/internal/app/transform"
	"softrender/internal/camtrans"
	"softrender/internal/mesh"
)

// Stage is a scene with its meshes loaded.
type Stage struct {
	root *actor
	up   mesh.Axis
	unit mesh.Unit
}

// actor is an object with its model and its matrices.
type actor struct {
	name     string
	model    *mesh.Model
	material *mesh.Material
	matrix   camtrans.Mat4
	keys     []Keyframe[camtrans.Mat4]
	blending camtrans.Blending
	passages []transform.Passage
	children []*actor
	// primitives and instances include the children's.
	primitives int64
	instances  int
}

// At returns the scene as it stands in a frame. Each object that has a file is one of the
// model's objects, in the order written, parents first.
func (s *Stage) At(frame int) *mesh.Model { return s.Posed(frame, nil) }

// Posed is At, with poses standing in for some of the files' models.
func (s *Stage) Posed(frame int, poses map[*mesh.Model]*mesh.Model) *mesh.Model {
	model := &mesh.Model{Up: s.up, Unit: s.unit, Instances: make([]mesh.Instance, 0, s.root.instances)}
	s.root.addContents(model, moment{frame, poses}, camtrans.Identity(), nil)
	return model
}

// Moves reports whether any object has keyframes.
func (s *Stage) Moves() bool { return s.root.moves() }

func (a *actor) moves() bool {
	return len(a.keys) > 1 || slices.ContainsFunc(a.children, (*actor).moves)
}

func (a *actor) matrixAt(frame int) camtrans.Mat4 {
	if len(a.keys) == 0 {
		return a.matrix
	}
	from, to, share := between(a.keys, frame)
	if share > 0 && a.passages != nil {
		if m, ok := a.typedMatrix(from, share); ok {
			return m.Mul(a.matrix)
		}
	}
	return a.keys[from].Value.Blend(a.keys[to].Value, share, a.blending).Mul(a.matrix)
}

// boundsAfter measures the actor with its children as they stand in frame 0, once a matrix has acted on them.
func (a *actor) boundsAfter(before camtrans.Mat4) transform.Bounds {
	return func(after camtrans.Mat4) camtrans.Box {
		var contents mesh.Model
		a.addContents(&contents, moment{}, before, nil)
		return contents.VisibleBounds(after)
	}
}

// Placements gives, for each object of At, the matrix from its file's coordinates to the scene's.
func (s *Stage) Placements(frame int) []camtrans.Mat4 {
	return s.root.appendPlacements(nil, frame, camtrans.Identity())
}

func (a *actor) appendPlacements(list []camtrans.Mat4, frame int, toWorld camtrans.Mat4) []camtrans.Mat4 {
	if a.model != nil {
		list = append(list, toWorld)
	}
	for _, child := range a.children {
		list = child.appendPlacements(list, frame, toWorld.Mul(child.matrixAt(frame)))
	}
	return list
}

// moment is a frame of the scene, and the poses that its models have then.
type moment struct {
	frame int
	poses map[*mesh.Model]*mesh.Model
}

// addContents adds the actor's model and its children, given the matrix from its space to the world.
func (a *actor) addContents(to *mesh.Model, at moment, toWorld camtrans.Mat4, inherited *mesh.Material) {
	material := cmp.Or(a.material, inherited)
	if a.model != nil {
		to.Place(cmp.Or(at.poses[a.model], a.model), a.name, toWorld, material)
	}
	for _, child := range a.children {
		child.addContents(to, at, toWorld.Mul(child.matrixAt(at.frame)), material)
	}
}
