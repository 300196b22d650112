package gltf

import (
	"image/color"
	"math"
	"strings"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/parallel"
)

// drive adds a channel to the sample's one animation, and returns its sampler. The keys are at 1 and 3 seconds.
func (s *sample) drive(target any, interpolation string, values any) dict {
	if s.doc["animations"] == nil {
		s.add("animations", dict{"name": "move", "channels": []dict{}, "samplers": []dict{}})
	}
	if pointer, isPointer := target.(string); isPointer {
		target = dict{"path": "pointer", "extensions": dict{"KHR_animation_pointer": dict{"pointer": pointer}}}
	}
	clip := &sample{doc: s.get("animations", 0)}
	sampler := dict{"input": s.accessor([]float32{1, 3}), "output": s.accessor(values), "interpolation": interpolation}
	clip.add("channels", dict{"target": target, "sampler": clip.add("samplers", sampler)})
	return sampler
}

func of(node int, path string) dict { return dict{"node": node, "path": path} }

func (s *sample) rigged(t *testing.T) *mesh.Model {
	t.Helper()
	return s.readFor(t, source.Wanted{Physical: true, AllVariants: true, Motion: source.Rigged}, 0)
}

func (s *sample) poseAt(t *testing.T, seconds float64) *mesh.Model {
	t.Helper()
	model := s.rigged(t)
	if problem := model.Clips[0].Problem; problem != nil {
		t.Fatal(problem)
	}
	pose, err := model.Pose(parallel.Team{}, &model.Clips[0], seconds)
	if err != nil {
		t.Fatal(err)
	}
	return pose
}

func worldPoints(model *mesh.Model) (points []camtrans.Vec3) {
	for _, in := range model.Instances {
		for _, p := range in.Mesh.Positions {
			points = append(points, in.Matrix.Point(in.Mesh.Origin.Add(camtrans.Widen(p))))
		}
	}
	return points
}

func TestInterpolations(t *testing.T) {
	for _, c := range []struct {
		interpolation string
		values        [][3]float32
		xAt           map[float64]float64
	}{
		{"STEP", [][3]float32{{2}, {10}}, map[float64]float64{0: 2, 2.9: 2, 3: 10, 9: 10}},
		{"LINEAR", [][3]float32{{2}, {10}}, map[float64]float64{0: 2, 1.5: 4, 3: 10, 9: 10}},
		// A quarter of the way, the four Hermite functions are 27/32, 9/64, 5/32 and -3/64, and the slopes count twice
		// as the keys are 2 seconds apart: 2·27/32 + 2·4·9/64 + 10·5/32 + 2·16·3/64 = 5.875.
		{"CUBICSPLINE", [][3]float32{{99}, {2}, {4}, {-16}, {10}, {99}}, map[float64]float64{0: 2, 1.5: 5.875, 9: 10}},
	} {
		s, _ := triangleSample()
		s.drive(of(0, "translation"), c.interpolation, c.values)
		for seconds, x := range c.xAt {
			same(t, c.interpolation, worldPoints(s.poseAt(t, seconds))[0], camtrans.Vec3{x, 0, 0})
		}
	}
}

func TestRotationTakesTheShortArcAtAnEvenRate(t *testing.T) {
	s, _ := triangleSample()
	s.get("nodes", 0)["scale"] = list{2, 2, 2}
	// The second key is a quarter turn, written with its signs reversed and as normalized shorts.
	sampler := s.drive(of(0, "rotation"), "LINEAR", []float32{0})
	sampler["output"] = s.normalized([][4]int16{{0, 0, 0, 32767}, {0, 0, -23170, -23170}})
	same(t, "a third of the way", worldPoints(s.poseAt(t, 1+2.0/3))[1], camtrans.Vec3{math.Sqrt(3), 1, 0})
}

func TestAnAnimatedMatrixIsTakenApart(t *testing.T) {
	s, _ := triangleSample()
	s.get("nodes", 0)["matrix"] = list{0, 2, 0, 0, 3, 0, 0, 0, 0, 0, 1, 0, 9, 9, 9, 1}
	s.drive(of(0, "translation"), "LINEAR", [][3]float32{{}, {0, 0, 2}})
	same(t, "points", worldPoints(s.poseAt(t, 2)), []camtrans.Vec3{{0, 0, 1}, {0, 2, 1}, {3, 0, 1}})
}

