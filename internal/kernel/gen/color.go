package main

import (
	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/lanes"
)

var colorKernels = []description{
	{"Spread", "sets a column to one value.", kernel.Batch, spread},
	{"Rescale", "sets out to in·line[0] + line[1].", kernel.Batch, rescale},
	{"Modulate", "multiplies out by in.", kernel.Batch, modulate},
	{"Lambert", "lights colours from the camera.", kernel.Batch, lambert},
	{"ShowNormals", "sets the colours that Encode turns into the normals' usual coding.", kernel.Batch, showNormals},
	{"Weigh", "scales opaque colours by the weights in their codes.", kernel.Batch, weigh},
	{"Resolve", "lays mixed pixels over the background, which shadow darkens.", kernel.Batch, resolve},
	{"Encode", "packs colours as 8-bit sRGB, red in the low byte.", kernel.Batch, encode},
}

func spread(k *builder) {
	value := lanes.Param[float32](k, "value")
	k.Store(lanes.Param[kernel.Floats](k, "out"), k.Uniform(value))
}

func rescale(k *builder) {
	line, in := lanes.Param[[2]float32](k, "line"), lanes.Param[kernel.Floats](k, "in")
	k.Store(lanes.Param[kernel.Floats](k, "out"), k.Load(in).Mul(k.Uniform(&line[0])).Add(k.Uniform(&line[1])))
}

func modulate(k *builder) {
	in, out := lanes.Param[kernel.Floats](k, "in"), lanes.Param[kernel.Floats](k, "out")
	k.Store(out, k.Load(out).Mul(k.Load(in)))
}

func lambert(k *builder) {
	normal, color := lanes.Param[[3]kernel.Floats](k, "normal"), lanes.Param[kernel.Colors](k, "color")
	storeVec(k, color[:], loadVec(k, color[:]).scale(lambertLight(k.Load(&normal[2]))))
}

// lambertLight takes the z of a unit normal in view space.
func lambertLight(z float) float { return z.Abs().Times(0.8).Plus(0.2) }

// The polynomials below are least-squares fits to the curved part of the sRGB transfer function.
// Both are within 0.025 of an 8-bit level.

func toLinear(encoded float) float {
	curve := polynomial(encoded, -0.07631332, 0.2891058, -0.5023849, 0.7515532, 0.5031213, 0.033984642, 0.0008884251)
	return encoded.Less(num(0.04045)).Float(encoded.Times(1/12.92), curve)
}

func toLevel(linear float) integer {
	linear = linear.Clamp(0, 1)
	curve := polynomial(linear.Sqrt().Sqrt(), 19.777006, -82.83111, 283.57217, 51.129197, -16.633324)
	return linear.Less(num(0.0031308)).Float(linear.Times(12.92*255), curve).Round()
}

func showNormals(k *builder) {
	normal, color := lanes.Param[[3]kernel.Floats](k, "normal"), lanes.Param[kernel.Colors](k, "color")
	for i := range normal {
		// 0 lies exactly between two levels; the nudge keeps flat faces from flickering between them.
		k.Store(&color[i], toLinear(k.Load(&normal[i]).Times(0.5).Plus(0.5+0.06/255)))
	}
}

func weigh(k *builder) {
	codes, color := lanes.Param[kernel.Ints](k, "codes"), lanes.Param[kernel.Colors](k, "color")
	out := lanes.Param[[kernel.Batch + kernel.Spare]kernel.Sums](k, "out")
	weight := k.LoadInt(codes, 0).RightUnsigned(kernel.CodeShift).Mul(whole(kernel.SumOne / kernel.FullWeight))
	sums, scale := [4]lanes.Word{3: lanes.Word(weight)}, weight.Float()
	for i := range 3 {
		sums[i] = lanes.Word(k.Load(&color[i]).Clamp(0, 1).Mul(scale).Round())
	}
	lanes.StoreRecords(k, out, sums)
}

func resolve(k *builder) {
	in, pixels := lanes.Param[kernel.Backdrop](k, "in"), lanes.Param[kernel.Ints](k, "pixels")
	shadow, out := lanes.Param[kernel.Floats](k, "shadow"), lanes.Param[kernel.Colors](k, "out")
	sums := lanes.Gather(k, &in.Sums, k.LoadInt(pixels, 0), 4)
	sum := func(i int) float { return sums[i].Int().Float().Times(1.0 / kernel.SumOne) }
	covered, backAlpha, dark := sum(3), k.Uniform(&in.Color[3]), k.Load(shadow)
	open := num(1).Sub(covered).Max(num(0))
	alpha := covered.Add(open.Mul(backAlpha.Mix(num(1), dark)))
	// Viewers lay a transparent picture over its page in sRGB. Squaring makes the shadow
	// as dark on an opaque background as it then looks.
	behind := open.Mul(backAlpha).Mul(num(1).Sub(dark).Squared())
	overAlpha := num(1).Div(alpha.Max(num(tiny)))
	for i := range 3 {
		k.Store(&out[i], sum(i).Add(k.Uniform(&in.Color[i]).Mul(behind)).Mul(overAlpha))
	}
	k.Store(&out[3], alpha)
}

func encode(k *builder) {
	k.Interleave()
	color, out := lanes.Param[kernel.Colors](k, "color"), lanes.Param[kernel.Ints](k, "out")
	packed := k.Load(&color[3]).Clamp(0, 1).Times(255).Round()
	for i := 2; i >= 0; i-- {
		packed = packed.Left(8).Or(toLevel(k.Load(&color[i])))
	}
	k.StoreInt(out, packed)
}
