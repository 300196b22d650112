package main

import (
	"slices"

	"softrender/internal/camtrans"
)

// roadster is a toy racing car along z, in metallic paint under a clearcoat.
func roadster() gltfScene {
	hull := profile{{0, -1.25}, {0.08, -1.22}, {0.3, -0.8}, {0.38, -0.2}, {0.34, 0.5}, {0.27, 1}, {0.2, 1.16}}.smoothed(32)
	lying := []camtrans.Mat4{camtrans.Rotation(xAxis, 90), shift(0, 0.47, 0)}
	nose := lathe(48, arc(0.185, 1.16, 0.025, -20, 180, 6), profile{{0.16, 1.16}, {0.1, 1.2}, {0, 1.21}}.smoothed(6))
	pod := lathe(32, profile{{0, -0.75}, {0.1, -0.6}, {0.23, -0.1}, {0.21, 0.2}, {0.08, 0.36}, {0, 0.37}}.smoothed(20))
	tyre := lathe(40, arc(0.235, 0, 0.085, -180, 180, 16))
	hub := lathe(40, profile{{0, -0.08}, {0.18, -0.04}}, profile{{0.18, 0.04}, {0.14, 0.08}, {0.04, 0.09}, {0, 0.11}}.smoothed(8))
	axle := lathe(12, profile{{0.03, -0.5}, {0.03, 0}})
	var tyres, hubs shape
	for _, z := range []float64{-0.62, 0.68} {
		for _, side := range []float64{-1, 1} {
			place := []camtrans.Mat4{camtrans.Rotation(zAxis, -90*side), shift(0.52*side, 0.32, z)}
			tyres, hubs = join(tyres, tyre.moved(place...)), join(hubs, join(hub, axle).moved(place...))
		}
	}
	coat := map[string]jsonObject{"clearcoat": {"clearcoatFactor": 1, "clearcoatRoughnessFactor": 0.02}}
	return gltfScene{
		eye: vec{3.1, 1.7, 2.7}, target: vec{0, 0.36, 0.05}, fovDegrees: 24,
		parts: []gltfPart{
			{
				name: "paint", shape: repeated(lathe(48, hull), 12).moved(lying...), color: [4]float64{0.5, 0.012, 0.015, 1},
				metallic: 0.85, roughness: 0.38, normalMap: paint(48, 512, flakes(newDice(5))), extensions: coat,
			},
			{
				name: "canopy", shape: pod.moved(slices.Concat(lying, []camtrans.Mat4{shift(0, 0.27, -0.08)})...),
				color: [4]float64{0.005, 0.008, 0.012, 1}, roughness: 0.04, extensions: map[string]jsonObject{"ior": {"ior": 1.8}},
			},
			{name: "chrome", shape: nose.moved(lying...), color: [4]float64{0.9, 0.9, 0.9, 1}, metallic: 1, roughness: 0.1},
			{
				name: "hubs", shape: hubs, color: [4]float64{0.8, 0.8, 0.82, 1}, metallic: 1, roughness: 0.25,
				extensions: map[string]jsonObject{"anisotropy": {"anisotropyStrength": 0.7}},
			},
			{name: "tyres", shape: tyres, color: [4]float64{0.02, 0.02, 0.02, 1}, roughness: 0.65},
		},
	}
}

// flakes tilts each texel a little, in one of a few ways so that the image stays small.
func flakes(random dice) func(u, v float64) (vec, float64) {
	tilt := func() float64 { return float64(0.06 * float64(int(random.between(0, 3))-1)) }
	return func(_, _ float64) (vec, float64) {
		return vec{tilt(), tilt(), 1}.Unit().Add(vec{1, 1, 1}).Scale(0.5), 1
	}
}
