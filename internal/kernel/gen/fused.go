package main

import (
	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/lanes"
)

// Each of these does the work of several other kernels, to the same bits. Their values stay in registers, and the
// divider, which alone limits Directions and Encode, works while the other units filter.
var fusedKernels = []description{
	{"LocateTexels", "is Weights, TexCoords, LocatePlain and FindFootprints.", kernel.Batch, locateTexels(true)},
	{"LocateFinest", "is LocateTexels, but right only if no lookup is minified.", kernel.Batch, locateTexels(false)},
	{"PaintTextured", "is Filter, Directions, Lambert and Encode.", kernel.Batch, paintTextured(true, lightOfFragment)},
	{"PaintMagnified", "is PaintTextured where no lookup is minified.", kernel.Batch, paintTextured(false, lightOfFragment)},
	{"LightFaces", "works out Lambert's light for each run whose corners have one normal.", kernel.Batch, lightFaces},
	{"PaintTexturedFaces", "is PaintTextured where all runs do.", kernel.Batch, paintTextured(true, lightOfFace)},
	{"PaintMagnifiedFaces", "is PaintMagnified where all runs do.", kernel.Batch, paintTextured(false, lightOfFace)},
	{"PaintPlain", "is Weights, Directions, Lambert and Encode, for one colour.", kernel.Batch, paintPlain(false)},
	{"PaintGrey", "is PaintPlain for a colour whose channels are equal.", kernel.Batch, paintPlain(true)},
	{"LightStudio", "is Environment and three of DirectionalLight.", kernel.Batch, lightStudio(false)},
	{"LightEven", "is LightStudio for a material that is the same all over.", kernel.Batch, lightStudio(true)},
}

func locateTexels(minified bool) func(*builder) {
	return func(k *builder) {
		overlapDivider(k)
		f, r := lanes.Param[kernel.Fragments](k, "f"), lanes.Param[kernel.Runs](k, "r")
		in, t := lanes.Param[[2]kernel.Gradient](k, "in"), lanes.Param[kernel.Texture](k, "t")
		out := lanes.Param[kernel.Lookups](k, "out")
		w := weighCorners(k, f, r)
		w.store(k, f)
		uv, per := w.texCoords(in)
		for i, at := range uv {
			// A fraction is never above 1, but it may be NaN.
			uv[i] = at.Sub(at.Floor()).Max(num(0)).Times(256)
		}
		if !minified {
			findFinest(k, t, uv, out)
		}
		footprint := squaredTexels(k, t, per[0]).Max(squaredTexels(k, t, per[1]))
		k.Keep(num(1).Less(footprint), &out.Minified)
		if minified {
			level := levelOf(k, t, footprint)
			k.StoreInt(&out.Level, level)
			findInLevels(k, t, uv, level, out)
		}
	}
}

// headlight is Lambert's light on each fragment.
func headlight(k *builder, p interpolator, normals *[3]kernel.Gradient, m *kernel.Matte) float {
	return headlightOn(k, each(func(i int) float { return p.value(&normals[i]) }), m)
}

func headlightOn(k *builder, normal vec, m *kernel.Matte) float {
	return lambertLight(each(func(i int) float { return turn(k, &m.Normals[i], normal) }).unit()[2])
}

// lightFaces gives what headlight would, since the weights are finite and add only zeros to such a normal.
func lightFaces(k *builder) {
	normals, m := lanes.Param[[3]kernel.Gradient](k, "normals"), lanes.Param[kernel.Matte](k, "m")
	out, change := lanes.Param[kernel.Faces](k, "out"), whole(0)
	for i := range normals {
		change = change.Or(k.Load(&normals[i].First).Bits()).Or(k.Load(&normals[i].Second).Bits())
	}
	k.Keep(change.Left(1).Equal(whole(0)), &out.Count)
	k.Store(&out.Light, headlightOn(k, each(func(i int) float { return k.Load(&normals[i].Base) }), m))
}

// lightSource adds a kernel's parameters for Lambert's light, and returns that.
type lightSource func(k *builder, f *kernel.Fragments, m *kernel.Matte) float

func lightOfFragment(k *builder, f *kernel.Fragments, m *kernel.Matte) float {
	return headlight(k, newInterpolator(k, f), lanes.Param[[3]kernel.Gradient](k, "normals"), m)
}

func lightOfFace(k *builder, f *kernel.Fragments, _ *kernel.Matte) float {
	return k.Runs(&f.Run).Load(&lanes.Param[kernel.Faces](k, "faces").Light)
}

func packOpaque(red, green, blue integer) integer {
	const alpha = -1 << 24
	return red.Or(green.Left(8)).Or(blue.Left(16)).Or(whole(alpha))
}

func encodeOpaque(color vec) integer {
	return packOpaque(toLevel(color[0]), toLevel(color[1]), toLevel(color[2]))
}

func paintTextured(minified bool, source lightSource) func(*builder) {
	return func(k *builder) {
		overlapDivider(k)
		f, m := lanes.Param[kernel.Fragments](k, "f"), lanes.Param[kernel.Matte](k, "m")
		light, t := source(k, f, m), lanes.Param[kernel.Texture](k, "t")
		in, out := lanes.Param[kernel.Lookups](k, "in"), lanes.Param[kernel.Ints](k, "out")
		packed := bilinear(k, t, &in.Footprints[0])
		if minified {
			coarser, weight := bilinear(k, t, &in.Footprints[1]), pairWeight(k.LoadInt(&in.Level, 0))
			packed = [2]integer{packed[0].MixPairs(coarser[0], weight), packed[1].MixPairs(coarser[1], weight)}
		}
		texel := unpackTexel(packed)
		k.StoreInt(out, encodeOpaque(vec(texel[:3]).times(uniformVec(k, m.Color[:])).scale(light)))
	}
}

func paintPlain(grey bool) func(*builder) {
	return func(k *builder) {
		overlapDivider(k)
		f, r := lanes.Param[kernel.Fragments](k, "f"), lanes.Param[kernel.Runs](k, "r")
		normals, m := lanes.Param[[3]kernel.Gradient](k, "normals"), lanes.Param[kernel.Matte](k, "m")
		out := lanes.Param[kernel.Ints](k, "out")
		color := uniformVec(k, m.Color[:]).scale(headlight(k, weighCorners(k, f, r).interpolator, normals, m))
		if grey {
			level := toLevel(color[0])
			k.StoreInt(out, packOpaque(level, level, level))
		} else {
			k.StoreInt(out, encodeOpaque(color))
		}
	}
}

func lightStudio(even bool) func(*builder) {
	return func(k *builder) {
		k.Interleave()
		f, rig := lanes.Param[kernel.Fragments](k, "f"), lanes.Param[kernel.LightRig](k, "rig")
		in := lanes.Param[kernel.Surface](k, "s")
		s := studioSurface{view: towardCamera(k, f, &rig.Rays), normal: loadVec(k, in.Normal[:]), occlusion: k.Load(&in.Occlusion)}
		if even {
			m := lanes.Param[kernel.EvenMaterial](k, "m")
			s.roughness, s.metallic = k.Uniform(&m.Roughness), k.Uniform(&m.Metallic)
			s.base, s.radiance = uniformVec(k, m.Color[:]), uniformVec(k, m.Emissive[:])
		} else {
			s.loadFinish(k, in, lanes.Param[kernel.Colors](k, "color"))
		}
		addLight := s.lighter(k, s.addEnvironment())
		for i := range rig.Lights {
			addLight(&rig.Lights[i], uniformVec(k, rig.Lights[i].Vector[:]))
		}
		storeVec(k, in.Radiance[:], s.radiance)
	}
}
