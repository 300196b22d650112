package main

import (
	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/lanes"
)

// A light's colour is what a white matte surface shows of it, so every lobe here is its BRDF times π.
var lightingKernels = []description{
	{"AddEnvironment", "adds what the base shows of the environment.", kernel.Batch, addEnvironment},
	{"AddReflected", "adds what one more lobe shows of the environment.", kernel.Batch, addReflected},
	{"BlockKey", "takes from the environment's light what its key's shadow blocks.", kernel.Batch, blockKey},
	{"Incidence", "finds where a light comes from, and how much of it arrives.", kernel.Batch, incidence},
	{"FaceLight", "turns normals to the light's side of their surface.", kernel.Batch, faceLight},
	{"DiffuseLight", "adds what the diffuse lobe shows of a light.", kernel.Batch, matteLight(false)},
	{"BackLight", "adds what is scattered through from a light behind.", kernel.Batch, matteLight(true)},
	{"GlossLight", "adds what a GGX lobe shows of a light.", kernel.Batch, glossLight},
	{"StretchedLight", "is GlossLight for an anisotropic base.", kernel.Batch, stretchedLight},
	{"SheenLight", "adds what the sheen shows of a light.", kernel.Batch, sheenLight},
	{"ThroughLight", "adds a light that is seen through glass.", kernel.Batch, throughLight},
}

func addRadiance(k *builder, s *kernel.Surface, added vec) {
	storeVec(k, s.Radiance[:], loadVec(k, s.Radiance[:]).add(added))
}

func addEnvironment(k *builder) {
	irradiance, radiance := lanes.Param[[3]kernel.Floats](k, "irradiance"), lanes.Param[[3]kernel.Floats](k, "radiance")
	l, s := lanes.Param[kernel.Lobes](k, "l"), lanes.Param[kernel.Surface](k, "s")
	even := loadVec(k, l.Diffuse[:]).add(loadVec(k, l.Scattered[:])).times(loadVec(k, irradiance[:]))
	mirrored := loadVec(k, l.Base.Mirrored[:]).times(loadVec(k, radiance[:]))
	addRadiance(k, s, even.add(mirrored).scale(k.Load(&s.Occlusion).Clamp(0, 1)))
}

func addReflected(k *builder) {
	share, light := lanes.Param[[3]kernel.Floats](k, "share"), lanes.Param[[3]kernel.Floats](k, "light")
	s := lanes.Param[kernel.Surface](k, "s")
	addRadiance(k, s, loadVec(k, share[:]).times(loadVec(k, light[:])).scale(k.Load(&s.Occlusion).Clamp(0, 1)))
}

// blockKey treats the brightest part of an environment as a directional light with a shadow map. A rough lobe loses
// that light, blurred as the environment was: by GGX about the lookup's direction, which has a weight of about
// 1/(1 + 3α²) in all. A smooth lobe sees the key's true shape, and so loses whatever lies near its direction.
func blockKey(k *builder) {
	const mostBlocked, keySpread, outerCosine, innerCosine = 0.92, 0.04, 0.77, 0.9
	key, lit := lanes.Param[kernel.Light](k, "key"), lanes.Param[kernel.Floats](k, "lit")
	direction, rough := lanes.Param[[3]kernel.Floats](k, "direction"), lanes.Param[kernel.Floats](k, "roughness")
	light := lanes.Param[[3]kernel.Floats](k, "light")
	cos := loadVec(k, direction[:]).unit().dot(uniformVec(k, key.Vector[:])).Clamp(0, 1)
	roughness := k.Load(rough).Clamp(0, 1)
	width := roughness.Squared().Squared().Plus(keySpread).Min(num(1))
	peak := cos.Plus(1).Times(0.5).Mul(width.Plus(-1)).Plus(1)
	blurred := width.Div(peak.Squared()).Mul(cos).Mul(width.Times(0.75).Plus(0.25))
	near := smooth(cos.Plus(-outerCosine).Times(1 / (innerCosine - outerCosine))).Mul(complement(roughness.Squared()))
	for i := range light {
		all := k.Load(&light[i])
		blocked := k.Uniform(&key.Color[i]).Mul(blurred).Max(all.Mul(near)).Min(all.Times(mostBlocked))
		k.Store(&light[i], all.Sub(blocked.Mul(complement(k.Load(lit)))))
	}
}

