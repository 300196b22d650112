package gltf

import (
	"image/color"
	"math"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/readertest"
	"softrender/internal/mesh/format/source"
)

// readFor reads the sample for the wanted looks, and expects a number of warnings.
func (s *sample) readFor(t *testing.T, wanted source.Wanted, warnings int) *mesh.Model {
	t.Helper()
	l := source.NewLoader(source.Options{Wanted: wanted})
	defer l.Close()
	model, err := Read(l, source.FromBytes("sample.glb", s.glb()))
	if err != nil {
		t.Fatal(err)
	}
	if got := readertest.Warnings(l); len(got) != warnings {
		t.Fatalf("warnings %q, want %d", got, warnings)
	}
	return model
}

var forPBR = source.Wanted{Physical: true}

// everyExtension gives each texture a texel whose red is its slot.
func everyExtension(s *sample) dict {
	in := func(slot mesh.Slot) dict { return dict{"index": s.texture(color.NRGBA{R: uint8(slot)}), "scale": 3} }
	extensions := dict{}
	for name, properties := range map[string]dict{
		"ior": {"ior": 1.7}, "dispersion": {"dispersion": 2},
		"specular": {
			"specularFactor": 0.5, "specularColorFactor": list{4, 1, 0},
			"specularTexture": in(mesh.SpecularSlot), "specularColorTexture": in(mesh.SpecularColorSlot),
		},
		"clearcoat": {
			"clearcoatFactor": 7, "clearcoatRoughnessFactor": 0.2, "clearcoatTexture": in(mesh.ClearcoatSlot),
			"clearcoatRoughnessTexture": in(mesh.ClearcoatRoughnessSlot),
			"clearcoatNormalTexture":    in(mesh.ClearcoatNormalSlot),
		},
		"sheen": {
			"sheenColorFactor": list{0.1, 0.2, 0.3}, "sheenRoughnessFactor": 0.4,
			"sheenColorTexture": in(mesh.SheenColorSlot), "sheenRoughnessTexture": in(mesh.SheenRoughnessSlot),
		},
		"iridescence": {
			"iridescenceFactor": 0.9, "iridescenceIor": 1.8, "iridescenceThicknessMaximum": 500,
			"iridescenceTexture":          in(mesh.IridescenceSlot),
			"iridescenceThicknessTexture": in(mesh.IridescenceThicknessSlot),
		},
		"anisotropy":   {"anisotropyStrength": 0.6, "anisotropyRotation": -1, "anisotropyTexture": in(mesh.AnisotropySlot)},
		"transmission": {"transmissionFactor": 0.8, "transmissionTexture": in(mesh.TransmissionSlot)},
		"volume": {
			"thicknessFactor": 2, "attenuationDistance": 3, "attenuationColor": list{1, 0.5, 0},
			"thicknessTexture": in(mesh.ThicknessSlot),
		},
		"diffuse_transmission": {
			"diffuseTransmissionFactor": 0.25, "diffuseTransmissionColorFactor": list{0, 1, 0},
			"diffuseTransmissionTexture":      in(mesh.DiffuseTransmissionSlot),
			"diffuseTransmissionColorTexture": in(mesh.DiffuseTransmissionColorSlot),
		},
	} {
		extensions["KHR_materials_"+name] = properties
	}
	return dict{"alphaMode": "MASK", "extensions": extensions}
}

func TestEveryMaterialExtension(t *testing.T) {
	read := materialSample(everyExtension).readFor(t, forPBR, 0).Instances[0].Mesh.TriangleParts[0].Material
	same(t, "the stand-in's alpha mode", read.Alpha, mesh.Blend)
	m := read.WithTrueCoverage()
	if m.Alpha != mesh.Cutout || m.OpacityMap != nil || m.BaseColor[3] != 1 {
		t.Errorf("the stand-in for glass is left in %+v", m)
	}
	for slot := mesh.SpecularSlot; slot < mesh.SlotCount; slot++ {
		same(t, "the slot's texture", m.Map(slot).Image.Pixels.Pix[0], uint8(slot))
		m.SetMap(slot, nil)
	}
	same(t, "factors", m.Physical, mesh.Physical{
		IOR: 1.7, Specular: 0.5, SpecularColor: [3]float32{4, 1, 0},
		Clearcoat: 1, ClearcoatRoughness: 0.2, ClearcoatNormalScale: 3,
		SheenColor: [3]float32{0.1, 0.2, 0.3}, SheenRoughness: 0.4,
		Iridescence: 0.9, IridescenceIOR: 1.8, IridescenceThickness: [2]float32{100, 500},
		Anisotropy: 0.6, AnisotropyRotation: -1, Transmission: 0.8, Thickness: 2, Dispersion: 2,
		AttenuationColor: [3]float32{1, 0.5, 0}, AttenuationDistance: 3,
		DiffuseTransmission: 0.25, DiffuseTransmissionColor: [3]float32{0, 1, 0},
	})
}

