package mesh

import (
	"fmt"
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/sys/alloc"
	"softrender/internal/sys/parallel"
)

// Deformer moves a mesh's vertices: first by its morph targets, then by its skin.
// The attributes that it changes must be indexed like the positions.
type Deformer struct {
	Targets []Target
	// Weights returns how much of each target a state adds. Targets beyond those returned add nothing.
	Weights func(State) []float64
	// Skin, unless nil, takes the vertices all the way to the world.
	Skin *Skin
}

// Target is a morph target, also called a blend shape.
type Target struct {
	Positions, Normals Offsets[[3]float32]
	Tangents, Colors   Offsets[[4]float32]
	UVs                [2]Offsets[[2]float32]
}

// Offsets moves some of an attribute's values. Most targets touch a small part of their mesh.
type Offsets[V vector] struct {
	Vertices []uint32
	By       []V
}

// SparseOffsets keeps those of a list with an offset for every vertex that are not zero.
func SparseOffsets[V vector](all []V) Offsets[V] {
	var (
		sparse Offsets[V]
		zero   V
	)
	for vertex, offset := range all {
		if offset != zero {
			sparse.Vertices, sparse.By = append(sparse.Vertices, uint32(vertex)), append(sparse.By, offset)
		}
	}
	return sparse
}

func (d *Deformer) deform(team parallel.Team, rest *Mesh, at *placed, palettes map[*Skeleton]*palette) (*Mesh, error) {
	m, morphed := rest.shallowCopy(), false
	if len(d.Targets) > 0 {
		morphed = d.morph(m, d.Weights(at.state))
	}
	switch {
	case d.Skin != nil:
		skeleton := d.Skin.Skeleton
		if palettes[skeleton] == nil {
			palettes[skeleton] = skeleton.palette(at.worlds)
		}
		if err := d.Skin.move(team, m, palettes[skeleton]); err != nil {
			return nil, err
		}
	case !morphed:
		return rest, nil
	}
	finite := allFinite(team, m.Positions) && allFinite(team, m.Normals.Values) && allFinite(team, m.Tangents.Values)
	if morphed {
		finite = finite && allFinite(team, m.UVs[0].Values) && allFinite(team, m.UVs[1].Values) &&
			allFinite(team, m.Colors.Values)
	}
	if !finite || !camtrans.Finite(m.Origin[:]...) {
		return nil, fmt.Errorf("a value of a vertex is %w", ErrNotFinite)
	}
	return m, nil
}

// morph gives m new values of the attributes that the weighted targets change, and reports whether there are any.
func (d *Deformer) morph(m *Mesh, weights []float64) bool {
	moved := addTargets(&m.Positions, d.Targets, weights, func(t *Target) Offsets[[3]float32] { return t.Positions })
	if addTargets(&m.Normals.Values, d.Targets, weights, func(t *Target) Offsets[[3]float32] { return t.Normals }) {
		moved = true
		for i, normal := range m.Normals.Values {
			m.Normals.Values[i] = unit(normal[0], normal[1], normal[2])
		}
	}
	if addTargets(&m.Tangents.Values, d.Targets, weights, func(t *Target) Offsets[[4]float32] { return t.Tangents }) {
		moved = true
	}
	for set := range m.UVs {
		ofSet := func(t *Target) Offsets[[2]float32] { return t.UVs[set] }
		if addTargets(&m.UVs[set].Values, d.Targets, weights, ofSet) {
			moved = true
		}
	}
	if addTargets(&m.Colors.Values, d.Targets, weights, func(t *Target) Offsets[[4]float32] { return t.Colors }) {
		moved = true
		for i, color := range m.Colors.Values {
			for c, value := range color {
				m.Colors.Values[i][c] = min(max(value, 0), 1)
			}
		}
	}
	return moved
}

// addTargets replaces an attribute's values with a morphed copy, if any target with a weight has offsets for it.
func addTargets[V vector](values *[]V, targets []Target, weights []float64, of func(*Target) Offsets[V]) bool {
	var sums []V
	for t := range min(len(targets), len(weights)) {
		offsets := of(&targets[t])
		if weights[t] == 0 || len(offsets.Vertices) == 0 || len(*values) == 0 {
			continue
		}
		if sums == nil {
			sums = alloc.Make[V](len(*values))
			copy(sums, *values)
			*values = sums
		}
		weight := narrow(weights[t])
		for i, vertex := range offsets.Vertices {
			sum, by := &sums[vertex], &offsets.By[i]
			for c := range len(*sum) {
				(*sum)[c] += float32(weight * (*by)[c])
			}
		}
	}
	return sums != nil
}

// narrow rounds to single precision. Go leaves the result open for a number that is out of range.
func narrow(value float64) float32 {
	if math.Abs(value) > math.MaxFloat32 {
		return float32(math.Inf(1))
	}
	return float32(value)
}

// unit returns a vector at length 1, or zero for one that has no direction.
func unit(x, y, z float32) [3]float32 {
	wideX, wideY, wideZ := float64(x), float64(y), float64(z)
	squared := float64(wideX*wideX) + float64(wideY*wideY) + float64(wideZ*wideZ)
	if !(squared > 0 && squared <= math.MaxFloat64) {
		return [3]float32{}
	}
	scale := 1 / math.Sqrt(squared)
	return [3]float32{float32(wideX * scale), float32(wideY * scale), float32(wideZ * scale)}
}
