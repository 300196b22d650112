package ply

import (
	"encoding/binary"
	"fmt"
	"image/color"
	"strings"
	"testing"

	rt "softrender/internal/mesh/format/readertest"
)

var ply = rt.Reader(Read)

const (
	xyz      = "property float x\nproperty float y\nproperty float z\n"
	rgb      = "property uchar red\nproperty uchar green\nproperty uchar blue\n"
	indices  = "property list uchar int vertex_indices\n"
	triangle = "element vertex 3\n" + xyz + "element face 1\n" + indices
	vertices = "0 0 0\n1 0 0\n0 1 0\n"
)

func text(header, rows string) string {
	return "ply\nformat ascii 1.0\n" + header + "end_header\n" + rows
}

// encoded writes rows of typed values in each of the three encodings.
func encoded(header string, rows ...[]any) []string {
	var lines strings.Builder
	var little, big []byte
	for _, row := range rows {
		lines.WriteString(strings.NewReplacer("[", "", "]", "").Replace(fmt.Sprintln(row...)))
		for _, value := range row {
			little, _ = binary.Append(little, binary.LittleEndian, value)
			big, _ = binary.Append(big, binary.BigEndian, value)
		}
	}
	return []string{
		text(header, lines.String()),
		"ply\nformat binary_little_endian 1.0\n" + header + "end_header\n" + string(little),
		strings.ReplaceAll("PLY\nformat binary_big_endian 1.0\n"+header+"end_header\n", "\n", "\r\n") + string(big),
	}
}

func TestDeclaredTypesAndExtraElements(t *testing.T) {
	const header = "comment no end_header yet\nelement note 2\nproperty list int uchar text\nelement nothing 99999999999\n" +
		"element face 2\nproperty\u00a0int8 flags\nproperty list ushort uint16 vertex_index\nproperty list uchar double extra\n" +
		"element vertex 4\nproperty short z\nproperty list uchar uchar seen_by\nproperty float64 x\nproperty uint y\n"
	vertex := func(x float64, y uint32) []any { return []any{int16(-2), uint8(1), uint8(10), x, y} }
	for _, content := range encoded(header,
		[]any{int32(0)}, []any{int32(2), []uint8{13, 10}},
		[]any{int8(-1), uint16(4), []uint16{0, 1, 2, 3}, uint8(0)}, []any{int8(0), uint16(3), []uint16{0, 2, 1}, uint8(1), 0.5},
		vertex(0, 0), vertex(2, 1), vertex(4, 0), vertex(2, 3),
	) {
		m := ply.Load(t, content, nil)
		rt.Equal(t, m.Positions, [][3]float32{{0, 0, -2}, {2, 1, -2}, {4, 0, -2}, {2, 3, -2}})
		front, back := rt.Areas(m.Mesh)
		rt.Equal(t, []float32{front, back}, []float32{4 + 2, 0})
	}
}

// The one quad comes late, and the edges after it make the size fit faces that are all triangles.
func TestUnevenFacesAcrossBlocks(t *testing.T) {
	const n = 40_000
	rows := [][]any{{[]float32{0, 0, 0}}, {[]float32{1, 0, 0}}, {[]float32{1, 1, 0}}, {[]float32{0, 1, 0}}}
	for i := range n {
		if i == n-9 {
			rows = append(rows, []any{uint8(4), []int32{0, 1, 2, 3}})
		} else {
			rows = append(rows, []any{uint8(3), []int32{0, 1, 2}})
		}
	}
	header := "element vertex 4\n" + xyz + "element face 40000\n" + indices + "element edge 1\nproperty int vertex1\nproperty int vertex2\n" + rgb
	for _, content := range encoded(header, append(rows, []any{[]int32{1, 3}, []uint8{1, 2, 3}})...) {
		m := ply.Load(t, content, nil)
		front, _ := rt.Areas(m.Mesh)
		rt.Equal(t, front, (n+1)/2.0)
		edges := m.Model.Instances[1].Mesh
		rt.Equal(t, edges.Positions, [][3]float32{{1, 0, 0}, {0, 1, 0}})
		rt.Equal(t, rt.Hex(edges.Colors.Values...), "010203 010203")
	}
}

