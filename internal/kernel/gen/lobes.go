package main

import (
	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/lanes"
)

// docs/pbr.md gives the formulas of these kernels, and their sources.
var lobeKernels = []description{
	{"StartLobes", "finds the direction to the camera, with no layer above the surface yet.", kernel.Batch, startLobes},
	{"CoatLobe", "lays a clearcoat over the emitted light and the lobes to come.", kernel.Batch, coatLobe},
	{"SheenLobe", "lays a sheen over the lobes to come.", kernel.Batch, sheenLobe},
	{"Reflectance", "finds the Fresnel curves of the non-metal and of the metal.", kernel.Batch, reflectance},
	{"ThinFilm", "lays an iridescent film over both curves.", kernel.Batch, thinFilm},
	{"BaseLobes", "shares the open light between the base's gloss and its diffuse lobe.", kernel.Batch, baseLobes},
	{"StretchGloss", "readies the base's gloss for StretchedLight.", kernel.Batch, stretchGloss},
	{"BendMirror", "smears the base's reflection of the environment along the grain.", kernel.Batch, bendMirror},
	{"Divert", "moves a share of the diffuse lobe to another, with its own tint.", kernel.Batch, divert},
	{"Absorb", "dims a lobe by a thickness of matter, given the halvings in each unit.", kernel.Batch, absorb},
}

func startLobes(k *builder) {
	k.Interleave()
	f, rays := lanes.Param[kernel.Fragments](k, "f"), lanes.Param[kernel.Rays](k, "rays")
	s, l := lanes.Param[kernel.Surface](k, "s"), lanes.Param[kernel.Lobes](k, "l")
	storeVec(k, s.View[:], towardCamera(k, f, rays))
	k.Store(&l.Open, num(1))
	storeVec(k, l.Scattered[:], constant(0, 0, 0))
}

// facingOf is n·v.
func facingOf(normal, view vec) float { return normal.dot(view).Clamp(kernel.LeastFacing, 1) }

// readAlbedo filters a table bilinearly.
func readAlbedo(k *builder, table *kernel.AlbedoTable, facing, roughness float) (first, second float) {
	const last = kernel.AlbedoSide - 1
	x, y := facing.Sqrt().Clamp(0, 1).Times(last), roughness.Clamp(0, 1).Times(last)
	left, top := x.Floor().Min(num(last-1)), y.Floor().Min(num(last-1))
	index, across, down := top.Times(kernel.AlbedoSide).Add(left).Round(), x.Sub(left), y.Sub(top)
	upper, lower := lanes.Gather(k, table, index, 4), lanes.Gather(k, table, index.Plus(kernel.AlbedoSide), 4)
	value := func(i int) float {
		row := func(words []lanes.Word) float { return words[i].Float().Mix(words[2+i].Float(), across) }
		return row(upper).Mix(row(lower), down)
	}
	return value(0), value(1)
}

// splitSum is a GGX lobe's albedo after one bounce, which is headOn·F0 + grazing·F90 (Karis, "Real Shading in Unreal
// Engine 4", 2013), and the light that a white lobe loses to further bounces.
type splitSum struct{ headOn, grazing, lost float }

func readSplitSum(k *builder, table *kernel.AlbedoTable, facing, roughness float) splitSum {
	headOn, grazing := readAlbedo(k, table, facing, roughness)
	return splitSum{headOn, grazing, complement(headOn).Sub(grazing)}
}

// albedo returns what a Fresnel curve reflects after one bounce, and the factor that further bounces make of it.
// Each of those keeps the curve's mean, F0 + (F90-F0)/21, of what was lost, and the factor sums that series
// (Fdez-Agüera, "A Multiple-Scattering Microfacet Model for Real-Time Image-based Lighting", 2019).
func (s splitSum) albedo(f0, f90 float) (once, gain float) {
	return f0.Mul(s.headOn).Add(f90.Mul(s.grazing)), num(1).Div(complement(f0.Mix(f90, num(1.0/21)).Mul(s.lost)))
}

// mirrorOf is the middle of a GGX lobe, which leans from the mirror direction to the normal as it widens.
func mirrorOf(normal, view vec, roughness float) vec {
	mirror := normal.scale(normal.dot(view).Times(2)).sub(view)
	return mirror.mix(normal, roughness.Squared().Squared())
}

