package format

import (
	"encoding/binary"
	"math"
	"strings"
	"testing"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	rt "softrender/internal/mesh/format/readertest"
	"softrender/internal/mesh/format/source"
)

var anyFormat rt.Reader = func(l *source.Loader, f *source.File) (*mesh.Model, error) {
	result, err := Read(l, f)
	if err != nil {
		return nil, err
	}
	return result.Model, nil
}

func TestOneBadValueLeavesTheRest(t *testing.T) {
	const (
		rows    = "0 0 0\n1 0 0\n0 1 0\n"
		obj     = "v 0 0 0\nv 1 0 0\nv 0 1 0\n"
		good    = "facet\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendfacet\n"
		ply     = "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n"
		faces   = "element face 2\nproperty list uchar int vertex_indices\nend_header\n"
		edges   = "element edge 1\nproperty int vertex1\nproperty int vertex2\n"
		lost    = "a vertex coordinate is not a finite number; what uses it is left out"
		leftOut = "; what uses it is left out"
		plyGap  = "model: a vertex index is out of range; the file has 4 vertices, numbered from 0" + leftOut
	)
	inf := float32(math.Inf(1))
	binarySTL := appendBinary(make([]byte, 80), binary.LittleEndian, uint32(2),
		[12]float32{3: 9, 7: inf}, uint16(0), [12]float32{6: 1, 10: 1}, uint16(0))
	for content, warning := range map[string]string{
		obj + "v 1 nan 0\nf 1 2 3 4\nf 1 2 3\nl 1 4\np 4\n": "model:4: " + lost,
		obj + "v 1 1e39 0\nf 1 2 3\n":                       "model:4: " + lost,
		obj + "s 1\nf 1 2 3 4 2\ns 2\nf 1 2 3\n":            "model:5: vertex 4 does not exist; the file has 3" + leftOut,
		obj + "f 0 1 2\nf 1 2 3\n":                          "model:4: vertex 0 does not exist; indices start at 1" + leftOut,
		obj + "f 1 2 3\nl 1 4294967297\n":                   "model:5: vertex 4294967297 does not exist; the file has 3" + leftOut,
		obj + "f -4 1 2\nv 0 0 0\nf 1 2 3\n":                "model:4: vertex -4 does not exist; only 3 come before this line" + leftOut,
		obj + "vn 0 0 1\nf 1//1 2//1 3//2\n":                "model:5: normal 2 does not exist; the file has 1; drawn without it",
		obj + "vt 0 0\nf 1/1 2/7 3/1\n":                     "model:5: texture coordinate 7 does not exist; the file has 1; drawn without it",

		"solid\n" + strings.Replace(good, "1 0 0", "inf 0 0", 1) + good + "endsolid\n": "model:4: " + lost,
		string(binarySTL): "model: facet 1, at byte 84, has a coordinate that is not a finite number; it is left out",

		ply + faces + rows + "nan 0 0\n4 0 1 2 3\n3 0 1 2\n":              "model: a vertex whose position is not a finite number is left out",
		ply + faces + rows + "9 9 9\n4 0 1 2 -1\n3 0 1 2\n":               plyGap,
		ply + edges + faces + rows + "9 9 9\n0 4\n0\n3 0 1 2\n":           plyGap,
		"OFF\n4 2 0\n" + rows + "0 nan 0\n3 0 1 3 1 0 0\n3 0 1 2 0 1 0\n": "model:6: " + lost,
		"OFF\n3 2 0\n" + rows + "4 0 1 2 3\n3 0 1 2\n":                    "model:6: vertex 3 does not exist; the file has 3, numbered from 0" + leftOut,
	} {
		got := anyFormat.Load(t, content, nil, warning)
		rt.Equal(t, got.Model.Counts(), mesh.Counts{Triangles: 1})
		rt.Equal(t, rt.Corners(got.Mesh), [][3]float32{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}})
		rt.Equal(t, rt.PerCorner(got.Mesh, got.Normals), [][3]float32{{0, 0, 1}, {0, 0, 1}, {0, 0, 1}})
	}
	anyFormat.Refuses(t, map[string]string{
		obj + "f 1 2 4\n": "model:4: vertex 4 does not exist; the file has 3" + leftOut + ", which leaves nothing to draw",
	})
}

func TestWhatFollowsABadFaceKeepsItsLook(t *testing.T) {
	got := anyFormat.Load(t, "mtllib m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 1\nusemtl a\nf 1/1 2/1 9/1\nusemtl b\nf 1/2 2/2 3/2\n",
		rt.Files{"m": "newmtl a\nnewmtl b\n"}, "model:8: vertex 9 does not exist; the file has 3; what uses it is left out")
	rt.Equal(t, len(got.TriangleParts), 1)
	rt.Equal(t, got.TriangleParts[0].Material.Name, "b")
	rt.Equal(t, rt.PerCorner(got.Mesh, got.UVs[0]), [][2]float32{{1, 0}, {1, 0}, {1, 0}})
}

func TestWhatAReaderOverlooksIsRepaired(t *testing.T) {
	nan := float32(math.NaN())
	m := &mesh.Mesh{Positions: [][3]float32{{}, {1, 0, 0}, {0, 1, 0}, {nan}}, Triangles: [][3]uint32{{0, 1, 3}, {0, 1, 2}, {0, 1, 4}}}
	m.Colors = mesh.Attribute[[4]float32]{Values: [][4]float32{{1, 0, 0, 1}, {nan}}, Corners: [][3]uint32{{}, {0, 1, 2}, {}}}
	l, f := source.NewLoader(source.Options{}), source.FromBytes("m", nil)
	model := assemble.Model(f, m, m)
	model.Instances[1].Matrix[0][0] = math.Inf(1)
	if err := check(l, f, model); err != nil {
		t.Fatal(err)
	}
	rt.Equal(t, model.Counts(), mesh.Counts{Triangles: 1})
	rt.Equal(t, rt.Hex(rt.PerCorner(m, m.Colors)...), "ff0000 ffffff ffffff")
	rt.Equal(t, len(l.Warnings()), 4)
}
