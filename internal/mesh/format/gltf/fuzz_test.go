package gltf

import (
	"regexp"
	"slices"
	"testing"

	"softrender/internal/mesh/format/readertest"
)

// FuzzRead takes a whole file, or JSON and a buffer, so that mutations keep a GLB's lengths right.
func FuzzRead(f *testing.F) {
	for _, seed := range fuzzSeeds() {
		f.Add(seed[0], seed[1])
	}
	f.Fuzz(func(t *testing.T, data, buffer []byte) {
		if len(buffer) > 0 {
			data = packGLB(data, buffer)
		}
		readertest.Reader(Read).Try(t, data)
	})
}

// Mutating bytes seldom leaves JSON whole, so this puts awkward values in place of each number.
func TestAwkwardNumbers(t *testing.T) {
	numbers := regexp.MustCompile(`-?\d+(\.\d+)?[,\]}]`)
	for _, seed := range fuzzSeeds() {
		text, buffer := seed[0], seed[1]
		if buffer == nil {
			continue
		}
		for _, at := range numbers.FindAllIndex(text, -1) {
			for _, value := range []string{"null", "-2", "-1", "0", "1", "4", "5121", "60000", "1e12", "3e38", "-1e308"} {
				readertest.Reader(Read).Try(t, packGLB(slices.Concat(text[:at[0]], []byte(value), text[at[1]-1:]), buffer))
			}
		}
	}
}

// fuzzSeeds returns the JSON and the buffer of files that between them use every feature.
func fuzzSeeds() (seeds [][2][]byte) {
	skinned, _ := skinnedSample()
	varied, p := triangleSample()
	varied.sparse(0, []uint8{1}, corner[:1])
	compressed := varied.get("bufferViews", varied.view([]byte{0xd1, 8, 6, 4, 0, 0, 0, 0}))
	compressed["mode"], compressed["count"], compressed["byteStride"] = "INDICES", 3, 2
	view := varied.add("bufferViews", dict{"extensions": dict{"EXT_meshopt_compression": compressed}})
	p["indices"], p["mode"] = varied.add("accessors", dict{"bufferView": view, "count": 3, "componentType": 5123, "type": "SCALAR"}), 5
	p["targets"] = list{dict{"POSITION": 0}}
	varied.draw(p, dict{"attributes": dict{"POSITION": 0, "COLOR_0": 0, "TEXCOORD_0": 0}, "mode": 2}, p)
	varied.add("nodes", dict{
		"mesh": 1, "children": list{0, 1}, "weights": list{0.5}, "rotation": quarterTurn,
		"camera":     varied.add("cameras", dict{"perspective": dict{"yfov": 1, "znear": 1}}),
		"extensions": dict{"EXT_mesh_gpu_instancing": dict{"attributes": dict{"SCALE": 0}}},
	})
	glass := materialSample(fullMaterial)
	glass.get("materials", 0)["extensions"] = dict{"KHR_materials_transmission": dict{"transmissionFactor": 1, "transmissionTexture": dict{
		"index": 0, "extensions": dict{"KHR_texture_transform": dict{"rotation": 1, "scale": list{2, 2}, "texCoord": 1}},
	}}}
	for _, s := range []*sample{skinned, varied, glass, materialSample(glossMaterial), bendingSample(), pointerSample()} {
		seeds = append(seeds, [2][]byte{s.withURI(""), s.buffer})
	}
	return append(seeds, [2][]byte{varied.embedded()}, [2][]byte{varied.glb()})
}
