package gltf

import (
	"encoding/binary"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"softrender/internal/mesh/format/draco"
	"softrender/internal/mesh/format/readertest"
	"softrender/internal/mesh/format/source"
)

// dracoAttribute is three points' values.
type dracoAttribute struct {
	numbers draco.Type
	width   byte
	values  any
}

// dracoTriangle writes a sequential mesh whose attributes are stored as they are, with IDs from 10 on.
func dracoTriangle(list ...dracoAttribute) []byte {
	data := append([]byte(draco.Magic), 2, 2, 1, 0, 0, 0, 1, 3, 1, 2, 0, 1, 1, byte(len(list)))
	for i, a := range list {
		data = append(data, 4, byte(a.numbers), a.width, 0, byte(10+i))
	}
	data = append(data, make([]byte, len(list))...)
	for _, a := range list {
		data, _ = binary.Append(data, binary.LittleEndian, a.values)
	}
	return data
}

// compressed returns a primitive whose accessors have no data, and claim three elements.
func (s *sample) compressed(stream []byte, ids dict) dict {
	declared := dict{}
	for name := range ids {
		declared[name] = s.add("accessors", dict{"count": 3, "type": "VEC3", "componentType": typeFloat32})
	}
	return dict{
		"attributes": declared,
		"indices":    s.add("accessors", dict{"count": 3, "type": "SCALAR", "componentType": typeUint16}),
		"extensions": dict{"KHR_draco_mesh_compression": dict{"bufferView": s.view(stream), "attributes": ids}},
	}
}

func dracoSample() *sample {
	s := newSample()
	s.draw(s.compressed(dracoTriangle(dracoAttribute{draco.Float32, 3, corner}), dict{"POSITION": 10}))
	return s
}

func TestDracoWithAwkwardNumbers(t *testing.T) {
	s := dracoSample()
	text := s.withURI("")
	for _, at := range regexp.MustCompile(`\d+[,\]}]`).FindAllIndex(text, -1) {
		for _, value := range []string{"null", "-2", "-1", "1", "2", "1e12"} {
			edited := slices.Concat(text[:at[0]], []byte(value), text[at[1]-1:])
			readertest.Reader(Read).Try(t, packGLB(edited, s.buffer))
		}
	}
}

func TestDracoIsMorphedAndSkinned(t *testing.T) {
	s := newSample()
	p := s.draw(s.compressed(dracoTriangle(
		dracoAttribute{draco.Uint8, 4, [][4]uint8{{0}, {1}, {0, 1}}},
		dracoAttribute{draco.Uint8, 4, [][4]uint8{{255}, {255}, {204, 51}}},
		dracoAttribute{draco.Float32, 3, corner},
	), dict{"JOINTS_0": 10, "WEIGHTS_0": 11, "POSITION": 12}))
	attributes := p["attributes"].(dict)
	weights := s.get("accessors", attributes["WEIGHTS_0"].(int))
	weights["componentType"], weights["normalized"] = typeUint8, true
	attributes["COLOR_0"] = s.accessor(corner)
	p["targets"] = list{dict{"POSITION": s.accessor([][3]float32{{-4, 0, 0}, {}, {}})}}
	s.get("meshes", 0)["weights"] = list{0.5}
	joints := list{s.add("nodes", dict{}), s.add("nodes", dict{"translation": list{0, 0, 10}})}
	s.get("nodes", 0)["skin"] = s.add("skins", dict{"joints": joints})

	m := s.mesh(t)
	same(t, "triangles", m.Triangles, [][3]uint32{{2, 0, 1}})
	same(t, "positions", m.Positions, [][3]float32{{-2, 0, 0}, {1, 0, 10}, {0, 1, 2}})
	same(t, "uncompressed colour", m.Colors.Values[1], [4]float32{1, 0, 0, 1})
}

func TestDracoPrimitivesMayShareAccessors(t *testing.T) {
	s := dracoSample()
	moved := [][3]float32{{5, 0, 0}, {6, 0, 0}, {5, 1, 0}}
	p := s.draw(s.compressed(dracoTriangle(dracoAttribute{draco.Float32, 3, moved}), dict{"POSITION": 10}))
	p["attributes"], p["mode"] = dict{"POSITION": 0}, modeTriangleStrip
	model := s.read(t)
	same(t, "first", model.Instances[0].Mesh.Positions, corner)
	same(t, "second", model.Instances[1].Mesh.Positions, moved)
}

func TestDracoIsLimitedByItsRealCounts(t *testing.T) {
	torus, err := os.ReadFile("../draco/testdata/positions.drc")
	if err != nil {
		t.Fatal(err)
	}
	s := newSample()
	s.draw(s.compressed(torus, dict{"POSITION": 0}))
	s.add("nodes", dict{"mesh": 0})
	same(t, "triangles", len(s.mesh(t).Triangles), 1078)
	_, _, err = readBytes(s.glb(), source.Limits{Triangles: 2000})
	if err == nil || !strings.Contains(err.Error(), "limit of 2000") {
		t.Errorf("two copies gave %v", err)
	}
}

func TestDracoFaults(t *testing.T) {
	stream := dracoTriangle(dracoAttribute{draco.Float32, 3, corner})
	s := newSample()
	s.draw(s.compressed(stream, dict{"POSITION": 10, "NORMAL": 3}))
	s.add("meshes", dict{"primitives": list{s.compressed(stream[:20], dict{"POSITION": 10})}})
	s.read(t, `no attribute 3 that can be its "NORMAL"`)

	s.add("nodes", dict{"mesh": 1})
	const want = "sample.glb: mesh 1: primitive 0: the Draco data is cut off"
	if _, _, err := readBytes(s.glb(), source.Limits{}); err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}
