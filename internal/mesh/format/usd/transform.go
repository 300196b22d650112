package usd

import (
	"strings"

	"softrender/internal/camtrans"
	"softrender/internal/mesh/format/usd/layer"
)

// transform returns the matrix of a prim whose parent has the given one. The last operation listed acts first.
func (p *prim) transform(parent camtrans.Mat4) camtrans.Mat4 {
	if p.TypeName == "" || p.TypeName == "Scope" {
		return parent
	}
	matrix := parent
	for _, listed := range p.texts("xformOpOrder") {
		if listed == "!resetXformStack!" {
			matrix = camtrans.Identity()
			continue
		}
		name, inverted := strings.CutPrefix(listed, "!invert!")
		value := p.numbers(name)
		if value.Len() == 0 {
			continue
		}
		kind, _, _ := strings.Cut(strings.TrimPrefix(name, "xformOp:"), ":")
		op, usable := operation(kind, value)
		if usable && inverted {
			op, usable = op.Inverse()
		}
		if usable {
			matrix = matrix.Mul(op)
		} else {
			p.reader.warn("%s has the operation %s, which cannot be applied", p.Path, listed)
		}
	}
	return matrix
}

// matrixBelow returns a prim's matrix in the space of one of its ancestors, or else in that of the stage.
func (p *prim) matrixBelow(top *prim) camtrans.Mat4 {
	if p.parent == nil || p.Path == top.Path {
		return camtrans.Identity()
	}
	return p.transform(p.parent.matrixBelow(top))
}

// operation returns the matrix of an operation such as "translate", "scaleX" or "rotateZYX".
func operation(kind string, value *layer.Numbers) (m camtrans.Mat4, known bool) {
	verb := strings.TrimRight(kind, "XYZ")
	axes := kind[len(verb):]
	// along returns the value, or for a single axis the value there and a neutral one on the others.
	along := func(neutral float64) camtrans.Vec3 {
		v := camtrans.Vec3(value.Vec3(0))
		if len(axes) == 1 {
			v = camtrans.Vec3{neutral, neutral, neutral}
			v[axes[0]-'X'] = value.At(0, 0)
		}
		return v
	}
	switch verb {
	case "translate":
		return camtrans.Translation(along(0)), true
	case "scale":
		return camtrans.Scaling(along(1)), true
	case "orient":
		return camtrans.Quat(value.Vec4(0)).Matrix(), value.Width == 4
	case "transform":
		return matrixAt(value, 0), value.Width == 16
	case "rotate":
		// The first axis named turns first. The angles are in the order x, y, z whatever the axes' order.
		m = camtrans.Identity()
		for _, letter := range axes {
			var axis camtrans.Vec3
			axis[letter-'X'] = 1
			m = camtrans.Rotation(axis, along(0)[letter-'X']).Mul(m)
		}
		return m, axes != ""
	}
	return m, false
}

// matrixAt returns an element of an array of matrices. USD's act on rows, and ours on columns.
func matrixAt(n *layer.Numbers, element int) camtrans.Mat4 {
	m := camtrans.Identity()
	for row := range 3 {
		for column := range 4 {
			m[row][column] = n.At(element, 4*column+row)
		}
	}
	return m
}
