package obj

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"softrender/internal/mesh"
	rt "softrender/internal/mesh/format/readertest"
)

var obj = rt.Reader(Read)

const (
	triangle = "v 0 0 0\nv 1 0 0\nv 0 1 0\n"
	// Two faces that meet at a right angle.
	roof = triangle + "v 0 0 1\n"
)

func TestSpellingsOfOneTriangle(t *testing.T) {
	for _, text := range []string{
		triangle + "f 1 2 3",
		"V\t0 0 0 # origin\r\n  v +1. 0 0e0  \r\nv 0,0 1,0 .0\rF 1 2 3 # face\n\x1a",
		"v 0 0 \\\n0\nv 1 0 0 1\n# C:\\path\\\nv 0 1 0 0.5\nf 1 \\\r\n 2\\\n3\n",
		triangle + "f -3 -2 -1\nv 9 9 9\n",
		"f 1// 2/0/0 +3/\n" + triangle,
		"\ufeffv 0 0 0\n\ufeffv 1, 0, 0\nv 0 1 0\nvp 1\nf  000000001   2 3 \n",
	} {
		rt.Equal(t, rt.Corners(obj.Load(t, text, nil).Mesh), [][3]float32{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}})
	}
}

func TestConcavePolygonKeepsItsAttributes(t *testing.T) {
	// An L of area 3, starting where a fan would fold over. Each UV repeats its position.
	var text strings.Builder
	outline := [][2]int{{2, 1}, {1, 1}, {1, 2}, {0, 2}, {0, 0}, {2, 0}}
	for i, p := range outline {
		fmt.Fprintf(&text, "v %d %d 0\nvt %d %d\n", p[0], p[1], outline[5-i][0], outline[5-i][1])
	}
	m := obj.Load(t, text.String()+"f 1/6 2/5 3/4 4/3 5/2 6/1\n", nil)
	front, back := rt.Areas(m.Mesh)
	rt.Equal(t, []float32{front, back, float32(len(m.Triangles))}, []float32{3, 0, 4})
	for i, uv := range rt.PerCorner(m.Mesh, m.UVs[0]) {
		p := rt.Corners(m.Mesh)[i]
		rt.Equal(t, uv, [2]float32{p[0], 1 - p[1]})
	}
}

func TestPolygonLongerThanAChunk(t *testing.T) {
	const n = 50_000
	var vertices, face strings.Builder
	for i := range n {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / n)
		fmt.Fprintf(&vertices, "v %f %f 0\n", 1000*cos, 1000*sin)
		fmt.Fprintf(&face, " %d", i+1)
	}
	m := obj.Load(t, vertices.String()+"f"+face.String()+"\n", nil)
	if front, _ := rt.Areas(m.Mesh); len(m.Triangles) != n-2 || math.Abs(float64(front)/1e6-math.Pi) > 0.01 {
		t.Errorf("%d triangles with the area %v", len(m.Triangles), front)
	}
}

// Relative indices and events have to cross many chunks here, and the lists drift apart.
func TestRelativeIndicesAcrossChunks(t *testing.T) {
	const n = 12_000
	var text strings.Builder
	text.WriteString("vn 1 0 0\n")
	for i := range n {
		if i%5000 == 0 {
			fmt.Fprintf(&text, "o part%d\n", i)
		}
		fmt.Fprintf(&text, "v %d 0 0\nv %[1]d 1 0\nv %[1]d 0 1\nvn 1 0 0\nvn 0 1 0\nvn 0 0 1\nf -3//-3 -2//-2 -1//-1\n", i)
	}
	m := obj.Load(t, text.String()+"l 1 -1\n", nil)
	for i := range uint32(n) {
		if m.Triangles[i] != [3]uint32{3 * i, 3*i + 1, 3*i + 2} || m.Normals.Corners[i] != [3]uint32{3*i + 1, 3*i + 2, 3*i + 3} {
			t.Fatalf("triangle %d is %v with the normals %v", i, m.Triangles[i], m.Normals.Corners[i])
		}
	}
	rt.Equal(t, m.Lines, [][2]uint32{{0, 3*n - 1}})
	rt.Equal(t, m.TriangleParts, []mesh.Part{{End: 5000}, {End: 10_000, Object: 1}, {End: n, Object: 2}})
	obj.Load(t, text.String()+"f 1 2 36001\n", nil,
		"model:84005: vertex 36001 does not exist; the file has 36000; what uses it is left out")
}

