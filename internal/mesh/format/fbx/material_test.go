package fbx

import (
	"image/color"
	"testing"

	"softrender/internal/mesh"
	rt "softrender/internal/mesh/format/readertest"
)

func uvLayer(name string, u float64) *entry {
	return layerElement("UV", "AllSame", "Direct", e("Name", name), e("UV", floats{u, 0.25}))
}

// materialSample returns a sample with one material, and that material.
func materialSample(creator string, properties ...any) (*sample, int) {
	s := newSample()
	model := s.model(0, "m")
	s.creator = creator
	s.triangle(model, uvLayer("first", 1), uvLayer("second", 2), uvLayer("third", 3))
	return s, s.connect(s.add("Material", "paint", "", e("ShadingModel", "phong"), props(properties...)), model)
}

func firstMaterial(model *mesh.Model) *mesh.Material {
	return model.Instances[0].Mesh.TriangleParts[0].Material
}

func TestMaterialsByFaceAndByInstance(t *testing.T) {
	s := twoFaces(layerElement("Material", "ByPolygon", "IndexToDirect", e("Materials", ints{1, 0})))
	const geometry, first = firstID, firstID + 1
	a, b, other := s.add("Material", "a", ""), s.add("Material", "b", ""), s.model(0, "other")
	s.connect(a, first)
	s.connect(b, first)
	s.connect(geometry, other)
	s.connect(b, other)
	s.inEachForm(t, nil, func(model *mesh.Model) {
		var got []any
		for _, in := range model.Instances {
			for _, part := range in.Mesh.TriangleParts {
				got = append(got, part.Material.Name, part.End)
			}
		}
		rt.Equal(t, got, []any{"b", 2, "a", 3, "b", 3})
	})
}

func TestExportersMaterials(t *testing.T) {
	const blender, physical = "Blender (stable FBX IO) - 4.0.2", "3dsMax|Parameters|"
	grey := p("DiffuseColor", 0.5, 0.5, 0.5)
	for _, c := range []struct {
		creator    string
		properties []any
		// red, alpha, metalness, roughness and the red of the emission
		want [5]float32
	}{
		// An exponent of 30 has alpha² = 1/16, and so a roughness of 1/2.
		{"Maya", []any{
			grey, p("DiffuseFactor", 0.8), p("TransparencyFactor", 1), p("TransparentColor", 0.25, 0.25, 0.25),
			p("ShininessExponent", 30), p("SpecularColor", 1, 1, 1),
		}, [5]float32{0.4, 0.75, 0, 0.5, 0}},
		{"Maya", []any{grey, p("TransparencyFactor", 1), p("SpecularFactor", 0)}, [5]float32{0.5, 1, 0, 0.9, 0}},
		{"3ds Max", []any{
			grey, p("TransparencyFactor", 0.4), p("TransparentColor", 1, 1, 1), p("SpecularFactor", 0),
			p("EmissiveColor", 1, 0, 0), p("EmissiveFactor", 0.5),
		}, [5]float32{0.21404, 0.6, 0, 0.9, 0.5}},
		{blender, []any{
			grey, p("Opacity", 0.3), p("TransparencyFactor", 0.7), p("TransparentColor", 0.5, 0.5, 0.5),
			p("Shininess", 36), p("ReflectionFactor", 1),
		}, [5]float32{0.5, 0.3, 1, 0.4, 0}},
		{"Maya", []any{
			grey, p("Maya|baseColor", 1, 0, 0), p("Maya|base", 0.8), p("Maya|metalness", 0.5),
			p("Maya|specularRoughness", 0.1),
			p("Maya|emissionColor", 1, 1, 1), p("Maya|emission", 2), p("Maya|opacity", 0.5, 0.5, 0.5),
		}, [5]float32{0.8, 0.5, 0.5, 0.1, 2}},
		{"Maya", []any{p("Maya|base_color", 0.2, 0, 0), p("Maya|metallic", 1), p("Maya|roughness", 0.3)},
			[5]float32{0.2, 1, 1, 0.3, 0}},
		{"3ds Max", []any{
			p(physical+"base_color", 0.5, 0, 0, 1), p(physical+"metalness", 0), p(physical+"roughness", 0.3),
			p(physical+"roughness_inv", 1), p(physical+"transparency", 1),
		}, [5]float32{0.5, 0.2, 0, 0.7, 0}},
	} {
		s, _ := materialSample(c.creator, c.properties...)
		s.inEachForm(t, nil, func(model *mesh.Model) {
			m := firstMaterial(model)
			rt.Equal(t, [5]float32{m.BaseColor[0], m.BaseColor[3], m.Metallic, m.Roughness, m.Emissive[0]}, c.want)
			rt.Equal(t, m.Alpha == mesh.Blend, c.want[1] < 1)
		})
	}
}

