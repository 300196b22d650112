package gltf

import (
	"math"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
)

// quarterTurn is about z, and takes x to y.
var quarterTurn = list{0, 0, math.Sqrt2 / 2, math.Sqrt2 / 2}

func TestNodeTree(t *testing.T) {
	s, _ := triangleSample()
	s.get("nodes", 0)["scale"] = list{-2, 1, 1}
	s.add("nodes", dict{"name": "arm", "mesh": 0, "children": list{0}, "rotation": quarterTurn, "translation": list{10, 0, 0}})
	s.add("nodes", dict{"children": list{1}, "matrix": list{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 5, 1}})
	s.add("nodes", dict{"children": list{0}, "extensions": dict{"KHR_node_visibility": dict{"visible": false}}})
	s.doc["scenes"], s.doc["scene"] = list{dict{"nodes": list{0}}, dict{"nodes": list{2, 3}}}, 1

	model := s.read(t)
	same(t, "objects", model.Objects, []string{"arm", "node 0"})
	arm, mirrored := model.Instances[0], model.Instances[1]
	same(t, "arm", arm.Matrix.Point(camtrans.Vec3{1, 0, 0}), camtrans.Vec3{10, 1, 5})
	same(t, "mirrored", mirrored.Matrix.Point(camtrans.Vec3{1, 0, 0}), camtrans.Vec3{10, -2, 5})
	same(t, "winding, which the pipeline swaps", mirrored.Mesh.Triangles, [][3]uint32{{0, 1, 2}})
	if arm.Mesh != mirrored.Mesh || mirrored.Object != 1 {
		t.Error("the nodes should be two objects that share a mesh")
	}
}

func TestGPUInstancing(t *testing.T) {
	s, _ := triangleSample()
	s.get("nodes", 0)["translation"] = list{0, 0, 1}
	s.get("nodes", 0)["extensions"] = dict{"EXT_mesh_gpu_instancing": dict{"attributes": dict{
		"TRANSLATION": s.accessor([][3]float32{{5, 0, 0}, {0, 7, 0}}),
		"ROTATION":    s.normalized([][4]int16{{0, 0, 0, 32767}, {0, 0, 32767, 0}}),
		"SCALE":       s.accessor([][3]float32{{2, 2, 2}, {3, 3, 3}}),
	}}}
	var got []camtrans.Vec3
	for _, instance := range s.read(t).Instances {
		got = append(got, instance.Matrix.Point(camtrans.Vec3{1, 0, 0}))
	}
	same(t, "copies", got, []camtrans.Vec3{{7, 0, 1}, {-3, 7, 1}})
}

func TestMorphWeights(t *testing.T) {
	s, p := triangleSample()
	p["attributes"].(dict)["COLOR_0"] = s.accessor(make([][3]float32, 3))
	p["targets"] = list{
		dict{"POSITION": s.accessor([][3]float32{{0, 0, 4}, {}, {}}), "COLOR_0": s.accessor([][3]float32{{1, 0, 0}, {}, {}})},
		dict{"POSITION": s.accessor([][3]float32{{8, 0, 0}, {}, {}})},
	}
	s.get("meshes", 0)["weights"] = list{0.5, 0.25}
	s.add("nodes", dict{"mesh": 0, "weights": list{-1, 0}})
	instances := s.read(t).Instances
	same(t, "the mesh's weights", instances[0].Mesh.Positions[0], [3]float32{2, 0, 2})
	same(t, "colour", instances[0].Mesh.Colors.Values[0], [4]float32{0.5, 0, 0, 1})
	same(t, "the node's weights", instances[1].Mesh.Positions[0], [3]float32{0, 0, -4})
}

