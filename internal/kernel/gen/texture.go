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
	w := weighted{interpolator: newInterpolator(k, f), overSum: k.Load(&f.OverSum)}
	w.firstPlane, w.secondPlane = loadPlane(w.run, &r.First), loadPlane(w.run, &r.Second)
	w.sumPlane = loadPlane(w.run, &r.Sum)
	uv, per := w.texCoords(in)
	for i := range 2 {
		k.Store(&out.UV[i], uv[i])
		k.Store(&out.PerX[i], per[0][i])
		k.Store(&out.PerY[i], per[1][i])
	}
}

// texCoords returns the coordinates, and their change for a pixel along x and along y.
func (w weighted) texCoords(in *[2]kernel.Gradient) (uv [2]float, per [2][2]float) {
	var first, second [2]float
	for i := range 2 {
		first[i], second[i] = w.run.Load(&in[i].First), w.run.Load(&in[i].Second)
		uv[i] = w.run.Load(&in[i].Base).Add(first[i].Mul(w.first)).Add(second[i].Mul(w.second))
	}
	// The quotient rule gives each weight's change.
	for axis := range per {
		change1 := w.firstPlane[axis].Sub(w.first.Mul(w.sumPlane[axis])).Mul(w.overSum)
		change2 := w.secondPlane[axis].Sub(w.second.Mul(w.sumPlane[axis])).Mul(w.overSum)
		for i := range 2 {
			per[axis][i] = first[i].Mul(change1).Add(second[i].Mul(change2))
		}
	}
	return uv, per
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
		length := func(step *[2]kernel.Floats) float {
			return squaredTexels(k, t, [2]float{linear(0, step), linear(1, step)})
		}
		footprint := length(&in.PerX).Max(length(&in.PerY))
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

// squaredTexels is the square of a step's length in texels.
func squaredTexels(k *builder, t *kernel.Texture, step [2]float) float {
	return step[0].Mul(k.Uniform(&t.Axes[0].Size)).Squared().Add(step[1].Mul(k.Uniform(&t.Axes[1].Size)).Squared())
}

func wrap(k *builder, axis *kernel.Axis, at float) float {
	at = at.Mul(k.Uniform(&axis.Period))
	at = at.Sub(at.Floor().Mul(k.Uniform(&axis.Repeats))).Mul(k.Uniform(&axis.Stretch))
	return at.Min(k.Uniform(&axis.Fold).Sub(at))
}

// pickLevel takes the square of a pixel's length in texels.
func pickLevel(k *builder, t *kernel.Texture, out *kernel.Lookups, footprint float) {
	storeLevel(k, t, out, footprint)
	snapToTexels(k, t, out, footprint)
}

// levelOf is the level of detail, with 8 bits after the point. It is 0 for a footprint of up to 1.
func levelOf(k *builder, t *kernel.Texture, footprint float) integer {
	bias, last := k.Uniform(&t.LevelBias).Min(num(0)), k.Uniform(&t.LastLevel).Clamp(0, 15)
	return log2(footprint).Times(128).Add(bias.Times(256)).Max(num(0)).Min(last.Times(256)).Round()
}

func storeLevel(k *builder, t *kernel.Texture, out *kernel.Lookups, footprint float) {
	k.StoreInt(&out.Level, whole(0))
	k.IfAny(num(1).Less(footprint), func() {
		fixed := levelOf(k, t, footprint)
		k.StoreInt(&out.Level, fixed)
		k.Keep(whole(0).Less(fixed), &out.Minified)
	})
}

// snapToTexels moves lookups to their texels' centres, where the texture magnifies without interpolation.
func snapToTexels(k *builder, t *kernel.Texture, out *kernel.Lookups, footprint float) {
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
		uv := [2]float{k.Load(&in.UV[0]).Clamp(0, 1).Times(256), k.Load(&in.UV[1]).Clamp(0, 1).Times(256)}
		if minified {
			findInLevels(k, t, uv, k.LoadInt(&in.Level, 0), in)
		} else {
			findFinest(k, t, uv, in)
		}
	}
}

func findFinest(k *builder, t *kernel.Texture, uv [2]float, out *kernel.Lookups) {
	footprintAt(uv, k.UniformInt(&t.Starts[0]), k.UniformInt(&t.Sizes[0])).store(k, t, &out.Footprints[0])
}