// The lists of this file stay where they were parsed. Its normals are indexed like its positions, but from
// another end.
func TestListsOneAfterAnother(t *testing.T) {
	const n = 30_000
	var vertices, faces strings.Builder
	for i := range n {
		fmt.Fprintf(&vertices, "v %d.000000 1.000000 0.000000\n", i)
		fmt.Fprintf(&faces, "f %d//%[1]d -1//-1 -2//-2\n", i+1)
	}
	text := vertices.String() + strings.Repeat("vn 0.000000 0.000000 1.000000\n", n+1) + faces.String()
	m := obj.Load(t, text, nil)
	for i := range uint32(n) {
		if m.Positions[i][0] != float32(i) || m.Triangles[i] != [3]uint32{i, n - 1, n - 2} || m.Normals.Corners[i] != [3]uint32{i, n, n - 1} {
			t.Fatalf("%d: %v, and the triangle %v with the normals %v", i, m.Positions[i], m.Triangles[i], m.Normals.Corners[i])
		}
	}
	if reflect.ValueOf(m.Normals.Values).Pointer()-reflect.ValueOf(m.Positions).Pointer() != 12*n || cap(m.Positions) != n {
		t.Error("the lists were copied, or one could grow over the next")
	}
	// The chunks after a fault must not wait for it.
	obj.Refuses(t, map[string]string{vertices.String() + "v 1\n" + text: "model:30001: the line ends where a vertex coordinate should be"})
}

func TestOneIndexDecidesForItsPiece(t *testing.T) {
	m := obj.Load(t, triangle+"vt 1 0\nf 1 2 3\nf 1/1 2/1 3/1\n", nil)
	rt.Equal(t, m.UVs[0].Values, [][2]float32{{1, 1}})
	obj.Load(t, triangle+"f 1 2 3\nf 1 2 4\n", nil, "model:5: vertex 4 does not exist; the file has 3; what uses it is left out")
}

func TestNormals(t *testing.T) {
	x, y, z, ridge := [3]float32{1, 0, 0}, [3]float32{0, 1, 0}, [3]float32{0, 0, 1}, [3]float32{0, math.Sqrt2 / 2, math.Sqrt2 / 2}
	for text, want := range map[string][][3]float32{
		"f 1 2 3\nf 2 1 4\n":                                 {z, z, z, y, y, y},
		"s 1\nf 1 2 3\nf 2 1 4\n":                            nil,
		"s 1\nf 1 2 3\ns 2\nf 2 1 4\n":                       {z, z, z, y, y, y},
		"vn 5 0 0\nf 1//1 2//1 3//1\nf 2 1 4\n":              {x, x, x, y, y, y},
		"vn 5 0 0\nvn 0 0 0\nf 1//1 2//2 3//1\n":             {x, z, x},
		"vn 0 0 0\nf 1//1 2//1 3//1\n":                       {z, z, z},
		strings.Repeat("vn 0 1 1\n", 4) + "f 1//1 2//2 3//3": {ridge, ridge, ridge},
	} {
		m := obj.Load(t, roof+text, nil)
		got := rt.PerCorner(m.Mesh, m.Normals)
		if want != nil {
			rt.Equal(t, got, want)
		} else if got[0] != got[4] || got[0][1] < 0.5 || got[0][2] < 0.5 {
			t.Errorf("one smoothing group gave %v", got)
		}
	}
	if m := obj.Load(t, triangle+strings.Repeat("vn 0 0 1\n", 3)+"f 1//1 2//2 3//3\n", nil); m.Normals.Corners != nil {
		t.Error("normals indexed like the positions got corners of their own")
	}
	if m := obj.Load(t, roof+"s off\nf 1 2 3\nf 2 1 4\n", nil); len(m.Normals.Values) > 0 {
		t.Error("flat faces got normals")
	}
}

func TestRepairsKeepTheSlot(t *testing.T) {
	m := obj.Load(t, triangle+"vn -1.#IND00 0 0\nvn nan nan nan\nvn 1 0 0\nvt nan 0\nvt 0.25\nf 1/1/1 2/2/3 3/2/2\nf 1 2\nhello\n", nil,
		"model:4: a normal is not a finite number; it is worked out from the faces (and 1 more like it)",
		"model:7: a texture coordinate is not a finite number; 0 is used",
		"model:10: a face with fewer than three corners is left out",
		`model:11: the unknown statement "hello" is ignored`)
	rt.Equal(t, rt.PerCorner(m.Mesh, m.Normals), [][3]float32{{0, 0, 1}, {1, 0, 0}, {0, 0, 1}})
	rt.Equal(t, rt.PerCorner(m.Mesh, m.UVs[0]), [][2]float32{{0, 1}, {0.25, 1}, {0.25, 1}})
	obj.Load(t, triangle+"f 1/1 2/2 3/3\n", nil, "model: faces refer to texture coordinates, but the file has none; drawn without them")
}

