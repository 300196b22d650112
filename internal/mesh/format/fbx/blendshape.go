package fbx

import (
	"cmp"
	"math"
	"slices"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
)

// shapeChannel is one slider of a blend shape. It runs through one or more targets: each is reached in full at its
// own percentage, and the ones before the last are in-betweens.
type shapeChannel struct {
	// percent is the slider's place in the state.
	percent int
	// first is the first of its targets, and fullAt rises.
	first  int
	fullAt []float64
}

// storedChannel is a channel as the file has it.
type storedChannel struct {
	percent int
	shapes  []*record
	fullAt  *record
}

func (r *reader) shapeChannels(geometry *object) (channels []storedChannel, err error) {
	// Before version 7200 a geometry holds its shapes, and has a property of the same name for each.
	seen := map[string]bool{}
	for shape := range geometry.all("Shape") {
		if name := shape.first().text; !seen[name] {
			seen[name] = true
			channels = append(channels,
				storedChannel{percent: r.scalarSlot(geometry, name, 0), shapes: []*record{shape}})
		}
	}
	for blend := range geometry.below("Deformer") {
		if blend.kind != "BlendShape" {
			continue
		}
		if err := r.revisit(blend.object); err != nil {
			return nil, err
		}
		for channel := range blend.below("Deformer") {
			if err := r.revisit(channel.object); err != nil {
				return nil, err
			}
			rest := channel.child("DeformPercent").first().number
			if channel.own("DeformPercent") != nil || !camtrans.Finite(rest) {
				rest = channel.number("DeformPercent", 0)
			}
			stored := storedChannel{percent: r.addSlot(slotKey{channel.object, "DeformPercent"}, rest)}
			stored.fullAt = channel.child("FullWeights")
			for shape := range channel.below("Geometry") {
				const targetSize = 256
				if err := cmp.Or(r.revisit(shape.object), r.spend(targetSize)); err != nil {
					return nil, err
				}
				stored.shapes = append(stored.shapes, shape.record)
			}
			channels = append(channels, stored)
		}
	}
	return channels, nil
}

func (r *reader) readBlendShapes(g *geometry, channels []storedChannel) error {
	var arrays []*record
	for _, channel := range channels {
		arrays = append(arrays, channel.fullAt)
		for _, shape := range channel.shapes {
			arrays = append(arrays, shape.child("Indexes"), shape.child("Vertices"), shape.child("Normals"))
		}
	}
	if err := r.decodeAll(arrays); err != nil {
		return err
	}
	d := g.deformer
	for _, stored := range channels {
		channel := shapeChannel{percent: stored.percent, first: len(d.targets), fullAt: r.numbers(stored.fullAt)}
		// Blender stores something else here: a weight for each vertex.
		if len(channel.fullAt) != len(stored.shapes) || !rises(channel.fullAt) {
			channel.fullAt = make([]float64, len(stored.shapes))
			for i := range channel.fullAt {
				channel.fullAt[i] = 100 * float64(i+1) / float64(len(channel.fullAt))
			}
		}
		for _, shape := range stored.shapes {
			vertices := r.numbers(shape.child("Indexes"))
			target := mesh.Target{
				Positions: d.offsets(vertices, r.numbers(shape.child("Vertices"))),
				Normals:   d.offsets(vertices, r.numbers(shape.child("Normals"))),
			}
			if err := r.spend(8*len(vertices) + 16*(len(target.Positions.By)+len(target.Normals.By))); err != nil {
				return err
			}
			d.targets = append(d.targets, target)
		}
		if len(stored.shapes) > 0 {
			d.channels = append(d.channels, channel)
		}
	}
	return nil
}

func rises(percentages []float64) bool {
	for i, percent := range percentages {
		if !camtrans.Finite(percent) || percent == 0 || i > 0 && percent <= percentages[i-1] {
			return false
		}
	}
	return true
}

// offsets moves each of the file's vertices that is listed, with all its copies. A vertex counts once.
func (d *deformer) offsets(vertices, by []float64) (offsets mesh.Offsets[[3]float32]) {
	split := map[int]bool{}
	for i := range min(len(vertices), len(by)/3) {
		vertex, offset := indexBelow(vertices[i], len(d.copies)), camtrans.Vec3(by[3*i:])
		if vertex < 0 || offset == (camtrans.Vec3{}) || !(offset.Length() < math.MaxFloat32) || split[vertex] {
			continue
		}
		if len(d.copies[vertex]) > 0 {
			split[vertex] = true
		}
		offsets.Vertices = append(append(offsets.Vertices, uint32(vertex)), d.copies[vertex]...)
		for len(offsets.By) < len(offsets.Vertices) {
			offsets.By = append(offsets.By, offset.Narrow())
		}
	}
	return offsets
}

// weightsOf returns the function that turns the channels' percentages into the weights of their targets.
func weightsOf(channels []shapeChannel, targets int) func(mesh.State) []float64 {
	return func(state mesh.State) []float64 {
		weights := make([]float64, targets)
		for _, c := range channels {
			c.weigh(state[c.percent], weights[c.first:])
		}
		return weights
	}
}

// weigh blends the two stops on either side of a percentage, and goes on in a line beyond the outermost two.
// The stops are the targets and, at 0, the mesh as it is.
func (c *shapeChannel) weigh(percent float64, weights []float64) {
	neutral, _ := slices.BinarySearch(c.fullAt, 0)
	stops := slices.Insert(slices.Clone(c.fullAt), neutral, 0)
	upper, _ := slices.BinarySearch(stops, percent)
	upper = min(max(upper, 1), len(stops)-1)
	share := (percent - stops[upper-1]) / (stops[upper] - stops[upper-1])
	for i, weight := range [2]float64{1 - share, share} {
		switch stop := upper - 1 + i; {
		case stop < neutral:
			weights[stop] = weight
		case stop > neutral:
			weights[stop-1] = weight
		}
	}
}
