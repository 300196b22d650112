package obj

import (
	"image/color"
	"strings"
	"testing"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	rt "softrender/internal/mesh/format/readertest"
)

// materialNames lists each part's material, with a star if it has a base texture.
func materialNames(m *rt.Loaded) string {
	var names []string
	for _, part := range m.TriangleParts {
		switch {
		case part.Material == nil:
			names = append(names, "-")
		case part.Material.BaseMap != nil:
			names = append(names, part.Material.Name+"*")
		default:
			names = append(names, part.Material.Name)
		}
	}
	return strings.Join(names, ",")
}

func TestLibrariesAndNames(t *testing.T) {
	side := rt.Files{
		"a.mtl": "newmtl one\n", "b.mtl": "NEWMTL two\nnewmtl Material #25\nnewmtl Material #26\n", "a.mtl b.mtl": "newmtl whole\n",
		"my lib.mtl": "newmtl \"dark wood\"\nnewmtl caf\xe9\n", "bare": "newmtl bare\n",
	}
	for text, want := range map[string]string{
		"mtllib a.mtl b.mtl\nusemtl whole\nF":                                 "whole",
		"mtllib b.mtl a.mtl # both\nFusemtl one\nFg x\nFusemtl TWO # it\nF":   "-,one,one,two",
		"usemtl dark wood\nFusemtl café\nFmtllib a.mtl my lib.mtl\n":          "dark wood,café",
		"mtllib \"my lib.mtl\" bare\nusemtl \"dark wood\"\nFusemtl bare\nF":   "dark wood,bare",
		"mtllib B.MTL\nusemtl Material #26\nFusemtl (null)\nFusemtl unused\n": "Material #26,-",
	} {
		rt.Equal(t, materialNames(obj.Load(t, triangle+strings.ReplaceAll(text, "F", "f 1 2 3\n"), side)), want)
	}
}

func TestWhatIsMissingIsNamed(t *testing.T) {
	side := rt.Files{"a.mtl": "newmtl one\nKd 0 0 0\nmap_Kd gone.png\nnewmtl unused\nmap_Kd also.png\n", "lfs.mtl": "version https://git-lfs.github.com/spec/v1\n"}
	const faces = triangle + "usemtl one\nf 1 2 3\nusemtl two\nf 1 2 3\n"
	obj.Load(t, "mtllib my gone.mtl\n"+faces, side, `model:1: material library "my gone.mtl" was not found; drawn without it`)
	obj.Load(t, "mtllib lfs.mtl\n"+faces, side,
		"model:1: material library \"lfs.mtl\" is not read (it is a Git LFS pointer in place of the real file; run `git lfs pull`); drawn without it")
	m := obj.Load(t, "mtllib a.mtl\n"+faces, side,
		`model:7: material "two" is in no material library; drawn without it`, `a.mtl: texture "gone.png" was not found; drawn without it`)
	rt.Equal(t, rt.Hex(m.TriangleParts[0].Material.BaseColor), "cccccc")
}

func TestTexturesAreDecidedFaceByFace(t *testing.T) {
	side := rt.Files{"a.mtl": "newmtl one\nmap_Kd t.png\n", "t.png": rt.PNG(t, 1, color.NRGBA{A: 255})}
	const head = "mtllib a.mtl\n" + triangle + "vt 0 0\n"
	rt.Equal(t, materialNames(obj.Load(t, head+"usemtl one\nf 1/1 2/1 3/1\nf 1 2 3\nf 1/1 2/1 3/1\n", side)), "one*,one,one*")
	rt.Equal(t, materialNames(obj.Load(t, head+"f 1/1 2/1 3/1\n", side)), "one*")
}

func TestVertexColorsBesideMaterials(t *testing.T) {
	side := rt.Files{"a.mtl": "newmtl stock\nKd .75 .75 .75\nnewmtl photo\nmap_Kd t.png\n", "t.png": rt.PNG(t, 1, color.NRGBA{A: 255})}
	const head = "mtllib a.mtl\nv 0 0 0 1 0 0\nv 1 0 0 1 0 0\nv 0 1 0 1 0 0\nvt 0 0\n"
	m := obj.Load(t, head+"usemtl stock\nf 1 2 3\n", side)
	rt.Equal(t, rt.Hex(m.TriangleParts[0].Material.BaseColor, m.Colors.Values[0]), "ffffff ff0000")
	rt.Equal(t, len(obj.Load(t, head+"usemtl photo\nf 1/1 2/1 3/1\n", side).Colors.Values), 0)
}

func TestALibraryRenamedWithItsModel(t *testing.T) {
	const face = triangle + "usemtl a\nf 1 2 3\n"
	for _, name := range []string{"model.mtl", "model.obj.mtl"} {
		side := rt.Files{name: "newmtl a\n"}
		rt.Equal(t, materialNames(obj.Load(t, "mtllib old.mtl\n"+face, side,
			`model:1: material library "old.mtl" was not found; "`+name+`" is used in its place`)), "a")
		rt.Equal(t, materialNames(obj.Load(t, face, side, `model: it names no material library; "`+name+`" is used`)), "a")
		rt.Equal(t, materialNames(obj.Load(t, triangle+"f 1 2 3\n", side)), "-")
	}
}

func TestGlassIsAsThickAsItsFaces(t *testing.T) {
	glass := mesh.NewMaterial("glass")
	glass.Transmission = 1
	m := &mesh.Mesh{
		Positions:     [][3]float32{{}, {5, 0, 0}, {0, 3, 2}, {9, 9, 9}},
		Triangles:     [][3]uint32{{0, 1, 3}, {0, 1, 2}},
		TriangleParts: []mesh.Part{{End: 1}, {End: 2, Material: glass}},
	}
	assemble.FillGlass(m)
	rt.Equal(t, glass.Thickness, 2)
}
