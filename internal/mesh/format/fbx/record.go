package fbx

import (
	"iter"
	"strings"
	"unsafe"
)

// record is the unit of both forms of the file: a name, a list of values, and more records.
// The values stay as the file has them until they are asked for, as most never are.
type record struct {
	name     string
	raw      []byte
	children []record
	// line is where a record of a text file starts. It is 0 in a binary file.
	line int
}

// value is a number or a text. Arrays are read by reader.numbers.
type value struct {
	text   string
	number float64
	// whole is exact for an integer of any size, such as an object's identifier.
	whole    int64
	isNumber bool
}

// view returns bytes of the file, which never change, as a string. Clone any that outlives the load.
func view(data []byte) string { return unsafe.String(unsafe.SliceData(data), len(data)) }

func (r *record) isText() bool { return r.line > 0 }

func (r *record) is(name string) bool {
	return len(r.name) == len(name) && strings.EqualFold(r.name, name)
}

// all yields the children with a name. Like the other methods, it takes a nil record for an empty one.
func (r *record) all(name string) iter.Seq[*record] {
	return func(yield func(*record) bool) {
		for i := 0; r != nil && i < len(r.children); i++ {
			if r.children[i].is(name) && !yield(&r.children[i]) {
				return
			}
		}
	}
}

// child returns the first child with a name, or nil.
func (r *record) child(name string) *record {
	for found := range r.all(name) {
		return found
	}
	return nil
}

// values yields the record's values in order.
func (r *record) values() iter.Seq[value] {
	return func(yield func(value) bool) {
		if r == nil {
			return
		}
		for rest := r.raw; len(rest) > 0; {
			var (
				v     value
				found bool
			)
			if r.isText() {
				v, rest, found = nextTextValue(rest)
			} else {
				v, rest, found = nextBinaryValue(rest)
			}
			if !found || !yield(v) {
				return
			}
		}
	}
}

// leading holds a record's first values, which are as many as a property has. Those that it lacks are zero.
type leading [8]value

func (r *record) head() (head leading) {
	count := 0
	for v := range r.values() {
		head[count] = v
		if count++; count == len(head) {
			break
		}
	}
	return head
}

func (r *record) first() value {
	for v := range r.values() {
		return v
	}
	return value{}
}
