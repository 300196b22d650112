package main

import (
	"fmt"

	"softrender/internal/camtrans"
	"softrender/internal/exact"
)

// floats stores a list of the given length and glTF type.
func (f *glbFile) floats(values any, count int, kind string) int {
	const float = 5126
	return f.accessor(values, jsonObject{"componentType": float, "type": kind, "count": count})
}

// rigFish hangs each vertex of a primitive on its two nearest joints, and gives it a target that swells the fish.
func (f *glbFile) rigFish(primitive jsonObject, s shape) {
	var (
		joints   [][4]uint8
		weights  [][4]float32
		swelling [][3]float32
	)
	box := camtrans.EmptyBox()
	for _, v := range s.vertices {
		p := v.position
		along := min(max(0.5-p[0]/spineStep, 0), spineJoints-1)
		joint := min(int(along), spineJoints-2)
		share := float32(along - float64(joint))
		joints = append(joints, [4]uint8{uint8(joint), uint8(joint + 1)})
		weights = append(weights, [4]float32{1 - share, share})
		swell := vec{0, p[1] / 2, p[2]}.Scale(float64(ramp(-1, -0.2, p[0]) * ramp(1.4, 0.2, p[0])))
		swelling, box = append(swelling, swell.Narrow()), box.With(swell)
	}
	const unsignedByte = 5121
	attributes, n := primitive["attributes"].(jsonObject), len(joints)
	attributes["JOINTS_0"] = f.accessor(joints, jsonObject{"componentType": unsignedByte, "type": "VEC4", "count": n})
	attributes["WEIGHTS_0"] = f.floats(weights, n, "VEC4")
	target := f.floats(swelling, n, "VEC3")
	f.lists["accessors"][target]["min"], f.lists["accessors"][target]["max"] = box.Min.Narrow(), box.Max.Narrow()
	primitive["targets"] = []jsonObject{{"POSITION": target}}
}

// spine adds a chain of joints and their skin.
func (f *glbFile) spine() (joints []int, skin int) {
	var inverseBinds [][16]float32
	for i := range spineJoints {
		joint := jsonObject{"name": "spine"}
		if i > 0 {
			joint["translation"] = vec{-spineStep, 0, 0}
			f.lists["nodes"][joints[i-1]]["children"] = []int{len(f.lists["nodes"])}
		}
		joints = append(joints, f.add("nodes", joint))
		inverseBinds = append(inverseBinds, [16]float32{0: 1, 5: 1, 10: 1, 12: float32(spineStep * float64(i)), 15: 1})
	}
	binds := f.floats(inverseBinds, spineJoints, "MAT4")
	return joints, f.add("skins", jsonObject{"joints": joints, "inverseBindMatrices": binds})
}

// keyed adds a channel to an animation. Its keys are spread evenly over the duration.
func (f *glbFile) keyed(animation int, target jsonObject, interpolation string, duration float64, keys, output int) {
	times := make([]float32, keys)
	for i := range times {
		times[i] = float32(duration * fraction(i, keys-1))
	}
	input := f.floats(times, keys, "SCALAR")
	f.lists["accessors"][input]["min"], f.lists["accessors"][input]["max"] = times[:1], times[keys-1:]
	a := f.lists["animations"][animation]
	channels, _ := a["channels"].([]jsonObject)
	samplers, _ := a["samplers"].([]jsonObject)
	a["channels"] = append(channels, jsonObject{"sampler": len(samplers), "target": target})
	a["samplers"] = append(samplers, jsonObject{"input": input, "output": output, "interpolation": interpolation})
}

func (f *glbFile) swim(spine []int, bubble int) {
	const duration, keys = 1.2, 13
	clip := f.add("animations", jsonObject{"name": "swim"})
	for i, joint := range spine {
		turns := make([][4]float32, keys)
		for key := range turns {
			reach := mix(8, 26, fraction(i, spineJoints-1))
			sin, cos := exact.SinCos(mix(-reach, reach, wave(fraction(key, keys-1)-fraction(i, 7))) / 2)
			turns[key] = [4]float32{0, float32(sin), 0, float32(cos)}
		}
		f.keyed(clip, jsonObject{"node": joint, "path": "rotation"}, "LINEAR", duration, keys,
			f.floats(turns, keys, "VEC4"))
	}
	// Each cubic key is the speed on arriving, the place, and the speed on leaving.
	rise := [][3]float32{{}, {0.88, -0.05, 0}, {0.9, 0.1, 0}, {-0.3, 1.2, 0}, {0.95, 0.85, 0}, {}}
	f.keyed(clip, jsonObject{"node": bubble, "path": "translation"}, "CUBICSPLINE", duration, 2,
		f.floats(rise, 6, "VEC3"))
	sizes := [][3]float32{{0.1, 0.1, 0.1}, {0.9, 0.9, 0.9}, {1.1, 1.1, 1.1}, {1.2, 1.2, 1.2}, {1.3, 1.3, 1.3},
		{0.1, 0.1, 0.1}}
	f.keyed(clip, jsonObject{"node": bubble, "path": "scale"}, "LINEAR", duration, 6, f.floats(sizes, 6, "VEC3"))
}

func (f *glbFile) puff(fish, fins int) {
	const duration, keys = 2, 3
	clip := f.add("animations", jsonObject{"name": "puff"})
	f.keyed(clip, jsonObject{"node": fish, "path": "weights"}, "LINEAR", duration, keys,
		f.floats([]float32{0, 1, 0}, keys, "SCALAR"))
	pointer := jsonObject{"pointer": fmt.Sprintf("/materials/%d/pbrMetallicRoughness/baseColorFactor", fins)}
	target := jsonObject{"path": "pointer", "extensions": jsonObject{"KHR_animation_pointer": pointer}}
	colors := [][4]float32{{1, 0.5, 0.05, 1}, {0.8, 0.02, 0.05, 1}, {1, 0.5, 0.05, 1}}
	f.keyed(clip, target, "LINEAR", duration, keys, f.floats(colors, keys, "VEC4"))
}