func coatLobe(k *builder) {
	const headOn = 0.04 // the coat's index of refraction is 1.5
	table, in := lanes.Param[kernel.AlbedoTable](k, "table"), lanes.Param[kernel.Layers](k, "in")
	s, l := lanes.Param[kernel.Surface](k, "s"), lanes.Param[kernel.Lobes](k, "l")
	normal, view := loadVec(k, in.ClearcoatNormal[:]), loadVec(k, s.View[:])
	roughness := k.Load(&in.ClearcoatRoughness).Clamp(0, 1)
	storeVec(k, l.Coat.Normal[:], normal)
	k.Store(&l.Coat.Roughness, roughness)
	storeVec(k, l.Coat.Mirror[:], mirrorOf(normal, view, roughness))
	once, gain := readSplitSum(k, table, facingOf(normal, view), roughness).albedo(num(headOn), num(1))
	weight := k.Load(&in.Clearcoat).Mul(gain)
	reflected, f0 := once.Mul(weight), weight.Times(headOn)
	open := complement(reflected).Max(num(0))
	k.Store(&l.Open, open)
	for i := range 3 {
		k.Store(&l.Coat.HeadOn[i], f0)
		k.Store(&l.Coat.Grazing[i], weight)
		k.Store(&l.Coat.Mirrored[i], reflected)
		k.Store(&s.Radiance[i], k.Load(&s.Radiance[i]).Mul(open))
	}
}

func sheenLobe(k *builder) {
	table, in := lanes.Param[kernel.AlbedoTable](k, "table"), lanes.Param[kernel.Layers](k, "in")
	s, l := lanes.Param[kernel.Surface](k, "s"), lanes.Param[kernel.Lobes](k, "l")
	facing := facingOf(loadVec(k, s.Normal[:]), loadVec(k, s.View[:]))
	albedo, _ := readAlbedo(k, table, facing, k.Load(&in.SheenRoughness))
	open := k.Load(&l.Open)
	// The fitted shadowing of smooth sheen lets it reflect more than arrives at grazing angles.
	color := loadVec(k, in.SheenColor[:]).scale(open.Div(albedo.Max(num(1))))
	storeVec(k, l.Sheen[:], color)
	storeVec(k, l.Scattered[:], color.scale(albedo))
	k.Store(&l.Open, open.Sub(color.most().Mul(albedo)).Max(num(0)))
}

func reflectance(k *builder) {
	headOn, color := lanes.Param[float32](k, "headOn"), lanes.Param[kernel.Colors](k, "color")
	in, l := lanes.Param[kernel.Layers](k, "in"), lanes.Param[kernel.Lobes](k, "l")
	strength := k.Load(&in.Specular)
	for i := range 3 {
		k.Store(&l.NonMetal.HeadOn[i], k.Load(&in.SpecularColor[i]).Mul(k.Uniform(headOn)).Min(num(1)).Mul(strength))
		k.Store(&l.NonMetal.Grazing[i], strength)
		k.Store(&l.Metal.HeadOn[i], k.Load(&color[i]).Clamp(0, 1))
		k.Store(&l.Metal.Grazing[i], num(1))
	}
}

// baseLobes works out the non-metal and the metal apart and then mixes them, so that any mixture keeps its energy.
// It leaves in Open the light that enters the non-metal.
func baseLobes(k *builder) {
	table := lanes.Param[kernel.AlbedoTable](k, "table")
	color, s := lanes.Param[kernel.Colors](k, "color"), lanes.Param[kernel.Surface](k, "s")
	l := lanes.Param[kernel.Lobes](k, "l")
	normal, view, roughness := loadVec(k, s.Normal[:]), loadVec(k, s.View[:]), k.Load(&s.Roughness).Clamp(0, 1)
	storeVec(k, l.Base.Normal[:], normal)
	k.Store(&l.Base.Roughness, roughness)
	storeVec(k, l.Base.Mirror[:], mirrorOf(normal, view, roughness))

	sum, open := readSplitSum(k, table, facingOf(normal, view), roughness), k.Load(&l.Open)
	metal := open.Mul(k.Load(&s.Metallic).Clamp(0, 1))
	nonMetal := open.Sub(metal)
	var reflected vec
	for i := range 3 {
		type share struct{ f0, f90, once, all float }
		shareOf := func(curve *kernel.Fresnel, weight float) share {
			f0, f90 := k.Load(&curve.HeadOn[i]), k.Load(&curve.Grazing[i])
			once, gain := sum.albedo(f0, f90)
			gain = gain.Mul(weight)
			return share{f0.Mul(gain), f90.Mul(gain), once.Mul(weight), once.Mul(gain)}
		}
		a, b := shareOf(&l.NonMetal, nonMetal), shareOf(&l.Metal, metal)
		once := a.once.Add(b.once)
		k.Store(&l.Base.HeadOn[i], a.f0.Add(b.f0))
		k.Store(&l.Base.Grazing[i], a.f90.Add(b.f90))
		k.Store(&l.Base.Mirrored[i], once)
		k.Store(&l.Scattered[i], k.Load(&l.Scattered[i]).Add(a.all.Add(b.all).Sub(once)))
		reflected[i] = a.all
	}
	// As in the specification, the strongest channel counts for all, so a tinted gloss leaves no opposite tint below.
	entering := nonMetal.Sub(reflected.most()).Max(num(0))
	k.Store(&l.Open, entering)
	storeVec(k, l.Diffuse[:], each(func(i int) float { return k.Load(&color[i]).Max(num(0)).Mul(entering) }))
}

