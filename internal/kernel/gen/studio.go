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

// studioSurface is a kernel.Surface in registers, with its base colour.
type studioSurface struct {
	normal, view, base, radiance, diffuse, specular vec
	metallic, roughness, occlusion                  float
}

// loadFinish reads what the material and its maps gave.
func (s *studioSurface) loadFinish(k *builder, from *kernel.Surface, color *kernel.Colors) {
	s.roughness, s.metallic = k.Load(&from.Roughness), k.Load(&from.Metallic)
	s.base, s.radiance = loadVec(k, color[:]), loadVec(k, from.Radiance[:])
}

func environment(k *builder) {
	overlapDivider(k)
	f, rays := lanes.Param[kernel.Fragments](k, "f"), lanes.Param[kernel.Rays](k, "rays")
	color, out := lanes.Param[kernel.Colors](k, "color"), lanes.Param[kernel.Surface](k, "s")
	s := studioSurface{view: towardCamera(k, f, rays), normal: loadVec(k, out.Normal[:]), occlusion: k.Load(&out.Occlusion)}
	s.loadFinish(k, out, color)
	storeVec(k, out.View[:], s.view)
	k.Store(&out.Direct, s.addEnvironment())
	storeVec(k, out.Diffuse[:], s.diffuse)
	storeVec(k, out.Specular[:], s.specular)
	storeVec(k, out.Radiance[:], s.radiance)
}

// addEnvironment also works out the diffuse and specular colours, and returns the share of the other lights that
// occlusion leaves.
func (s *studioSurface) addEnvironment() (direct float) {
	roughness, facing, occlusion := s.roughness.Clamp(0, 1), s.normal.dot(s.view).Clamp(0, 1), s.occlusion.Clamp(0, 1)
	mirrored := reflected(s.normal.scale(facing.Add(facing)).sub(s.view), roughness).Mul(occlusion)
	ambient := s.normal[1].Times(0.06).Add(s.normal[2].Times(0.14)).Plus(0.25).Mul(occlusion)

	metallic, grazing := s.metallic.Clamp(0, 1), fifthPower(num(1).Sub(softened(facing)))
	for i := range 3 {
		base := s.base[i].Max(num(0))
		s.diffuse[i], s.specular[i] = base.Sub(base.Mul(metallic)), num(0.04).Mix(base, metallic)
		fresnel := s.specular[i].Mix(num(1).Sub(roughness).Max(s.specular[i]), grazing)
		s.radiance[i] = s.radiance[i].Add(s.diffuse[i].Mul(ambient)).Add(fresnel.Mul(mirrored))
	}
	return occlusion.Times(0.6).Plus(0.4)
}

func pointLight(k *builder) { oneLight(k, true) }

// directionalLight has one direction for all lanes, so its root and division leave the loop.
func directionalLight(k *builder) { oneLight(k, false) }

func oneLight(k *builder, isPoint bool) {
	overlapDivider(k)
	light, lit := lanes.Param[kernel.Light](k, "light"), lanes.Param[kernel.Floats](k, "lit")
	in := lanes.Param[kernel.Surface](k, "s")
	toLight := uniformVec(k, light.Vector[:])
	if isPoint {
		toLight = toLight.sub(loadVec(k, in.Position[:]))
	}
	s := studioSurface{
		normal: loadVec(k, in.Normal[:]), view: loadVec(k, in.View[:]), roughness: k.Load(&in.Roughness),
		diffuse: loadVec(k, in.Diffuse[:]), specular: loadVec(k, in.Specular[:]), radiance: loadVec(k, in.Radiance[:]),
	}
	s.lighter(k, k.Load(lit))(light, toLight)
	storeVec(k, in.Radiance[:], s.radiance)
}

// lighter returns a function that adds a light, of which the share lit arrives. It has done what all lights share.
func (s *studioSurface) lighter(k *builder, lit float) func(light *kernel.Light, toLight vec) {
	nv, alpha := softened(s.normal.dot(s.view).Clamp(0, 1)), s.roughness.Clamp(0, 1).Squared()
	return func(light *kernel.Light, toLight vec) {
		overDistance := inverseRoot(toLight.dot(toLight))
		toLight = toLight.scale(overDistance)
		half := toLight.add(s.view).unit()
		nl, nh := s.normal.dot(toLight).Clamp(0, 1), s.normal.dot(half).Clamp(0, 1)
		grazing := fifthPower(num(1).Sub(s.view.dot(half)).Clamp(0, 1))

		// GGX's distribution, times pi, and Hammon's form of Smith's height-correlated visibility.
		width := alpha.Squared().Add(k.Uniform(&light.Spread))
		peak := nh.Squared().Mul(width.Plus(-1)).Plus(1)
		gloss := width.Div(peak.Squared().Mul(nl.Mul(nv).Times(2).Mix(nl.Add(nv), alpha).Max(num(1e-6))).Times(2))

		arriving := nl.Mul(overDistance.Squared()).Mul(lit)
		for i := range 3 {
			fresnel := s.specular[i].Mix(num(1), grazing)
			added := s.diffuse[i].Add(fresnel.Mul(gloss)).Mul(arriving).Mul(k.Uniform(&light.Color[i]))
			s.radiance[i] = s.radiance[i].Add(added)
		}
	}
}
