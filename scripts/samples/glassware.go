package main

import "math"

// glassware is solid, tinted, frosted and thin glass, on a chequered tray with a back to show the refraction.
func glassware() gltfScene {
	const sides = 48
	white := [4]float64{1, 1, 1, 1}
	glass := func(more map[string]jsonObject) map[string]jsonObject {
		more["transmission"] = jsonObject{"transmissionFactor": 1}
		return more
	}
	bottle := profile{
		{0, 0}, {0.24, 0}, {0.29, 0.02}, {0.29, 0.2}, {0.29, 0.7}, {0.28, 0.85}, {0.1, 1}, {0.085, 1.15}, {0.085, 1.33},
		{0.12, 1.35}, {0.1, 1.4}, {0, 1.4},
	}.smoothed(36)
	vase := profile{{0, 0}, {0.16, 0}, {0.3, 0.15}, {0.33, 0.45}, {0.14, 0.75}, {0.13, 0.9}, {0.21, 1.02}, {0.17, 1.01}, {0, 0.8}}
	sweep := profile{{0.95, 0}, {-0.3, 0}, {-0.85, 0}, {-0.9, 0.55}, {-0.9, 1.5}}
	tray := parametric(1, 24, func(u, v float64) vec {
		p := sweep.at(v)
		return vec{mix(-1.7, 1.7, u), p[1], p[0]}
	})
	for i := range tray.vertices {
		tray.vertices[i].uv[1] = sweep.smoothed(24).lengthTo(i/2) / sweep.smoothed(24).lengthTo(24)
	}
	return gltfScene{
		eye: vec{0.45, 1.35, 3.6}, target: vec{0, 0.58, 0}, fovDegrees: 27,
		parts: []gltfPart{
			{name: "tray", shape: tray, color: white, roughness: 0.7, baseMap: paint(256, 256, chequers)},
			{
				name: "bottle", shape: lathe(sides, bottle).moved(shift(-0.68, 0, -0.1)), color: white, roughness: 0.03,
				extensions: glass(map[string]jsonObject{"volume": {
					"thicknessFactor": 0.4, "attenuationColor": vec{0.2, 0.7, 0.35}, "attenuationDistance": 0.4,
				}}),
			},
			{
				name: "crystal", shape: ball(0.33, sides).moved(shift(0.02, 0, 0.35)), color: white,
				extensions: glass(map[string]jsonObject{
					"volume": {"thicknessFactor": 0.28}, "ior": {"ior": 1.7}, "dispersion": {"dispersion": 3},
				}),
			},
			{
				name: "vase", shape: lathe(sides, vase.smoothed(32)).moved(shift(0.72, 0, -0.1)), roughness: 0.38,
				color: [4]float64{1, 0.72, 0.4, 1}, extensions: glass(map[string]jsonObject{}),
			},
			{
				name: "bubble", shape: ball(0.2, 32).moved(shift(0.1, 0.85, 0)), color: white,
				extensions: glass(map[string]jsonObject{
					"iridescence": {"iridescenceFactor": 1, "iridescenceIor": 1.8, "iridescenceThicknessMaximum": 420},
				}),
			},
		},
	}
}

func chequers(u, v float64) (vec, float64) {
	const squares = 16
	odd := math.Mod(math.Floor(u*squares)+math.Floor(v*squares), 2)
	return blend(hex(0xe4ded2), hex(0x55657c), odd), 1
}
