package main

import (
	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/lanes"
)

var glassKernels = []description{
	{"Refract", "finds where each ray through glass reads the picture behind.", kernel.Batch, refract},
	{"AddScaled", "adds in times a weight to out.", kernel.Batch, addScaled},
	{"SeeThrough", "adds the light behind glass, times a scale, and finds what is left clear.", kernel.Batch, seeThrough},
	{"Sheer", "lowers the alpha of glass by what it shows of the background.", kernel.Batch, sheer},
	{"KeepHighlights", "raises a blended alpha where the light is above white.", kernel.Batch, keepHighlights},
	{"WeighSheer", "is Weigh for colours that have an alpha.", kernel.Batch, weighSheer},
	{"PackLinear", "packs colours as the texels of a linear picture.", kernel.Batch, packLinear},
}

// refract bends the ray by Snell's law, follows it through the thickness, and takes what the camera sees where it
// leaves. It also gives the ray's direction, which a thin wall leaves as it was.
func refract(k *builder) {
	r, f := lanes.Param[kernel.Refraction](k, "r"), lanes.Param[kernel.Fragments](k, "f")
	s, thick := lanes.Param[kernel.Surface](k, "s"), lanes.Param[kernel.Floats](k, "thickness")
	out, direction := lanes.Param[kernel.TexCoords](k, "out"), lanes.Param[[3]kernel.Floats](k, "direction")
	normal, view, thickness := loadVec(k, s.Normal[:]), loadVec(k, s.View[:]), k.Load(thick)
	ratio, outside := num(0).Less(thickness).Float(k.Uniform(&r.OverIOR), num(1)), normal.dot(view).Clamp(0, 1)
	inside := complement(complement(outside.Squared()).Mul(ratio.Squared())).Max(num(0)).Sqrt()
	bent := normal.scale(ratio.Mul(outside).Sub(inside)).sub(view.scale(ratio))
	storeVec(k, direction[:], bent)

	entry := loadVec(k, s.Position[:])
	exit := entry.add(bent.scale(thickness))
	entryW, exitW := place(k, &r.W, entry), place(k, &r.W, exit).Max(num(tiny))
	alpha := k.Load(&s.Roughness).Clamp(0, 1).Squared()
	for i, row := range []*kernel.Row{&r.U, &r.V} {
		// Moving from the pixel's own centre keeps thin, smooth glass from blurring anything.
		shift := place(k, row, exit).Div(exitW).Sub(place(k, row, entry).Div(entryW))
		own := k.Load([]*kernel.Floats{&f.X, &f.Y}[i]).Mul(k.Uniform(&r.Scale[i])).Add(k.Uniform(&r.Centre[i]))
		width := alpha.Mul(k.Uniform(&r.Blur[i]))
		k.Store(&out.UV[i], own.Add(shift).Add(width.Mul(k.Uniform(&r.Tap[i]))))
		k.Store(&out.PerX[i], []float{width, num(0)}[i])
		k.Store(&out.PerY[i], num(0))
	}
}

func addScaled(k *builder) {
	weight, in := lanes.Param[float32](k, "weight"), lanes.Param[kernel.Floats](k, "in")
	out := lanes.Param[kernel.Floats](k, "out")
	k.Store(out, k.Load(out).Add(k.Load(in).Mul(k.Uniform(weight))))
}

func seeThrough(k *builder) {
	scale, b := lanes.Param[float32](k, "scale"), lanes.Param[kernel.Behind](k, "b")
	l, s := lanes.Param[kernel.Lobes](k, "l"), lanes.Param[kernel.Surface](k, "s")
	through := loadVec(k, l.Through[:])
	addRadiance(k, s, through.times(loadVec(k, b.Light[:])).scale(k.Uniform(scale)))
	storeVec(k, b.Clear[:], each(func(i int) float {
		return through[i].Mul(complement(k.Load(&b.Covered[i]))).Clamp(0, 1)
	}))
}

// sheer gives glass the one alpha that has to stand for three channels. The channel that passes least sets it, and
// what the others pass beyond that is added as colour, which is exact over a background of the page's Tint. Over a
// transparent page no colour can be brighter than its alpha, so there a highlight raises the alpha and keeps its
// strength. Over an opaque page the colour may pass 1 instead, as long as the sum with the page does not.
func sheer(k *builder) {
	page, b := lanes.Param[kernel.Page](k, "page"), lanes.Param[kernel.Behind](k, "b")
	color := lanes.Param[kernel.Colors](k, "color")
	passed, tint, opacity := loadVec(k, b.Clear[:]), uniformVec(k, page.Tint[:]), k.Uniform(&page.Opacity)
	even := passed.least()
	own := each(func(i int) float {
		room := complement(even.Mul(tint[i]).Mul(opacity))
		return k.Load(&color[i]).Add(passed[i].Sub(even).Mul(tint[i])).Min(room)
	})
	alpha := complement(even.Min(complement(own.most())).Mix(even, opacity)).Clamp(leastGlassAlpha, 1)
	storeVec(k, color[:], own.scale(num(1).Div(alpha)))
	k.Store(&color[3], k.Load(&color[3]).Mul(alpha))
}

// keepHighlights stands in for blending before the tone map. A fifth of a highlight that is five times white is
// still white, but a fifth of what the tone map leaves of it is grey.
func keepHighlights(k *builder) {
	exposure, s := lanes.Param[float32](k, "exposure"), lanes.Param[kernel.Surface](k, "s")
	alpha := lanes.Param[kernel.Floats](k, "alpha")
	excess := loadVec(k, s.Radiance[:]).least().Mul(k.Uniform(exposure)).Clamp(1, 1e6)
	k.Store(alpha, k.Load(alpha).Mul(excess).Min(num(1)))
}

// leastGlassAlpha is below any 8-bit level, and keeps a colour that is divided by it in range.
const leastGlassAlpha = 1.0 / 1024

func weighSheer(k *builder) {
	codes, color := lanes.Param[kernel.Ints](k, "codes"), lanes.Param[kernel.Colors](k, "color")
	out := lanes.Param[[kernel.Batch + kernel.Spare]kernel.Sums](k, "out")
	weight := k.LoadInt(codes, 0).RightUnsigned(kernel.CodeShift).Mul(whole(kernel.SumOne / kernel.FullWeight)).Float()
	alpha := k.Load(&color[3]).Clamp(0, 1)
	sums := [4]lanes.Word{3: lanes.Word(alpha.Mul(weight).Round())}
	for i := range 3 {
		sums[i] = lanes.Word(k.Load(&color[i]).Mul(alpha).Clamp(0, 1).Mul(weight).Round())
	}
	lanes.StoreRecords(k, out, sums)
}

func packLinear(k *builder) {
	color, out := lanes.Param[kernel.Colors](k, "color"), lanes.Param[[2]kernel.Ints](k, "out")
	alpha := k.Load(&color[3]).Clamp(0, 1).Times(kernel.TexelMax)
	channel := func(i int) integer { return k.Load(&color[i]).Clamp(0, 1).Mul(alpha).Round() }
	k.StoreInt(&out[0], channel(0).Or(channel(1).Left(16)))
	k.StoreInt(&out[1], channel(2).Or(alpha.Round().Left(16)))
}
