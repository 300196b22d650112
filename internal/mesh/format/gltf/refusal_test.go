package gltf

import (
	"strings"
	"testing"

	"softrender/internal/mesh/format/source"
)

// tower stacks nodes on node 0, each holding the one before it so many times.
func (s *sample) tower(height, times int) {
	for below := range height {
		children := make(list, times)
		for i := range children {
			children[i] = below
		}
		s.add("nodes", dict{"children": children})
	}
}

func wantRefusal(t *testing.T, data []byte, limits source.Limits, cause string) {
	t.Helper()
	_, _, err := readBytes(data, limits)
	if err == nil || !strings.HasPrefix(err.Error(), "sample.glb:") || !strings.Contains(err.Error(), cause) {
		t.Errorf("got %v, want the file's name and %q", err, cause)
	}
}

func TestBadDocumentsAreRefused(t *testing.T) {
	for cause, spoil := range map[string]func(s *sample, p dict){
		"does not hold single integers": func(s *sample, p dict) { p["indices"] = s.accessor([]float32{0, 1, 2}) },
		"unknown mode 7":                func(_ *sample, p dict) { p["mode"] = 7 },
		"has 2 elements, but 3":         func(s *sample, p dict) { p["attributes"].(dict)["NORMAL"] = s.accessor(corner[:2]) },
		"Draco": func(s *sample, p dict) {
			p["extensions"] = dict{"KHR_draco_mesh_compression": dict{}}
			delete(s.get("accessors", 0), "bufferView")
		},
		"9000000 elements but has no data": func(s *sample, _ dict) {
			s.get("accessors", 0)["count"], s.get("accessors", 0)["bufferView"] = 9_000_000, nil
		},
		"do not fit in the 36 bytes":    func(s *sample, _ dict) { s.get("accessors", 0)["count"] = 9_000_000 },
		"unknown component type":        func(s *sample, _ dict) { s.get("accessors", 0)["componentType"] = 1 },
		"cannot lie 4 bytes apart":      func(s *sample, _ dict) { s.get("bufferViews", 0)["byteStride"] = 4 },
		"outside buffer 0":              func(s *sample, _ dict) { s.get("bufferViews", 0)["byteOffset"] = 1 },
		"sparse index 3":                func(s *sample, _ dict) { s.sparse(0, []uint8{3}, corner[:1]) },
		"node 0 contains itself":        func(s *sample, _ dict) { s.tower(1, 1); s.get("nodes", 0)["children"] = list{0} },
		"a node contains itself":        func(s *sample, _ dict) { s.get("nodes", 0)["children"] = list{0} },
		"node 9 does not exist":         func(s *sample, _ dict) { s.get("nodes", 0)["children"] = list{9} },
		"deeper than the limit":         func(s *sample, _ dict) { s.tower(source.DefaultNesting, 1) },
		"more instances than the limit": func(s *sample, _ dict) { s.tower(100, 2) },
		"transform is not finite": func(s *sample, _ dict) {
			s.tower(1, 1)
			s.get("nodes", 0)["scale"], s.get("nodes", 1)["scale"] = list{1e300, 1, 1}, list{1e300, 1, 1}
		},
		"instances: SCALE: accessor 1": func(s *sample, _ dict) {
			s.get("nodes", 0)["extensions"] = dict{"EXT_mesh_gpu_instancing": dict{"attributes": dict{"SCALE": s.accessor(corner)}}}
			s.get("accessors", 1)["count"] = 1_000_000
		},
		"wrong length":        func(s *sample, _ dict) { s.get("nodes", 0)["matrix"] = list{1, 2, 3} },
		`"nodes.mesh" cannot`: func(s *sample, _ dict) { s.get("nodes", 0)["mesh"] = 0.5 },
		`"VENDOR_mesh_secret"`: func(s *sample, _ dict) {
			s.doc["extensionsRequired"] = list{"KHR_materials_sheen", "VENDOR_mesh_secret"}
		},
		"this is glTF 1.0": func(s *sample, _ dict) { s.doc["asset"], s.doc["nodes"] = dict{"version": "1.0"}, dict{} },
	} {
		s, p := triangleSample()
		spoil(s, p)
		wantRefusal(t, s.glb(), source.Limits{}, cause)
	}
}

func TestBadSkinsAreRefused(t *testing.T) {
	s, root := skinnedSample()
	s.doc["scenes"], root["children"] = list{dict{"nodes": list{0}}}, list{1, 2}
	wantRefusal(t, s.glb(), source.Limits{}, "cycle")
}

func TestCutOffPaddedAndIncompleteFilesAreRefused(t *testing.T) {
	s, _ := triangleSample()
	for _, data := range [][]byte{s.glb(), s.embedded()} {
		for size := len(glbMagic); size < len(data); size++ {
			wantRefusal(t, data[:size], source.Limits{}, "cut off")
		}
	}
	wantRefusal(t, []byte(`{"nodes":[`+strings.Repeat("{},", 200_000)+"{}]}"), source.Limits{}, "padded with empty objects")
	wantRefusal(t, s.withURI("lost.bin"), source.Limits{}, `cannot read "lost.bin"`)
}

func TestLimits(t *testing.T) {
	s, _ := triangleSample()
	s.tower(4, 2)
	wantRefusal(t, s.glb(), source.Limits{Triangles: 15}, "limit of 15 triangles")
	wantRefusal(t, s.glb(), source.Limits{Nesting: 4}, "deeper than the limit of 4")
	if _, _, err := readBytes(s.glb(), source.Limits{Triangles: 16, Nesting: 5}); err != nil {
		t.Error(err)
	}

	s, p := triangleSample()
	for range 100 {
		s.draw(p)
	}
	wantRefusal(t, s.glb(), source.Limits{Bytes: 10_000}, "MaxBytes")
	wantRefusal(t, materialSample(glossMaterial).glb(), source.Limits{TexturePixels: 3}, "MaxTexturePixels")
}

func TestBufferShorterThanItClaims(t *testing.T) {
	data := `{"meshes":[{"primitives":[{"attributes":{"POSITION":0}}]}], "bufferViews":[{"byteLength":3}],
		"accessors":[{"bufferView":0,"componentType":5121,"count":1,"type":"VEC3"}], "buffers":[{"uri":"data:,abc","byteLength":9000}]}`
	wantRefusal(t, []byte(data), source.Limits{}, "buffer 0: it is cut off: it has 3 of its 9000 bytes")
}
