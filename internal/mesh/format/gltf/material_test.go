package gltf

import (
	"encoding/base64"
	"image/color"
	"math"
	"math/rand/v2"
	"testing"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/texture"
)

var opaqueRed = color.NRGBA{255, 0, 0, 255}

// materialSample draws a triangle with the material that describe returns.
func materialSample(describe func(s *sample) dict) *sample {
	s, p := triangleSample()
	p["material"] = s.add("materials", describe(s))
	return s
}

func (s *sample) material(t *testing.T, warnings ...string) *mesh.Material {
	t.Helper()
	return s.mesh(t, warnings...).TriangleParts[0].Material
}

func TestMaterialDefaults(t *testing.T) {
	same(t, "material", *materialSample(func(*sample) dict { return dict{} }).material(t), mesh.Material{
		Name: "material 0", BaseColor: [4]float32{1, 1, 1, 1}, Metallic: 1, Roughness: 1,
		NormalScale: 1, OcclusionStrength: 1, AlphaCutoff: 0.5, SingleSided: true, Physical: mesh.DefaultPhysical(),
	})
}

func fullMaterial(s *sample) dict {
	return dict{
		"doubleSided": true, "alphaMode": "MASK", "alphaCutoff": 0.25, "emissiveFactor": list{1, 0.5, 0},
		"pbrMetallicRoughness": dict{
			"baseColorFactor": list{0.1, 0.2, 0.3, 0.4}, "metallicFactor": 0, "roughnessFactor": 0.75,
			"baseColorTexture":         dict{"index": s.texture(color.NRGBA{R: 1})},
			"metallicRoughnessTexture": dict{"index": s.texture(color.NRGBA{R: 2})},
		},
		"normalTexture":    dict{"index": s.texture(color.NRGBA{R: 3}), "scale": 2},
		"occlusionTexture": dict{"index": s.texture(color.NRGBA{R: 4}), "strength": 0.5},
		"emissiveTexture":  dict{"index": s.texture(color.NRGBA{R: 5})},
		"extensions":       dict{"KHR_materials_emissive_strength": dict{"emissiveStrength": 4}},
	}
}

func TestMaterialFields(t *testing.T) {
	m := materialSample(fullMaterial).material(t)
	var images []uint8
	for _, use := range []*mesh.Map{m.BaseMap, m.MetallicMap, m.RoughnessMap, m.NormalMap, m.OcclusionMap, m.EmissiveMap} {
		images = append(images, use.Image.Pixels.Pix[0])
	}
	same(t, "images", images, []uint8{1, 2, 2, 3, 4, 5})
	same(t, "base colour", m.BaseColor, [4]float32{0.1, 0.2, 0.3, 0.4})
	same(t, "emissive", m.Emissive, [3]float32{4, 2, 0})
	same(t, "factors", []float32{m.Metallic, m.Roughness, m.NormalScale, m.OcclusionStrength, m.AlphaCutoff}, []float32{0, 0.75, 2, 0.5, 0.25})
	if m.OpacityMap != nil {
		t.Error("the base map's alpha would count twice")
	}
	if m.Alpha != mesh.Cutout || m.SingleSided {
		t.Errorf("alpha mode %d, single-sided %t", m.Alpha, m.SingleSided)
	}
}

func TestSamplerTransformAndUVSet(t *testing.T) {
	s := materialSample(func(s *sample) dict {
		index := s.texture(opaqueRed)
		s.get("textures", index)["sampler"] = s.add("samplers", dict{"wrapS": 33071, "wrapT": 33648, "magFilter": 9728})
		return dict{"emissiveTexture": dict{"index": index, "texCoord": 3}, "pbrMetallicRoughness": dict{"baseColorTexture": dict{
			"index": index, "extensions": dict{"KHR_texture_transform": dict{"offset": list{5, 7}, "scale": list{2, 3}, "rotation": math.Pi / 2, "texCoord": 1}},
		}}}
	})
	attributes := s.get("meshes", 0)["primitives"].([]dict)[0]["attributes"].(dict)
	attributes["TEXCOORD_1"], attributes["TEXCOORD_3"] = s.accessor([][2]float32{{1, 1}, {}, {}}), s.accessor([][2]float32{{3, 3}, {}, {}})
	drawn := s.mesh(t)
	m := drawn.TriangleParts[0].Material
	same(t, "transform", m.BaseMap.Transform, [2][3]float32{{0, 3, 5}, {-2, 0, 7}})
	same(t, "wrapping", []texture.Wrap{m.BaseMap.WrapU, m.BaseMap.WrapV}, []texture.Wrap{texture.Clamp, texture.Mirror})
	same(t, "nearest", m.BaseMap.Nearest, true)
	same(t, "base UV", drawn.UVs[m.BaseMap.UVSet].Values[0], [2]float32{1, 1})
	same(t, "emissive UV", drawn.UVs[m.EmissiveMap.UVSet].Values[0], [2]float32{3, 3})
}

