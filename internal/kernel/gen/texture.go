package main

import (
	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/lanes"
)

var textureKernels = []description{
	{"TexCoords", "interpolates texture coordinates and their change between pixels.", kernel.Batch, texCoords},
	{"ProjectCoords", "maps each pixel centre to a plane's texture by a homography.", kernel.Batch, projectCoords},
	{"Locate", "transforms and wraps texture coordinates, and picks the level of detail.", kernel.Batch, locate(false)},
	{"LocatePlain", "is Locate for a texture that IsPlain.", kernel.Batch, locate(true)},
	{"FindFootprints", "finds the texels that each lookup reads.", kernel.Batch, findFootprints(true)},
	{"FindFinest", "is FindFootprints for lookups of which none is minified.", kernel.Batch, findFootprints(false)},
	{"Filter", "samples a texture trilinearly.", kernel.Batch, filter},
}

func texCoords(k *builder) {
	f, r := lanes.Param[kernel.Fragments](k, "f"), lanes.Param[kernel.Runs](k, "r")
	in, out := lanes.Param[[2]kernel.Gradient](k, "in"), lanes.Param[kernel.TexCoords](k, "out")
	p, overSum := newInterpolator(k, f), k.Load(&f.OverSum)
	var first, second [2]float
	for i := range 2 {
		first[i], second[i] = p.run.Load(&in[i].First), p.run.Load(&in[i].Second)
		k.Store(&out.UV[i], p.run.Load(&in[i].Base).Add(first[i].Mul(p.first)).Add(second[i].Mul(p.second)))
	}
	// The quotient rule gives each weight's change along x and along y.
	for axis, per := range []*[2]kernel.Floats{&out.PerX, &out.PerY} {
		sum := p.run.Load(&r.Sum[axis])
		change1 := p.run.Load(&r.First[axis]).Sub(p.first.Mul(sum)).Mul(overSum)
		change2 := p.run.Load(&r.Second[axis]).Sub(p.second.Mul(sum)).Mul(overSum)
		for i := range 2 {
			k.Store(&per[i], first[i].Mul(change1).Add(second[i].Mul(change2)))
		}
	}
}

func projectCoords(k *builder) {
	f, matrix := lanes.Param[kernel.Fragments](k, "f"), lanes.Param[[3]kernel.Row](k, "matrix")
	out := lanes.Param[kernel.TexCoords](k, "out")
	x, y := k.Load(&f.X), k.Load(&f.Y)
	w := atPixel(uniformVec(k, matrix[2][:]), x, y)
	for i := range 2 {
		// Rays that miss the plane land outside the texture.
		k.Store(&out.UV[i], num(0).Less(w).Float(atPixel(uniformVec(k, matrix[i][:]), x, y).Div(w), num(-1)))
		k.Store(&out.PerX[i], num(0))
		k.Store(&out.PerY[i], num(0))
	}
}

// log2 reads a float's bits as its logarithm, and bends the straight pieces to within 0.005.
func log2(x float) float {
	rough := x.Clamp(1e-30, 1e30).Bits().Plus(-127 << 23).Float().Times(1.0 / (1 << 23))
	fraction := rough.Sub(rough.Floor())
	return rough.Add(fraction.Sub(fraction.Squared()).Times(0.3466))
}

func locate(plain bool) func(*builder) {
	return func(k *builder) {
		k.Interleave()
		t, in := lanes.Param[kernel.Texture](k, "t"), lanes.Param[kernel.TexCoords](k, "in")
		out := lanes.Param[kernel.Lookups](k, "out")
		linear := func(i int, v *[2]kernel.Floats) float {
			if plain {
				return k.Load(&v[i])
			}
			row := &t.Axes[i].Transform
			return k.Load(&v[0]).Mul(k.Uniform(&row[0])).Add(k.Load(&v[1]).Mul(k.Uniform(&row[1])))
		}
		squaredTexels := func(step *[2]kernel.Floats) float {
			across := linear(0, step).Mul(k.Uniform(&t.Axes[0].Size))
			down := linear(1, step).Mul(k.Uniform(&t.Axes[1].Size))
			return across.Squared().Add(down.Squared())
		}
		footprint := squaredTexels(&in.PerX).Max(squaredTexels(&in.PerY))
		for i := range t.Axes {
			at := linear(i, &in.UV)
			if plain {
				at = at.Sub(at.Floor())
			} else {
				at = wrap(k, &t.Axes[i], at.Add(k.Uniform(&t.Axes[i].Transform[2])))
			}
			k.Store(&out.UV[i], at.Clamp(0, 1))
		}
		pickLevel(k, t, out, footprint)
	}
}

func wrap(k *builder, axis *kernel.Axis, at float) float {
	at = at.Mul(k.Uniform(&axis.Period))
	at = at.Sub(at.Floor().Mul(k.Uniform(&axis.Repeats))).Mul(k.Uniform(&axis.Stretch))
	return at.Min(k.Uniform(&axis.Fold).Sub(at))
}

