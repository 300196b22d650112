package main

import (
	"math"

	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/lanes"
)

// These kernels deal with what lies within one pixel: its triangle's edges, and the spread of its normals.
var detailKernels = []description{
	{"Confine", "moves each fragment that lies outside its triangle to the nearest point in it.", kernel.Batch, confine},
	{"Curvature", "finds how much the interpolated normal varies within each pixel.", kernel.Batch, curvature},
	{"Bumpiness", "adds how much the normal map that was just filtered varies.", kernel.Batch, bumpiness},
	{"Roughen", "widens a roughness by the variance of the normals.", kernel.Batch, roughen},
	{"Grain", "finds the direction and the strength of anisotropy.", kernel.Batch, grain},
}

// pair is a vector on the screen or in a texture.
type pair [2]float

func (a pair) dot(b pair) float { return a[0].Mul(b[0]).Add(a[1].Mul(b[1])) }

func loadPair(k *builder, columns *[2]kernel.Floats) pair {
	return pair{k.Load(&columns[0]), k.Load(&columns[1])}
}

// weightsAndSlopes returns all three barycentric weights, and the gradient of each on the screen.
func weightsAndSlopes(k *builder, f *kernel.Fragments, slopes *kernel.Slopes) (vec, [3]pair) {
	first, second := k.Load(&f.First), k.Load(&f.Second)
	a, b := loadPair(k, &slopes.First), loadPair(k, &slopes.Second)
	return vec{first, second, complement(first).Sub(second)}, [3]pair{a, b, {a[0].Add(b[0]).Neg(), a[1].Add(b[1]).Neg()}}
}

// confine measures on the screen, since merely clamping the weights would slide far along a thin triangle. A weight
// over the length of its gradient is the distance to its edge. The fragment moves square onto the edge that it lies
// farthest beyond, and then along that edge until it is between the ends.
func confine(k *builder) {
	f, r := lanes.Param[kernel.Fragments](k, "f"), lanes.Param[kernel.Runs](k, "r")
	out := lanes.Param[kernel.Slopes](k, "out")
	p, overSum := newInterpolator(k, f), k.Load(&f.OverSum)
	for axis := range 2 {
		sum := p.run.Load(&r.Sum[axis])
		k.Store(&out.First[axis], p.run.Load(&r.First[axis]).Sub(p.first.Mul(sum)).Mul(overSum))
		k.Store(&out.Second[axis], p.run.Load(&r.Second[axis]).Sub(p.second.Mul(sum)).Mul(overSum))
	}
	weights, slopes := weightsAndSlopes(k, f, out)
	outside := weights.least().Less(num(0))
	k.IfAny(outside, func() {
		farthest, first, second := num(0), num(1.0/3), num(1.0/3)
		for edge := range 3 {
			next, last := (edge+1)%3, (edge+2)%3
			steps := weights[edge].Div(slopes[edge].dot(slopes[edge]).Max(num(tiny)))
			var onEdge vec
			onEdge[edge], onEdge[next] = num(0), weights[next].Sub(steps.Mul(slopes[edge].dot(slopes[next]))).Clamp(0, 1)
			onEdge[last] = complement(onEdge[next])
			distance := steps.Mul(weights[edge].Min(num(0))) // squared, and 0 on the inner side
			farther := farthest.Less(distance)
			first, second = farther.Float(onEdge[0], first), farther.Float(onEdge[1], second)
			farthest = farther.Float(distance, farthest)
		}
		k.Store(&f.First, outside.Float(first, weights[0]))
		k.Store(&f.Second, outside.Float(second, weights[1]))
	})
}

