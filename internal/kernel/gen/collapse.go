package main

import (
	"math/bits"

	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/lanes"
)

var collapseKernels = []description{
	{"Collapse1", "lists a tile's whole and mixed pixels, with one sample each.", kernel.TilePixels, collapse(1)},
	{"Collapse4", "is Collapse1 for 4 samples.", kernel.TilePixels, collapse(4)},
	{"Collapse8", "is Collapse1 for 8 samples.", kernel.TilePixels, collapse(8)},
	{"Collapse16", "is Collapse1 for 16 samples.", kernel.TilePixels, collapse(16)},
	{"ListParts4", "lists the parts of mixed pixels, with 4 samples each.", kernel.Batch, listParts(4)},
	{"ListParts8", "is ListParts4 for 8 samples.", kernel.Batch, listParts(8)},
	{"ListParts16", "is ListParts4 for 16 samples.", kernel.Batch, listParts(16)},
}

func collapse(samples int) func(*builder) {
	return func(k *builder) {
		cells, out := lanes.Param[kernel.Cells](k, "cells"), lanes.Param[kernel.Coverage](k, "out")
		tags, pixel := lanes.LowWords(k, cells, samples), k.Index()
		// Every primitive's tag is negative, and the background's is 0.
		single, open := tags[0], tags[0].Equal(whole(0)).Mask().And(k.UniformInt(&out.ListEmpty))
		if samples > 1 {
			differences := tags[1].Xor(tags[0])
			for _, tag := range tags[2:] {
				differences = differences.Or(tag.Xor(tags[0]))
			}
			single, open = differences.Equal(whole(0)).Int(single, whole(0)), open.Or(differences)
		}
		k.Keep(single.Negative(), &out.WholeCount,
			lanes.Into(k, &out.WholePixel, pixel), lanes.Into(k, &out.WholeID, single.Xor(whole(-1))))
		k.Keep(open.Unequal(whole(0)), &out.MixedCount, lanes.Into(k, &out.MixedPixel, pixel))
	}
}

// listParts keeps each primitive once, at its first sample, weighted by how many samples it has. It is apart from
// collapse because its work grows with the square of the samples, and mixed pixels are too scattered to fill the lanes.
func listParts(samples int) func(*builder) {
	return func(k *builder) {
		in, pixels := lanes.Param[kernel.Mixture](k, "in"), lanes.Param[kernel.Ints](k, "pixels")
		codes, ids := lanes.Param[kernel.Parts](k, "codes"), lanes.Param[kernel.Parts](k, "ids")
		pixel := k.LoadInt(pixels, 0)
		var tags, listed []integer
		first := pixel.Left(bits.TrailingZeros(uint(samples / 2)))
		for pair := range int32(samples / 2) {
			words := lanes.Gather(k, &in.CellPairs, first.Plus(pair), 4)
			tags, listed = append(tags, words[0].Int(), words[2].Int()), append(listed, whole(0), whole(0))
		}
		for s, tag := range tags {
			count := whole(1)
			for later := s + 1; later < samples; later++ {
				same := tag.Equal(tags[later]).Mask()
				count, listed[later] = count.Sub(same), listed[later].Or(same)
			}
			code := pixel.Or(count.Left(bits.TrailingZeros(uint(kernel.FullWeight/samples)) + kernel.CodeShift))
			id := tag.Xor(whole(-1))
			k.Keep(whole(-1).Less(id.Or(listed[s])), &in.PartCount, lanes.Into(k, codes, code), lanes.Into(k, ids, id))
		}
	}
}