func TestOnlyShownImagesAreDecoded(t *testing.T) {
	m := materialSample(func(s *sample) dict {
		broken := s.add("images", dict{"uri": "missing.png"})
		embedded := s.add("images", dict{"uri": "data:image/png;base64," + base64.StdEncoding.EncodeToString(encodePNG(opaqueRed))})
		unused := dict{"index": s.add("textures", dict{"source": broken})}
		preferred := s.add("textures", dict{"source": broken, "extensions": dict{"EXT_texture_webp": dict{"source": embedded}}})
		s.add("materials", dict{"emissiveTexture": unused})
		return dict{
			"normalTexture": unused, "pbrMetallicRoughness": dict{"baseColorTexture": dict{"index": preferred}},
			"extensions": dict{"KHR_materials_unlit": dict{}},
		}
	}).material(t)
	same(t, "unlit", m.Unlit, true)
	same(t, "texel", m.BaseMap.Image.Pixels.NRGBAAt(0, 0), opaqueRed)
}

func TestWhatIsLeftOutIsWarnedOf(t *testing.T) {
	m := materialSample(func(s *sample) dict {
		return dict{
			"normalTexture":   dict{"index": s.add("textures", dict{"extensions": dict{"EXT_texture_avif": dict{"source": 0}}})},
			"emissiveTexture": dict{"index": s.add("textures", dict{"source": s.add("images", dict{"uri": "glow.png"})})},
			"emissiveFactor":  list{1, 1, 1},
			"extensions": dict{
				"KHR_materials_sheen": dict{"sheenColorFactor": list{1, 1, 1}}, "KHR_materials_clearcoat": dict{"clearcoatFactor": 1},
			},
		}
	}).material(t, "KHR_materials_clearcoat", "KHR_materials_sheen", "no image in a supported format", `"glow.png" was not found`)
	same(t, "glow without its texture", m.Emissive, [3]float32{})
}

func TestToMetallicInvertsTheMetallicModel(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 300 {
		// Coloured surfaces convert exactly only as pure metal or non-metal; grey ones always do.
		base, metallic := [4]float32{0.1 + 0.9*random.Float32(), random.Float32(), random.Float32(), 0.5}, float32(i%3)
		if i%3 == 2 {
			base[1], base[2], metallic = base[0], base[0], random.Float32()
		}
		base[1] = max(base[1], 0.1)
		diffuse, specular := base, base
		for c := range 3 {
			specular[c] = base[c]*metallic + 0.04*(1-metallic)
		}
		for c := range 3 {
			diffuse[c] = base[c] * (1 - metallic) * 0.96 / (1 - max(specular[0], specular[1], specular[2]))
		}
		gotBase, gotMetallic := assemble.ToMetallic(diffuse, specular)
		for c, miss := range []float32{gotBase[0] - base[0], gotBase[1] - base[1], gotBase[2] - base[2], gotBase[3] - base[3], gotMetallic - metallic} {
			if math.Abs(float64(miss)) > 2e-3 {
				t.Fatalf("%v at %v came back as %v at %v (number %d)", base, metallic, gotBase, gotMetallic, c)
			}
		}
	}
}

// glossMaterial is red plastic on the left and glossy gold on the right.
func glossMaterial(s *sample) dict {
	return dict{"extensions": dict{"KHR_materials_pbrSpecularGlossiness": dict{
		"diffuseTexture":            dict{"index": s.texture(color.NRGBA{200, 0, 0, 128}, color.NRGBA{0, 0, 0, 255})},
		"specularGlossinessTexture": dict{"index": s.texture(color.NRGBA{56, 56, 56, 55}, color.NRGBA{255, 226, 155, 255})},
	}}}
}

func TestSpecularGlossinessTextures(t *testing.T) {
	m := materialSample(glossMaterial).material(t)
	same(t, "base colours", m.BaseMap.Image.Pixels.Pix, []uint8{200, 0, 0, 128, 255, 226, 155, 255})
	same(t, "roughness and metalness", m.MetallicMap.Image.Pixels.Pix, []uint8{255, 200, 0, 255, 255, 0, 255, 255})
	same(t, "factors", []float32{m.Metallic, m.Roughness}, []float32{1, 1})
}

func TestSpecularGlossinessOfANonMetalKeepsItsTexture(t *testing.T) {
	m := materialSample(func(s *sample) dict {
		return dict{"extensions": dict{"KHR_materials_pbrSpecularGlossiness": dict{
			"diffuseTexture": dict{"index": s.texture(opaqueRed)}, "diffuseFactor": list{0.48, 0.48, 0.48, 1},
			"specularFactor": list{0, 0, 0}, "glossinessFactor": 0.25,
		}}}
	}).material(t)
	same(t, "texel", m.BaseMap.Image.Pixels.NRGBAAt(0, 0), opaqueRed)
	same(t, "factors", []float32{m.BaseColor[0], m.Metallic, m.Roughness}, []float32{0.5, 0, 0.75})
}

func TestTransmissionBlends(t *testing.T) {
	glass := dict{"transmissionFactor": 1}
	s := materialSample(func(*sample) dict {
		return dict{"pbrMetallicRoughness": dict{"metallicFactor": 0}, "extensions": dict{"KHR_materials_transmission": glass}}
	})
	m := s.material(t, "plain transparency")
	same(t, "mode", m.Alpha, mesh.Blend)
	same(t, "opacity", m.BaseColor[3], 0.3)

	glass["transmissionTexture"] = dict{"index": s.texture(color.NRGBA{A: 255}, color.NRGBA{R: 100, A: 255})}
	m = s.material(t, "plain transparency")
	same(t, "varying opacity", m.OpacityMap.Image.Pixels.Pix, []uint8{0, 0, 0, 255, 0, 0, 0, 185})
}
