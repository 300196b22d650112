package gltf

import (
	"bytes"
	"image/color"
	"math"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/readertest"
	"softrender/internal/mesh/format/source"
)

func TestOneBadValueLeavesTheRest(t *testing.T) {
	nan := float32(math.NaN())
	positions := [][3]float32{corner[0], corner[1], corner[2], {5, nan, 5}}
	for _, shared := range []bool{false, true} {
		s := newSample()
		attributes := dict{"POSITION": s.accessor(positions)}
		s.draw(dict{"attributes": attributes, "indices": s.accessor([]uint8{0, 1, 3, 0, 1, 200, 0, 1, 2}), "material": 4})
		if shared {
			s.draw(dict{"attributes": attributes, "indices": s.accessor([]uint8{3, 1, 2})})
		}
		model := s.read(t, "index is out of range", "material 4 does not exist", "not a finite number")
		same(t, "counts", model.Counts(), mesh.Counts{Triangles: 1})
		same(t, "corners", readertest.Corners(model.Instances[0].Mesh), corner)
	}

	s, _ := triangleSample()
	copies := dict{"attributes": dict{"TRANSLATION": s.accessor(positions)}}
	s.get("nodes", 0)["extensions"] = dict{"EXT_mesh_gpu_instancing": copies}
	same(t, "copies", len(s.read(t, "transform is not finite").Instances), 3)

	s, _ = skinnedSample()
	s.get("skins", 0)["joints"] = list{2}
	s.read(t, "joint is out of range")
}

func TestNaNInTheJSON(t *testing.T) {
	s, _ := triangleSample()
	s.get("accessors", 0)["min"], s.get("nodes", 0)["name"] = list{777}, `a "NaN`
	model, warnings, err := readBytes(bytes.Replace(s.embedded(), []byte("[777]"), []byte("[NaN,-Infinity]"), 1), source.Limits{})
	if err != nil || len(warnings) != 1 {
		t.Fatal(err, warnings)
	}
	same(t, "name", model.Objects, []string{`a "NaN`})
}

func TestCesiumCentre(t *testing.T) {
	s, _ := triangleSample()
	s.doc["extensionsRequired"] = list{"CESIUM_RTC"}
	s.doc["extensions"] = dict{"CESIUM_RTC": dict{"center": list{4e6, 5e5, 6e6}}}
	s.get("nodes", 0)["scale"] = list{2, 2, 2}
	same(t, "a corner", s.read(t).Instances[0].Matrix.Point(camtrans.Vec3{1, 0, 0}), camtrans.Vec3{4e6 + 2, 6e6, -5e5})
}

func TestHiddenNodesKeepTheirCameras(t *testing.T) {
	s, _ := triangleSample()
	lens := s.add("cameras", dict{"perspective": dict{"yfov": 1, "znear": 1}})
	below := s.add("nodes", dict{"camera": lens, "name": "below", "translation": list{0, 0, 4}, "mesh": 0})
	s.add("nodes", dict{
		"children": list{below, 99}, "translation": list{1, 0, 0},
		"extensions": dict{"KHR_node_visibility": dict{"visible": false}},
	})
	s.add("nodes", dict{"camera": lens, "name": "shown"})
	model := s.read(t)
	same(t, "instances", len(model.Instances), 1)
	same(t, "names", []string{model.Cameras[0].Name, model.Cameras[1].Name}, []string{"shown", "below"})
	same(t, "eye", model.Cameras[1].Pose.Eye, camtrans.Vec3{1, 0, 4})
}

func TestExtensionsAtTheirDefaultsLeaveNothingOut(t *testing.T) {
	for name, values := range map[string][2]dict{
		"ior":                  {{"ior": 1.5}, {"ior": 1.4}},
		"specular":             {{"specularColorFactor": list{1, 1, 1}}, {"specularColorFactor": list{2, 2, 2}}},
		"clearcoat":            {{"clearcoatRoughnessFactor": 0.3}, {"clearcoatFactor": 0.1}},
		"sheen":                {{"sheenRoughnessFactor": 0.3}, {"sheenColorFactor": list{0, 0, 1}}},
		"iridescence":          {{}, {"iridescenceFactor": 1}},
		"anisotropy":           {{"anisotropyRotation": 1}, {"anisotropyStrength": 1}},
		"volume":               {{"attenuationDistance": 1}, {"thicknessFactor": 1}},
		"dispersion":           {{}, {"dispersion": 1}},
		"diffuse_transmission": {{}, {"diffuseTransmissionFactor": 1}},
	} {
		for i, warnings := range [][]string{nil, {name}} {
			s, p := triangleSample()
			p["material"] = s.add("materials", dict{"extensions": dict{"KHR_materials_" + name: values[i]}})
			s.read(t, warnings...)
		}
	}
}

func TestOpaqueGlassIgnoresAlpha(t *testing.T) {
	s, p := triangleSample()
	p["attributes"].(dict)["COLOR_0"] = s.accessor(make([][4]float32, 3))
	p["material"] = s.add("materials", dict{
		"pbrMetallicRoughness": dict{"baseColorTexture": dict{"index": s.texture(color.NRGBA{R: 200})}},
		"extensions":           dict{"KHR_materials_transmission": dict{"transmissionFactor": 0.1}},
	})
	m := s.mesh(t, "transmission")
	same(t, "texel", m.TriangleParts[0].Material.BaseMap.Image.Pixels.NRGBAAt(0, 0), color.NRGBA{R: 200, A: 255})
	same(t, "vertex alpha", m.Colors.Values[0][3], 1)
}
