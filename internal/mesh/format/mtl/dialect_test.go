package mtl

import (
	"image/color"
	"math"
	"testing"

	"softrender/internal/mesh"
	rt "softrender/internal/mesh/format/readertest"
	"softrender/internal/mesh/format/source"
)

const blender = "# Blender 4.2.0 MTL File: 'None'\n"

func wantedMaterial(t *testing.T, wanted source.Wanted, header, statements string) *mesh.Material {
	t.Helper()
	m, warnings := convertFor(t, wanted, header+"newmtl m\n"+statements+"\nnewmtl other\n")
	rt.Equal(t, warnings, nil)
	return m
}

func TestColorEncodings(t *testing.T) {
	const decoded = 0.21404
	for _, c := range []struct {
		header   string
		encoding source.ColorEncoding
		want     float32
	}{
		{blender, source.AutoColors, 0.5},
		{"\n# CC0\n# Blender MTL File: 'a.blend'\n", source.AutoColors, 0.5},
		{"# Blender3D MTL File: a.blend\n", source.AutoColors, decoded},
		{"# not from Blender\n", source.AutoColors, decoded},
		{blender, source.SRGBColors, decoded},
		{"", source.LinearColors, 0.5},
	} {
		m := wantedMaterial(t, source.Wanted{MTLColors: c.encoding}, c.header, "Kd .5 1 0\nKe .5 0 2")
		rt.Equal(t, m.BaseColor, [4]float32{c.want, 1, 0, 1})
		rt.Equal(t, m.Emissive, [3]float32{c.want, 0, 2})
	}
}

func TestBlendersStatements(t *testing.T) {
	fromBlender := func(statements string) *mesh.Material { return wantedMaterial(t, source.Wanted{}, blender, statements) }
	for statements, want := range map[string][2]float32{
		"Ns 810\nKa 1 1 1\nKs .3 .3 .3\nillum 2": {0.1, 0},
		"Ns 0\nKa .75 .75 .75\nillum 3":          {1, 0.75},
		"Ns 250\nKa 1 1 1\nd .5\nillum 6":        {0.5, 1},
		"Ns 250\nKa 1 1 1\nd .5\nillum 9":        {0.5, 0},
		"Ns 810\nKs 0 0 0\nillum 1":              {matte, 0},
	} {
		m := fromBlender(statements)
		rt.Equal(t, [2]float32{m.Roughness, m.Metallic}, want)
	}
	for _, metal := range []string{"refl", "map_refl"} {
		statements := "Ns 250\nmap_Ns mask.png\n" + metal + " height.png"
		m := fromBlender(statements)
		rt.Equal(t, [2]float32{m.Roughness, m.Metallic}, [2]float32{1, 1})
		rt.Equal(t, [2]int{m.RoughnessMap.Image.Pixels.Rect.Dx(), m.MetallicMap.Image.Pixels.Rect.Dx()}, [2]int{2, 3})
		if other := material(t, statements); other.RoughnessMap != nil || other.MetallicMap != nil {
			t.Error("another exporter's map_Ns or refl was read as Blender's")
		}
	}
	m := fromBlender("Kd 1 0 0\nKe 0 3 0\nd .5\nmap_Kd leaf.png\nmap_Ke mask.png\nmap_d leaf.png")
	rt.Equal(t, m.BaseColor, [4]float32{1, 1, 1, 1})
	rt.Equal(t, m.Emissive, [3]float32{3, 3, 3})
	rt.Equal(t, m.Alpha, mesh.Cutout)
	rt.Equal(t, fromBlender("map_Kd leaf.png").Alpha, mesh.Opaque)
	rt.Equal(t, fromBlender("d .5\nmap_Kd leaf.png").BaseMap.Image.Opaque(), true)
}

func TestAmbientMapStandsIn(t *testing.T) {
	rt.Equal(t, material(t, "map_Ka height.png").BaseMap.Image.Pixels.Rect.Dx(), 3)
	rt.Equal(t, material(t, "map_Kd mask.png\nmap_Ka gone.png").BaseMap.Image.Pixels.Rect.Dx(), 2)
}

func TestPhysicalStatements(t *testing.T) {
	const statements = "Ni 1.33\nKs .25 .25 .25\nPr .5\nPs .4\nPc .6\nPcr .2\naniso .3\nanisor .25\nTf .9 .9 .9\n"
	want := mesh.DefaultPhysical()
	rt.Equal(t, wantedMaterial(t, source.Wanted{}, blender, statements+"map_Ps gone.png").Physical, want)
	want.IOR, want.Specular, want.Transmission = 1.33, 0.5, 0.9
	want.SheenColor, want.SheenRoughness = [3]float32{0.4, 0.4, 0.4}, 0.5
	want.Clearcoat, want.ClearcoatRoughness = 0.6, 0.2
	want.Anisotropy, want.AnisotropyRotation = 0.3, math.Pi/2
	physical := source.Wanted{Physical: true}
	rt.Equal(t, wantedMaterial(t, physical, blender, statements).Physical, want)

	m := wantedMaterial(t, physical, blender,
		"map_Ks mask.png\nmap_Ps mask.png\nmap_Pc mask.png\nmap_Pcr mask.png\nmap_aniso mask.png\nmap_anisor mask.png")
	rt.Equal(t, []float32{m.Clearcoat, m.ClearcoatRoughness, m.SheenColor[0], m.Anisotropy}, []float32{1, 1, 1, 1})
	rt.Equal(t, m.SpecularMap.Image.Pixels.NRGBAAt(1, 0).A, 0)
	rt.Equal(t, m.AnisotropyMap.Image.Pixels.NRGBAAt(0, 0), color.NRGBA{255, 128, 255, 255})
}

func TestGlass(t *testing.T) {
	for statements, want := range map[string]float32{
		"Tf 1 1 1\nNi 1\nillum 4":        0, // Maya's opaque
		"Tf 1 1 1\nNi 1.5\nd 1\nillum 2": 0, // 3ds Max's
		"d .25\nillum 2":                 0,
		"Tf 0 0 0\nillum 7":              0,
		"d .25\nillum 4":                 0.75,
		"Tf 1 1 1\nNi 1.5\nillum 4":      1,
		"illum 7":                        1,
	} {
		rt.Equal(t, wantedMaterial(t, source.Wanted{Physical: true}, "", statements).Transmission, want)
	}
	m := wantedMaterial(t, source.Wanted{Physical: true}, "", "Kd 0 0 0\nTf 1 .5 0\nd 0\nillum 7")
	rt.Equal(t, m.BaseColor, [4]float32{})
	glass := m.WithTrueCoverage()
	rt.Equal(t, glass.BaseColor, [4]float32{1, 0.21404, 0, 1})
	rt.Equal(t, glass.Roughness, 0)
}