func bendingSample() *sample {
	s, _ := skinnedSample()
	p := s.get("meshes", 0)["primitives"].([]dict)[0]
	p["targets"] = list{dict{"POSITION": s.accessor([][3]float32{{}, {4, 0, 0}, {}})}}
	s.drive(of(0, "weights"), "LINEAR", []float32{0, 1})
	s.drive(of(2, "translation"), "LINEAR", [][3]float32{{}, {0, 0, 10}})
	return s
}

func TestMorphThenSkin(t *testing.T) {
	// Half of the target takes the second vertex to x = 3, which is 2 along its joint; that joint points up y.
	pose := bendingSample().poseAt(t, 2)
	same(t, "points", worldPoints(pose), []camtrans.Vec3{{0, 0, 5}, {1, 2, 5}, {0, 0, 5}})
	same(t, "normals", pose.Instances[0].Mesh.Normals.Values,
		[][3]float32{{1, 0, 0}, {0, 1, 0}, {math.Sqrt2 / 2, math.Sqrt2 / 2, 0}})
}

func TestAMirroringJointReversesTheWinding(t *testing.T) {
	s, _ := skinnedSample()
	s.drive(of(2, "scale"), "STEP", [][3]float32{{1, 1, 1}, {-1, 1, 1}})
	same(t, "before", s.poseAt(t, 1).Instances[0].Mesh.Triangles, [][3]uint32{{0, 1, 2}})
	mirrored := s.poseAt(t, 3).Instances[0].Mesh
	same(t, "after", mirrored.Triangles, [][3]uint32{{0, 2, 1}})
	same(t, "normal", mirrored.Normals.Values[0], [3]float32{-1, 0, 0})
}

func TestNodesThatShareAMeshMorphApart(t *testing.T) {
	s, p := triangleSample()
	p["targets"] = list{dict{"POSITION": s.accessor([][3]float32{{0, 0, 1}, {}, {}})}, dict{"POSITION": 0}}
	s.get("meshes", 0)["weights"] = list{7, 0}
	s.add("nodes", dict{"mesh": 0})
	s.drive("/nodes/1/weights/1", "LINEAR", []float32{0, 2})
	same(t, "points", worldPoints(s.poseAt(t, 2)), []camtrans.Vec3{
		{0, 0, 7}, {1, 0, 0}, {0, 1, 0}, {0, 0, 7}, {2, 0, 0}, {0, 2, 0},
	})
}

func TestVisibility(t *testing.T) {
	s, _ := triangleSample()
	s.get("nodes", 0)["name"] = "late"
	s.add("nodes", dict{"children": list{0}, "extensions": dict{"KHR_node_visibility": dict{"visible": false}}})
	s.add("nodes", dict{"mesh": 0, "name": "early"})
	s.drive("/nodes/1/extensions/KHR_node_visibility/visible", "STEP", []uint8{0, 1})
	s.drive("/nodes/2/extensions/KHR_node_visibility/visible", "STEP", []uint8{1, 0})
	same(t, "objects at rest", s.rigged(t).Objects, []string{"early"})
	for seconds, want := range map[float64]string{2.9: "early", 3: "late"} {
		pose := s.poseAt(t, seconds)
		same(t, "instances", len(pose.Instances), 1)
		same(t, "object", pose.Objects[pose.Instances[0].Object], want)
	}
}

func pointerSample() *sample {
	s := materialSample(func(s *sample) dict {
		transform := dict{"KHR_texture_transform": dict{"scale": list{2, 3}}}
		base := dict{"index": s.texture(color.NRGBA{A: 255}), "extensions": transform}
		return dict{"pbrMetallicRoughness": dict{"baseColorTexture": base}, "emissiveFactor": list{1, 0.5, 0}}
	})
	s.doc["extensions"] = dict{"KHR_lights_punctual": dict{"lights": list{dict{"type": "spot", "range": 4}}}}
	s.add("nodes", dict{
		"camera":     s.add("cameras", dict{"perspective": dict{"yfov": 1, "znear": 0.5}}),
		"extensions": dict{"KHR_lights_punctual": dict{"light": 0}},
	})
	s.drive(of(1, "translation"), "LINEAR", [][3]float32{{}, {2, 4, 6}})
	s.drive("/cameras/0/perspective/yfov", "LINEAR", []float32{0, math.Pi / 2})
	s.drive("/extensions/KHR_lights_punctual/lights/0/color", "LINEAR", [][3]float32{{1, 0, 0}, {0, 0, 1}})
	s.drive("/extensions/KHR_lights_punctual/lights/0/intensity", "LINEAR", []float32{0, 10})
	const material = "/materials/0/"
	s.drive(material+"pbrMetallicRoughness/baseColorFactor", "LINEAR", [][4]float32{{}, {1, 0.5, 4, 0}})
	s.drive(material+"pbrMetallicRoughness/roughnessFactor", "LINEAR", []float32{0, 0.5})
	s.drive(material+"extensions/KHR_materials_emissive_strength/emissiveStrength", "LINEAR", []float32{0, 8})
	s.drive(material+"extensions/KHR_materials_sheen/sheenColorFactor", "STEP", [][3]float32{{0, 1, 0}, {}})
	s.drive(material+"pbrMetallicRoughness/baseColorTexture/extensions/KHR_texture_transform/offset",
		"LINEAR", [][2]float32{{}, {1, 2}})
	return s
}

