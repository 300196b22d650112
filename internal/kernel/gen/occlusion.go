package main

import (
	"softrender/internal/exact"
	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/lanes"
)

var occlusionKernels = []description{
	{"Shadow", "multiplies lit by the share of a light that reaches each fragment.", kernel.Batch, shadow},
	{"Recess", "darkens surfaces whose tangent plane lies deep within the ellipsoid.", kernel.Batch, recess},
	{"Openness", "works out the ambient occlusion of a row of texels, from texel start on.", kernel.Batch, openness},
	{"Occlude", "multiplies each fragment's occlusion by the openness round it.", kernel.Batch, occlude},
}

// shadow is percentage-closer filtering under a tent. Each texel is compared with the surface's
// own tangent plane at that texel, so a wide filter needs no large bias to stay free of acne.
func shadow(k *builder) {
	k.Interleave()
	m := lanes.Param[kernel.ShadowMap](k, "m")
	s := lanes.Param[kernel.Surface](k, "s")
	lit := lanes.Param[kernel.Floats](k, "lit")
	normal := loadVec(k, lanes.Param[[3]kernel.Floats](k, "normal")[:])
	const window, liftTexels, rampTexels = kernel.ShadowWindow, 1.5, 2.0
	position := loadVec(k, s.Position[:])
	position = position.add(normal.scale(place(k, &m.W, position).Mul(k.Uniform(&m.Texel)).Times(liftTexels)))
	w := place(k, &m.W, position)
	overW := num(1).Div(w)
	x, y := place(k, &m.X, position).Mul(overW), place(k, &m.Y, position).Mul(overW)
	room := x.Min(y).Sub(k.Uniform(&m.Low)).Min(k.Uniform(&m.High).Sub(x.Max(y))).Min(w)

	applies := num(0).Less(room)
	k.IfAny(applies, func() {
		// A texel does not block all or nothing: it blocks more the farther it lies towards the light from the
		// surface's plane, from nothing to fully over a ramp that is rampTexels deep. Depths below are in units of
		// that ramp, which starts half a unit from the plane so that the surface does not shadow itself.
		toLight := towardSource(k, &m.Source, s)
		distance := toLight.dot(toLight).Sqrt()
		perRamp := distance.Div(k.Uniform(&m.Step).Times(rampTexels))
		tilt := num(-1 / rampTexels).Div(normal.dot(toLight).Div(distance).Max(num(0.2)))
		slopeX := normal.dot(uniformVec(k, m.Right[:])).Mul(tilt)
		slopeY := normal.dot(uniformVec(k, m.Down[:])).Mul(tilt)
		plane := place(k, &m.ReversedZ, position).Mul(overW).Mul(perRamp).Plus(0.5)

		left, top := x.Plus(0.5-window/2).Clamp(0, 1e6).Floor(), y.Plus(0.5-window/2).Clamp(0, 1e6).Floor()
		index := top.Round().Mul(k.UniformInt(&m.Side)).Add(left.Round())
		tent := func(offset float) float { return num(window / 2).Sub(offset.Abs()).Max(num(0)) }
		var weights, rises [window]float
		for column := range window {
			offset := left.Sub(x).Plus(float32(column) + 0.5)
			weights[column], rises[column] = tent(offset), offset.Mul(slopeX)
		}
		blocked := num(0)
		for row := range window {
			offset, inRow := top.Sub(y).Plus(float32(row)+0.5), num(0)
			level := plane.Add(offset.Mul(slopeY))
			for column := 0; column < window; column += 4 {
				for i, texel := range lanes.Gather(k, &m.Texels, index.Plus(int32(column)), 4) {
					above := texel.Float().Mul(perRamp).Sub(level).Sub(rises[column+i])
					inRow = inRow.Add(above.Clamp(0, 1).Mul(weights[column+i]))
				}
			}
			blocked, index = blocked.Add(inRow.Mul(tent(offset))), index.Add(k.UniformInt(&m.Side))
		}
		const total = window * window / 4 * window * window / 4 // the tent's sum, wherever its centre
		before := k.Load(lit)
		k.Store(lit, applies.Float(before.Mul(num(1).Sub(blocked.Times(1.0/total))), before))
	})
}

