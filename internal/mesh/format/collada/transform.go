package collada

import (
	"softrender/internal/camtrans"
	"softrender/internal/exact"
)

// matrixWidth is how many numbers a matrix has. They come row by row.
const matrixWidth = 16

// transformOf multiplies a node's transforms, of which the last acts first.
func (r *reader) transformOf(node *element) camtrans.Mat4 {
	product := camtrans.Identity()
	for _, e := range node.children {
		needed, v := numbersOfTransform(e.name), e.numbers().floats
		if needed == 0 {
			continue
		}
		if len(v) < needed {
			r.warn(e, "<%s> has %d numbers instead of %d; ignored", e.name, len(v), needed)
			continue
		}
		product = product.Mul(transform(e.name, v))
	}
	return product
}

func numbersOfTransform(name string) int {
	switch name {
	case "translate", "scale":
		return 3
	case "rotate":
		return 4
	case "skew":
		return 7
	case "lookat":
		return 9
	case "matrix":
		return matrixWidth
	}
	return 0
}

func transform(name string, v []float64) camtrans.Mat4 {
	first := camtrans.Vec3(v)
	switch name {
	case "translate":
		return camtrans.Translation(first)
	case "scale":
		return camtrans.Scaling(first)
	case "rotate":
		// Exporters write a zero axis for no rotation.
		if first != (camtrans.Vec3{}) && camtrans.Finite(v[:4]...) {
			return camtrans.Rotation(first, v[3])
		}
	case "lookat":
		if pose, aimed := camtrans.LookAlong(first, camtrans.Vec3(v[3:]).Sub(first), camtrans.Vec3(v[6:])); aimed {
			return pose.Placement()
		}
		return camtrans.Translation(first)
	case "skew":
		return skew(v[0], camtrans.Vec3(v[1:]), camtrans.Vec3(v[4:]))
	case "matrix":
		return matrixOf(v)
	}
	return camtrans.Identity()
}

// matrixOf takes the last row for 0 0 0 1, whatever it is.
func matrixOf(v []float64) camtrans.Mat4 {
	return camtrans.Mat4{camtrans.Vec4(v), camtrans.Vec4(v[4:]), camtrans.Vec4(v[8:]), {0, 0, 0, 1}}
}

// skew is RenderMan's: points slide along one axis, so far that the other axis turns towards it by an angle.
func skew(degrees float64, turned, along camtrans.Vec3) camtrans.Mat4 {
	along = along.Unit()
	across := turned.Across(along).Unit()
	x, y := turned.Dot(across), turned.Dot(along)
	if !(x > 0) || !camtrans.Finite(degrees) {
		return camtrans.Identity()
	}
	// A shear adds to the slope y/x of every direction, so it is the difference of the slopes after and before.
	sin, cos := exact.SinCos(degrees)
	shear := (float64(x*sin)+float64(y*cos))/(float64(x*cos)-float64(y*sin)) - y/x
	m := camtrans.Identity()
	for row := range 3 {
		for column := range 3 {
			m[row][column] += float64(shear * along[row] * across[column])
		}
	}
	return m
}