// pickLevel takes the square of a pixel's length in texels.
func pickLevel(k *builder, t *kernel.Texture, out *kernel.Lookups, footprint float) {
	k.StoreInt(&out.Level, whole(0))
	k.IfAny(num(1).Less(footprint), func() {
		level := log2(footprint).Times(0.5).Add(k.Uniform(&t.LevelBias).Min(num(0))).Min(k.Uniform(&t.LastLevel))
		fixed := level.Clamp(0, 15).Times(256).Round()
		k.StoreInt(&out.Level, fixed)
		k.Keep(whole(0).Less(fixed), &out.Minified)
	})
	nearest := footprint.Less(k.Uniform(&t.NearestBelow))
	k.IfAny(nearest, func() {
		for i := range t.Axes {
			at, size := k.Load(&out.UV[i]), k.Uniform(&t.Axes[i].Size)
			k.Store(&out.UV[i], nearest.Float(at.Mul(size).Floor().Plus(0.5).Div(size).Min(num(1)), at))
		}
	})
}

// pairWeight repeats the 8 bits after a number's point in both halves of a lane, for MixPairs.
func pairWeight(fixed integer) integer {
	weight := fixed.And(whole(255))
	return weight.Left(7).Or(weight.Left(23))
}

// findFootprints is apart from filter so that the texels have time to arrive.
// Like a GPU's, its weights have 8 bits, so a texel's centre gives the texel exactly.
func findFootprints(minified bool) func(*builder) {
	return func(k *builder) {
		t, in := lanes.Param[kernel.Texture](k, "t"), lanes.Param[kernel.Lookups](k, "in")
		u := k.Load(&in.UV[0]).Clamp(0, 1).Times(256)
		v := k.Load(&in.UV[1]).Clamp(0, 1).Times(256)
		fine := k.LoadInt(&in.Level, 0)
		find := func(start, sizes integer, out *kernel.Footprint) {
			width, height := sizes.And(whole(0xffff)), sizes.RightUnsigned(16)
			// Half a texel back to the centres, and one on for the border.
			x := u.Mul(width.Float()).Round().Plus(128)
			y := v.Mul(height.Float()).Round().Plus(128)
			stride := width.Plus(2)
			upper := start.Add(y.Right(8).Mul(stride)).Add(x.Right(8))
			lower := upper.Add(stride)
			k.StoreInt(&out.Upper, upper)
			k.StoreInt(&out.Lower, lower)
			k.StoreInt(&out.Across, pairWeight(x))
			k.StoreInt(&out.Down, pairWeight(y))
			lanes.Prefetch(k, &t.Texels, upper)
			lanes.Prefetch(k, &t.Texels, lower)
		}
		if !minified {
			find(k.UniformInt(&t.Starts[0]), k.UniformInt(&t.Sizes[0]), &in.Footprints[0])
			return
		}
		for i, level := range []integer{fine.Right(8), fine.Plus(255).Right(8)} {
			find(k.LookUp(&t.Starts, level), k.LookUp(&t.Sizes, level), &in.Footprints[i])
		}
	}
}

func bilinear(k *builder, t *kernel.Texture, f *kernel.Footprint) (packed [2]integer) {
	upper := lanes.Gather(k, &t.Texels, k.LoadInt(&f.Upper, 0), 4)
	lower := lanes.Gather(k, &t.Texels, k.LoadInt(&f.Lower, 0), 4)
	across, down := k.LoadInt(&f.Across, 0), k.LoadInt(&f.Down, 0)
	for half := range packed {
		row := func(texels []lanes.Word) integer { return texels[half].Int().MixPairs(texels[2+half].Int(), across) }
		packed[half] = row(upper).MixPairs(row(lower), down)
	}
	return packed
}

func filter(k *builder) {
	t, in := lanes.Param[kernel.Texture](k, "t"), lanes.Param[kernel.Lookups](k, "in")
	out := lanes.Param[kernel.Colors](k, "out")
	for half, value := range bilinear(k, t, &in.Footprints[0]) {
		k.StoreInt(&in.Packed[half], value)
	}
	k.IfAny(k.LoadInt(&in.Level, 0).And(whole(255)).Unequal(whole(0)), func() {
		coarser, weight := bilinear(k, t, &in.Footprints[1]), pairWeight(k.LoadInt(&in.Level, 0))
		for half, value := range coarser {
			k.StoreInt(&in.Packed[half], k.LoadInt(&in.Packed[half], 0).MixPairs(value, weight))
		}
	})
	for half := range 2 {
		pair := k.LoadInt(&in.Packed[half], 0)
		k.Store(&out[2*half], pair.And(whole(0xffff)).Float().Times(1.0/kernel.TexelMax))
		k.Store(&out[2*half+1], pair.RightUnsigned(16).Float().Times(1.0/kernel.TexelMax))
	}
}