// recess tells parallel faces apart, which no light can: the floor of a pocket is darker than the face round it.
func recess(k *builder) {
	k.Interleave()
	ellipsoid, s := lanes.Param[kernel.Ellipsoid](k, "ellipsoid"), lanes.Param[kernel.Surface](k, "s")
	normal := loadVec(k, s.Normal[:])
	along := each(func(i int) float { return normal.dot(uniformVec(k, ellipsoid.Axes[i][:])) })
	reach := along.dot(along).Sqrt()
	height := normal.dot(loadVec(k, s.Position[:]).sub(uniformVec(k, ellipsoid.Centre[:])))
	depth := reach.Sub(height).Div(reach.Add(reach).Add(k.Uniform(&ellipsoid.Thinnest))).Clamp(0, 1)
	// The first part of the depth counts most, since that is where steps and engravings are.
	const darkest = 0.4
	k.Store(&s.Occlusion, k.Load(&s.Occlusion).Mul(num(1).Sub(depth).Squared().Times(darkest).Plus(1-darkest)))
}

// depthScale is the size of things at a depth, relative to their size in the map.
func depthScale(k *builder, m *kernel.DepthMap, depth float) float {
	return k.UniformInt(&m.Perspective).Equal(whole(0)).Float(num(1), depth)
}

// surfaceAt returns the view-space point that a texel shows.
func surfaceAt(k *builder, m *kernel.DepthMap, x, y integer) vec {
	width := k.UniformInt(&m.Width)
	x, y = x.Max(whole(0)).Min(width.Plus(-1)), y.Max(whole(0)).Min(k.UniformInt(&m.Height).Plus(-1))
	depth := lanes.Gather(k, &m.Texels, y.Mul(width).Add(x), 1)[0].Float()
	scale := depthScale(k, m, depth)
	along := func(i int, at integer) float {
		return at.Float().Mul(k.Uniform(&m.Scale[i])).Add(k.Uniform(&m.Offset[i])).Mul(scale)
	}
	return vec{along(0, x), along(1, y), depth.Neg()}
}

// openness weighs how far nearby surfaces rise above each texel's tangent plane, along a spiral of taps
// (after McGuire, Mara and Luebke, "Scalable Ambient Obscurance", 2012).
func openness(k *builder) {
	m, start := lanes.Param[kernel.DepthMap](k, "m"), lanes.Param[[2]int32](k, "start")
	out := lanes.Param[kernel.Floats](k, "out")
	x, y := k.Index().Add(k.UniformInt(&start[0])), k.UniformInt(&start[1])
	centre := surfaceAt(k, m, x, y)
	// The gentler side of each axis is the one that stays on the same surface.
	gentler := func(after, before vec) vec {
		forward, back := after.sub(centre), centre.sub(before)
		useForward := forward[2].Abs().Less(back[2].Abs())
		return each(func(i int) float { return useForward.Float(forward[i], back[i]) })
	}
	right := gentler(surfaceAt(k, m, x.Plus(1), y), surfaceAt(k, m, x.Plus(-1), y))
	down := gentler(surfaceAt(k, m, x, y.Plus(1)), surfaceAt(k, m, x, y.Plus(-1)))
	normal := down.cross(right).unit()

	const taps, goldenAngle, flatCosine, strength = 16, 137.5077640500378, 0.12, 2.6
	texel := depthScale(k, m, centre[2].Neg()).Mul(k.Uniform(&m.Scale[0]))
	reach := k.Uniform(&m.Radius).Div(texel).Min(k.Uniform(&m.MaxReach)).Clamp(0, 1e4)
	falloff := num(0.4).Div(reach.Mul(texel).Squared())
	variant := x.And(whole(3)).Or(y.Left(2))
	cos, sin := k.LookUp(&m.Turns[0], variant).AsFloat(), k.LookUp(&m.Turns[1], variant).AsFloat()
	length, hidden := k.LookUp(&m.Lengths, variant).AsFloat(), num(0)
	for tap := range taps {
		tapSin, tapCos := exact.SinCos(goldenAngle * float64(tap))
		radius := length.Plus(float32(tap)).Times(1.0 / taps).Mul(reach).Plus(1)
		dx := cos.Times(float32(tapCos)).Sub(sin.Times(float32(tapSin))).Mul(radius).Clamp(-1e5, 1e5).Round()
		dy := sin.Times(float32(tapCos)).Add(cos.Times(float32(tapSin))).Mul(radius).Clamp(-1e5, 1e5).Round()
		to := surfaceAt(k, m, x.Add(dx), y.Add(dy)).sub(centre)
		square := to.dot(to)
		rise := to.dot(normal).Mul(inverseRoot(square)).Plus(-flatCosine).Max(num(0))
		hidden = hidden.Add(rise.Mul(num(1).Sub(square.Mul(falloff)).Max(num(0))))
	}
	k.Store(out, num(1).Sub(hidden.Times(strength/taps)).Clamp(0, 1))
}

