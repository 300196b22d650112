package usd

import (
	"image/color"
	"testing"

	"softrender/internal/mesh"
	rt "softrender/internal/mesh/format/readertest"
	"softrender/internal/mesh/format/source"
	"softrender/internal/texture"
)

// wearing returns a mesh with two sets of UVs, and its material M.
func wearing(material string) string {
	return `def Mesh "G" { rel material:binding = <../M>` + triangle + `
		texCoord2f[] primvars:st = [(0, 0), (1, 0), (0, 1)] (interpolation = "vertex")
		texCoord2f[] primvars:second = [(5, 1), (6, 1), (7, 1)] (interpolation = "vertex")
	}` + material
}

// textured is wearing a preview surface whose colour is the texture T.
func textured(file, surfaceInputs, textureInputs string) string {
	return wearing(material("M", `color3f inputs:diffuseColor.connect = <../T.outputs:rgb>; `+surfaceInputs,
		`def Shader "T" { uniform token info:id = "UsdUVTexture"; asset inputs:file = @`+file+`@; `+textureInputs+` }`))
}

var texel = color.NRGBA{R: 51, G: 102, B: 204, A: 153}

func loadMaterial(t *testing.T, text string, warnings ...string) *mesh.Material {
	t.Helper()
	return load(t, text, rt.Files{"t.png": rt.PNG(t, 1, texel)}, warnings...).TriangleParts[0].Material
}

func shown(m *mesh.Map) color.NRGBA { return m.Image.Pixels.NRGBAAt(0, 0) }

func TestBindings(t *testing.T) {
	m := load(t, material("A", "", "")+material("B", "", "")+material("C", "", "")+`
		def Xform "Weak" { rel material:binding = </A>
			def Cube "Inherits" {} def Cube "Own" { rel material:binding = </B> }
			def Cube "Preview" { rel material:binding = </B>; rel material:binding:preview = </C> }
		}
		def Xform "Strong" { rel material:binding = </A> (bindMaterialAs = "strongerThanDescendants")
			def Cube "Own" { rel material:binding = </B> }
		}
		def Xform "Set" { rel material:binding = </A>
			rel material:binding:collection:some = [</Set.collection:some>, </C>]
			rel collection:some:includes = </Set/In>; rel collection:some:excludes = </Set/In/Out>
			def Xform "In" { def Cube "Member" {} def Cube "Out" {} }
		}`, nil)
	rt.Equal(t, materialNames(m.Model), []string{"A", "B", "C", "A", "C", "A"})
}

func TestOnlyTheSubsetThatAsksShowsTheColours(t *testing.T) {
	m := load(t, material("Plain", "", "")+`def Mesh "G" {`+square+`
		color3f[] primvars:displayColor = [(1, 0, 0), (0, 1, 0)] (interpolation = "uniform")
		def GeomSubset "S" { int[] indices = [1]; rel material:binding = </Plain> }
	}`, nil)
	rt.Equal(t, materialNames(m.Model), []string{"displayColor", "Plain"})
	rt.Equal(t, rt.Hex(rt.PerCorner(m.Mesh, m.Colors)...), "ff0000 ff0000 ff0000 ffffff ffffff ffffff")
}

const graph = `def Material "M" {
	float inputs:rough = 0.25; string inputs:set = "second"; asset inputs:image = @t.png@
	token outputs:surface.connect = </M/Graph.outputs:out>
	def NodeGraph "Graph" {
		float inputs:rough = 0.9; float inputs:rough.connect = </M.inputs:rough>; float inputs:unset
		token outputs:out.connect = </M/Graph/S.outputs:surface>
		def Shader "S" { token info:id = "UsdPreviewSurface"
			float inputs:roughness.connect = </M/Graph.inputs:rough>
			float inputs:metallic = 0.75; float inputs:metallic.connect = </M/Graph.inputs:unset>
			color3f inputs:diffuseColor.connect = </M/Graph/T.outputs:rgb>
		}
		def Shader "T" { token info:id = "UsdUVTexture"; asset inputs:file.connect = </M.inputs:image>
			token inputs:wrapS = "mirror"; token inputs:wrapT = "clamp"; float2 inputs:st.connect = </M/Graph/Move.outputs:result>
		}
		def Shader "Move" { token info:id = "UsdTransform2d"; float2 inputs:in.connect = </M/Graph/UV.outputs:result>
			float2 inputs:scale = (2, 3); float inputs:rotation = 90; float2 inputs:translation = (10, 20)
		}
		def Shader "UV" { token info:id = "UsdPrimvarReader_float2"; string inputs:varname.connect = </M.inputs:set> }
	}
}`

func TestNodeGraphsAndInterfaceInputs(t *testing.T) {
	m := load(t, wearing(graph), rt.Files{"t.png": rt.PNG(t, 1, texel)})
	got := m.TriangleParts[0].Material
	rt.Equal(t, [2]float32{got.Roughness, got.Metallic}, [2]float32{0.25, 0.75})
	rt.Equal(t, [2]texture.Wrap{got.BaseMap.WrapU, got.BaseMap.WrapV}, [2]texture.Wrap{texture.Mirror, texture.Clamp})
	// (5, 1) is scaled to (10, 3), turned to (-3, 10) and moved to (7, 30), which from the top is (7, -29).
	uv, rows := m.UVs[got.BaseMap.UVSet].Values[0], got.BaseMap.Transform
	for i, want := range []float32{7, -29} {
		rt.Equal(t, rows[i][0]*uv[0]+rows[i][1]*uv[1]+rows[i][2], want)
	}
}

