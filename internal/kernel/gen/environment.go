package main

import (
	"math"

	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/lanes"
)

var environmentKernels = []description{
	{"EnvironmentRadiance", "reads an environment, blurred by a GGX lobe.", kernel.Batch, environmentRadiance},
	{"EnvironmentIrradiance", "gives what a white matte surface shows of it.", kernel.Batch, environmentIrradiance},
}

// turns is atan2(y, x) as a share of a whole turn, from -0.5 to 0.5. The polynomial is Abramowitz and Stegun's
// 4.4.47, which is within 1e-5 radians.
func turns(y, x float) float {
	const perRadian = 1 / (2 * math.Pi)
	ax, ay := x.Abs(), y.Abs()
	ratio := ax.Min(ay).Div(ax.Max(ay).Max(num(tiny)))
	angle := ratio.Mul(polynomial(ratio.Squared(),
		0.0208351*perRadian, -0.0851330*perRadian, 0.1801410*perRadian, -0.3302995*perRadian, 0.9998660*perRadian))
	angle = ax.Less(ay).Float(num(0.25).Sub(angle), angle)
	angle = x.Less(num(0)).Float(num(0.5).Sub(angle), angle)
	return y.Less(num(0)).Float(angle.Neg(), angle)
}

// equirectangular returns where a direction of any length lies in the environment's picture, from 0 to 1.
func equirectangular(k *builder, m *kernel.EnvironmentMap, direction vec) (u, v float) {
	d := each(func(i int) float { return turn(k, &m.Turn[i], direction) })
	level := d[0].Squared().Add(d[2].Squared()).Sqrt()
	return turns(d[2], d[0]).Plus(0.5).Clamp(0, 1), turns(level, d[1]).Times(2).Clamp(0, 1)
}

// unpackRadiance is kernel.UnpackRadiance.
func unpackRadiance(texel []lanes.Word) vec {
	const spare, low = kernel.RadianceSpare, 1<<kernel.RadianceSpare - 1
	first, second := texel[0].Int(), texel[1].Int()
	blue := first.Left(32 - spare).Or(second.And(whole(low)).Left(32 - 2*spare))
	return vec{first.And(whole(^low)).AsFloat(), second.And(whole(^low)).AsFloat(), blue.AsFloat()}
}

// environmentLevel filters one level bilinearly.
func environmentLevel(k *builder, m *kernel.EnvironmentMap, start, sizes integer, u, v float) vec {
	width, height := sizes.And(whole(0xffff)), sizes.RightUnsigned(16)
	// Half a texel back to the centres, and one on for the border.
	x, y := u.Mul(width.Float()).Plus(0.5), v.Mul(height.Float()).Plus(0.5)
	left, top, stride := x.Floor(), y.Floor(), width.Plus(2)
	first, across, down := start.Add(top.Round().Mul(stride)).Add(left.Round()), x.Sub(left), y.Sub(top)
	row := func(index integer) vec {
		words := lanes.Gather(k, &m.Texels, index, 4)
		a, b := unpackRadiance(words[:2]), unpackRadiance(words[2:])
		return each(func(i int) float { return a[i].Mix(b[i], across) })
	}
	upper, lower := row(first), row(first.Add(stride))
	return each(func(i int) float { return upper[i].Mix(lower[i], down) })
}

// environmentDetail gives a roughness its place among the levels, which is linear in alpha between each two.
func environmentDetail(roughness float) float {
	alpha := roughness.Clamp(0, 1).Squared()
	// Read as a number, a float's bits are its base-2 logarithm at the powers of two, and linear in between.
	doublings := alpha.Bits().Plus(-(127 - 7) << 23).Float().Times(1.0 / (1 << 23))
	// From an alpha of 1/4 on, there are two levels to a doubling.
	halved := doublings.Add(doublings.Plus(-5).Max(num(0)))
	return alpha.Less(num(1.0/64)).Float(alpha.Times(64), halved)
}

func environmentRadiance(k *builder) {
	m, direction := lanes.Param[kernel.EnvironmentMap](k, "m"), lanes.Param[[3]kernel.Floats](k, "direction")
	roughness, out := lanes.Param[kernel.Floats](k, "roughness"), lanes.Param[[3]kernel.Floats](k, "out")
	u, v := equirectangular(k, m, loadVec(k, direction[:]))
	detail := environmentDetail(k.Load(roughness))
	finer := detail.Floor()
	read := func(level integer) vec {
		texel := environmentLevel(k, m, k.LookUp(&m.Starts, level), k.LookUp(&m.Sizes, level), u, v)
		return texel.scale(k.Uniform(&m.Intensity))
	}
	storeVec(k, out[:], read(finer.Round()))
	between := finer.Less(detail)
	k.IfAny(between, func() {
		coarser := read(finer.Round().Plus(1))
		for i := range out {
			sharp := k.Load(&out[i])
			k.Store(&out[i], between.Float(sharp.Mix(coarser[i], detail.Sub(finer)), sharp))
		}
	})
}

func environmentIrradiance(k *builder) {
	m, normal := lanes.Param[kernel.EnvironmentMap](k, "m"), lanes.Param[[3]kernel.Floats](k, "normal")
	out := lanes.Param[[3]kernel.Floats](k, "out")
	const last = kernel.EnvironmentLevels - 1
	u, v := equirectangular(k, m, loadVec(k, normal[:]))
	texel := environmentLevel(k, m, k.UniformInt(&m.Starts[last]), k.UniformInt(&m.Sizes[last]), u, v)
	storeVec(k, out[:], texel.scale(k.Uniform(&m.Intensity)))
}
