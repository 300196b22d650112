package lanes

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"unsafe"
)

// Target is an instruction set.
type Target struct {
	Suffix string
	Width  int // lanes in a register
}

// The targets.
var (
	Portable = Target{"Portable", 1}
	AVX2     = Target{"AVX2", 8}
	AVX512   = Target{"AVX512", 16}
)

// Kernel is the body of a loop over lanes 0..n-1, being described for one target.
//
// Its parameters are pointers to real Go values, and memory is named by pointing at their fields.
// Assembly rounds n up to as much as a multiple of kernel.Spare, so columns have that much room to spare.
type Kernel struct {
	Name     string
	target   Target
	capacity int
	ways     int
	params   []param
	effects  []*node
	counters []place
	uniforms map[place]*node
}

type param struct {
	name    string
	pointer reflect.Value
}

// place is a field of a parameter.
type place struct {
	param  int
	offset int
	path   string // as Go source
	typ    reflect.Type
}

// New starts a kernel that handles at most capacity lanes a call; zero means any number.
func New(name string, target Target, capacity int) *Kernel {
	return &Kernel{Name: name, target: target, capacity: capacity, ways: 1, uniforms: map[place]*node{}}
}

// Param adds a parameter of type *T.
func Param[T any](k *Kernel, name string) *T {
	value := new(T)
	k.params = append(k.params, param{name, reflect.ValueOf(value)})
	return value
}

// Signature returns the kernel's parameter list as Go source.
func (k *Kernel) Signature() string {
	var list strings.Builder
	for _, p := range k.params {
		fmt.Fprintf(&list, "%s %s, ", p.name, strings.ReplaceAll(p.pointer.Type().String(), "kernel.", ""))
	}
	return "(" + list.String() + "n int)"
}

// locate finds the field that pointer points at.
func locate[T any](k *Kernel, pointer *T) place {
	want := reflect.TypeFor[T]()
	for i, p := range k.params {
		offset, typ := int(uintptr(unsafe.Pointer(pointer))-p.pointer.Pointer()), p.pointer.Type().Elem()
		if offset >= 0 && offset < int(typ.Size()) {
			path := p.name + fieldPath(typ, offset, want)
			if typ == want && typ.Kind() != reflect.Array {
				path = "(*" + path + ")"
			}
			return place{i, offset, path, want}
		}
	}
	panic(k.Name + " points outside its parameters")
}

// fieldPath returns the selectors that lead from typ to the value at offset, which is of type
// want or, failing that, a number.
func fieldPath(typ reflect.Type, offset int, want reflect.Type) string {
	switch {
	case typ == want && offset == 0:
	case typ.Kind() == reflect.Array:
		size := int(typ.Elem().Size())
		return fmt.Sprintf("[%d]", offset/size) + fieldPath(typ.Elem(), offset%size, want)
	case typ.Kind() == reflect.Struct:
		for i := typ.NumField() - 1; ; i-- {
			if field := typ.Field(i); int(field.Offset) <= offset {
				return "." + field.Name + fieldPath(field.Type, offset-int(field.Offset), want)
			}
		}
	}
	return ""
}

// schedule returns the nodes that the effects need, in the order they were made.
func (k *Kernel) schedule() []*node {
	seen := map[*node]bool{}
	var order []*node
	var visit func(*node)
	visit = func(n *node) {
		if seen[n] {
			return
		}
		seen[n] = true
		if !n.op.isRefetched() {
			order = append(order, n)
		}
		for _, arg := range n.args {
			visit(arg)
		}
	}
	for _, effect := range k.effects {
		visit(effect)
	}
	slices.SortFunc(order, func(a, b *node) int { return a.serial - b.serial })
	return order
}
