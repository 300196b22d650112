package gltf

import (
	"bytes"
	"math"
	"testing"
	"testing/fstest"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/source"
)

func TestModes(t *testing.T) {
	for mode, want := range []topology{
		{points: []uint32{5, 4, 3, 2, 1, 0}},
		{lines: [][2]uint32{{5, 4}, {3, 2}, {1, 0}}},
		{lines: [][2]uint32{{5, 4}, {4, 3}, {3, 2}, {2, 1}, {1, 0}, {0, 5}}},
		{lines: [][2]uint32{{5, 4}, {4, 3}, {3, 2}, {2, 1}, {1, 0}}},
		{triangles: [][3]uint32{{5, 4, 3}, {2, 1, 0}}},
		{triangles: [][3]uint32{{5, 4, 3}, {4, 2, 3}, {3, 2, 1}, {2, 0, 1}}},
		{triangles: [][3]uint32{{4, 3, 5}, {3, 2, 5}, {2, 1, 5}, {1, 0, 5}}},
	} {
		for _, indices := range []any{[]uint8{5, 4, 3, 2, 1, 0}, []uint16{5, 4, 3, 2, 1, 0}, []uint32{5, 4, 3, 2, 1, 0}} {
			s := newSample()
			s.draw(dict{"mode": mode, "indices": s.accessor(indices), "attributes": dict{"POSITION": s.accessor(make([][3]float32, 6))}})
			m := s.mesh(t)
			same(t, "points", m.Points, want.points)
			same(t, "lines", m.Lines, want.lines)
			same(t, "triangles", m.Triangles, want.triangles)
		}
	}
}

func TestInterleavedAndQuantizedAttributes(t *testing.T) {
	type vertex struct {
		Position [3]int16
		Normal   [3]int8
		UV       [2]uint16
		Color    [3]uint8
	}
	s := newSample()
	view := s.view([]vertex{
		{[3]int16{-300, 0, 7}, [3]int8{-128, 0, 0}, [2]uint16{0, 65535}, [3]uint8{255, 51, 0}},
		{[3]int16{1, 2, 3}, [3]int8{0, 30, 40}, [2]uint16{13107, 0}, [3]uint8{0, 0, 255}},
	})
	s.get("bufferViews", view)["byteStride"] = 16
	field := func(offset, componentType int, kind string, normalized bool) int {
		return s.add("accessors", dict{
			"bufferView": view, "byteOffset": offset, "count": 2, "componentType": componentType, "type": kind, "normalized": normalized,
		})
	}
	s.draw(dict{"mode": 1, "attributes": dict{
		"POSITION": field(0, 5122, "VEC3", false), "NORMAL": field(6, 5120, "VEC3", true),
		"TEXCOORD_0": field(9, 5123, "VEC2", true), "COLOR_0": field(13, 5121, "VEC3", false),
	}})
	m := s.mesh(t)
	same(t, "positions", m.Positions, [][3]float32{{-300, 0, 7}, {1, 2, 3}})
	same(t, "normals", m.Normals.Values, [][3]float32{{-1, 0, 0}, {0, 0.6, 0.8}})
	same(t, "UVs", m.UVs[0].Values, [][2]float32{{0, 1}, {0.2, 0}})
	same(t, "colours", m.Colors.Values, [][4]float32{{1, 0.2, 0, 1}, {0, 0, 1, 1}})
}

func (s *sample) sparse(accessor int, places []uint8, values any) {
	s.get("accessors", accessor)["sparse"] = dict{
		"count": len(places), "indices": dict{"bufferView": s.view(places), "componentType": 5121}, "values": dict{"bufferView": s.view(values)},
	}
}

func TestSparseAccessor(t *testing.T) {
	s, _ := triangleSample()
	s.sparse(0, []uint8{2}, [][3]float32{{7, 8, 9}})
	same(t, "over data", s.mesh(t).Positions, [][3]float32{{0, 0, 0}, {1, 0, 0}, {7, 8, 9}})
	delete(s.get("accessors", 0), "bufferView")
	same(t, "over zeros", s.mesh(t).Positions, [][3]float32{{}, {}, {7, 8, 9}})
}