// alphasOf returns GGX's alpha along the grain and across it.
func alphasOf(roughness, anisotropy float) (along, across float) {
	across = roughness.Clamp(0, 1).Squared()
	return across.Mix(num(1), anisotropy.Squared()), across
}

// stretchGloss makes up for the light that a stretched lobe loses beyond an even one. It loses about as much as
// one with the mean of its two alphas.
func stretchGloss(k *builder) {
	table, in := lanes.Param[kernel.AlbedoTable](k, "table"), lanes.Param[kernel.Layers](k, "in")
	s, l := lanes.Param[kernel.Surface](k, "s"), lanes.Param[kernel.Lobes](k, "l")
	facing, roughness := facingOf(loadVec(k, s.Normal[:]), loadVec(k, s.View[:])), k.Load(&l.Base.Roughness)
	along, across := alphasOf(roughness, k.Load(&in.Anisotropy))
	kept := func(roughness float) float { return complement(readSplitSum(k, table, facing, roughness).lost) }
	gain := kept(roughness).Div(kept(along.Add(across).Times(0.5).Sqrt()))
	storeVec(k, l.Base.HeadOn[:], loadVec(k, l.Base.HeadOn[:]).scale(gain))
	storeVec(k, l.Base.Grazing[:], loadVec(k, l.Base.Grazing[:]).scale(gain))
}

// bendMirror is the bent normal that KHR_materials_anisotropy gives: that of a cylinder across the grain, where it
// faces the camera, mixed with the surface's own.
func bendMirror(k *builder) {
	in, s := lanes.Param[kernel.Layers](k, "in"), lanes.Param[kernel.Surface](k, "s")
	l := lanes.Param[kernel.Lobes](k, "l")
	normal, view, roughness := loadVec(k, s.Normal[:]), loadVec(k, s.View[:]), k.Load(&l.Base.Roughness)
	across := normal.cross(loadVec(k, in.Grain[:]))
	cylinder := across.cross(view).cross(across).unit()
	unbent := complement(k.Load(&in.Anisotropy).Mul(complement(roughness))).Squared().Squared()
	storeVec(k, l.Base.Mirror[:], mirrorOf(cylinder.mix(normal, unbent).unit(), view, roughness))
}

func divert(k *builder) {
	share, tint := lanes.Param[kernel.Floats](k, "share"), lanes.Param[[3]kernel.Floats](k, "tint")
	l, out := lanes.Param[kernel.Lobes](k, "l"), lanes.Param[[3]kernel.Floats](k, "out")
	open, moved := k.Load(&l.Open), k.Load(share).Clamp(0, 1)
	storeVec(k, out[:], each(func(i int) float { return k.Load(&tint[i]).Max(num(0)).Mul(open.Mul(moved)) }))
	storeVec(k, l.Diffuse[:], loadVec(k, l.Diffuse[:]).scale(complement(moved)))
	k.Store(&l.Open, open.Mul(complement(moved)))
}

// absorb is the law of Beer and Lambert.
func absorb(k *builder) {
	halvings, thickness := lanes.Param[[3]float32](k, "halvings"), lanes.Param[kernel.Floats](k, "thickness")
	lobe := lanes.Param[[3]kernel.Floats](k, "lobe")
	for i := range lobe {
		k.Store(&lobe[i], k.Load(&lobe[i]).Mul(exp2(k.Load(thickness).Mul(k.Uniform(&halvings[i])).Neg())))
	}
}