func TestFarOffModelKeepsItsDetail(t *testing.T) {
	m := obj.Load(t, "v 4500000.01 612000.02 7\nv 4500000.04 612000.02 7\nv 4500000.01 612000.07 7\nodd\nf 1 2 3\n", nil,
		`model:4: the unknown statement "odd" is ignored`)
	rt.Equal(t, []float32{m.Positions[1][0] - m.Positions[0][0], m.Positions[2][1] - m.Positions[0][1]}, []float32{0.03, 0.05})
	rt.Equal(t, m.Origin[0]+float64(m.Positions[0][0]), 4500000.01)
}

func TestVertexColors(t *testing.T) {
	for _, text := range []string{
		"v 0 0 0 1 0.501961 0\nv 1 0 0\nv 0 1 0 0.2 0.25 nan 1\n",
		"v 0 0 0 255 128 0\nv 1 0 0 1\nv 0 1 0 51 64 0\n",
	} {
		m := obj.Load(t, text, nil)
		rt.Equal(t, rt.Hex(m.Colors.Values...), "ff8000 ffffff 334000")
		rt.Equal(t, m.Points, []uint32{0, 1, 2})
	}
}

func TestLinesAndPoints(t *testing.T) {
	m := obj.Load(t, roof+"vt 0 0\nl 1/1 2/1 -1/1\np 3 4\n", nil)
	rt.Equal(t, m.Lines, [][2]uint32{{0, 1}, {1, 3}})
	rt.Equal(t, m.Points, []uint32{2, 3})
	rt.Equal(t, slices.Concat(m.LineParts, m.PointParts), []mesh.Part{{End: 2}, {End: 2}})
	rt.Equal(t, obj.Load(t, "v 0 0 0\nvn 0 2 0\n", nil).Normals.Values, [][3]float32{{0, 1, 0}})
}

func TestObjectNames(t *testing.T) {
	for text, want := range map[string][]string{
		"F":                                {"model"},
		"Fg a b\nFg empty\ng c\nFg a b\nF": {"model", "a b", "c"},
		"o x\ng a\nFo \"y z\"\ng b\nF":     {"x", "y z"},
		"o x\ng caf\xe9 # note\nFg #2\nF":  {"café", "#2"},
	} {
		rt.Equal(t, obj.Load(t, triangle+strings.ReplaceAll(text, "F", "f 1 2 3\n"), nil).Model.Objects, want)
	}
}

func TestBadInput(t *testing.T) {
	obj.Refuses(t, map[string]string{
		triangle + "f 1 2 x\n":             `model:4: expected a corner such as 7, 7/2, 7//5 or 7/2/5 but found "x"`,
		triangle + "f 1 2":                 "model:4: the file is cut off in the middle of a face",
		triangle + "vt 0 0\nf 1/1 2/1 3/":  "model:5: the file is cut off in the middle of a face",
		triangle + "v 1 2":                 "model:4: the file is cut off where a vertex coordinate should be",
		triangle + "vn 0 0 0.9":            "model:4: the file is cut off before its faces",
		"v 1 2\n":                          "model:1: the line ends where a vertex coordinate should be",
		"v 1 2 \x1b[2J\n":                  `model:1: expected a vertex coordinate but found "[2J"`,
		triangle + "curv 0 1 \\\n 1 2 3\n": "model: it holds only free-form curves or surfaces (NURBS), which are not read; export it again as a polygon mesh",
	})
}

func TestEndlessFaceIsRefused(t *testing.T) {
	obj.Refuses(t, map[string]string{
		triangle + "f" + strings.Repeat(" 1", maxCorners+1) + "\n": "model:4: a face or line has more than 1000000 corners",
	})
}

func TestIndicesThatStartAlike(t *testing.T) {
	got, _ := plainCorners(nil, []byte(" 12/12/12 12/123/1 12//120 1/12 12345678//12345678\n        "), 0)
	want := []corner{{11, 11, 11}, {11, 122, 0}, {11, absent, 119}, {0, 11, absent}, {12345677, absent, 12345677}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