func TestPointColors(t *testing.T) {
	named := func(kind string, names ...string) string {
		return "property " + kind + " " + strings.Join(names, "\nproperty "+kind+" ") + "\n"
	}
	for content, want := range map[string]string{
		rgb + "property uchar alpha\nend_header\n0 0 0 1 0 1 0":                                             "010001",
		named("float", "red", "green", "blue") + "end_header\n0 0 0 1 0.2 0":                                "ff3300",
		named("float", "r", "g", "b") + "end_header\n0 0 0 255 51 0":                                        "ff3300",
		named("ushort", "diffuse_red", "diffuse_green", "diffuse_blue") + "end_header\n0 0 0 65535 13107 0": "ff3300",
		named("float", "f_dc_0", "f_dc_1", "f_dc_2") + "end_header\n0 0 0 9 -1.06347 -9":                    "ff3300",
	} {
		m := ply.Load(t, "ply\nformat ascii 1.0\nelement face 0\nelement vertex 1\n"+xyz+content, nil)
		rt.Equal(t, rt.Hex(m.Colors.Values...), want)
		rt.Equal(t, m.Points, []uint32{0})
	}
}

func TestFaceColorsBeatADefaultVertexColor(t *testing.T) {
	m := ply.Load(t, text("element vertex 3\n"+xyz+rgb+"element face 2\n"+indices+rgb,
		strings.ReplaceAll(vertices, "\n", " 9 9 9\n")+"3 0 1 2 255 0 0\n3 0 2 1 0 0 255\n"), nil)
	rt.Equal(t, rt.Hex(rt.PerCorner(m.Mesh, m.Colors)...), "ff0000 ff0000 ff0000 0000ff 0000ff 0000ff")
}

func TestTextures(t *testing.T) {
	side := rt.Files{"a b.png": rt.PNG(t, 1, color.NRGBA{A: 255}), "c.png": rt.PNG(t, 1, color.NRGBA{A: 255})}
	m := ply.Load(t, text("comment TextureFile a b.png\ncomment TextureFile c.png\nelement vertex 3\n"+xyz+rgb+
		"element face 3\n"+indices+"property list uchar float texcoord\nproperty int texnumber\n",
		strings.ReplaceAll(vertices, "\n", " 9 9 9\n")+"3 0 1 2 6 0 0 1 0 0 .25 1\n3 0 1 2 0 0\n3 0 1 2 6 0 0 0 0 0 0 0\n"), side)
	rt.Equal(t, rt.PerCorner(m.Mesh, m.UVs[0])[:3], [][2]float32{{0, 1}, {1, 1}, {0, 0.75}})
	if p := m.TriangleParts; len(p) != 3 || p[0].Material.Name != "c.png" || p[1].Material != nil || p[2].Material.Name != "a b.png" || m.Colors.Values != nil {
		t.Errorf("got the parts %+v and the colours %v", p, m.Colors.Values)
	}

	m = ply.Load(t, text("comment TextureFile c.png\nelement vertex 3\n"+xyz+"property float s\nproperty float t\nelement face 1\n"+indices,
		strings.ReplaceAll(vertices, "\n", " .5 .25\n")+"3 0 1 2\n"), side)
	rt.Equal(t, m.UVs[0].Values[0], [2]float32{0.5, 0.75})
	rt.Equal(t, m.TriangleParts[0].Material.Name, "c.png")
}

func TestStrips(t *testing.T) {
	m := ply.Load(t, text("element vertex 4\n"+xyz+"element tristrips 1\nproperty list int int vertex_indices\n", vertices+"1 1 0\n8 0 1 2 3 -1 3 2 1\n"), nil)
	rt.Equal(t, m.Triangles, [][3]uint32{{0, 1, 2}, {2, 1, 3}, {3, 2, 1}})
}

