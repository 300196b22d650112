package main

import (
	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/lanes"
)

// Each of these does the work of several other kernels, to the same bits. Their values stay in registers, and the
// divider, which alone limits Directions and Encode, works while the other units filter.
var fusedKernels = []description{
	{"LocateTexels", "is Weights, TexCoords, LocatePlain and FindFootprints.", kernel.Batch, locateTexels},
	{"PaintTextured", "is Filter, Directions, Lambert and Encode.", kernel.Batch, paintTextured},
	{"PaintPlain", "is Weights, Directions, Lambert and Encode, for one colour.", kernel.Batch, paintPlain},
}

func locateTexels(k *builder) {
	k.Interleave()
	f, r := lanes.Param[kernel.Fragments](k, "f"), lanes.Param[kernel.Runs](k, "r")
	in, t := lanes.Param[[2]kernel.Gradient](k, "in"), lanes.Param[kernel.Texture](k, "t")
	out := lanes.Param[kernel.Lookups](k, "out")
	w := weighCorners(k, f, r)
	w.store(k, f)
	uv, per := w.texCoords(in)
	for i, at := range uv {
		uv[i] = at.Sub(at.Floor()).Clamp(0, 1).Times(256)
	}
	storeLevel(k, t, out, squaredTexels(k, t, per[0]).Max(squaredTexels(k, t, per[1])))
	level := k.LoadInt(&out.Level, 0)
	findInLevel(k, t, uv, level.Right(8), &out.Footprints[0])
	k.IfAny(level.And(whole(255)).Unequal(whole(0)), func() {
		findInLevel(k, t, uv, level.Plus(255).Right(8), &out.Footprints[1])
	})
}

// headlight is Lambert's light on each fragment.
func headlight(k *builder, p interpolator, normals *[3]kernel.Gradient, m *kernel.Matte) float {
	normal := each(func(i int) float { return p.value(&normals[i]) })
	return lambertLight(each(func(i int) float { return turn(k, &m.Normals[i], normal) }).unit()[2])
}

// opaque is the alpha of a packed pixel.
const opaque = -1 << 24

func packOpaque(color vec) integer {
	return toLevel(color[0]).Or(toLevel(color[1]).Left(8)).Or(toLevel(color[2]).Left(16)).Or(whole(opaque))
}

func paintTextured(k *builder) {
	k.Interleave()
	k.InterleaveWide(4)
	f, normals := lanes.Param[kernel.Fragments](k, "f"), lanes.Param[[3]kernel.Gradient](k, "normals")
	m, t := lanes.Param[kernel.Matte](k, "m"), lanes.Param[kernel.Texture](k, "t")
	in, out := lanes.Param[kernel.Lookups](k, "in"), lanes.Param[kernel.Ints](k, "out")
	light := headlight(k, newInterpolator(k, f), normals, m)
	texel := trilinear(k, t, in)
	k.StoreInt(out, packOpaque(vec(texel[:3]).times(uniformVec(k, m.Color[:])).scale(light)))
}

func paintPlain(k *builder) {
	k.Interleave()
	k.InterleaveWide(4)
	f, r := lanes.Param[kernel.Fragments](k, "f"), lanes.Param[kernel.Runs](k, "r")
	normals, m := lanes.Param[[3]kernel.Gradient](k, "normals"), lanes.Param[kernel.Matte](k, "m")
	out := lanes.Param[kernel.Ints](k, "out")
	light, color := headlight(k, weighCorners(k, f, r).interpolator, normals, m), uniformVec(k, m.Color[:])
	// A grey needs only one of the three curves.
	red := toLevel(color[0].Mul(light)).Or(whole(opaque))
	k.StoreInt(out, red.Or(red.Left(8)).Or(red.Left(16)))
	tint := color[0].Bits().Xor(color[1].Bits()).Or(color[0].Bits().Xor(color[2].Bits()))
	k.IfAny(tint.Unequal(whole(0)), func() {
		k.StoreInt(out, red.Or(toLevel(color[1].Mul(light)).Left(8)).Or(toLevel(color[2].Mul(light)).Left(16)))
	})
}