// occlude averages exactly four texels each way, which cancels the 4x4 pattern of the taps. It leaves out
// texels at another depth than the fragment, so that no halo crosses a silhouette.
func occlude(k *builder) {
	f := lanes.Param[kernel.Fragments](k, "f")
	m := lanes.Param[kernel.DepthMap](k, "m")
	s := lanes.Param[kernel.Surface](k, "s")
	const window, toleranceTexels = 5, 16
	var first [2]integer
	var boxes [2][window]float
	for i, column := range []*kernel.Floats{&f.X, &f.Y} {
		at := k.Load(column).Mul(k.Uniform(&m.FromPixel)).Add(k.Uniform(&m.Centre[i])).Plus(-2).Clamp(0, 1e6)
		cell := at.Floor()
		first[i] = cell.Round().Min(k.UniformInt([]*int32{&m.Width, &m.Height}[i]).Plus(-window))
		boxes[i] = [window]float{num(1).Sub(at.Sub(cell)), num(1), num(1), num(1), at.Sub(cell)}
	}
	depth := k.Load(&s.Position[2]).Neg()
	strictness := num(1.0 / toleranceTexels).Div(depthScale(k, m, depth).Mul(k.Uniform(&m.Scale[0])))
	index := first[1].Mul(k.UniformInt(&m.Width)).Add(first[0])
	open, total := num(1e-3), num(1e-3) // with no texel to go by, a fragment is open
	for row := range window {
		for column := 0; column < window; column += 2 {
			words := lanes.Gather(k, &m.Texels, index.Plus(int32(column)), 2*min(2, window-column))
			for i := range len(words) / 2 {
				weight := num(1).Sub(words[2*i].Float().Sub(depth).Mul(strictness).Squared()).Max(num(0))
				weight = weight.Mul(boxes[0][column+i]).Mul(boxes[1][row])
				open, total = open.Add(words[2*i+1].Float().Mul(weight)), total.Add(weight)
			}
		}
		index = index.Add(k.UniformInt(&m.Width))
	}
	k.Store(&s.Occlusion, k.Load(&s.Occlusion).Mul(open.Div(total)))
}

// towardSource is the vector from each fragment to a light.
func towardSource(k *builder, source *kernel.Source, s *kernel.Surface) vec {
	directional := k.UniformInt(&source.IsPoint).Equal(whole(0))
	return each(func(i int) float {
		return k.Uniform(&source.Vector[i]).Sub(directional.Float(num(0), k.Load(&s.Position[i])))
	})
}