func findInLevels(k *builder, t *kernel.Texture, uv [2]float, level integer, out *kernel.Lookups) {
	findInLevel(k, t, uv, level.Right(8), &out.Footprints[0])
	findInLevel(k, t, uv, level.Plus(255).Right(8), &out.Footprints[1])
}

func findInLevel(k *builder, t *kernel.Texture, uv [2]float, level integer, out *kernel.Footprint) {
	footprintAt(uv, k.LookUp(&t.Starts, level), k.LookUp(&t.Sizes, level)).store(k, t, out)
}

// footprint is kernel.Footprint in registers.
type footprint struct{ corner, across, down integer }

// footprintAt takes coordinates from 0 to 256, and a level's start and sizes.
func footprintAt(uv [2]float, start, sizes integer) footprint {
	width, height := sizes.And(whole(0xffff)), sizes.RightUnsigned(16)
	// Half a texel back to the centres, and one on for the border.
	x := uv[0].Mul(width.Float()).Round().Plus(128)
	y := uv[1].Mul(height.Float()).Round().Plus(128)
	// This is kernel.TexelIndex. The product divides exactly, for every column below 43,000.
	column := x.Right(8)
	strip := column.Mul(whole(1<<18/kernel.StripStep + 1)).Right(18)
	perStrip := height.Left(3).Plus(2*kernel.StripWidth - kernel.StripStep)
	corner := start.Add(column).Add(y.Right(8).Left(3)).Add(strip.Mul(perStrip))
	return footprint{corner, pairWeight(x), pairWeight(y)}
}

func (f footprint) store(k *builder, t *kernel.Texture, out *kernel.Footprint) {
	k.StoreInt(&out.Corner, f.corner)
	k.StoreInt(&out.Across, f.across)
	k.StoreInt(&out.Down, f.down)
	// Neighbours share cache lines, so the lanes that prefetch take turns at the two rows.
	lanes.Prefetch(k, &t.Texels, f.corner.Add(k.Index().And(whole(2)).Left(2)))
}

func (f footprint) filter(k *builder, t *kernel.Texture) (packed [2]integer) {
	upper := lanes.Gather(k, &t.Texels, f.corner, 4)
	lower := lanes.Gather(k, &t.Texels, f.corner.Plus(kernel.StripWidth), 4)
	for half := range packed {
		row := func(texels []lanes.Word) integer { return texels[half].Int().MixPairs(texels[2+half].Int(), f.across) }
		packed[half] = row(upper).MixPairs(row(lower), f.down)
	}
	return packed
}

func bilinear(k *builder, t *kernel.Texture, f *kernel.Footprint) [2]integer {
	return footprint{k.LoadInt(&f.Corner, 0), k.LoadInt(&f.Across, 0), k.LoadInt(&f.Down, 0)}.filter(k, t)
}

func filter(k *builder) {
	k.InterleaveWide(2)
	t, in := lanes.Param[kernel.Texture](k, "t"), lanes.Param[kernel.Lookups](k, "in")
	out := lanes.Param[kernel.Colors](k, "out")
	for i, channel := range trilinear(k, t, in) {
		k.Store(&out[i], channel)
	}
}

func trilinear(k *builder, t *kernel.Texture, in *kernel.Lookups) [4]float {
	for half, value := range bilinear(k, t, &in.Footprints[0]) {
		k.StoreInt(&in.Packed[half], value)
	}
	k.IfAny(k.LoadInt(&in.Level, 0).And(whole(255)).Unequal(whole(0)), func() {
		coarser, weight := bilinear(k, t, &in.Footprints[1]), pairWeight(k.LoadInt(&in.Level, 0))
		for half, value := range coarser {
			k.StoreInt(&in.Packed[half], k.LoadInt(&in.Packed[half], 0).MixPairs(value, weight))
		}
	})
	return unpackTexel([2]integer{k.LoadInt(&in.Packed[0], 0), k.LoadInt(&in.Packed[1], 0)})
}

func unpackTexel(packed [2]integer) (texel [4]float) {
	for half, pair := range packed {
		texel[2*half] = pair.And(whole(0xffff)).Float().Times(1.0 / kernel.TexelMax)
		texel[2*half+1] = pair.RightUnsigned(16).Float().Times(1.0 / kernel.TexelMax)
	}
	return texel
}