func TestPointers(t *testing.T) {
	model := pointerSample().rigged(t)
	pose, err := model.Pose(parallel.Team{}, &model.Clips[0], 2)
	if err != nil {
		t.Fatal(err)
	}
	camera := pose.Cameras[0]
	same(t, "camera", []float64{camera.Fov, camera.Near, camera.Pose.Eye[2]}, []float64{45, 0.5, 3})
	same(t, "lights", pose.Lights, []mesh.Light{{
		Kind: mesh.Spot, Position: camtrans.Vec3{1, 2, 3}, Direction: camtrans.Vec3{0, 0, -1},
		Color: [3]float32{0.5, 0, 0.5}, Intensity: 5, Range: 4, OuterCone: math.Pi / 4,
	}})
	m := pose.Instances[0].Mesh.TriangleParts[0].Material
	same(t, "base colour, which stays opaque and within 1", m.BaseColor, [4]float32{0.5, 0.25, 1, 1})
	same(t, "roughness", m.Roughness, 0.25)
	same(t, "emission", m.Emissive, [3]float32{4, 2, 0})
	same(t, "sheen", m.SheenColor, [3]float32{0, 1, 0})
	same(t, "texture transform", m.BaseMap.Transform, [2][3]float32{{2, 0, 0.5}, {0, 3, 1}})

	own := model.Instances[0].Mesh.TriangleParts[0].Material
	same(t, "the model's own", []float32{own.Roughness, own.BaseMap.Transform[0][2]}, []float32{1, 0})
	same(t, "the model's own camera", model.Cameras[0].Fov, degreesPerRadian)
}

func TestDamageStopsOnlyItsChannel(t *testing.T) {
	for want, damage := range map[string]func(s *sample, sampler dict){
		"accessor 99 does not exist": func(_ *sample, sampler dict) { sampler["output"] = 99 },
		"out of order":               func(s *sample, sampler dict) { sampler["input"] = s.accessor([]float32{3, 1}) },
		"need 18 numbers":            func(_ *sample, sampler dict) { sampler["interpolation"] = "CUBICSPLINE" },
		"not finite": func(s *sample, sampler dict) {
			sampler["input"] = s.accessor([]float32{0, float32(math.NaN())})
		},
		"cannot be animated": func(s *sample, _ dict) {
			s.get("animations", 0)["channels"].([]dict)[0]["target"] = of(0, "colour")
		},
	} {
		s, _ := triangleSample()
		damage(s, s.drive(of(0, "scale"), "LINEAR", [][3]float32{{1, 1, 1}, {2, 2, 2}}))
		s.drive(of(0, "translation"), "LINEAR", [][3]float32{{}, {1}})
		same(t, "clips that are not wanted", len(s.read(t).Clips), 0)
		clip := s.rigged(t).Clips[0]
		if len(clip.Tracks) != 1 || clip.Problems != 1 || !strings.Contains(clip.Problem.Error(), want) {
			t.Errorf("got %d tracks and %v, want 1 and %q", len(clip.Tracks), clip.Warning(), want)
		}
	}
}

func TestDamagedAnimationStillDraws(t *testing.T) {
	for _, animations := range []any{"none", list{7}, list{dict{"channels": "?"}}} {
		s, _ := triangleSample()
		s.doc["animations"] = animations
		same(t, "triangles", s.rigged(t).Counts().Triangles, 1)
	}
	s, p := triangleSample()
	p["targets"] = list{dict{"POSITION": 99}}
	s.drive(of(0, "weights"), "LINEAR", []float32{0, 1})
	model := s.rigged(t)
	if _, err := model.Pose(parallel.Team{}, &model.Clips[0], 1); err == nil || !strings.Contains(err.Error(), "99") {
		t.Errorf("posing with a damaged target gave %v", err)
	}
}