// curvature follows Tokuyoshi and Kaplanyan, "Improved Geometric Specular Antialiasing", 2019: a pixel is a Gaussian,
// which the normal's derivatives carry over to the slopes.
func curvature(k *builder) {
	const pixelVariance = 1 / (2 * math.Pi)
	f, slopes := lanes.Param[kernel.Fragments](k, "f"), lanes.Param[kernel.Slopes](k, "slopes")
	normals, run := lanes.Param[[3]kernel.Gradient](k, "normals"), k.Runs(&f.Run)
	first := each(func(i int) float { return run.Load(&normals[i].First) })
	second := each(func(i int) float { return run.Load(&normals[i].Second) })
	squared := func(axis int) float {
		change := first.scale(k.Load(&slopes.First[axis])).add(second.scale(k.Load(&slopes.Second[axis])))
		return change.dot(change)
	}
	k.Store(lanes.Param[kernel.Floats](k, "out"), squared(0).Add(squared(1)).Times(2*pixelVariance))
}

// bumpiness reads the spread of the filtered unit normals from how short their mean is (Toksvig, "Mipmapping Normal
// Maps", 2005). A magnified map is short between its texels too, though smooth within a pixel, so that counts less.
func bumpiness(k *builder) {
	const rounding = 5e-4 // what the texels' 15 bits can take off a squared length
	scale, texel := lanes.Param[float32](k, "scale"), lanes.Param[kernel.Colors](k, "texel")
	taps, variance := lanes.Param[kernel.Taps](k, "taps"), lanes.Param[kernel.Floats](k, "variance")
	mean := each(func(i int) float { return k.Load(&texel[i]).Times(2).Plus(-1) })
	spread := num(1 - rounding).Sub(mean.dot(mean)).Max(num(0))
	seen := k.Load(&taps.Span).Min(num(1)).Mul(k.Uniform(scale))
	k.Store(variance, k.Load(variance).Add(spread.Mul(seen.Squared())))
}

// roughen adds the variance to alpha squared, up to the limit that Tokuyoshi and Kaplanyan use.
func roughen(k *builder) {
	const mostVariance = 0.18
	variance, roughness := lanes.Param[kernel.Floats](k, "variance"), lanes.Param[kernel.Floats](k, "roughness")
	width := k.Load(roughness).Squared().Squared().Add(k.Load(variance).Clamp(0, mostVariance))
	k.Store(roughness, width.Clamp(0, 1).Sqrt().Sqrt())
}

// grain turns the map's direction by the material's rotation, given as its cosine and its sine, and takes it out of
// tangent space as bump does. The third number is the instance's handedness.
func grain(k *builder) {
	f, r := lanes.Param[kernel.Fragments](k, "f"), lanes.Param[kernel.Runs](k, "r")
	handedness, rotation := lanes.Param[kernel.Gradient](k, "handedness"), lanes.Param[[3]float32](k, "rotation")
	texel, s := lanes.Param[kernel.Colors](k, "texel"), lanes.Param[kernel.Surface](k, "s")
	out := lanes.Param[kernel.Layers](k, "out")
	run, normal, tangent := k.Runs(&f.Run), loadVec(k, s.Normal[:]), loadVec(k, s.Tangent[:])
	// The nudge gives a direction to a surface whose tangent is missing or lies along its normal.
	tangent = tangent.add(constant(1e-5, 2e-6, 3e-6))
	tangent = tangent.sub(normal.scale(normal.dot(tangent))).unit()
	x, y := k.Load(&texel[0]).Times(2).Plus(-1+1e-6), k.Load(&texel[1]).Times(2).Plus(-1)
	cos, sin := k.Uniform(&rotation[0]), k.Uniform(&rotation[1])
	along := x.Mul(cos).Sub(y.Mul(sin)).Mul(run.Load(&r.Flip))
	across := x.Mul(sin).Add(y.Mul(cos)).Mul(k.Uniform(&rotation[2])).Mul(sign(run.Load(&handedness.Base)))
	storeVec(k, out.Grain[:], tangent.scale(along).add(normal.cross(tangent).scale(across)).unit())
	k.Store(&out.Anisotropy, k.Load(&out.Anisotropy).Mul(k.Load(&texel[2])))
}
