package main

import (
	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/lanes"
)

// Light is found in two ways: by a ray aimed at it, and by a path that runs into it. Each counts by the power
// heuristic of Veach and Guibas, "Optimally Combining Sampling Techniques for Monte Carlo Rendering" (1995).
var connectKernels = []description{
	{"SampleSky", "draws a direction from the environment.", kernel.Batch, sampleSky},
	{"SampleEmitters", "draws a point of the surfaces that emit light.", kernel.Batch, sampleEmitters},
	{"OfferLamp", "makes a lamp the sample, by its share of the light offered so far.", kernel.Batch, offerLamp},
	{"Connect", "makes the shadow rays of a sample that Respond has weighed.", kernel.Batch, connect},
	{"Escape", "gives the light that rays bring from the environment.", kernel.Batch, escape},
}

// farthest is beyond all of a scene, which is about 1 across.
const farthest = 1e9

func powerHeuristic(own, other float) float {
	return num(1).Div(other.Div(own.Max(num(1e-12))).Min(num(1e12)).Squared().Plus(1))
}

func pickDraw(k *builder, b *kernel.Bounces, count *float32) integer {
	return k.Load(&b.Pick[0]).Mul(k.Uniform(count)).Clamp(0, 1<<24).Floor().Round()
}

func sampleSky(k *builder) {
	sky, b := lanes.Param[kernel.Sky](k, "sky"), lanes.Param[kernel.Bounces](k, "b")
	out := lanes.Param[kernel.LightSample](k, "out")
	first := pickDraw(k, b, &sky.Count).Left(1)
	direction, density := gatherQuad(k, &sky.Draws, first)
	storeVec(k, out.Direction[:], direction)
	k.Store(&out.Density, density)
	radiance, _ := gatherQuad(k, &sky.Draws, first.Plus(1))
	storeVec(k, out.Radiance[:], radiance)
	k.Store(&out.Distance, num(farthest))
}

func sampleEmitters(k *builder) {
	emitters, b := lanes.Param[kernel.Emitters](k, "emitters"), lanes.Param[kernel.Bounces](k, "b")
	out := lanes.Param[kernel.LightSample](k, "out")
	first := pickDraw(k, b, &emitters.Count).Mul(whole(3))
	position, perArea := gatherQuad(k, &emitters.Draws, first)
	toLight := position.sub(loadVec(k, b.Position[:]))
	square := toLight.dot(toLight).Max(num(1e-20))
	toLight = toLight.scale(inverseRoot(square))
	storeVec(k, out.Direction[:], toLight)
	normal, _ := gatherQuad(k, &emitters.Draws, first.Plus(1))
	cos := normal.dot(toLight).Abs().Max(num(1e-6))
	// The ray stops a little short of the emitter's plane, or the emitter would shadow itself.
	short := position.longest().Add(square.Sqrt()).Times(0x1p-17).Div(cos)
	k.Store(&out.Distance, square.Sqrt().Sub(short).Max(num(1e-12)))
	k.Store(&out.Density, perArea.Mul(square).Div(cos))
	radiance, _ := gatherQuad(k, &emitters.Draws, first.Plus(2))
	storeVec(k, out.Radiance[:], radiance.scale(cos.Div(square)))
}

// fade returns the unit direction to a light, and the share of it that arrives, as KHR_lights_punctual recommends.
func fade(k *builder, falloff *kernel.Falloff, toLight vec) (vec, float) {
	square := toLight.dot(toLight).Max(num(1e-12))
	overDistance := inverseRoot(square)
	toLight = toLight.scale(overDistance)
	inRange := complement(square.Mul(k.Uniform(&falloff.OverRangeSquared)).Squared()).Clamp(0, 1)
	cone := toLight.dot(uniformVec(k, falloff.Axis[:])).Mul(k.Uniform(&falloff.ConeScale))
	inCone := cone.Add(k.Uniform(&falloff.ConeOffset)).Plus(1).Clamp(0, 1)
	return toLight, inRange.Mul(inCone.Mul(overDistance).Squared())
}

