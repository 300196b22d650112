package assemble

import (
	"errors"
	"math"
	"slices"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/source"
	"softrender/internal/mesh/surface"
)

// ErrLeftOut is wrapped by each warning about damaged geometry. If nothing else is left to draw, the first such warning
// becomes the load's error.
var ErrLeftOut = errors.New("left out")

// The warnings about damaged geometry. Each takes ErrLeftOut as its argument.
const (
	LostVertex    = "a vertex coordinate is not a finite number; what uses it is %w"
	MissingVertex = "a vertex index is out of range; what uses it is %w"
	LostTransform = "a transform is not finite; what it places is %w"
)

// Repair makes a mesh sound however bad its values are, and warns of what that took. It drops what DropDamaged does,
// and puts a neutral value in place of an attribute's that is not finite or does not exist. A reader calls it before it
// makes normals. It reads the whole mesh, so a reader that has seen every value calls it only after a bad one.
func Repair(l *source.Loader, f *source.File, m *mesh.Mesh) Damage {
	d := DropDamaged(m)
	l.WarnTimes(f, 0, d.NotFinite, LostVertex, ErrLeftOut)
	l.WarnTimes(f, 0, d.OutOfRange, MissingVertex, ErrLeftOut)
	l.WarnTimes(f, 0, repairAttribute(m, &m.Normals, [3]float32{}), RepairedNormal)
	for set := range m.UVs {
		l.WarnTimes(f, 0, repairAttribute(m, &m.UVs[set], [2]float32{}), RepairedUV)
	}
	l.WarnTimes(f, 0, repairAttribute(m, &m.Colors, [4]float32{1, 1, 1, 1}),
		"a colour is not a finite number or does not exist; white is used")
	if repairAttribute(m, &m.Tangents, [4]float32{}) > 0 {
		m.Tangents = mesh.Attribute[[4]float32]{}
		l.Warn(f, 0, "a tangent is not a finite number or does not exist; tangents are worked out from the faces")
	}
	return d
}

// RepairModel repairs every mesh, and drops the instances whose matrix is not finite. It is the net under all readers:
// it runs when a loaded model fails its check.
func RepairModel(l *source.Loader, f *source.File, model *mesh.Model) {
	repaired := map[*mesh.Mesh]bool{}
	for i := range model.Instances {
		instance := &model.Instances[i]
		if !IsFiniteMatrix(instance.Matrix) {
			// The instance stays in its place, since an animation refers to instances by number.
			l.Warn(f, 0, LostTransform, ErrLeftOut)
			instance.Mesh, instance.Matrix = &mesh.Mesh{}, camtrans.Identity()
		}
		if m := instance.Mesh; !repaired[m] {
			repaired[m] = true
			Repair(l, f, m)
		}
	}
}

// IsFiniteMatrix reports whether a matrix can place anything.
func IsFiniteMatrix(m camtrans.Mat4) bool {
	return !slices.ContainsFunc(m[:], func(row camtrans.Vec4) bool {
		return !(math.Abs(row[0]+row[1]+row[2]+row[3]) <= math.MaxFloat64)
	})
}

// repairAttribute returns how many values and indices it replaced.
func repairAttribute[T [2]float32 | [3]float32 | [4]float32](m *mesh.Mesh, a *mesh.Attribute[T], neutral T) int {
	if len(a.Values) == 0 {
		return 0
	}
	notFinite := func(value T) bool {
		for i := range len(value) {
			if value[i]-value[i] != 0 {
				return true
			}
		}
		return false
	}
	spare, count := uint32(len(a.Values)), 0
	// surface.NoNormal marks a normal that is still to be made.
	missing := func(index uint32) bool { return index >= spare && (index != surface.NoNormal || len(neutral) != 3) }
	if slices.ContainsFunc(a.Values, notFinite) {
		a.Values = slices.Clone(a.Values)
		for i, value := range a.Values {
			if notFinite(value) {
				a.Values[i] = neutral
				count++
			}
		}
	}
	if short := len(m.Positions) - len(a.Values); a.Corners == nil && short > 0 {
		a.Values = Pad(slices.Clip(a.Values), len(m.Positions), neutral)
		count += short
	}
	if slices.ContainsFunc(a.Corners, func(t [3]uint32) bool { return slices.ContainsFunc(t[:], missing) }) {
		a.Values, a.Corners = append(slices.Clip(a.Values), neutral), slices.Clone(a.Corners)
		for i := range a.Corners {
			for k, index := range a.Corners[i] {
				if missing(index) {
					a.Corners[i][k] = spare
					count++
				}
			}
		}
	}
	return count
}