func TestRepairs(t *testing.T) {
	m := ply.Load(t, text("element vertex 3\n"+xyz+"property double nx\nproperty double ny\nproperty double nz\n",
		"nan nan nan 0 0 1\n4500000.01 0 0 0 2 0 7\n4500000.04 0 0 nan 0 0\n"), nil,
		"model:12: a vertex row has more values than the header declares; the rest are ignored",
		"model: a vertex whose position is not a finite number is left out",
		"model: a normal is not a finite number; it is worked out from the faces")
	rt.Equal(t, m.Points, []uint32{1, 2})
	rt.Equal(t, m.Positions[2][0]-m.Positions[1][0], 0.03)
	rt.Equal(t, m.Normals.Values[1], [3]float32{0, 1, 0})
}

func TestBadInput(t *testing.T) {
	whole := encoded(triangle, []any{make([]float32, 9)}, []any{uint8(3), []int32{0, 1, -1}})[1]
	ply.Refuses(t, map[string]string{
		"ply\nformat ascii 1.0\nelement ver":                       "model: its header has no end_header line; the file may be cut off",
		"ply\nformat utf8 1.0\nend_header\n":                       `model:2: the format "utf8" is not ascii, binary_little_endian or binary_big_endian`,
		text("element vertex 1\nproperty real x\n", ""):            `model:4: "real" is not a property type`,
		text("element vertex 1\nproperty float x\n", "0\n"):        "model: its vertex element lacks one of the properties x, y and z",
		text("element vertex 4000000000\n"+xyz, vertices):          "model:10: the file is cut off: its header counts 4000000000 vertex rows, but it has 3",
		text(triangle, vertices+"2000000000 0 1 2\n"):              "model:13: face 1 of 1: the line ends where a number for vertex_indices should be",
		text(triangle, "0 0 0\n0 x 0\n0 0 0\n3 0 1 2\n"):           `model:11: vertex 2 of 3: expected a number for y but found "x"`,
		whole[:len(whole)-1]:                                       "model: the file is cut off at byte 217, in face 1 of 1",
		strings.Replace(whole, "vertex 3", "vertex 4000000000", 1): "model: the file is cut off at byte 227, in vertex 5 of 4000000000",
	})
}

func TestWrappedAndJoinedRows(t *testing.T) {
	const faces = 50_000 // enough for several chunks
	header, rows := strings.Replace(triangle, "face 1", "face 50000", 1), vertices+strings.Repeat("3 0 1 2\n", faces)
	for _, layout := range []string{strings.ReplaceAll(rows, "\n", " "), strings.ReplaceAll(rows, " ", "\r\n")} {
		front, _ := rt.Areas(ply.Load(t, text(header, layout), nil).Mesh)
		rt.Equal(t, front, faces/2)
	}
	ply.Refuses(t, map[string]string{
		text(triangle, "0 0 0 1 0 0 0 1 0 3 0 1"): "model:10: the file is cut off: its header counts 3 vertex rows, but it has 1",
	})
}

func TestSloppyHeader(t *testing.T) {
	m := ply.Load(t, text("element vertex 3\n"+xyz+indices+"element face 1\nlist uchar int vertex_index\n", vertices+"3 0 1 2\n"), nil,
		"model:11: a vertex row lacks vertex_indices, which the header declares but which is not drawn (and 2 more like it)")
	rt.Equal(t, m.Triangles, [][3]uint32{{0, 1, 2}})
}

func TestAlphaIsReported(t *testing.T) {
	for _, content := range encoded("element vertex 1\n"+xyz+rgb+"property uchar alpha\n", []any{make([]float32, 3), []uint8{1, 2, 3, 128}}) {
		m := ply.Load(t, content, nil, "model: the alpha of its colours is ignored; drawn opaque")
		rt.Equal(t, rt.Hex(m.Colors.Values...), "010203")
	}
}