// offerLamp is reservoir sampling (Chao, 1982) that stretches what is left of one random number for the next choice.
// Total starts at 0 and Rest at that number. Radiance is always divided by the chance of the lamp that is held.
func offerLamp(k *builder) {
	lamp, falloff := lanes.Param[kernel.Light](k, "lamp"), lanes.Param[kernel.Falloff](k, "falloff")
	b, out := lanes.Param[kernel.Bounces](k, "b"), lanes.Param[kernel.LightSample](k, "out")
	isPoint := k.UniformInt(&lamp.IsPoint).Unequal(whole(0))
	toLight := each(func(i int) float {
		return k.Uniform(&lamp.Vector[i]).Sub(isPoint.Float(k.Load(&b.Position[i]), num(0)))
	})
	distance := toLight.dot(toLight).Max(num(1e-12)).Sqrt()
	toLight, arriving := fade(k, falloff, toLight)
	light := uniformVec(k, lamp.Color[:]).scale(arriving)

	weight := light.most().Mul(loadVec(k, b.Smooth[:]).dot(toLight).Plus(0.2).Max(num(0)))
	before, rest := k.Load(&out.Total), k.Load(&out.Rest)
	total := before.Add(weight)
	share := weight.Div(total.Max(num(tiny)))
	taken := rest.Less(share)
	over := num(1).Div(taken.Float(share, complement(share)).Max(num(1e-12)))
	k.Store(&out.Total, total)
	k.Store(&out.Rest, taken.Float(rest, rest.Sub(share)).Mul(over).Clamp(0, 1-0x1p-24))
	// Until a lamp has had any weight, the columns hold nothing.
	held := func(column *kernel.Floats, otherwise float) float {
		return num(0).Less(before).Float(k.Load(column), otherwise)
	}
	for i := range 3 {
		k.Store(&out.Direction[i], taken.Float(toLight[i], held(&out.Direction[i], toLight[i])))
		k.Store(&out.Radiance[i], taken.Float(light[i], held(&out.Radiance[i], num(0))).Mul(over))
	}
	k.Store(&out.Distance, taken.Float(isPoint.Float(distance, num(farthest)), held(&out.Distance, num(1))))
	k.Store(&out.Density, num(kernel.Certain))
}

func connect(k *builder) {
	b, in := lanes.Param[kernel.Bounces](k, "b"), lanes.Param[kernel.LightSample](k, "in")
	roulette, shadows := lanes.Param[kernel.Roulette](k, "roulette"), lanes.Param[kernel.ShadowTable](k, "shadows")
	out := lanes.Param[kernel.Chosen](k, "out")
	face, toLight, distance := loadVec(k, b.Face[:]), loadVec(k, in.Direction[:]), k.Load(&in.Distance)
	// Only grazing light is taken on the curved surface, where the flat one would cut its shadow in steps.
	lift := k.Load(&b.Lift).Mul(complement(face.dot(toLight).Times(8)).Clamp(0, 1))
	origin := offSurface(k, b, num(1)).add(face.scale(lift))
	storeQuad(k, &shadows.Origins, origin, distance)
	moved := origin.sub(loadVec(k, b.Position[:]))
	storeQuad(k, &shadows.Directions, toLight.sub(moved.scale(num(1).Div(distance))), num(0))

	share := loadVec(k, b.Throughput[:]).times(loadVec(k, b.Weight[:]))
	storeQuad(k, &shadows.Shares, share, loadVec(k, b.Smooth[:]).dot(toLight))
	light := loadVec(k, in.Radiance[:]).scale(powerHeuristic(k.Load(&in.Density), k.Load(&b.Chance)))
	storeQuad(k, &shadows.Lights, light.scale(survive(k, b, roulette, share.most().Mul(light.most()), out)), num(0))
}

func escape(k *builder) {
	sky, paths := lanes.Param[kernel.Sky](k, "sky"), lanes.Param[kernel.PathTable](k, "paths")
	rays, out := lanes.Param[kernel.Ints](k, "rays"), lanes.Param[[3]kernel.Floats](k, "out")
	m, ray := &sky.EnvironmentMap, k.LoadInt(rays, 0)
	direction, density := gatherQuad(k, &paths.Directions, ray)
	u, v := equirectangular(k, m, direction)
	radiance := environmentLevel(k, m, k.UniformInt(&m.Starts[0]), k.UniformInt(&m.Sizes[0]), u, v)
	aimed := radiance.brightness().Sub(k.Uniform(&sky.Floor)).Max(num(0)).Mul(k.Uniform(&sky.PerBrightness))
	throughput, _ := gatherQuad(k, &paths.Throughputs, ray)
	storeVec(k, out[:], radiance.times(throughput).scale(powerHeuristic(density, aimed).Mul(k.Uniform(&m.Intensity))))
}
