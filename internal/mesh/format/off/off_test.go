package off

import (
	"strings"
	"testing"

	rt "softrender/internal/mesh/format/readertest"
)

var off = rt.Reader(Read)

const vertices = "0 0 0\n1 0 0\n0 1 0\n"

func TestFormsOfOneTriangle(t *testing.T) {
	for _, text := range []string{
		"OFF\n3 1 0\n" + vertices + "3 0 1 2",
		"# made here\n\n  off 3 1 # counts\r\n" + vertices + "# faces\n3 0 1 2 7\n",
		"OFF3 1 3\n" + vertices + "3 0 1 2\n",
		"3 1 0\n" + vertices + "3 0 1 2\n",
		"4OFF\n3 1 0\n0 0 0 1\n2 0 0 2\n0 3 0 3\n3 0 1 2\n",
		"STNOFF\n3 1 0\n" + strings.ReplaceAll(vertices, "\n", " 0 0 5 .5 .5\n") + "3 0 1 2\n",
	} {
		m := off.Load(t, text, nil)
		rt.Equal(t, rt.Corners(m.Mesh), [][3]float32{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}})
		rt.Equal(t, rt.PerCorner(m.Mesh, m.Normals), [][3]float32{{0, 0, 1}, {0, 0, 1}, {0, 0, 1}})
		rt.Equal(t, len(m.Colors.Values), 0)
	}
}

func TestPrimitives(t *testing.T) {
	m := off.Load(t, "OFF\n4 3 0\n0 0 0\n2 1 0\n4 0 0\n2 3 0\n4 0 1 2 3\n2 0 2\n1 3\nmore\n", nil,
		"model:10: what follows the last face that the header counts is ignored")
	front, back := rt.Areas(m.Mesh)
	rt.Equal(t, []float32{front, back}, []float32{4, 0})
	rt.Equal(t, m.Lines, [][2]uint32{{0, 2}})
	rt.Equal(t, m.Points, []uint32{3})
	rt.Equal(t, off.Load(t, "OFF\n3 0 0\n"+vertices, nil).Points, []uint32{0, 1, 2})
}

func TestColors(t *testing.T) {
	for text, want := range map[string]string{
		"COFF\n3 1 0\n0 0 0 255 0 0 255\n1 0 0 0 128 0 255\n0 1 0 0 0 1 255\n3 0 1 2\n":        "ff0000 008000 000001",
		"CNOFF\n3 1 0\n" + strings.ReplaceAll(vertices, "\n", " 0 0 1 1 .2 0\n") + "3 0 1 2\n": "ff3300 ff3300 ff3300",
		"OFF\n3 2 0\n" + vertices + "3 0 1 2\n3 0 1 2 0 0.2 1.0 0.5\n":                         "cbcbcb cbcbcb cbcbcb 0033ff 0033ff 0033ff",
	} {
		m := off.Load(t, text, nil)
		rt.Equal(t, rt.Hex(rt.PerCorner(m.Mesh, m.Colors)...), want)
	}
}

func TestBadInput(t *testing.T) {
	off.Refuses(t, map[string]string{
		"OFF\n":                            "model:2: the file is cut off where the number of vertices should be",
		"OFF BINARY\n":                     "model:1: binary OFF is not read; save it as text OFF, or as PLY",
		"OFF\n-3 1 0\n":                    "model:2: the number of vertices cannot be -3",
		"OFF\n4000000000 1 0\n" + vertices: "model:5: the file is cut off: its header counts 4000000000 vertices and 1 faces, but only 3 lines follow",
		"OFF\n3 1 0\n" + vertices + "999999999 0\n": "model:6: the line ends where a vertex index should be",
	})
}

func TestWrappedAndJoinedRows(t *testing.T) {
	const whole = "OFF\n3 1 0\n" + vertices + "3 0 1 2\n"
	for _, text := range []string{strings.ReplaceAll(whole, "\n", " "), strings.ReplaceAll(whole, " ", "\n"), "OFF3 1 0 " + vertices + "3 0 1 2"} {
		rt.Equal(t, rt.Corners(off.Load(t, text, nil).Mesh), [][3]float32{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}})
	}
}