// incidence fades a light as KHR_lights_punctual recommends.
func incidence(k *builder) {
	k.Interleave()
	source, falloff := lanes.Param[kernel.Source](k, "source"), lanes.Param[kernel.Falloff](k, "falloff")
	s, out := lanes.Param[kernel.Surface](k, "s"), lanes.Param[kernel.Incident](k, "out")
	toLight := towardSource(k, source, s)
	square := toLight.dot(toLight).Max(num(1e-12))
	overDistance := inverseRoot(square)
	toLight = toLight.scale(overDistance)
	storeVec(k, out.ToLight[:], toLight)
	inRange := complement(square.Mul(k.Uniform(&falloff.OverRangeSquared)).Squared()).Clamp(0, 1)
	cone := toLight.dot(uniformVec(k, falloff.Axis[:])).Mul(k.Uniform(&falloff.ConeScale))
	inCone := cone.Add(k.Uniform(&falloff.ConeOffset)).Plus(1).Clamp(0, 1)
	k.Store(&out.Arriving, inRange.Mul(inCone.Mul(overDistance).Squared()))
}

func faceLight(k *builder) {
	in, normals := lanes.Param[kernel.Incident](k, "in"), lanes.Param[[3]kernel.Floats](k, "normals")
	normal := loadVec(k, normals[:])
	storeVec(k, normals[:], normal.scale(sign(normal.dot(loadVec(k, in.ToLight[:])))))
}

// lighting is what the kernels that add a light have in common.
type lighting struct {
	k             *builder
	light         *kernel.Light
	in            *kernel.Incident
	surface       *kernel.Surface
	toLight, view vec
}

func newLighting(k *builder) lighting {
	light, in := lanes.Param[kernel.Light](k, "light"), lanes.Param[kernel.Incident](k, "in")
	s := lanes.Param[kernel.Surface](k, "s")
	return lighting{k, light, in, s, loadVec(k, in.ToLight[:]), loadVec(k, s.View[:])}
}

// add adds the light, times a colour and a number that holds the cosine.
func (l lighting) add(color vec, strength float) {
	k := l.k
	addRadiance(k, l.surface, color.scale(strength.Mul(k.Load(&l.in.Arriving))).times(uniformVec(k, l.light.Color[:])))
}

// widened returns the square of an alpha, for a light that has some size. Even a point gets a little, or a mirror
// would show it in no pixel at all.
func (l lighting) widened(alpha float) float {
	const leastAlpha = 0.002
	return alpha.Squared().Add(l.k.Uniform(&l.light.Spread)).Clamp(leastAlpha*leastAlpha, 1)
}

func (l lighting) fresnel(curve *kernel.Fresnel, half vec) vec {
	grazing := fifthPower(complement(l.view.dot(half)).Clamp(0, 1))
	return loadVec(l.k, curve.HeadOn[:]).mix(loadVec(l.k, curve.Grazing[:]), grazing)
}

// ggx is π·D·V·(n·l), with Smith's height-correlated visibility (Heitz, "Understanding the Masking-Shadowing
// Function in Microfacet-Based BRDFs", 2014). The cross product keeps 1 - (n·h)² exact near the peak.
func (l lighting) ggx(normal, toLight, half vec, alpha float) float {
	width, nl, nv := l.widened(alpha), normal.dot(toLight).Clamp(0, 1), facingOf(normal, l.view)
	off := normal.cross(half)
	peak := width.Mix(num(1), off.dot(off))
	masking := func(cos float) float { return width.Mix(num(1), cos.Squared()).Sqrt() }
	return width.Mul(nl).Div(peak.Squared().Mul(nl.Mul(masking(nv)).Add(nv.Mul(masking(nl)))).Times(2))
}

func matteLight(fromBehind bool) func(*builder) {
	return func(k *builder) {
		l, lobes := newLighting(k), lanes.Param[kernel.Lobes](k, "l")
		cos, color := loadVec(k, l.surface.Normal[:]).dot(l.toLight), &lobes.Diffuse
		if fromBehind {
			cos, color = cos.Neg(), &lobes.Back
		}
		l.add(loadVec(k, color[:]), cos.Max(num(0)))
	}
}

