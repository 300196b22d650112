package stl

import (
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"testing"

	"softrender/internal/mesh"
	rt "softrender/internal/mesh/format/readertest"
)

var (
	stl     = rt.Reader(Read)
	corners = [][3]float32{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}
)

const facet = "facet normal 0 0 0\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendfacet\n"

// binaryFile has the same facet once for each attribute word.
func binaryFile(comment string, count uint32, attributes ...uint16) string {
	data := binary.LittleEndian.AppendUint32(fmt.Appendf(nil, "%s%s", comment, make([]byte, commentSize-len(comment))), count)
	for _, word := range attributes {
		data, _ = binary.Append(append(data, make([]byte, vectorSize)...), binary.LittleEndian, corners)
		data = binary.LittleEndian.AppendUint16(data, word)
	}
	return string(data)
}

func TestFormsOfOneFacet(t *testing.T) {
	for _, content := range []string{
		"solid a\n" + facet + "endsolid a\n",
		"SOLID\r" + strings.ToUpper(strings.ReplaceAll(facet, "\n", "\r")) + "ENDSOLID",
		"solid a facet b " + strings.ReplaceAll(facet, "\n", " ") + "endsolid\n\x00\x00",
		"solid C:\\parts\\\nfacet normal -1.#IND nan 0\n\touter  loop\nvertex 0,0 0 0\nvertex 1,0E+00 0 0\nvertex 0 +1. 0\nend loop\nend facet\nend solid\n",
		facet,
		binaryFile("", 1, 0),
		binaryFile("solid part\nfacet", 1, 0),
		binaryFile("solid part", 1, 0) + "\r\nendsolid",
	} {
		m := stl.Load(t, content, nil)
		rt.Equal(t, rt.Corners(m.Mesh), corners)
		rt.Equal(t, rt.PerCorner(m.Mesh, m.Normals), [][3]float32{{0, 0, 1}, {0, 0, 1}, {0, 0, 1}})
		rt.Equal(t, m.Model.Up.String(), "z")
	}
}

func TestSolids(t *testing.T) {
	const many = 7000 // so that facets straddle chunks
	m := stl.Load(t, "solid empty\nendsolid\nsolid Left Arm\n"+strings.Repeat(facet, many)+"endsolid\nsolid\n"+facet, nil,
		"model:49012: there is no endsolid, so the file may be cut off")
	rt.Equal(t, m.Model.Objects, []string{"Left Arm", "model"})
	rt.Equal(t, m.TriangleParts, []mesh.Part{{End: many}, {End: many + 1, Object: 1}})
	rt.Equal(t, m.Positions, corners)
}

func TestFacetOfFourVertices(t *testing.T) {
	dart := "facet\nvertex 0 0 0\nvertex 2 1 0\nvertex 4 0 0\nvertex 2 3 0\nendfacet\n"
	front, back := rt.Areas(stl.Load(t, facet+dart+facet, nil).Mesh)
	rt.Equal(t, []float32{front, back}, []float32{5, 0})
}

func TestCountThatDisagreesWithTheSize(t *testing.T) {
	rt.Equal(t, len(stl.Load(t, binaryFile("", 0, 0, 0), nil, "model: its header counts no facets; the 2 that follow are drawn").Triangles), 2)
	rt.Equal(t, len(stl.Load(t, binaryFile("", 1, 0, 0), nil, "model: its header counts 1 facets; the 50 bytes after them are ignored").Triangles), 1)
}

func TestColors(t *testing.T) {
	for content, want := range map[string]string{
		binaryFile("COLOR=\x10\x20\x30\xff", 3, 0x001f, 0x8000, 0x4000): "ff0000 102030 000084",
		binaryFile("COLOR=\x10\x20\x30\xff", 1, 0):                      "102030",
		binaryFile("", 2, 0x801f, 0xfc00):                               "0000ff ff0000",
		binaryFile("", 2, 0x2020, 0xfc00):                               "",
		binaryFile("", 1, 0xffff):                                       "",
	} {
		rt.Equal(t, rt.Hex(stl.Load(t, content, nil).Colors.Values...), want)
	}
}

func TestBadInput(t *testing.T) {
	two := binaryFile("solid", 2, 0, 0)
	nan := string(binary.LittleEndian.AppendUint32(nil, math.Float32bits(float32(math.NaN()))))
	const many = blockFacets + readFacets + 2
	long := binaryFile("", many, make([]uint16, many)...)
	stl.Load(t, long[:len(long)-6]+nan+"\x00\x00", nil, fmt.Sprintf(
		"model: facet %d, at byte %d, has a coordinate that is not a finite number; it is left out", many, len(long)-facetSize))
	stl.Refuses(t, map[string]string{
		two[:100] + nan + two[104:150] + nan + two[154:] + "?": "model: facet 1, at byte 84, has a coordinate that is not a finite number",

		two[:170]:                              "model: the file is cut off: its header counts 2 facets, but it ends at byte 170, after 1",
		two[:40]:                               "model: the file is cut off at byte 40",
		binaryFile("", math.MaxUint32, 0):      "model: the file is cut off: its header counts 4294967295 facets, but it ends at byte 134, after 1",
		"solid\n" + facet + facet[:43]:         "model:11: the file is cut off in the middle of a facet",
		"solid\n" + facet + facet[:39]:         "model:11: the file is cut off where a vertex coordinate should be",
		"solid\n" + facet + "fac":              "model:9: the file is cut off where a keyword such as facet or vertex should be",
		"solid\nfacet\nvertex 0 0 0\n" + facet: "model:4: a facet has 1 vertices instead of 3",
	})
}
