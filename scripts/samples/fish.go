package main

import (
	"image"
	"image/color"
	"io"
	"math"

	"softrender/internal/camtrans"
)

// The fish faces +x. Its spine runs back from the origin, one joint to each step.
const (
	spineJoints = 5
	spineStep   = 0.32
)

// writeFish writes a skinned fish with two clips. In "swim" a wave runs down its spine while a bubble rises on
// cubic keys. In "puff" a morph target swells it, and a pointer reddens its fins.
func writeFish(w io.Writer) error {
	f := &glbFile{lists: map[string][]jsonObject{}}
	var primitives []jsonObject
	for _, part := range fishParts() {
		primitive := f.primitive(part)
		f.rigFish(primitive, part.shape)
		primitives = append(primitives, primitive)
	}
	spine, skin := f.spine()
	body := f.add("meshes", jsonObject{"name": "fish", "primitives": primitives})
	fish := f.add("nodes", jsonObject{"name": "fish", "mesh": body, "skin": skin})
	air := gltfPart{name: "air", shape: ball(0.08, 16), color: [4]float64{0.55, 0.8, 1, 0.6}, roughness: 0.1,
		alphaMode: "BLEND"}
	sphere := f.add("meshes", jsonObject{"name": "bubble", "primitives": []jsonObject{f.primitive(air)}})
	bubble := f.add("nodes", jsonObject{"name": "bubble", "mesh": sphere, "translation": vec{1.05, 0.2, 0}})
	f.add("scenes", jsonObject{"nodes": []int{spine[0], fish, bubble}})
	f.swim(spine, bubble)
	f.puff(fish, primitives[1]["material"].(int))
	return f.write(w, jsonObject{"extensionsUsed": []string{"KHR_animation_pointer"}})
}

func fishParts() []gltfPart {
	outline := profile{{0, -1.05}, {0.1, -1}, {0.14, -0.7}, {0.5, -0.2}, {0.56, 0.3}, {0.3, 0.85},
		{0, 0.9}}.smoothed(36)
	body := lathe(28, outline).moved(camtrans.Rotation(zAxis, -90))
	slim := camtrans.Scaling(vec{1, 1, 0.62})
	for i := range body.vertices {
		v := &body.vertices[i]
		v.position, v.normal = slim.Point(v.position), slim.NormalMatrix().Direction(v.normal).Unit()
	}
	// A fin is a ribbed sheet between its root and its edge.
	fin := func(root, edge profile) shape {
		return parametric(20, 6, func(u, v float64) vec {
			return blend(root.at(u), edge.at(u), v).Add(vec{0, 0, float64(0.012 * v * wave(float64(5*u)))})
		})
	}
	flipper := func(side float64) shape {
		return fin(profile{{0.3, -0.1, 0.3 * side}, {0.25, -0.22, 0.27 * side}},
			profile{{0, 0, 0.55 * side}, {-0.15, -0.25, 0.65 * side}, {0.05, -0.42, 0.45 * side}})
	}
	fins := join(
		fin(profile{{-0.95, 0.08}, {-0.95, -0.08}},
			profile{{-1.5, 0.55}, {-1.65, 0.3}, {-1.3, 0}, {-1.65, -0.3}, {-1.5, -0.55}}),
		fin(profile{{0.4, 0.44}, {-0.1, 0.5}, {-0.6, 0.18}}, profile{{0.25, 0.6}, {-0.2, 0.98}, {-0.8, 0.4}}),
		flipper(1), flipper(-1),
	)
	eyes := func(radius, x, z float64) shape {
		return join(ball(radius, 16).moved(shift(x, 0.14-radius, z)), ball(radius, 16).moved(shift(x, 0.14-radius, -z)))
	}
	return []gltfPart{
		{name: "scales", shape: body, color: [4]float64{1, 1, 1, 1}, roughness: 0.35, baseMap: fishStripes()},
		{name: "fins", shape: fins, color: [4]float64{1, 0.5, 0.05, 1}, roughness: 0.5, alphaMode: "OPAQUE"},
		{name: "eyes", shape: eyes(0.09, 0.56, 0.19), color: [4]float64{0.95, 0.95, 0.9, 1}, roughness: 0.2},
		{name: "pupils", shape: eyes(0.052, 0.58, 0.24), color: [4]float64{0.01, 0.01, 0.02, 1}, roughness: 0.1},
	}
}

// fishStripes runs from the nose at the top to the tail at the bottom.
func fishStripes() *image.NRGBA {
	stripes := image.NewNRGBA(image.Rect(0, 0, 1, 256))
	for y := range stripes.Rect.Dy() {
		away := math.Abs(inCell(fraction(y+8, 256), 3))
		c := blend(blend(hex(0xfaf6ee), hex(0x2a1a14), ramp(0.09, 0.11, away)), hex(0xf26a1b), ramp(0.13, 0.15, away))
		if y < 56 {
			c = hex(0xf26a1b)
		}
		stripes.SetNRGBA(0, y, color.NRGBA{level(c[0]), level(c[1]), level(c[2]), 0xff})
	}
	return stripes
}