func glossLight(k *builder) {
	k.Interleave()
	l, g := newLighting(k), lanes.Param[kernel.Gloss](k, "gloss")
	half := l.toLight.add(l.view).unit()
	l.add(l.fresnel(&g.Fresnel, half), l.ggx(loadVec(k, g.Normal[:]), l.toLight, half, k.Load(&g.Roughness).Squared()))
}

func stretchedLight(k *builder) {
	l, g, layers := newLighting(k), lanes.Param[kernel.Gloss](k, "gloss"), lanes.Param[kernel.Layers](k, "layers")
	normal, grain, half := loadVec(k, g.Normal[:]), loadVec(k, layers.Grain[:]), l.toLight.add(l.view).unit()
	side := normal.cross(grain)
	along, across := alphasOf(k.Load(&g.Roughness), k.Load(&layers.Anisotropy))
	along, across = l.widened(along), l.widened(across)
	nl, nv := normal.dot(l.toLight).Clamp(0, 1), facingOf(normal, l.view)
	peak := grain.dot(half).Squared().Div(along).Add(side.dot(half).Squared().Div(across)).Add(normal.dot(half).Squared())
	masking := func(v vec, cos float) float {
		return grain.dot(v).Squared().Mul(along).Add(side.dot(v).Squared().Mul(across)).Add(cos.Squared()).Sqrt()
	}
	visibility := nl.Mul(masking(l.view, nv)).Add(nv.Mul(masking(l.toLight, nl))).Times(2)
	divisor := along.Mul(across).Sqrt().Mul(peak.Squared()).Mul(visibility)
	l.add(l.fresnel(&g.Fresnel, half), nl.Div(divisor.Max(num(1e-20))))
}

// sheenLight is the "Charlie" distribution and its shadowing (Estevez and Kulla, "Production Friendly Microfacet
// Sheen BRDF", 2017). The table holds the base-2 logarithm of their Λ.
func sheenLight(k *builder) {
	l, table := newLighting(k), lanes.Param[kernel.AlbedoTable](k, "table")
	layers, lobes := lanes.Param[kernel.Layers](k, "layers"), lanes.Param[kernel.Lobes](k, "l")
	normal, roughness := loadVec(k, l.surface.Normal[:]), k.Load(&layers.SheenRoughness)
	nl, nv := normal.dot(l.toLight).Clamp(0, 1), facingOf(normal, l.view)
	lambda := func(cos float) float {
		_, logarithm := readAlbedo(k, table, cos, roughness)
		return exp2(logarithm)
	}
	divisor := lambda(nl).Add(lambda(nv)).Plus(1).Mul(nv).Times(8)
	power := num(1).Div(roughness.Clamp(kernel.LeastSheenRoughness, 1).Squared())
	squaredSine := complement(normal.dot(l.toLight.add(l.view).unit()).Squared())
	fibres := exp2(fineLog2(squaredSine).Mul(power).Times(0.5)).Mul(power.Plus(2))
	l.add(loadVec(k, lobes.Sheen[:]), num(0).Less(nl).Float(fibres.Div(divisor), num(0)))
}

// throughLight is the thin wall of KHR_materials_transmission: a GGX lobe of the light mirrored in the surface.
// Dividing by the lobe's albedo gives back what it loses between its microfacets.
func throughLight(k *builder) {
	l, table := newLighting(k), lanes.Param[kernel.AlbedoTable](k, "table")
	frosting, lobes := lanes.Param[float32](k, "frosting"), lanes.Param[kernel.Lobes](k, "l")
	normal := loadVec(k, l.surface.Normal[:])
	mirrored := l.toLight.sub(normal.scale(normal.dot(l.toLight).Times(2)))
	roughness := k.Load(&lobes.Base.Roughness).Mul(k.Uniform(frosting))
	kept := complement(readSplitSum(k, table, facingOf(normal, l.view), roughness).lost)
	lobe := l.ggx(normal, mirrored, mirrored.add(l.view).unit(), roughness.Squared())
	l.add(loadVec(k, lobes.Through[:]), lobe.Div(kept))
}