// skinnedSample binds the triangle's first corner to a root joint, its second to the root's
// child, whose bind pose is at x = 1, and its third to both.
func skinnedSample() (*sample, dict) {
	s, p := triangleSample()
	attributes := p["attributes"].(dict)
	attributes["NORMAL"] = s.accessor([][3]float32{{1, 0, 0}, {1, 0, 0}, {1, 0, 0}})
	attributes["JOINTS_0"] = s.accessor([][4]uint8{{0}, {1, 99}, {0}})
	attributes["WEIGHTS_0"] = s.normalized([][4]uint8{{255}, {255}, {100}})
	attributes["JOINTS_1"] = s.accessor([][4]uint8{{}, {}, {1}})
	attributes["WEIGHTS_1"] = s.normalized([][4]uint8{{}, {}, {100}})
	child := s.add("nodes", dict{"translation": list{1, 0, 0}, "rotation": quarterTurn})
	root := s.add("nodes", dict{"translation": list{0, 0, 3}, "children": list{child}})
	binds := s.accessor([][16]float32{{0: 1, 5: 1, 10: 1, 15: 1}, {0: 1, 5: 1, 10: 1, 12: -1, 15: 1}})
	s.get("nodes", 0)["skin"] = s.add("skins", dict{"joints": list{root, child}, "inverseBindMatrices": binds})
	s.get("nodes", 0)["translation"] = list{100, 0, 0}
	return s, s.get("nodes", root)
}

func TestSkin(t *testing.T) {
	s, root := skinnedSample()
	instance := s.read(t).Instances[0]
	same(t, "matrix, which a skin overrides", instance.Matrix, camtrans.Identity())
	same(t, "positions", instance.Mesh.Positions, [][3]float32{{0, 0, 3}, {1, 0, 3}, {0, 0, 3}})
	same(t, "normals", instance.Mesh.Normals.Values, [][3]float32{{1, 0, 0}, {0, 1, 0}, {math.Sqrt2 / 2, math.Sqrt2 / 2, 0}})
	same(t, "winding", instance.Mesh.Triangles, [][3]uint32{{0, 1, 2}})

	root["scale"] = list{-1, 1, 1}
	m := s.mesh(t)
	same(t, "mirrored normal", m.Normals.Values[0], [3]float32{-1, 0, 0})
	same(t, "mirrored winding", m.Triangles, [][3]uint32{{0, 2, 1}})
}

func TestLongChainOfJoints(t *testing.T) {
	s, _ := skinnedSample()
	const root, bones = 2, 5000
	for below := range bones {
		s.add("nodes", dict{"translation": list{0, 1, 0}, "children": list{root + below}})
	}
	same(t, "position", s.mesh(t).Positions[0], [3]float32{0, bones, 3})
}

func TestCameras(t *testing.T) {
	s, _ := triangleSample()
	s.add("nodes", dict{"name": "wide", "translation": list{1, 2, 3}, "rotation": quarterTurn, "scale": list{5, 5, 5},
		"camera": s.add("cameras", dict{"type": "perspective", "perspective": dict{"yfov": math.Pi / 3, "znear": 0.5}})})
	s.add("nodes", dict{"camera": s.add("cameras", dict{"name": "plan", "type": "orthographic",
		"orthographic": dict{"xmag": 6, "ymag": 3, "znear": 0, "zfar": 9}})})
	s.add("nodes", dict{"camera": s.add("cameras", dict{"type": "perspective", "perspective": dict{"yfov": 0, "znear": 1}})})
	x, y, z := camtrans.Vec3{1, 0, 0}, camtrans.Vec3{0, 1, 0}, camtrans.Vec3{0, 0, 1}
	same(t, "cameras", s.read(t, "camera 2 has no usable lens").Cameras, []mesh.Camera{
		{Name: "wide", Pose: camtrans.Pose{Eye: camtrans.Vec3{1, 2, 3}, U: y, V: x.Scale(-1), W: z}, Fov: 60, Near: 0.5},
		{Name: "plan", Pose: camtrans.Pose{U: x, V: y, W: z}, Orthographic: true, OrthoHeight: 6, Aspect: 2, Far: 9},
	})
}
