package fbx

import (
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
)

// transform is the part of a model's transform that no clip changes. With the translation T, the rotation R and the
// scaling S that clips do change, Autodesk's documentation gives the matrix to the parent as
//
//	T · rotationOffset · rotationPivot · pre · R · post⁻¹ · rotationPivot⁻¹ ·
//	    scalingOffset · scalingPivot · S · scalingPivot⁻¹
type transform struct {
	// translation, rotation and scaling are places in the rig's state. parentScaling is noSlot for a root.
	translation, rotation, scaling, parentScaling int

	rotationOffset, rotationPivot, scalingOffset, scalingPivot camtrans.Vec3
	pre, postInverse                                           camtrans.Mat4
	order                                                      [3]int
	inheritance                                                int
}

// The values of InheritType. The format's names for them list the rotations and scalings in order,
// with the parent's in capitals.
const (
	// scaleAfterRotation is RrSs: the parent's scaling acts along the child's own axes, so it never shears the child.
	scaleAfterRotation = iota
	// scaleAsMatrix is RSrs, the plain product of the two matrices.
	scaleAsMatrix
	// scaleCompensated is Rrs, which leaves out the parent's own scaling, as Maya's joints do.
	scaleCompensated
)

// rotationOrders lists the axes in the order in which they act, for each value of RotationOrder.
var rotationOrders = [...][3]int{{0, 1, 2}, {0, 2, 1}, {1, 2, 0}, {1, 0, 2}, {2, 0, 1}, {2, 1, 0}}

func euler(degrees camtrans.Vec3, order [3]int) camtrans.Mat4 {
	m := camtrans.Identity()
	for _, axis := range order {
		if degrees[axis] != 0 {
			var unit camtrans.Vec3
			unit[axis] = 1
			m = camtrans.Rotation(unit, degrees[axis]).Mul(m)
		}
	}
	return m
}

func (r *reader) readTransform(model *object) *transform {
	t := &transform{
		translation: r.slot(model, "Lcl Translation", model.vector("Lcl Translation", 0)),
		rotation:    r.slot(model, "Lcl Rotation", model.vector("Lcl Rotation", 0)),
		scaling:     r.slot(model, "Lcl Scaling", model.vector("Lcl Scaling", 1)),

		rotationOffset: model.vector("RotationOffset", 0), rotationPivot: model.vector("RotationPivot", 0),
		scalingOffset: model.vector("ScalingOffset", 0), scalingPivot: model.vector("ScalingPivot", 0),
		pre: camtrans.Identity(), postInverse: camtrans.Identity(), order: rotationOrders[0], parentScaling: noSlot,
		inheritance: max(indexBelow(model.number("InheritType", scaleAfterRotation), scaleCompensated+1), 0),
	}
	// The order applies to R alone, and none of these three counts unless it is switched on.
	if model.number("RotationActive", 0) != 0 {
		t.pre = euler(model.vector("PreRotation", 0), rotationOrders[0])
		t.postInverse = euler(model.vector("PostRotation", 0), rotationOrders[0]).Transposed()
		t.order = rotationOrders[max(indexBelow(model.number("RotationOrder", 0), len(rotationOrders)), 0)]
	}
	return t
}

// place returns the model's matrix to the world.
func (t *transform) place(state mesh.State, parent camtrans.Mat4) camtrans.Mat4 {
	rotation := t.pre.Mul(euler(state.Vec3(t.rotation), t.order)).Mul(t.postInverse)
	scaling := camtrans.Scaling(state.Vec3(t.scaling))
	// This follows the origin through the chain, from right to left.
	origin := t.scalingPivot.Sub(scaling.Direction(t.scalingPivot)).Add(t.scalingOffset).Sub(t.rotationPivot)
	origin = rotation.Direction(origin).Add(t.rotationPivot).Add(t.rotationOffset).Add(state.Vec3(t.translation))

	linear := parent.Mul(rotation).Mul(scaling)
	if t.inheritance != scaleAsMatrix && t.parentScaling != noSlot {
		linear = t.inherit(parent, state.Vec3(t.parentScaling), rotation).Mul(scaling)
	}
	return camtrans.FromColumns(linear.Column(0), linear.Column(1), linear.Column(2), parent.Point(origin))
}

// inherit takes the parent's matrix apart into a rotation and the rest, and puts the child's rotation between them.
func (t *transform) inherit(parent camtrans.Mat4, parentScaling camtrans.Vec3, rotation camtrans.Mat4) camtrans.Mat4 {
	// A matrix does not say which axis was mirrored. The parent's own scaling does; a mirror from further up is
	// taken as one of all three axes, which commutes with any rotation.
	var axes [3]camtrans.Vec3
	for i := range axes {
		axes[i] = parent.Column(i).Scale(math.Copysign(1, parentScaling[i]))
		for _, earlier := range axes[:i] {
			axes[i] = axes[i].Across(earlier)
		}
		axes[i] = axes[i].Normalized()
	}
	turn := camtrans.FromColumns(axes[0], axes[1], axes[2], camtrans.Vec3{})
	if turn.Mirrors() {
		turn = turn.Mul(camtrans.Scaling(camtrans.Vec3{-1, -1, -1}))
	}
	stretch := turn.Transposed().Mul(parent)
	if t.inheritance == scaleCompensated {
		for axis, factor := range parentScaling {
			for row := 0; row < 3 && factor != 0; row++ {
				stretch[row][axis] /= factor
			}
		}
	}
	return turn.Mul(rotation).Mul(stretch)
}

// geometricMatrix places a model's mesh within the model. Its children do not inherit it.
func geometricMatrix(model *object) camtrans.Mat4 {
	return camtrans.Translation(model.vector("GeometricTranslation", 0)).
		Mul(euler(model.vector("GeometricRotation", 0), rotationOrders[0])).
		Mul(camtrans.Scaling(model.vector("GeometricScaling", 1)))
}