func TestOtherShadingsReadNothingPhysical(t *testing.T) {
	s := materialSample(func(s *sample) dict {
		missing := dict{"index": s.add("textures", dict{"source": s.add("images", dict{"uri": "missing.png"})})}
		return dict{"extensions": dict{"KHR_materials_sheen": dict{"sheenColorTexture": missing, "sheenRoughnessFactor": "?"}}}
	})
	s.doc["extensions"] = dict{"KHR_lights_punctual": 7, "KHR_materials_variants": 7}
	same(t, "properties", s.material(t, "takes Shading pbr").Physical, mesh.DefaultPhysical())
}

func TestLights(t *testing.T) {
	s, _ := triangleSample()
	s.doc["extensions"] = dict{"KHR_lights_punctual": dict{"lights": list{
		dict{"type": "spot", "name": "lamp", "color": list{1, 0.5, 0}, "intensity": 9, "range": 4, "spot": dict{}},
		dict{"type": "laser"},
	}}}
	for index := range 3 {
		s.add("nodes", dict{
			"translation": list{1, 2, 3}, "scale": list{5, 5, 5}, "rotation": list{-math.Sqrt2 / 2, 0, 0, math.Sqrt2 / 2},
			"extensions": dict{"KHR_lights_punctual": dict{"light": index}},
		})
	}
	same(t, "lights", s.readFor(t, forPBR, 1).Lights, []mesh.Light{{
		Name: "lamp", Kind: mesh.Spot, Position: camtrans.Vec3{1, 2, 3}, Direction: camtrans.Vec3{0, -1, 0},
		Color: [3]float32{1, 0.5, 0}, Intensity: 9, Range: 4, OuterCone: math.Pi / 4,
	}})
	same(t, "lights that are not wanted", s.read(t).Lights, nil)
}

func TestVariantsKeepTheirOwnUVSets(t *testing.T) {
	s, p := triangleSample()
	textured := func(name string, set int) int {
		use := dict{"index": s.texture(opaqueRed), "texCoord": set}
		return s.add("materials", dict{"name": name, "pbrMetallicRoughness": dict{"baseColorTexture": use}})
	}
	attributes := p["attributes"].(dict)
	attributes["TEXCOORD_0"] = s.accessor([][2]float32{{10, 0}, {}, {}})
	attributes["TEXCOORD_1"] = s.accessor([][2]float32{{11, 0}, {}, {}})
	p["material"] = textured("own", 0)
	p["extensions"] = dict{"KHR_materials_variants": dict{"mappings": list{
		dict{"material": textured("oak", 1), "variants": list{0}}, dict{"material": textured("ash", 0), "variants": list{1}},
	}}}
	s.doc["extensions"] = dict{"KHR_materials_variants": dict{"variants": list{dict{"name": "dark"}, dict{"name": "pale"}}}}

	model := s.readFor(t, source.Wanted{Variant: "dark"}, 0)
	same(t, "names", model.Variants, []string{"dark", "pale"})
	m := model.Instances[0].Mesh
	for variant, want := range map[string]float32{"": 10, "dark": 11} {
		use := m.TriangleParts[0].MaterialIn(variant).BaseMap
		same(t, "u in "+variant, m.UVs[use.UVSet].Values[0][0], want)
	}
	same(t, "a variant that is not wanted", m.TriangleParts[0].MaterialIn("pale").Name, "own")
	all := s.readFor(t, source.Wanted{AllVariants: true}, 0).Instances[0].Mesh
	same(t, "one of all variants", all.TriangleParts[0].MaterialIn("pale").Name, "ash")
}

func TestAWeakSpecularColourIsKept(t *testing.T) {
	s := materialSample(func(*sample) dict {
		return dict{"extensions": dict{"KHR_materials_pbrSpecularGlossiness": dict{"specularFactor": list{0.02, 0.01, 0}}}}
	})
	m := s.readFor(t, forPBR, 0).Instances[0].Mesh.TriangleParts[0].Material
	same(t, "share of 4%", m.SpecularColor, [3]float32{0.5, 0.25, 0})
}
