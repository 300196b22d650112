package main

import (
	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/lanes"
)

var tapKernels = []description{
	{"LocateTaps", "is Locate for the first of several taps along each footprint.", kernel.Batch, locateTaps(false)},
	{"LocateTapsWithin", "is LocateTaps for taps that stay in their triangle.", kernel.Batch, locateTaps(true)},
	{"FilterTap", "averages the next tap into the colours of the fragments that have one.", kernel.Batch, filterTap},
}

// locateTaps is anisotropic filtering. A pixel's picture in the texture is an ellipse, whose axes are the singular
// values of the derivatives. The short axis picks the level, and taps about that far apart line up along the long
// one (after McCormack and others, "Feline", 1999).
func locateTaps(within bool) func(*builder) {
	return func(k *builder) {
		k.Interleave()
		t, in := lanes.Param[kernel.Texture](k, "t"), lanes.Param[kernel.TexCoords](k, "in")
		transformed := func(columns *[2]kernel.Floats) (out pair) {
			for i := range out {
				row := &t.Axes[i].Transform
				out[i] = loadPair(k, columns).dot(pair{k.Uniform(&row[0]), k.Uniform(&row[1])})
			}
			return out
		}
		inTexels := func(v pair) pair {
			return pair{v[0].Mul(k.Uniform(&t.Axes[0].Size)), v[1].Mul(k.Uniform(&t.Axes[1].Size))}
		}
		perX, perY := transformed(&in.PerX), transformed(&in.PerY)
		long, short, heading := ellipseOf(inTexels(perX), inTexels(perY))
		from, to := num(-0.5), num(0.5)
		if within {
			from, to = reachWithin(k, heading)
		}
		taps, out := lanes.Param[kernel.Taps](k, "taps"), lanes.Param[kernel.Lookups](k, "out")
		k.Store(&taps.Span, long)
		length := long.Mul(to.Sub(from))
		count := length.Div(short.Max(num(1))).Min(k.Uniform(&taps.Most)).Clamp(1, 16).Round()
		k.StoreInt(&taps.Count, count)
		several := whole(1).Less(count)
		k.Keep(several, &taps.Left)

		stride := to.Sub(from).Div(count.Float())
		first, centre := several.Float(from.Add(stride.Times(0.5)), num(0)), transformed(&in.UV)
		for i := range t.Axes {
			perPixel := heading.dot(pair{perX[i], perY[i]})
			start := centre[i].Add(k.Uniform(&t.Axes[i].Transform[2])).Add(perPixel.Mul(first))
			k.Store(&taps.Start[i], start)
			k.Store(&taps.Step[i], perPixel.Mul(stride))
			k.Store(&out.UV[i], wrap(k, &t.Axes[i], start).Clamp(0, 1))
		}
		// Where there are too few taps for the length, each must cover more.
		pickLevel(k, t, out, short.Max(length.Div(count.Float().Plus(0.5))).Squared())
	}
}

// ellipseOf returns the axes of a pixel's footprint, and the direction on the screen that gives the long one. They
// are the roots of the eigenvalues of the derivatives' Gram matrix, and its greater eigenvector.
func ellipseOf(perX, perY pair) (long, short float, heading pair) {
	xx, yy, xy := perX.dot(perX), perY.dot(perY), perX.dot(perY)
	mean, half := xx.Add(yy).Times(0.5), xx.Sub(yy).Times(0.5)
	gap := half.Squared().Add(xy.Squared()).Sqrt()
	// Of the two ways to write the eigenvector, this takes the one that does not cancel.
	lead, steep := gap.Add(half.Abs()), half.Less(num(0))
	scale := inverseRoot(lead.Squared().Add(xy.Squared()))
	heading = pair{steep.Float(xy, lead).Mul(scale), steep.Float(lead, xy).Mul(scale)}
	return mean.Add(gap).Sqrt(), mean.Sub(gap).Max(num(0)).Sqrt(), heading
}

// reachWithin returns how far each fragment can go back and forth along a heading, up to half a pixel, before it
// leaves its triangle.
func reachWithin(k *builder, heading pair) (from, to float) {
	f, in := lanes.Param[kernel.Fragments](k, "f"), lanes.Param[kernel.Slopes](k, "slopes")
	weights, slopes := weightsAndSlopes(k, f, in)
	// A weight is gone after 1/rate pixels.
	rates := each(func(i int) float { return slopes[i].dot(heading).Div(weights[i].Max(num(1e-6))) })
	return num(-1).Div(rates.most().Max(num(2))), num(-1).Div(rates.least().Min(num(-2)))
}

// filterTap keeps a running mean, to which it adds the tap's two levels one after the other.
func filterTap(k *builder) {
	t, taps := lanes.Param[kernel.Texture](k, "t"), lanes.Param[kernel.Taps](k, "taps")
	in, out := lanes.Param[kernel.Lookups](k, "in"), lanes.Param[kernel.Colors](k, "out")
	next, count := k.UniformInt(&taps.Next), k.LoadInt(&taps.Count, 0)
	k.Keep(next.Plus(1).Less(count), &taps.Left)
	active := next.Less(count)
	for coarser := range int32(2) {
		needed := active
		if coarser == 1 {
			needed = active.Int(k.LoadInt(&in.Level, 0).And(whole(255)), whole(0)).Unequal(whole(0))
		}
		k.IfAny(needed, func() {
			var at pair
			for i := range at {
				at[i] = wrap(k, &t.Axes[i], k.Load(&taps.Start[i]).Add(k.Load(&taps.Step[i]).Mul(next.Float())))
			}
			fine := k.LoadInt(&in.Level, 0)
			packed := texelAt(k, t, fine.Right(8).Plus(coarser), at)
			share, total := fine.And(whole(255)).Float().Times(1.0/256), next.Float().Plus(1)
			if coarser == 0 {
				share, total = complement(share), total.Sub(share)
			}
			weight := share.Div(total)
			for i := range out {
				value := packed[i/2].RightUnsigned(16 * (i % 2)).And(whole(0xffff)).Float().Times(1.0 / kernel.TexelMax)
				mean := k.Load(&out[i])
				k.Store(&out[i], needed.Float(mean.Mix(value, weight), mean))
			}
		})
	}
}

// texelAt is findFootprints and bilinear in one. It needs no prefetch, as an earlier tap has read close by.
func texelAt(k *builder, t *kernel.Texture, level integer, at pair) [2]integer {
	uv := [2]float{at[0].Clamp(0, 1).Times(256), at[1].Clamp(0, 1).Times(256)}
	return footprintAt(uv, k.LookUp(&t.Starts, level), k.LookUp(&t.Sizes, level)).filter(k, t)
}
