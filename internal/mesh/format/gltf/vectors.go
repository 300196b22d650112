package gltf

import (
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"sync/atomic"

	"softrender/internal/sys/alloc"
)

// batchSize is how many vertices or triangles a worker takes at a time.
const batchSize = 1 << 15

type vector interface {
	[2]float32 | [3]float32 | [4]float32 | [16]float32
}

// selection says which elements of its accessors a primitive uses.
type selection struct {
	// total is how many elements each accessor has at least.
	total int
	// picks lists the ones to read, or is nil for all.
	picks []uint32
}

func (s selection) count() int {
	if s.picks != nil {
		return len(s.picks)
	}
	return s.total
}

// readVectors widens the selected elements of an accessor to floats. The name says what they
// are for. A colour or tangent of three numbers gets a fourth of 1.
func readVectors[V vector](r *reader, name string, index integer, s selection) ([]V, error) {
	var one V
	e, err := r.elements(index, s.total)
	switch {
	case err != nil:
	case e.count < s.total:
		err = fmt.Errorf("accessor %d has %d elements, but %d are needed", index, e.count, s.total)
	case e.width < len(one) && (len(one) != 4 || e.width != 3):
		err = fmt.Errorf("accessor %d has %d numbers in each element, but %d are needed", index, e.width, len(one))
	default:
		err = r.spend(int64(4 * len(one) * s.count()))
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	// These are fractions by definition, even where the exporter forgot to say so.
	e.normalized = e.normalized || strings.HasPrefix(name, "COLOR")

	vectors := alloc.Make[V](s.count())
	var repairs atomic.Int64
	if err := r.loader.Team.Ranges(len(vectors), batchSize, func(_, from, to int) {
		repairs.Add(widen(vectors, &e, s.picks, from, to))
	}); err != nil {
		return nil, err
	}
	if repairs.Load() > 0 {
		// The offsets of a morph target are also called POSITION, and 0 is a fair guess for those.
		points, ok := any(vectors).([][3]float32)
		if ok && (name == "POSITION" && r.positionUsers[index] > 0 || name == "TRANSLATION") {
			markLost(points, &e, s.picks)
			r.anyLost = true
		} else {
			r.warn("%s in accessor %d holds numbers that are not finite; taken as 0", name, index)
		}
	}
	return vectors, nil
}

// widen fills vectors[from:to], and returns how many numbers it left at 0 for not being finite.
func widen[V vector](vectors []V, e *elements, picks []uint32, from, to int) (repairs int64) {
	for i := from; i < to; i++ {
		v, at := &vectors[i], i
		if picks != nil {
			at = int(picks[i])
		}
		element := e.data[at*e.stride:]
		for c := range len(*v) {
			switch {
			case c >= e.width:
				(*v)[c] = 1
			case e.componentType != typeFloat32:
				(*v)[c] = e.component(element, c)
			default:
				const exponent = 0x7f800000
				if bits := binary.LittleEndian.Uint32(element[4*c:]); bits&exponent != exponent {
					(*v)[c] = math.Float32frombits(bits)
				} else {
					repairs++
				}
			}
		}
	}
	return repairs
}
