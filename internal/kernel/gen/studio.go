package main

import (
	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/lanes"
)

// docs/lighting.md gives the formulas of these kernels.
var studioKernels = []description{
	{"Bump", "bends normals by a tangent-space map.", kernel.Batch, bump},
	{"Environment", "adds the built-in studio's light, and readies the surface for others.", kernel.Batch, environment},
	{"PointLight", "adds a point light, of which the share lit arrives.", kernel.Batch, pointLight},
	{"DirectionalLight", "is PointLight for a light from one direction.", kernel.Batch, directionalLight},
}

func bump(k *builder) {
	f, r := lanes.Param[kernel.Fragments](k, "f"), lanes.Param[kernel.Runs](k, "r")
	handedness, scale := lanes.Param[kernel.Gradient](k, "handedness"), lanes.Param[[2]float32](k, "scale")
	texel, s := lanes.Param[kernel.Colors](k, "texel"), lanes.Param[kernel.Surface](k, "s")
	run, normal, tangent := k.Runs(&f.Run), loadVec(k, s.Normal[:]), loadVec(k, s.Tangent[:])
	tangent = tangent.sub(normal.scale(normal.dot(tangent))).unit()
	bent := each(func(i int) float { return k.Load(&texel[i]).Times(2).Plus(-1) })
	// The normal already faces the camera. From behind the whole frame reverses,
	// which the cross product does for the bitangent.
	along := bent[0].Mul(k.Uniform(&scale[0])).Mul(run.Load(&r.Flip))
	across := bent[1].Mul(k.Uniform(&scale[1])).Mul(sign(run.Load(&handedness.Base)))
	out := bent[2].Max(num(0.05))
	bumped := tangent.scale(along).add(normal.cross(tangent).scale(across)).add(normal.scale(out))
	storeVec(k, s.Normal[:], bumped.unit())
}

func fifthPower(x float) float { return x.Squared().Squared().Mul(x) }

// softened keeps n·v off zero. Reflections otherwise flare in a rim thinner than a pixel, which shows as speckle.
func softened(facing float) float { return facing.Times(0.75).Plus(0.25) }

// softbox is a round panel in the environment, by its direction, the cosine of its radius and its radiance.
type softbox struct {
	x, y, z, edge, radiance float32
}

var softboxes = []softbox{
	{-0.6, 0.64, 0.48, 0.88, 1.3},
	{0.8, -0.05, 0.598, 0.92, 0.6},
	{-0.9, 0.1, -0.424, 0.92, 0.7},
}

// reflected is the environment's radiance along a mirror direction, blurred by roughness:
// a dark floor, a bright ceiling, a lighter wall behind the camera and the softboxes.
func reflected(direction vec, roughness float) float {
	blur := roughness.Squared().Times(2.4).Plus(0.05)
	overBlur := num(1).Div(blur)
	sky := smooth(direction[1].Plus(0.2).Mul(overBlur).Times(0.35).Plus(0.5))
	radiance := sky.Times(0.46).Plus(0.18).Add(direction[1].Times(0.08)).Add(direction[2].Max(num(0)).Times(0.2))
	fade := num(1).Div(blur.Times(3).Plus(0.85))
	for _, box := range softboxes {
		inside := direction.dot(constant(box.x, box.y, box.z)).Plus(-box.edge).Mul(overBlur).Plus(0.5)
		radiance = radiance.Add(smooth(inside).Mul(fade).Times(box.radiance))
	}
	return radiance
}

// towardCamera is the unit vector from each fragment to the camera.
func towardCamera(k *builder, f *kernel.Fragments, rays *kernel.Rays) vec {
	ray := func(i int, at *kernel.Floats) float {
		return k.Load(at).Mul(k.Uniform(&rays.Scale[i])).Add(k.Uniform(&rays.Offset[i]))
	}
	return vec{ray(0, &f.X), ray(1, &f.Y), num(1)}.unit()
}

func environment(k *builder) {
	overlapDivider(k)
	f, rays := lanes.Param[kernel.Fragments](k, "f"), lanes.Param[kernel.Rays](k, "rays")
	color, s := lanes.Param[kernel.Colors](k, "color"), lanes.Param[kernel.Surface](k, "s")
	view := towardCamera(k, f, rays)
	storeVec(k, s.View[:], view)
	normal, roughness := loadVec(k, s.Normal[:]), k.Load(&s.Roughness).Clamp(0, 1)
	facing := normal.dot(view).Clamp(0, 1)
	occlusion := k.Load(&s.Occlusion).Clamp(0, 1)
	k.Store(&s.Direct, occlusion.Times(0.6).Plus(0.4))
	mirrored := reflected(normal.scale(facing.Add(facing)).sub(view), roughness).Mul(occlusion)
	ambient := normal[1].Times(0.06).Add(normal[2].Times(0.14)).Plus(0.25).Mul(occlusion)

	metallic, grazing := k.Load(&s.Metallic).Clamp(0, 1), fifthPower(num(1).Sub(softened(facing)))
	for i := range 3 {
		base := k.Load(&color[i]).Max(num(0))
		diffuse, specular := base.Sub(base.Mul(metallic)), num(0.04).Mix(base, metallic)
		k.Store(&s.Diffuse[i], diffuse)
		k.Store(&s.Specular[i], specular)
		fresnel := specular.Mix(num(1).Sub(roughness).Max(specular), grazing)
		k.Store(&s.Radiance[i], k.Load(&s.Radiance[i]).Add(diffuse.Mul(ambient)).Add(fresnel.Mul(mirrored)))
	}
}

func pointLight(k *builder) { addLight(k, true) }

// directionalLight has one direction for all lanes, so its root and division leave the loop.
func directionalLight(k *builder) { addLight(k, false) }

func addLight(k *builder, isPoint bool) {
	overlapDivider(k)
	light, lit := lanes.Param[kernel.Light](k, "light"), lanes.Param[kernel.Floats](k, "lit")
	s := lanes.Param[kernel.Surface](k, "s")
	toLight := uniformVec(k, light.Vector[:])
	if isPoint {
		toLight = toLight.sub(loadVec(k, s.Position[:]))
	}
	overDistance := inverseRoot(toLight.dot(toLight))
	toLight = toLight.scale(overDistance)
	normal, view := loadVec(k, s.Normal[:]), loadVec(k, s.View[:])
	half := toLight.add(view).unit()
	nl, nv, nh := normal.dot(toLight).Clamp(0, 1), softened(normal.dot(view).Clamp(0, 1)), normal.dot(half).Clamp(0, 1)
	grazing := fifthPower(num(1).Sub(view.dot(half)).Clamp(0, 1))

	// GGX's distribution, times pi, and Hammon's form of Smith's height-correlated visibility.
	alpha := k.Load(&s.Roughness).Clamp(0, 1).Squared()
	width := alpha.Squared().Add(k.Uniform(&light.Spread))
	peak := nh.Squared().Mul(width.Plus(-1)).Plus(1)
	gloss := width.Div(peak.Squared().Mul(nl.Mul(nv).Times(2).Mix(nl.Add(nv), alpha).Max(num(1e-6))).Times(2))

	arriving := nl.Mul(overDistance.Squared()).Mul(k.Load(lit))
	for i := range 3 {
		fresnel := k.Load(&s.Specular[i]).Mix(num(1), grazing)
		added := k.Load(&s.Diffuse[i]).Add(fresnel.Mul(gloss)).Mul(arriving).Mul(k.Uniform(&light.Color[i]))
		k.Store(&s.Radiance[i], k.Load(&s.Radiance[i]).Add(added))
	}
}
