package main

import (
	"math"
	"slices"
)

// lantern uses every map of glTF's material, and all three alpha modes.
func lantern() gltfScene {
	const sides = 48
	foot := profile{{0.5, 0}, {0.52, 0.05}, {0.47, 0.1}}.smoothed(4)
	drum := profile{{0.47, 0.1}, {0.47, 0.34}}
	deck := corners(vec{0.47, 0.34}, vec{0.5, 0.36}, vec{0.5, 0.39}, vec{0, 0.39})
	collar := corners(vec{0, 1.25}, vec{0.51, 1.25}, vec{0.51, 1.29}, vec{0.46, 1.31})
	dome := profile{{0.46, 1.31}, {0.45, 1.46}, {0.26, 1.6}, {0.07, 1.67}, {0.04, 1.74}, {0.07, 1.79}, {0, 1.8}}.smoothed(20)
	ring := tube(40, 10, 0.02, func(t float64) vec { return arc(0, 1.9, 0.15, float64(360*t), 0, 1)[0] })
	frame := lathe(sides, slices.Concat([]profile{{{0, 0}, foot[0]}, foot, dome}, deck, collar)...)
	chimney := profile{{0.2, 0.39}, {0.34, 0.6}, {0.33, 0.9}, {0.17, 1.1}, {0.17, 1.25}}.smoothed(14)
	flame := profile{{0, 0.8}, {0.05, 0.82}, {0.05, 0.9}, {0.012, 0.98}, {0, 1.04}}.smoothed(8)
	candle := lathe(24, profile{{0.13, 0.39}, {0.13, 0.77}, {0.115, 0.79}, {0, 0.78}})

	brass := [4]float64{0.9, 0.58, 0.22, 1}
	return gltfScene{
		eye: vec{1.9, 1.35, 3.4}, target: vec{0, 1.02, 0}, fovDegrees: 36,
		parts: []gltfPart{
			{name: "frame", shape: join(frame, ring), color: brass, metallic: 1, roughness: 0.3},
			{
				name: "drum", shape: repeated(lathe(sides, drum), 12), color: [4]float64{1, 1, 1, 1}, metallic: 1, roughness: 1,
				baseMap: paint(128, 128, drumColor), normalMap: paint(128, 128, drumNormal), surfaceMap: paint(128, 128, drumSurface),
			},
			{
				name: "lattice", shape: repeated(lathe(sides, profile{{0.46, 0.39}, {0.46, 1.25}}), 7), color: brass, metallic: 1, roughness: 0.4,
				baseMap: paint(192, 384, lattice), alphaMode: "MASK",
			},
			{name: "chimney", shape: lathe(32, chimney), color: [4]float64{1, 0.62, 0.25, 0.25}, roughness: 0.08, alphaMode: "BLEND"},
			{name: "candle", shape: candle, color: [4]float64{0.8, 0.7, 0.5, 1}, roughness: 0.6, emissiveMap: paint(4, 64, candleGlow)},
			{name: "flame", shape: lathe(12, flame), color: [4]float64{0, 0, 0, 1}, roughness: 1, emissiveMap: paint(4, 64, flameGlow)},
		},
	}
}

// repeated tiles the shape's texture so many times round it.
func repeated(s shape, times float64) shape {
	for i := range s.vertices {
		s.vertices[i].uv[0] *= times
	}
	return s
}

// drumRelief is the height of a stud between two beads, in widths of the tile.
func drumRelief(u, v float64) float64 {
	stud := ramp(0.27, 0.08, vec{u - 0.5, v - 0.5}.Length())
	bead := ramp(0.07, 0, math.Abs(math.Abs(v-0.5)-0.41))
	return float64(0.11*stud) + float64(0.035*bead)
}

// drumMetal is 1 where brass stands out of the enamel.
func drumMetal(u, v float64) float64 { return ramp(0.004, 0.009, drumRelief(u, v)) }

func drumColor(u, v float64) (vec, float64) {
	return blend(hex(0x14606e), hex(0xf3c881), drumMetal(u, v)), 1
}

func drumNormal(u, v float64) (vec, float64) {
	const step = 1.0 / 256
	// Green points to the top of the image, where v is least.
	normal := vec{drumRelief(u-step, v) - drumRelief(u+step, v), drumRelief(u, v+step) - drumRelief(u, v-step), 2 * step}
	return normal.Unit().Add(vec{1, 1, 1}).Scale(0.5), 1
}

// drumSurface holds occlusion, roughness and metalness.
func drumSurface(u, v float64) (vec, float64) {
	occlusion := mix(0.45, 1, ramp(0, 0.09, math.Abs(vec{u - 0.5, v - 0.5}.Length()-0.25)))
	return vec{occlusion, mix(0.2, 0.32, drumMetal(u, v)), drumMetal(u, v)}, 1
}

// lattice is interlocking circles, cut out of a sheet.
func lattice(u, v float64) (vec, float64) {
	p := vec{math.Abs(inCell(u, 1)), math.Abs(inCell(v, 2))}
	gap := math.Inf(1)
	for _, centre := range []vec{{0, 0}, {0.5, 0.5}} {
		gap = min(gap, math.Abs(p.Sub(centre).Length()-0.5))
	}
	return vec{1, 1, 1}, max(ramp(0.028, 0.018, gap), ramp(0.475, 0.48, math.Abs(v-0.5)))
}

func candleGlow(_, v float64) (vec, float64) {
	return blend(hex(0xffb850), hex(0x401000), ramp(0.2, 0.95, v)), 1
}

func flameGlow(_, v float64) (vec, float64) {
	return blend(hex(0xffa030), hex(0xfffbe0), ramp(0, 0.6, v)), 1
}
