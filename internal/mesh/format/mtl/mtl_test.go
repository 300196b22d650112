package mtl

import (
	"image/color"
	"math"
	"slices"
	"testing"

	"softrender/internal/mesh"
	rt "softrender/internal/mesh/format/readertest"
	"softrender/internal/mesh/format/source"
	"softrender/internal/texture"
)

func convert(t *testing.T, text string) (*mesh.Material, []string) {
	t.Helper()
	return convertFor(t, source.Wanted{}, text)
}

func convertFor(t *testing.T, wanted source.Wanted, text string) (*mesh.Material, []string) {
	t.Helper()
	grey := func(level, alpha uint8) color.NRGBA { return color.NRGBA{level, level, level, alpha} }
	files := rt.Files{
		"m.mtl":          text,
		"solid  one.png": rt.PNG(t, 1, grey(9, 255)),
		"leaf.png":       rt.PNG(t, 2, grey(9, 255), grey(9, 0)),
		"glass.png":      rt.PNG(t, 2, grey(9, 255), grey(9, 100)),
		"unused.png":     rt.PNG(t, 2, grey(9, 0), grey(9, 0)),
		"mask.png":       rt.PNG(t, 2, grey(255, 255), grey(0, 255)),
		"normal.png":     rt.PNG(t, 2, color.NRGBA{128, 128, 255, 255}, grey(0, 255)),
		// This rises to the right and towards the top.
		"height.png": rt.PNG(t, 3, grey(100, 255), grey(200, 255), grey(255, 255), grey(0, 255), grey(100, 255), grey(200, 255), grey(0, 255), grey(0, 255), grey(100, 255)),
	}
	l := source.NewLoader(source.Options{Store: source.FS(files.FS(), ""), Wanted: wanted})
	defer l.Close()
	f, err := l.Open("m.mtl")
	if err != nil {
		t.Fatal(err)
	}
	library := NewLibrary(l)
	if err := library.Add(f); err != nil {
		t.Fatal(err)
	}
	return library.Surfaces(library.all)[0].Textured, rt.Warnings(l)
}

func material(t *testing.T, statements string) *mesh.Material {
	t.Helper()
	m, warnings := convert(t, "newmtl m\n"+statements+"\nnewmtl other\n")
	rt.Equal(t, warnings, nil)
	return m
}

func TestBaseColor(t *testing.T) {
	for statements, want := range map[string][4]float32{
		"Kd 1 0.5 0":                            {1, 0.21404, 0, 1},
		"KD 0,5 # grey":                         {0.21404, 0.21404, 0.21404, 1},
		"Kd 0 0 0\nKs .5 .5 .5":                 {0, 0, 0, 1},
		"Kd 0 0 0\nKs 1 .5 0":                   {1, 0.21404, 0, 1},
		"Kd 255 0 0":                            {1, 0, 0, 1},
		"Kd .64 .64 .64\nmap_Kd solid  one.png": {0.64, 0.64, 0.64, 1},
		"Kd 0 0 0\nmap_Kd solid  one.png":       {1, 1, 1, 1},
		"map_Kd \"solid  one.png\" # note":      {1, 1, 1, 1},
		"Kd 1\nd 0.25\nTr 0.5":                  {1, 1, 1, 0.25},
		"Kd 1\nTr 0.25":                         {1, 1, 1, 0.75},
		"Kd 1\nTr 1":                            {1, 1, 1, 1},
		"Kd 1\nd -halo 0":                       {1, 1, 1, 0},
	} {
		rt.Equal(t, material(t, statements).BaseColor, want)
	}
}

func TestFinish(t *testing.T) {
	for statements, want := range map[string][2]float32{
		"":                       {mesh.DefaultRoughness, 0},
		"Ns 30\nKs 1 1 1":        {0.5, 0}, // the fourth root of 2/32
		"Ns 30\nKs .25 .25 .25":  {0.7, 0},
		"Ns 30\nKs 0 0 0":        {0.9, 0},
		"Ns 30\nillum 1":         {0.9, 0},
		"Ns 1e6":                 {0.2, 0},
		"Ns 30\nPr 0.1\nPm 0.75": {0.1, 0.75},
		"Pr 0\nPm 0\nmap_Pr mask.png\nmap_Pm mask.png": {1, 1},
	} {
		m := material(t, statements)
		rt.Equal(t, [2]float32{m.Roughness, m.Metallic}, want)
	}
	m, _ := convert(t, "# Blender 4.2 MTL File\nnewmtl m\nNs 250\nKs .5 .5 .5\n")
	rt.Equal(t, m.Roughness, 0.5)
}

func TestEmission(t *testing.T) {
	rt.Equal(t, material(t, "Ke 17 1 0.5").Emissive, [3]float32{17, 1, 0.21404})
	rt.Equal(t, material(t, "Ke 0 0 0\nmap_Ke mask.png").Emissive, [3]float32{1, 1, 1})
}

