package gltf

import (
	"fmt"
	"strconv"
	"strings"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/source"
)

// group names numbers that lie together in the rig's state, such as a node's transform.
type group struct {
	kind  string
	index integer
}

// The kinds of group, other than a material's.
const (
	transformGroup  = "transform"
	weightsGroup    = "weights"
	visibilityGroup = "visibility"
	lensGroup       = "lens"
	lightGroup      = "light"
)

// target is the numbers of the state that a channel drives.
type target struct {
	first, width int
	// A discrete target, such as a boolean, has no values between its keys.
	rotation, discrete bool
	edit               pendingEdit
}

// place returns where a group lies in the state, and puts it there with its values at rest if it is new.
func (a *animator) place(g group, rest ...float64) int {
	first, known := a.groups[g]
	if !known {
		first = a.rig.Add(rest...)
		a.groups[g] = first
	}
	return first
}

// resolve finds what a JSON pointer names. The pointers are those of the glTF Object Model.
func (a *animator) resolve(pointer string) (target, error) {
	for _, list := range []struct {
		prefix  string
		resolve func(index integer, property string) (target, error)
	}{
		{"/nodes/", a.resolveNode},
		{"/materials/", a.resolveMaterial},
		{"/cameras/", a.resolveCamera},
		{"/extensions/KHR_lights_punctual/lights/", a.resolveLight},
	} {
		rest, inList := strings.CutPrefix(pointer, list.prefix)
		number, property, _ := strings.Cut(rest, "/")
		if index, err := strconv.ParseUint(number, 10, 31); inList && err == nil {
			if found, err := list.resolve(integer(index), property); err != nil || found.width > 0 {
				return found, err
			}
		}
	}
	return target{}, source.Unsupported("%q cannot be animated", pointer)
}

// Where the parts of a transform lie in its group.
const translationAt, rotationAt, scaleAt = 0, 3, 7

func (a *animator) resolveNode(index integer, property string) (target, error) {
	n, err := lookUp(a.doc.Nodes, "node", index)
	if err != nil {
		return target{}, err
	}
	transform := func() int { return a.place(group{transformGroup, index}, n.restTransform()...) }
	switch name, element, isElement := strings.Cut(property, "/"); {
	case property == "translation":
		return target{first: transform() + translationAt, width: 3}, nil
	case property == "rotation":
		return target{first: transform() + rotationAt, width: 4, rotation: true}, nil
	case property == "scale":
		return target{first: transform() + scaleAt, width: 3}, nil
	case property == "extensions/KHR_node_visibility/visible":
		visible := 1.0
		if n.hidden() {
			visible = 0
		}
		return target{first: a.place(group{visibilityGroup, index}, visible), width: 1, discrete: true}, nil
	case name == "weights":
		weights, err := a.weightsOf(index)
		if err != nil || !isElement {
			return weights, err
		}
		if at, err := strconv.Atoi(element); err == nil && at >= 0 && at < weights.width {
			return target{first: weights.first + at, width: 1}, nil
		}
	}
	return target{}, nil
}

func (a *animator) weightsOf(index integer) (target, error) {
	n := &a.doc.Nodes[index]
	s, err := lookUp(a.doc.Meshes, "mesh", valueOr(n.Mesh, -1))
	if err != nil || len(s.Primitives) == 0 || len(s.Primitives[0].Targets) == 0 {
		return target{}, fmt.Errorf("node %d has no morph targets", index)
	}
	count := len(s.Primitives[0].Targets)
	if first, known := a.groups[group{weightsGroup, index}]; known {
		return target{first: first, width: count}, nil
	}
	if err := a.spend(8 * int64(count)); err != nil {
		return target{}, err
	}
	rest := make([]float64, count)
	copy(rest, a.restWeights(n))
	return target{first: a.place(group{weightsGroup, index}, rest...), width: count}, nil
}

func (r *reader) restWeights(n *node) []float64 {
	stored := n.Weights
	if len(stored) == 0 {
		stored = r.doc.Meshes[*n.Mesh].Weights
	}
	weights := make([]float64, len(stored))
	for i, weight := range stored {
		weights[i] = float64(weight)
	}
	return weights
}

// restTransform returns a node's translation, rotation and scale. A node that is animated should not have
// a matrix, but some do, and viewers take it apart.
func (n *node) restTransform() []float64 {
	translation, rotation, scale := n.Translation.vec3(0), camtrans.Quat{}, n.Scale.vec3(1)
	copy(rotation[:], n.Rotation)
	if len(n.Matrix) == 16 && fromColumns(n.Matrix) != camtrans.Identity() {
		m := fromColumns(n.Matrix)
		translation = m.Column(3)
		scale = camtrans.Vec3{m.Column(0).Length(), m.Column(1).Length(), m.Column(2).Length()}
		x := m.Column(0).Unit()
		if m.Mirrors() {
			x, scale[0] = x.Negated(), -scale[0]
		}
		rotation = camtrans.QuatOf(camtrans.FromColumns(x, m.Column(1).Unit(), m.Column(2).Unit(), camtrans.Vec3{}))
	}
	return append(append(translation[:], rotation[:]...), scale[:]...)
}

// field is a number of a camera or a light that a pointer can name.
type field struct {
	property string
	value    *float64
}

// resolveField gives all the fields a group, and finds the first with a property's name and those that follow it.
func (a *animator) resolveField(g group, fields []field, property string) (found target) {
	rest := make([]float64, len(fields))
	for i, f := range fields {
		rest[i] = *f.value
	}
	for i, f := range fields {
		if f.property == property {
			found.width++
			found.first = a.place(g, rest...) + i + 1 - found.width
		}
	}
	return found
}

// fill sets the fields from their group in a state, if any clip drives it.
func fill(fields []field, state mesh.State, first int, driven bool) {
	for i := 0; driven && i < len(fields); i++ {
		*fields[i].value = state[first+i]
	}
}

func (a *animator) resolveCamera(index integer, property string) (target, error) {
	stored, err := lookUp(a.doc.Cameras, "camera", index)
	if err != nil {
		return target{}, err
	}
	return a.resolveField(group{lensGroup, index}, new(*stored).fields(), property), nil
}

// fields gives the camera lenses of its own, so that setting the fields changes no other camera.
func (stored *camera) fields() []field {
	var fields []field
	if stored.Perspective != nil {
		p := new(*stored.Perspective)
		stored.Perspective, fields = p, append(fields,
			field{"perspective/aspectRatio", &p.AspectRatio}, field{"perspective/yfov", &p.YFov},
			field{"perspective/znear", &p.ZNear}, field{"perspective/zfar", &p.ZFar})
	}
	if stored.Orthographic != nil {
		o := new(*stored.Orthographic)
		stored.Orthographic, fields = o, append(fields,
			field{"orthographic/xmag", &o.XMag}, field{"orthographic/ymag", &o.YMag},
			field{"orthographic/znear", &o.ZNear}, field{"orthographic/zfar", &o.ZFar})
	}
	return fields
}