func TestAModelOfInvisibleMaterialsIsDrawn(t *testing.T) {
	s, _ := materialSample("", p("Opacity", 0))
	s.inEachForm(t, nil, func(model *mesh.Model) { rt.Equal(t, firstMaterial(model).Alpha, mesh.Opaque) },
		"drawn opaque")
}

func (s *sample) texture(file string, properties ...any) int {
	return s.add("Texture", "t", "", e("RelativeFilename", file), props(properties...))
}

func texturedSample(t testing.TB) *sample {
	t.Helper()
	s, material := materialSample("Maya", p("DiffuseColor", 0.1, 0.1, 0.1), p("EmissiveColor", 1, 1, 1))
	// The image is embedded in a video that belongs to another texture.
	s.add("Video", "v", "Clip", e("RelativeFilename", `in\side.png`),
		e("Content", blob(rt.PNG(t, 1, color.NRGBA{R: 7, A: 255}))))
	base := s.texture(`in\side.png`, p("UVSet", "third"), p("Scaling", 2, 4, 1), p("Translation", 0.5, 0.25, 0),
		p("WrapModeV", 1))
	layered := s.connect(s.add("LayeredTexture", "layers", ""), material, "DiffuseColor")
	s.connect(base, layered)
	s.connect(s.texture(`C:\art\mask.png`, p("UVSet", "default")), material, "TransparentColor")
	s.connect(s.texture("gone.png"), material, "EmissiveColor")
	s.connect(s.texture("unused.png"), material, "AmbientColor")
	return s
}

func TestTextures(t *testing.T) {
	side := rt.Files{"textures/mask.png": rt.PNG(t, 2, color.NRGBA{A: 255}, color.NRGBA{255, 255, 255, 255})}
	texturedSample(t).inEachForm(t, side, func(model *mesh.Model) {
		m, uvs := firstMaterial(model), model.Instances[0].Mesh.UVs
		rt.Equal(t, m.BaseColor, [4]float32{1, 1, 1, 1})
		rt.Equal(t, m.BaseMap.Image.Pixels.Pix[0], 7)
		// v' = 4v + 0.25 from the bottom is 1 - v' = 4(1 - v) - 3.25 from the top.
		rt.Equal(t, m.BaseMap.Transform, [2][3]float32{{2, 0, 0.5}, {0, 4, -3.25}})
		rt.Equal(t, m.BaseMap.WrapU != m.BaseMap.WrapV, true)
		rt.Equal(t, uvs[m.BaseMap.UVSet].Values[0], [2]float32{3, 0.75})
		rt.Equal(t, uvs[m.OpacityMap.UVSet].Values[0], [2]float32{1, 0.75})
		rt.Equal(t, m.Alpha, mesh.Cutout)
		rt.Equal(t, m.Emissive, [3]float32{})
	}, `"gone.png" was not found`)
}

func TestMapsOfPhysicalMaterials(t *testing.T) {
	const prefix = "3dsMax|Parameters|"
	s, material := materialSample("3ds Max", p(prefix+"base_color", 1, 1, 1), p(prefix+"metalness", 0),
		p(prefix+"roughness", 0), p(prefix+"roughness_inv", 1), p(prefix+"base_color_map_on", 0))
	for _, name := range []string{"roughness_map", "metalness_map", "bump_map", "base_color_map"} {
		s.connect(s.texture("grey.png"), material, prefix+name)
	}
	s.inEachForm(t, rt.Files{"grey.png": rt.PNG(t, 1, color.NRGBA{55, 55, 55, 255})}, func(model *mesh.Model) {
		m := firstMaterial(model)
		rt.Equal(t, []uint8{m.RoughnessMap.Image.Pixels.Pix[1], m.MetallicMap.Image.Pixels.Pix[2]}, []uint8{200, 55})
		rt.Equal(t, m.NormalMap.Image.Pixels.Pix[:3], []uint8{128, 128, 255})
		rt.Equal(t, m.BaseMap == nil && m.Metallic == 1 && m.Roughness == 1, true)
	})
}
