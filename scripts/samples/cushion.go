package main

import (
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/exact"
)

// cushion is velvet on a fall of satin. Its variants are other velvets.
func cushion() gltfScene {
	velvet := func(name string, color [4]float64, sheen vec) gltfPart {
		return gltfPart{name: name, color: color, roughness: 0.9, extensions: map[string]jsonObject{
			"sheen": {"sheenColorFactor": sheen, "sheenRoughnessFactor": 0.5}, "specular": {"specularFactor": 0.2},
		}}
	}
	pillow := velvet("velvet", [4]float64{0.07, 0.001, 0.008, 1}, vec{1, 0.3, 0.34})
	pillow.variants = []gltfPart{
		velvet("navy", [4]float64{0.003, 0.008, 0.07, 1}, vec{0.25, 0.45, 1}),
		velvet("moss", [4]float64{0.008, 0.04, 0.008, 1}, vec{0.55, 0.8, 0.3}),
	}
	half := parametric(48, 48, cushionFace)
	lean := []camtrans.Mat4{camtrans.Rotation(xAxis, -48), camtrans.Rotation(yAxis, 42), shift(0, 0.55, 0)}
	pillow.shape = join(half, half.moved(camtrans.Rotation(yAxis, 180))).moved(lean...)
	satin := gltfPart{
		name: "satin", shape: parametric(100, 24, drape), color: [4]float64{0.1, 0.22, 0.26, 1}, metallic: 0.8, roughness: 0.35,
		extensions: map[string]jsonObject{"anisotropy": {"anisotropyStrength": 0.6}},
	}
	return gltfScene{eye: vec{0.5, 2, 3.4}, target: vec{0, 0.45, 0}, fovDegrees: 28, parts: []gltfPart{pillow, satin}}
}

// cushionFace is plump, with its sides drawn in, a button's dimple, and folds that run out from that.
func cushionFace(u, v float64) vec {
	// The grid crowds at the seam, where the face turns fastest.
	x, y := mix(1, -1, wave(u/2)), mix(1, -1, wave(v/2))
	across, up := 1-float64(x*x), 1-float64(y*y)
	edge := math.Sqrt(math.Abs(across*up)) * math.Copysign(1, min(u, v, 1-u, 1-v))
	radius := vec{x, y}.Length()
	folds := float64(wave(8*turnsOf(x, y)) * ramp(0.02, 0.25, radius) * ramp(1.1, 0.3, radius))
	height := float64(0.4*mix(0.35, 1, ramp(0, 0.5, radius))) - float64(0.06*folds)
	return vec{float64(x * mix(0.72, 0.64, up)), float64(y * mix(0.72, 0.64, across)), float64(edge * height)}
}

// drape lies on the floor and rises behind, in folds that wander.
func drape(u, v float64) vec {
	p := profile{{1.2, 0}, {0, 0}, {-0.85, 0}, {-1, 0.6}, {-1.05, 1.3}}.at(v)
	fold := float64(0.16 * wave(float64(9*u)+float64(0.45*wave(float64(1.1*v)+float64(1.7*u)))))
	return vec{mix(-1.9, 1.9, u), p[1] + float64(fold*mix(0.7, 0, ramp(0.4, 0.8, v))) - 0.06, p[0] + float64(fold*ramp(0.4, 0.8, v))}
}

func turnsOf(x, y float64) float64 { return exact.Atan2(y, x) / 360 }
