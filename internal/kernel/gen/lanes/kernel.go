package lanes

import (
	"fmt"
	"reflect"
	"strings"
	"unsafe"

	"softrender/internal/kernel/gen/graph"
)

// Kernel is the body of a loop over lanes 0..n-1, being described.
//
// Its parameters are pointers to real Go values, and memory is named by pointing at their fields.
// Assembly rounds n up to as much as a multiple of kernel.Spare, so columns have that much room to spare.
type Kernel struct {
	name     string
	graph    graph.Kernel
	params   []param
	uniforms map[graph.Place]*graph.Node
}

type param struct {
	name    string
	pointer reflect.Value
}

// Describe builds the graph of a kernel that handles at most capacity lanes a call; zero means any number.
func Describe(name string, capacity int, describe func(*Kernel)) *graph.Kernel {
	k := &Kernel{name: name, graph: graph.Kernel{Capacity: capacity}, uniforms: map[graph.Place]*graph.Node{}}
	describe(k)
	k.graph.Signature = k.signature()
	return &k.graph
}

// Interleave makes each round work on two registers of lanes, step by step in turn.
// That saves a tenth where the processor waits on one long chain of roots and products, and costs
// up to half where registers run short, as they do in a kernel that gathers. NEON's back end decides for itself.
func (k *Kernel) Interleave() { k.graph.Interleaved = true }

// InterleaveWide is Interleave for AVX-512 alone, with up to four registers of lanes.
func (k *Kernel) InterleaveWide(ways int) { k.graph.WideWays = ways }

// Param adds a parameter of type *T.
func Param[T any](k *Kernel, name string) *T {
	value := new(T)
	k.params = append(k.params, param{name, reflect.ValueOf(value)})
	k.graph.Params = append(k.graph.Params, name)
	return value
}

// signature returns the kernel's parameter list as Go source.
func (k *Kernel) signature() string {
	var list strings.Builder
	for _, p := range k.params {
		fmt.Fprintf(&list, "%s %s, ", p.name, strings.ReplaceAll(p.pointer.Type().String(), "kernel.", ""))
	}
	return "(" + list.String() + "n int)"
}

// locate finds the field that pointer points at.
func locate[T any](k *Kernel, pointer *T) graph.Place {
	want := reflect.TypeFor[T]()
	for i, p := range k.params {
		offset, typ := int(uintptr(unsafe.Pointer(pointer))-p.pointer.Pointer()), p.pointer.Type().Elem()
		if offset >= 0 && offset < int(typ.Size()) {
			path := p.name + graph.FieldPath(typ, offset, want)
			if typ == want && typ.Kind() != reflect.Array {
				path = "(*" + path + ")"
			}
			return graph.Place{Param: i, Offset: offset, Path: path, Type: want}
		}
	}
	panic(k.name + " points outside its parameters")
}
