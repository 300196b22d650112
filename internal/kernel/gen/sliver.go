package main

import (
	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/lanes"
)

var sliverKernels = []description{
	{"StartWalks", "puts each walk on its first sample, and works out its steps.", kernel.Batch, startWalks},
	{"Walk", "takes each walk WalkSteps pixels on, and lists the covered samples.", kernel.Batch, walk},
	{"SliverHits", "finds the pixels and depths of what Walk listed.", kernel.Batch, sliverHits},
}

func splitSpot(spot integer) (x, y integer) {
	return spot.And(whole(kernel.SpotRow - 1)), spot.Right(kernel.SpotBits).And(whole(kernel.SpotRow - 1))
}

func startWalks(k *builder) {
	w := lanes.Param[kernel.Walks](k, "w")
	start, inwardSpot := k.LoadInt(&w.Start, 0), k.LoadInt(&w.Inward, 0)
	x, y := splitSpot(start)
	x, y = x.Add(k.UniformInt(&w.TileX)), y.Add(k.UniformInt(&w.TileY))
	alongX, negate := inwardSpot.And(whole(1)).Equal(whole(0)), inwardSpot.Right(31)
	var value, along, inward [3]integer
	for i := range w.Edges {
		e := &w.Edges[i]
		a, b := k.LoadInt(&e.A, 0), k.LoadInt(&e.B, 0)
		within := a.Mul(k.UniformInt(&w.Offset[0])).Add(b.Mul(k.UniformInt(&w.Offset[1]))).Add(k.LoadInt(&e.Fine, 0))
		value[i] = within.Right(4).Add(k.LoadInt(&e.Coarse, 0)).Add(a.Mul(x)).Add(b.Mul(y))
		along[i], inward[i] = alongX.Int(a, b), alongX.Int(b, a).Xor(negate).Sub(negate)
	}

	// The first sample inside the long edge is where its function is from 0 up to one inward step. The rounded
	// quotient is that many pixels away, or one more.
	away := value[0].Float().Div(inward[0].Float()).Clamp(-kernel.SpotRow/4, kernel.SpotRow/4).Round()
	away = away.Add(value[0].Sub(away.Mul(inward[0])).Right(31))
	across := k.LoadInt(&w.Depth, 0).Sub(away)
	k.StoreInt(&w.Values[0], value[0].Sub(away.Mul(inward[0])))
	for i := 1; i < 3; i++ {
		k.StoreInt(&w.Values[i], value[i].Add(across.Mul(inward[i])))
	}
	k.StoreInt(&w.Spot, start.Add(across.Mul(inwardSpot)).Add(k.Index().Left(2*kernel.SpotBits)))

	// Where a step along the axis leads away from the long edge, it also goes one pixel outward. So no step raises
	// that edge's function, and one inward step always makes up for it.
	outward := whole(0).Less(along[0]).Mask()
	storeSteps := func(out *[2]kernel.Ints, along, inward integer) {
		k.StoreInt(&out[0], along.Sub(inward.And(outward)))
		k.StoreInt(&out[1], inward)
	}
	for i := range w.Steps {
		storeSteps(&w.Steps[i], along[i], inward[i])
	}
	storeSteps(&w.SpotSteps, alongX.Int(whole(1), whole(kernel.SpotRow)), inwardSpot)
}

func walk(k *builder) {
	const signs = kernel.SpotRow/2 | kernel.SpotLane/2
	w := lanes.Param[kernel.Walks](k, "w")
	state := [4]*kernel.Ints{&w.Values[0], &w.Values[1], &w.Values[2], &w.Spot}
	var at, forward, inward [4]integer
	for i, steps := range [4]*[2]kernel.Ints{&w.Steps[0], &w.Steps[1], &w.Steps[2], &w.SpotSteps} {
		at[i], forward[i], inward[i] = k.LoadInt(state[i], 0), k.LoadInt(&steps[0], 0), k.LoadInt(&steps[1], 0)
	}
	for range kernel.WalkSteps {
		spot := at[3]
		strayed := spot.Sub(k.UniformInt(&w.First)).Or(k.UniformInt(&w.Last).Sub(spot)).And(whole(signs))
		k.Keep(at[1].Or(at[2]).Right(31).Or(strayed).Equal(whole(0)), &w.HitCount, lanes.Into(k, &w.Hits, spot))
		for i := range at {
			at[i] = at[i].Add(forward[i])
		}
		outside := at[0].Right(31)
		for i := range at {
			at[i] = at[i].Add(inward[i].And(outside))
		}
	}
	for i := range at {
		k.StoreInt(state[i], at[i])
	}
}

func sliverHits(k *builder) {
	in, spots := lanes.Param[kernel.SliverDepths](k, "in"), lanes.Param[kernel.Ints](k, "spots")
	out := lanes.Param[kernel.Hits](k, "out")
	spot := k.LoadInt(spots, 0)
	x, y := splitSpot(spot)
	lane := spot.Right(2 * kernel.SpotBits)
	k.StoreInt(&out.Code, hitCode(k, &in.Sample, y.Left(kernel.TileWidthBits).Or(x), lane))
	anchor := lanes.Gather(k, &in.Anchors, lane, 4)
	firstX := k.UniformInt(&in.TileX).Add(k.UniformInt(&in.Offset[0]).Left(4))
	firstY := k.UniformInt(&in.TileY).Add(k.UniformInt(&in.Offset[1]).Left(4))
	fromX := x.Left(kernel.SubpixelBits).Add(firstX).Sub(anchor[0].Int()).Float()
	fromY := y.Left(kernel.SubpixelBits).Add(firstY).Sub(anchor[1].Int()).Float()
	plane := lanes.Gather(k, &in.Planes, lane, 4)
	reversedZ := plane[0].Float().Add(plane[2].Float().Mul(fromY)).Add(plane[1].Float().Mul(fromX))
	k.StoreInt(&out.ReversedZ, reversedZ.Max(plane[3].Float()).Min(anchor[2].Float()).Bits())
}
