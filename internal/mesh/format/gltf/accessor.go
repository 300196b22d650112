package gltf

import (
	"encoding/binary"
	"fmt"
	"math"
)

// The component types.
const (
	typeInt8    = 5120
	typeUint8   = 5121
	typeInt16   = 5122
	typeUint16  = 5123
	typeInt32   = 5124 // not in glTF, yet written for indices
	typeUint32  = 5125
	typeFloat32 = 5126
)

const (
	// maxStride is far above the 252 of the specification, and keeps products from overflowing.
	maxStride = 1 << 16
	// maxUnbacked is how many elements an accessor may claim with no data to show for them.
	maxUnbacked = 1 << 12
)

// elements is an accessor's data, checked to lie within its buffer.
type elements struct {
	data                 []byte
	count, stride, width int
	componentType        integer
	normalized           bool
}

func componentSize(componentType integer) int {
	switch componentType {
	case typeInt8, typeUint8:
		return 1
	case typeInt16, typeUint16:
		return 2
	case typeInt32, typeUint32, typeFloat32:
		return 4
	}
	return 0
}

func widthOf(elementType string) int {
	switch elementType {
	case "SCALAR":
		return 1
	case "VEC2", "VEC3", "VEC4":
		return int(elementType[3] - '0')
	case "MAT4":
		return 16
	}
	return 0
}

// elements finds an accessor's data and applies its sparse substitutions. Known is how many
// elements are already borne out by other data, such as the vertices that these belong to.
func (r *reader) elements(index integer, known int) (elements, error) {
	a, err := lookUp(r.doc.Accessors, "accessor", index)
	if err != nil {
		return elements{}, err
	}
	if a.decoded != nil {
		return *a.decoded, nil
	}
	e := elements{count: int(a.Count), width: widthOf(a.Type), componentType: a.ComponentType, normalized: a.Normalized}
	switch {
	case e.width == 0:
		err = fmt.Errorf("its type %q is not a scalar, a vector or a 4x4 matrix", a.Type)
	case given(a.BufferView):
		err = r.locate(&e, *a.BufferView, a.ByteOffset)
	default:
		e.data, err = make([]byte, e.size()), e.checkLayout() // a stride of 0 repeats these zeros
	}
	backed := 0
	if err == nil && a.Sparse != nil {
		backed = int(a.Sparse.Count)
	}
	if err == nil && e.stride == 0 && e.count > max(known, backed+maxUnbacked) {
		err = fmt.Errorf("it claims %d elements but has no data", e.count)
	}
	if err == nil && a.Sparse != nil {
		err = r.substitute(&e, a)
	}
	return e, within(err, "accessor", index)
}

func (e *elements) size() int { return e.width * componentSize(e.componentType) }

func (e *elements) checkLayout() error {
	if e.size() == 0 {
		return fmt.Errorf("unknown component type %d", e.componentType)
	}
	if e.count < 0 {
		return fmt.Errorf("its count is %d", e.count)
	}
	return nil
}

// locate points e at its place in a buffer view.
func (r *reader) locate(e *elements, view, offset integer) error {
	if err := e.checkLayout(); err != nil {
		return err
	}
	data, stride, err := r.view(view)
	if err != nil {
		return err
	}
	if e.stride = int(stride); stride == 0 {
		e.stride = e.size()
	}
	if e.stride < e.size() || e.stride > maxStride {
		return fmt.Errorf("its elements of %d bytes cannot lie %d bytes apart", e.size(), e.stride)
	}
	if e.count == 0 {
		return nil
	}
	if offset < 0 || int(offset)+(e.count-1)*e.stride+e.size() > len(data) {
		return fmt.Errorf("%d elements from byte %d do not fit in the %d bytes of buffer view %d", e.count, offset, len(data), view)
	}
	e.data = data[offset:]
	return nil
}

// substitute gives e a packed copy of its data with the sparse values in place.
func (r *reader) substitute(e *elements, a *accessor) error {
	sparse := a.Sparse
	places := elements{count: int(sparse.Count), width: 1, componentType: sparse.Indices.ComponentType}
	values := elements{count: int(sparse.Count), width: e.width, componentType: e.componentType}
	if err := r.locate(&places, sparse.Indices.BufferView, sparse.Indices.ByteOffset); err != nil {
		return fmt.Errorf("sparse indices: %w", err)
	}
	if err := r.locate(&values, sparse.Values.BufferView, sparse.Values.ByteOffset); err != nil {
		return fmt.Errorf("sparse values: %w", err)
	}
	size := e.size()
	if err := r.spend(int64((e.count + values.count) * size)); err != nil {
		return err
	}
	packed := make([]byte, e.count*size)
	for i := range e.count {
		copy(packed[i*size:][:size], e.data[i*e.stride:])
	}
	for i := range places.count {
		place := int(places.index(i))
		if place >= e.count {
			return fmt.Errorf("sparse index %d is out of range for its %d elements", place, e.count)
		}
		copy(packed[place*size:][:size], values.data[i*values.stride:])
	}
	e.data, e.stride = packed, size
	return nil
}

// index returns element i as an unsigned integer.
func (e *elements) index(i int) uint32 {
	switch at := e.data[i*e.stride:]; e.componentType {
	case typeUint8, typeInt8:
		return uint32(at[0])
	case typeUint16, typeInt16:
		return uint32(binary.LittleEndian.Uint16(at))
	default:
		return binary.LittleEndian.Uint32(at)
	}
}

// component returns the c-th number of the element of integers that starts at element[0].
func (e *elements) component(element []byte, c int) float32 {
	var value, largest float32
	switch e.componentType {
	case typeInt8:
		value, largest = float32(int8(element[c])), math.MaxInt8
	case typeUint8:
		value, largest = float32(element[c]), math.MaxUint8
	case typeInt16:
		value, largest = float32(int16(binary.LittleEndian.Uint16(element[2*c:]))), math.MaxInt16
	case typeUint16:
		value, largest = float32(binary.LittleEndian.Uint16(element[2*c:])), math.MaxUint16
	case typeInt32:
		value, largest = float32(int32(binary.LittleEndian.Uint32(element[4*c:]))), math.MaxInt32
	default:
		value, largest = float32(binary.LittleEndian.Uint32(element[4*c:])), math.MaxUint32
	}
	if e.normalized {
		return max(value/largest, -1)
	}
	return value
}