func TestPrimitivesJoinAndKeepOnlyTheirOwnVertices(t *testing.T) {
	s := newSample()
	shared := dict{"POSITION": s.accessor([][3]float32{{0}, {1}, {2}, {3}, {4}, {5}, {6}})}
	red := s.add("materials", dict{"name": "red"})
	s.draw(
		dict{"attributes": shared, "indices": s.accessor([]uint8{6, 5, 4}), "material": red},
		dict{"attributes": shared, "indices": s.accessor([]uint8{0, 1, 6}), "material": red},
		dict{"attributes": shared, "indices": s.accessor([]uint8{2, 0}), "mode": 1},
		dict{"attributes": shared, "indices": s.accessor([]uint8{1, 2, 1})},
		dict{"attributes": dict{"POSITION": s.accessor(corner), "NORMAL": s.accessor(corner)}},
	)
	model := s.read(t)
	m := model.Instances[0].Mesh
	same(t, "positions", m.Positions, [][3]float32{{6}, {5}, {4}, {0}, {1}, {6}, {2}, {0}, {1}, {2}})
	same(t, "triangles", m.Triangles, [][3]uint32{{0, 1, 2}, {3, 4, 5}, {8, 9, 8}})
	same(t, "lines", m.Lines, [][2]uint32{{6, 7}})
	same(t, "parts", m.TriangleParts, []mesh.Part{{End: 2, Material: m.TriangleParts[0].Material}, {End: 3}})
	same(t, "material", m.TriangleParts[0].Material.Name, "red")
	same(t, "normals of a flat mesh", len(m.Normals.Values), 0)
	same(t, "instances and objects", [2]int{len(model.Instances), len(model.Objects)}, [2]int{2, 1})
}

func TestBadNormalsAreRepaired(t *testing.T) {
	s, p := triangleSample()
	p["attributes"].(dict)["NORMAL"] = s.accessor([][3]float32{{float32(math.NaN())}, {0, 3e30, 0}, {}})
	same(t, "normals", s.mesh(t, "not finite").Normals.Values, [][3]float32{{}, {0, 1, 0}, {}})
}

func TestMeshoptView(t *testing.T) {
	for _, extension := range []string{"EXT_meshopt_compression", "KHR_meshopt_compression"} {
		s, p := triangleSample()
		// The indices 2, 0, 1 as the deltas +2, -2, +1.
		compressed := s.get("bufferViews", s.view([]byte{0xd1, 8, 6, 4, 0, 0, 0, 0}))
		compressed["mode"], compressed["count"], compressed["byteStride"] = "INDICES", 3, 2
		view := s.add("bufferViews", dict{"buffer": 1, "byteLength": 6, "extensions": dict{extension: compressed}})
		p["indices"] = s.add("accessors", dict{"bufferView": view, "count": 3, "componentType": 5123, "type": "SCALAR"})
		s.doc["extensionsRequired"] = list{extension}
		same(t, extension, s.mesh(t).Triangles, [][3]uint32{{2, 0, 1}})
	}
}

func TestDracoWithFallbackIsRead(t *testing.T) {
	s, p := triangleSample()
	p["extensions"] = dict{"KHR_draco_mesh_compression": dict{"bufferView": 0}}
	same(t, "positions", s.mesh(t).Positions, corner)
}

func TestSloppyFilesAreRead(t *testing.T) {
	s, _ := triangleSample()
	edited := func(from, to string) []byte {
		if !bytes.Contains(s.embedded(), []byte(from)) {
			t.Fatalf("the sample has no %s", from)
		}
		return bytes.Replace(s.embedded(), []byte(from), []byte(to), 1)
	}
	wrongTotal := s.glb()
	wrongTotal[8] -= 8
	for name, data := range map[string][]byte{
		"byte-order mark":    append([]byte("\xef\xbb\xbf"), s.embedded()...),
		"float for integer":  edited(`"count":3`, `"count":3.0`),
		"-1 and null":        edited(`"attributes"`, `"material":-1,"indices":null,"attributes"`),
		"numbers for text":   edited(`"mesh":0`, `"mesh":0,"name":7`),
		"escaped slash":      edited(`application/`, `application\/`),
		"escaped base64":     edited(`base64,A`, `base64,\u0041`),
		"percent in base64":  edited(`base64,A`, `base64,%41`),
		"no nodes":           edited(`"nodes"`, `"other"`),
		"padding with zeros": packGLB(append(s.withURI(""), 0, 0), s.buffer),
		"wrong total":        wrongTotal,
		"bytes at the end":   append(s.glb(), "and some more text"...),
	} {
		model, warnings, err := readBytes(data, source.Limits{})
		if err != nil || len(warnings) > 0 {
			t.Fatalf("%s: %v %q", name, err, warnings)
		}
		same(t, name, model.Instances[0].Mesh.Positions, corner)
	}
}

func TestSideFileNames(t *testing.T) {
	for uri, name := range map[string]string{"a%20%E2%9D%A4.bin": "a ❤.bin", "a b.bin": "a b.bin", "100%.bin": "100%.bin", "a%20b.bin": "a%20b.bin"} {
		s, _ := triangleSample()
		files := fstest.MapFS{"model.gltf": {Data: s.withURI(uri)}, name: {Data: s.buffer}}
		l := source.NewLoader(source.Options{Store: source.FS(files, "")})
		t.Cleanup(l.Close)
		f, err := l.Open("model.gltf")
		if err != nil {
			t.Fatal(err)
		}
		model, err := Read(l, f)
		if err != nil {
			t.Fatal(err)
		}
		same(t, uri, model.Instances[0].Mesh.Positions, corner)
		l.Close()
	}
}