func TestChannelsScaleAndBias(t *testing.T) {
	m := loadMaterial(t, textured("t.png", `float inputs:roughness.connect = <../T.outputs:r>
		float inputs:metallic.connect = <../T.outputs:b>`, `float4 inputs:scale = (0.5, 1, 0.25, 1)`))
	rt.Equal(t, m.BaseColor, [4]float32{0.5, 1, 0.25, 1})
	rt.Equal(t, shown(m.RoughnessMap).G, texel.R)
	rt.Equal(t, [2]float32{m.Roughness, m.Metallic}, [2]float32{0.5, 0.25})
	rt.Equal(t, m.MetallicMap == m.BaseMap && m.Alpha == mesh.Opaque, true)

	// Gloss becomes roughness, and raw colour is encoded: 0.8 is 231 in sRGB.
	m = loadMaterial(t, textured("t.png", `float inputs:roughness.connect = <../T.outputs:g>`,
		`float4 inputs:scale = (1, -1, 1, 1); float4 inputs:bias = (0, 1, 0, 0); token inputs:sourceColorSpace = "raw"`))
	rt.Equal(t, [2]uint8{shown(m.RoughnessMap).G, shown(m.BaseMap).B}, [2]uint8{255 - texel.G, 231})

	m = loadMaterial(t, textured("t.png", `normal3f inputs:normal.connect = <../T.outputs:rgb>`,
		`float4 inputs:scale = (2, -2, 2, 1); float4 inputs:bias = (-1, 1, -1, 0)`))
	rt.Equal(t, shown(m.NormalMap), color.NRGBA{R: texel.R, G: 255 - texel.G, B: texel.B, A: texel.A})
}

func TestOpacity(t *testing.T) {
	const ownAlpha = `float inputs:opacity.connect = <../T.outputs:a>;`
	m := loadMaterial(t, textured("t.png", ownAlpha, ""))
	rt.Equal(t, m.Alpha == mesh.Blend && m.OpacityMap == nil && shown(m.BaseMap) == texel, true)
	m = loadMaterial(t, textured("t.png", ownAlpha+"float inputs:opacityThreshold = 0.25", ""))
	rt.Equal(t, m.Alpha == mesh.Cutout && m.AlphaCutoff == 0.25, true)
	// The colour's alpha counts only where it is connected.
	m = loadMaterial(t, textured("t.png", `float inputs:opacity.connect = <../T.outputs:r>`, ""))
	rt.Equal(t, [2]uint8{shown(m.BaseMap).A, shown(m.OpacityMap).A}, [2]uint8{255, texel.R})
}

func TestAMissingTextureLeavesALightSurface(t *testing.T) {
	m := loadMaterial(t, textured("gone.png", "", ""), `model: texture "gone.png" was not found; drawn without it`)
	rt.Equal(t, m.BaseColor, [4]float32{0.8, 0.8, 0.8, 1})
}

func TestUDIMTilesAreJoined(t *testing.T) {
	red := color.NRGBA{R: 255, A: 255}
	tiles := rt.Files{"t.1001.png": rt.PNG(t, 1, texel), "t.1012.png": rt.PNG(t, 1, red)}
	m := load(t, textured("t.<UDIM>.png", "", ""), tiles).TriangleParts[0].Material.BaseMap
	rt.Equal(t, []color.NRGBA{m.Image.Pixels.NRGBAAt(0, 1), m.Image.Pixels.NRGBAAt(1, 0)}, []color.NRGBA{texel, red})
	rt.Equal(t, m.Transform, [2][3]float32{{0.5, 0, 0}, {0, 0.5, 0.5}})
}

func TestMaterialXAndOmniverse(t *testing.T) {
	for _, surface := range []string{
		`token outputs:mtlx:surface.connect = </M/S.outputs:out>
		def Shader "S" { token info:id = "ND_standard_surface_surfaceshader"; float inputs:base = 0.5; float inputs:metalness = 1
			color3f inputs:base_color.connect = </M/T.outputs:out> }
		def Shader "T" { token info:id = "ND_image_color3"; asset inputs:file = @t.png@ }`,
		`token outputs:mdl:surface.connect = </M/S.outputs:out>
		def Shader "S" { asset info:mdl:sourceAsset = @OmniPBR.mdl@; asset inputs:diffuse_texture = @t.png@
			color3f inputs:diffuse_tint = (0.5, 0.5, 0.5); float inputs:metallic_constant = 1 }`,
	} {
		m := loadMaterial(t, wearing(`def Material "M" {`+surface+`}`))
		rt.Equal(t, shown(m.BaseMap), texel)
		rt.Equal(t, [2]float32{m.BaseColor[0], m.Metallic}, [2]float32{0.5, 1})
	}
}

func TestPhysicalInputsAreReadWhenWanted(t *testing.T) {
	text := header + wearing(material("M", `float inputs:clearcoat = 0.5; float inputs:ior = 1.25`, "")) + `over "G" { bool doubleSided = 0 }`
	for physical, want := range map[bool][2]float32{false: {0, mesh.DefaultIOR}, true: {0.5, 1.25}} {
		model, err := Read(source.NewLoader(source.Options{Wanted: source.Wanted{Physical: physical}}), source.FromBytes("m", []byte(text)))
		if err != nil {
			t.Fatal(err)
		}
		m := model.Instances[0].Mesh.TriangleParts[0].Material
		rt.Equal(t, [2]float32{m.Clearcoat, m.IOR}, want)
		rt.Equal(t, m.SingleSided, true)
	}
}