func TestMapOptions(t *testing.T) {
	for _, statement := range []string{
		"map_Kd -s 2 3 1 -o 0.1 0.2 -clamp on -mm 0 1 -blendu off solid  one.png",
		"map_Kd -CLAMP ON solid  one.png -o 0,1 0,2 0 -s 2 3",
	} {
		m := material(t, statement).BaseMap
		// The file's (u, v) = (0, 0) is the mesh's (0, 1), and has to land on the image's (0.1, 1-0.2).
		rt.Equal(t, m.Transform, [2][3]float32{{2, 0, 0.1}, {0, 3, 0.8 - 3}})
		rt.Equal(t, m.WrapV, texture.Clamp)
	}
}

func TestTransparency(t *testing.T) {
	for statements, want := range map[string]mesh.AlphaMode{
		"map_Kd mask.png": mesh.Opaque, "map_Kd unused.png": mesh.Opaque, "map_Kd mask.png\nmap_d mask.png": mesh.Opaque,
		"map_Kd leaf.png": mesh.Cutout, "map_Kd leaf.png\nmap_d leaf.png": mesh.Cutout,
		"map_Kd glass.png": mesh.Blend, "map_Kd leaf.png\nd 0.5": mesh.Blend,
	} {
		if m := material(t, statements); m.Alpha != want || m.OpacityMap != nil {
			t.Errorf("%q gave the mode %d and the opacity map %v", statements, m.Alpha, m.OpacityMap)
		}
	}
	for _, statements := range []string{"d 0\nmap_d mask.png", "map_d leaf.png", "map_d -imfchan b normal.png"} {
		m := material(t, statements)
		pixels := m.OpacityMap.Image.Pixels.Pix
		rt.Equal(t, []float32{float32(m.Alpha), m.BaseColor[3], float32(pixels[3]), float32(pixels[7])}, []float32{float32(mesh.Cutout), 1, 255, 0})
	}
	m, warnings := convert(t, "newmtl m\nd 0\n")
	if m.BaseColor[3] != 1 || len(warnings) != 1 {
		t.Errorf("a model that is all d 0 has the alpha %v and the warnings %q", m.BaseColor[3], warnings)
	}
}

func TestRelief(t *testing.T) {
	for _, keyword := range []string{"norm", "bump", "map_Bump", "map_Disp", "map_Kn"} {
		m := material(t, keyword+" normal.png -bm -0.5")
		rt.Equal(t, m.NormalMap.Image.Pixels.NRGBAAt(0, 0), color.NRGBA{128, 128, 255, 255})
		rt.Equal(t, m.NormalScale, -0.5)
	}
	// Both slopes are 100/255 a pixel, so the normal leans left and down: (-0.343, -0.343, 0.875).
	rt.Equal(t, material(t, "bump height.png").NormalMap.Image.Pixels.NRGBAAt(1, 1), color.NRGBA{84, 84, 239, 255})
}

func TestBadStatementsAreLeftOut(t *testing.T) {
	m, warnings := convert(t, "newmtl m\nKd 1 0 0\nKd spectral a.rfl\nNs nan\nmap_Kd\nmap_Kd .\n")
	rt.Equal(t, rt.Hex(m.BaseColor), "ff0000")
	rt.Equal(t, warnings, []string{`m.mtl:3: kd is ignored: expected a number for red, green or blue but found "spectral" (and 1 more like it)`})
}

func FuzzMTL(f *testing.F) {
	f.Add("# Blender 4\nnewmtl a #1\nTf .5\nNi 2\nanisor 9\nKd 1 .5 0\nKs 1\nKe 2 0 0\nNs 9\nd -halo .5\nTr 1\nPr .2\nPm 1\nillum 2\nmap_Kd -s 1 2 -clamp on \"a b\" -bm 2\nbump x\n")
	f.Fuzz(func(t *testing.T, text string) {
		library := NewLibrary(source.NewLoader(source.Options{Wanted: source.Wanted{Physical: true}}))
		if library.Add(source.FromBytes("m", []byte(text))) != nil {
			return
		}
		for _, s := range library.Surfaces(library.all) {
			m := s.Plain
			for _, x := range slices.Concat(m.BaseColor[:], m.Emissive[:], []float32{m.Roughness, m.Metallic}) {
				if !(x >= 0 && x <= math.MaxFloat32) {
					t.Fatalf("%+v", m)
				}
			}
		}
	})
}

func TestPlainName(t *testing.T) {
	for name, want := range map[string]string{`"a b"`: "a b", "'a b' # c": "a b", "'a' 'b'": "'a' 'b'", "Material #25": "Material #25"} {
		if got := PlainName(name); got != want {
			t.Errorf("PlainName(%q) = %q, want %q", name, got, want)
		}
	}
}
