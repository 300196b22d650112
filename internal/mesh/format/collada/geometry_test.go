package collada

import (
	"fmt"
	"strings"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/readertest"
)

var read = readertest.Reader(Read)

func file(parts ...string) string { return "<COLLADA>" + strings.Join(parts, "") + "</COLLADA>" }

func floats(id string, stride int, values string) string {
	return fmt.Sprintf(`<source id="%s"><float_array>%s</float_array><technique_common><accessor stride="%d"/>`+
		`</technique_common></source>`,
		id, values, stride)
}

// geometry has positions, and a body that follows its <vertices>.
func geometry(id, positions, body string) string {
	return `<library_geometries><geometry id="` + id + `"><mesh>` + floats("p", 3, positions) +
		`<vertices id="v"><input semantic="POSITION" source="#p"/></vertices>` + body +
		`</mesh></geometry></library_geometries>`
}

func scene(nodes string) string {
	return `<library_visual_scenes><visual_scene id="s">` + nodes + `</visual_scene></library_visual_scenes>`
}

const (
	vertex   = `<input semantic="VERTEX" source="#v"/>`
	square   = "0 0 0  1 0 0  1 1 0  0 1 0"
	triangle = `<triangles material="m">` + vertex + `<p>0 1 2</p></triangles>`
	drawn    = `<instance_geometry url="#g"/>`
)

// worldCorners lists the corners of every instance's triangles.
func worldCorners(model *mesh.Model) (corners [][3]float32) {
	for _, in := range model.Instances {
		for _, p := range readertest.Corners(in.Mesh) {
			corners = append(corners, in.Matrix.Point(in.Mesh.Origin.Add(camtrans.Widen(p))).Narrow())
		}
	}
	return corners
}

func TestEveryKindOfPolygonCoversItsOutline(t *testing.T) {
	const (
		dart   = "0 0 0  2 1 0  4 0 0  2 3 0"
		framed = "0 0 0  9 0 0  9 4 0  0 4 0   1 1 0  3 1 0  3 3 0  1 3 0   5 1 0  8 1 0  8 3 0  5 3 0"
	)
	for _, c := range []struct {
		kind, positions, lists string
		triangles              int
		area                   float32
	}{
		{"triangles", square, "<p>0 1 2\r\n0\t2 3</p>", 2, 1},
		{"polylist", dart, "<vcount>4</vcount><p>0 1 2 3</p>", 2, 4},
		{"polygons", dart, "<p>0 1 2 3</p><p>0 1 3</p>", 3, 6},
		{"tristrips", square, "<p>0 1 3 2</p><p>0 1 2</p>", 3, 1.5},
		{"trifans", square, "<p>0 1 2 3</p>", 2, 1},
		{"polygons", framed, "<ph><p>0 1 2 3</p><h>4 5 6 7</h><h>11 10 9 8</h></ph>", 14, 36 - 4 - 6},
	} {
		m := read.Load(t, file(geometry("g", c.positions, "<"+c.kind+">"+vertex+c.lists+"</"+c.kind+">")), nil)
		if front, back := readertest.Areas(m.Mesh); len(m.Triangles) != c.triangles || front != c.area || back != 0 {
			t.Errorf("%s: %d triangles cover %v and %v", c.lists, len(m.Triangles), front, back)
		}
	}
}

func TestLinesAndBareVertices(t *testing.T) {
	colored := floats("c", 3, "1 0 0  0 0 1") + `<linestrips>` + vertex +
		`<input semantic="COLOR" source="#c" offset="1"/><p>0 0 1 1 2 0</p></linestrips>`
	m := read.Load(t, file(geometry("g", square, colored+`<lines>`+vertex+`<p>3 0</p></lines>`)), nil)
	readertest.Equal(t, m.Positions, [][3]float32{{0, 0, 0}, {1, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 0}})
	readertest.Equal(t, readertest.Hex(m.Colors.Values...), "ff0000 0000ff 0000ff ff0000 ffffff ffffff")
	readertest.Equal(t, read.Load(t, file(geometry("g", square, `<triangles count="0"/>`)), nil).Model.Counts(),
		mesh.Counts{Points: 4})
}

func TestInputsHaveTheirOwnIndicesAndLayouts(t *testing.T) {
	normals := `<source id="n"><float_array>9 9 0 0 2 9 3 0 0</float_array><technique_common>` +
		`<accessor offset="1" stride="4" count="2">` +
		`<param/><param name="X"/><param name="Y"/><param name="Z"/></accessor></technique_common></source>`
	m := read.Load(t, file(geometry("g", square, normals+floats("t", 3, "0,25 1 0  1 0 0")+`<triangles>
		<input semantic="NORMAL" source="#n" offset="0"/><input semantic="VERTEX" source="#v" offset="1"/>
		<input semantic="TEXCOORD" source="#t" offset="3"/><p>1 0 7 0  0 1 7 1  0 2 7 -1</p></triangles>`)), nil)
	readertest.Equal(t, readertest.PerCorner(m.Mesh, m.Normals), [][3]float32{{1, 0, 0}, {0, 0, 1}, {0, 0, 1}})
	readertest.Equal(t, readertest.PerCorner(m.Mesh, m.UVs[0]), [][2]float32{{0.25, 0}, {1, 1}, {0, 1}})
}

func TestDamageCostsOnlyWhatUsesIt(t *testing.T) {
	m := read.Load(t, file(geometry("g", square+" NaN 0 0",
		`<polylist count="4">`+vertex+`<vcount>4 3 3 3</vcount><p>0 1 2 4  0 1 9  0 2 3  0</p></polylist>`)), nil,
		"model:1: <polylist> has indices for only 3 of its 4 primitives; the rest are left out",
		"model:1: a vertex coordinate is not a finite number; what uses it is left out (and 1 more like it)",
		"model:1: a vertex index is out of range; what uses it is left out")
	readertest.Equal(t, m.Triangles, [][3]uint32{{0, 2, 3}})
}

func TestLongListsAreCutBetweenWords(t *testing.T) {
	var positions, indices strings.Builder
	const count = 60_000
	for i := range count {
		fmt.Fprintf(&positions, "%d.5 %d 1e0\n", i, i%2)
		fmt.Fprintf(&indices, "%d ", count-1-i)
	}
	m := read.Load(t, file(geometry("g", positions.String(),
		`<triangles>`+vertex+`<p>`+indices.String()+`</p></triangles>`)), nil)
	corners := worldCorners(m.Model)
	readertest.Equal(t, len(corners), count)
	for i, corner := range corners {
		if n := count - 1 - i; corner != [3]float32{float32(n) + 0.5, float32(n % 2), 1} {
			t.Fatalf("corner %d is %v", i, corner)
		}
	}
}

func TestFarOffCoordinatesKeepTheirDetail(t *testing.T) {
	m := read.Load(t, file(geometry("g", "5000000 0 0  5000000.01 0 0  5000000 0.01 0", triangle)), nil)
	readertest.Equal(t, 100*(m.Positions[1][0]-m.Positions[0][0]), 1)
}
