package threemf

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/klauspost/compress/zip"

	"softrender/internal/camtrans"
	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/parallel"
)

// production has its root under an unusual name, and an object 1 in each of two parts.
var production = members{
	"_rels/.rels": `<Relationships><Relationship Target="/3D/the%20root.xml" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/></Relationships>`,
	"3D/the root.xml": modelOf(stack(`id="1" name="R&amp;D"`, "")+`<object id="2"><components>
		<component objectid="1" transform="2 0 0 0 2 0 0 0 2 0 0 1"/><component p:path="/3d/other.model" objectid="1"/></components></object>`,
		`<item objectid="2" transform="0 1 0 -1 0 0 0 0 1 10 0 0"/><item objectid="1"/>`),
	"3D/Other.model": modelOf(stack(`id="1"`, "", ""), ""),
}

func TestComponentsAndParts(t *testing.T) {
	model := production.read(t)
	var places []camtrans.Vec3
	for _, instance := range model.Instances {
		places = append(places, instance.Matrix.Point(camtrans.Vec3{1, 0, 0}))
	}
	same(t, "places", places, []camtrans.Vec3{{10, 2, 1}, {10, 1, 0}, {1, 0, 0}})
	same(t, "objects", model.Objects, []string{"R&D", "object 1", "R&D"})
	same(t, "triangles", model.Counts().Triangles, 4)
	same(t, "normal", model.Instances[0].Mesh.Normals.Values[0], [3]float32{0, 0, 1})
	if model.Up.String() != "z" || model.Unit.String() != "millimetre" || model.Instances[0].Mesh != model.Instances[2].Mesh {
		t.Error("z should be up, the unit the millimetre, and an object used twice one mesh")
	}
}

const oddXML = "\xef\xbb\xbf" + `<?xml version='1.0'?><!DOCTYPE model><c:model xmlns:c='x'><!-- <object id="9"> -->
	<metadata name="a>b"><![CDATA[ <item objectid="9"/> ]]> 1 > 0</metadata>
	<resources><s:slicestack id="5"><s:vertex x="1" y="2"/></s:slicestack>
	<c:object id = '1' pid="" ><mesh><vertices><vertex z="3" y='+2.' x=" 1,5 "></vertex><vertex
	x="1E+01" y=".5" z="-0"/><vertex x="0" y="0" z="0" /></vertices>
	<triangles><triangle v3="0" v2=" 1" v1="+2" p1="-1"/></triangles></mesh></c:object ></resources>
	<build><item objectid="1" transform=""/></build></c:model>`

func TestXMLInAnyForm(t *testing.T) {
	wide, _ := binary.Append(nil, binary.LittleEndian, utf16.Encode([]rune(oddXML)))
	for name, archive := range map[string]members{
		"odd":         {usualRoot: oddXML},
		"UTF-16":      {usualRoot: string(wide)},
		"backslashes": {`3D\Model.MODEL`: oddXML, "_rels/.rels": "<broken"},
		"long tag":    {usualRoot: strings.Replace(oddXML, "a>b", strings.Repeat("x", 1<<20), 1)},
	} {
		m := archive.read(t).Instances[0].Mesh
		same(t, name, m.Positions, [][3]float32{{1.5, 2, 3}, {10, 0.5, 0}, {}})
		same(t, name, m.Triangles, [][3]uint32{{2, 1, 0}})
	}
}

func TestFarOffObjectKeepsItsDetail(t *testing.T) {
	far := strings.NewReplacer(`x="0"`, `x="50000000"`, `x="1"`, `x="50000000.25"`).Replace(stack(`id="1"`, ""))
	m := built(far).read(t).Instances[0].Mesh
	same(t, "width", m.Positions[1][0]-m.Positions[0][0], 0.25)
}

func TestWhatIsDrawnDifferentlyIsWarnedOf(t *testing.T) {
	model := members{usualRoot: modelOf(stack(`id="1"`, "")+assembly(2, 1, 1), "")}.read(t, "build is empty")
	same(t, "instances", len(model.Instances), 2)

	lattice := strings.Replace(stack(`id="1"`), "</mesh>", `<b:beamlattice><b:beams><b:beam v1="2" v2="0"/></b:beams></b:beamlattice></mesh>`, 1)
	same(t, "beams", built(lattice).read(t, "beam lattice").Instances[0].Mesh.Lines, [][2]uint32{{2, 0}})
}

func wantRefusal(t *testing.T, data []byte, limits source.Limits, cause string) {
	t.Helper()
	_, _, err := readBytes(data, limits)
	if err == nil || !strings.HasPrefix(err.Error(), "sample.3mf:") || !strings.Contains(err.Error(), cause) {
		t.Errorf("got %v, want the file's name and %q", err, cause)
	}
}

func TestBadFilesAreRefused(t *testing.T) {
	plain := stack(`id="1"`, "")
	edited := func(from, to string) members { return built(strings.Replace(plain, from, to, 1)) }
	tower := func(height int, components func(below int) []int) members {
		resources := []string{stack(fmt.Sprintf(`id="%d"`, height), "")}
		for id := 1; id < height; id++ {
			resources = append(resources, assembly(id, components(id+1)...))
		}
		return built(strings.Join(resources, ""))
	}
	for cause, archive := range map[string]members{
		`x="one" in <vertex> is not a number`: edited(`x="1"`, `x="one"`),
		"<vertex> has no x":                   edited(`x="1"`, ""),
		"not valid XML":                       edited(`x="1"`, "x=1"),
		"</objet> does not close":             edited("</object>", "</objet>"),
		"XML is cut off":                      {usualRoot: "<model><resources>" + plain},
		"is not 12 numbers":                   {usualRoot: modelOf(plain, `<item objectid="1" transform="1 2 3"/>`)},
		"two objects with the id 1":           built(plain + plain),
		`no member "/lost.model"`:             {usualRoot: modelOf("", `<item objectid="1" p:path="/lost.model"/>`)},
		"cycle":                               built(assembly(1, 2) + assembly(2, 1)),
		"deeper than the limit":               tower(source.DefaultNesting+1, func(below int) []int { return []int{below} }),
		"more instances than the limit":       tower(70, func(below int) []int { return []int{below, below} }),
		"no 3MF model in it":                  {"model.stl": "solid"},
		"sliced G-code":                       {usualRoot: modelOf("", ""), "Metadata/plate_1.gcode": "G28"},
		"not a 3MF model":                     {usualRoot: "<html></html>"},
	} {
		wantRefusal(t, archive.pack(zip.Deflate), source.Limits{}, cause)
	}

	whole := built(plain).pack(zip.Store)
	wantRefusal(t, whole[:len(whole)-30], source.Limits{}, "cut off")
	wantRefusal(t, bytes.Replace(whole, []byte(`x="1"`), []byte(`x="2"`), 1), source.Limits{}, "damaged")
	wantRefusal(t, whole, source.Limits{Bytes: 100}, "MaxBytes")
	wantRefusal(t, production.pack(zip.Store), source.Limits{Triangles: 3}, "MaxTriangles")
}

func TestZipBombIsRefusedUnopened(t *testing.T) {
	for claimed, cause := range map[uint32]string{900 << 20: "zip bomb", 100: "damaged"} {
		data := built(strings.Repeat(" ", 1<<20)).pack(zip.Deflate)
		const sizeInDirectory = 24
		binary.LittleEndian.PutUint32(data[bytes.Index(data, []byte("PK\x01\x02"))+sizeInDirectory:], claimed)
		wantRefusal(t, data, source.Limits{}, cause)
	}
}

func BenchmarkRead(b *testing.B) {
	const side = 317 // 200,000 triangles
	var vertices, triangles strings.Builder
	for i := range side * side {
		x, y := i%side, i/side
		fmt.Fprintf(&vertices, "<vertex x=\"%.7f\" y=\"%.7f\" z=\"%.7f\"/>\n", float64(x)/7, float64(y)/7, float64(x*y%11)/70)
		if x > 0 && y > 0 {
			const triangle = "<triangle v1=\"%d\" v2=\"%d\" v3=\"%d\"/>\n"
			fmt.Fprintf(&triangles, triangle+triangle, i, i-1, i-side, i-1, i-side-1, i-side)
		}
	}
	archive := built(`<object id="1"><mesh><vertices>` + vertices.String() + "</vertices><triangles>" + triangles.String() + "</triangles></mesh></object>")
	data := archive.pack(zip.Deflate)
	b.SetBytes(int64(len(archive[usualRoot])))
	for b.Loop() {
		l := source.NewLoader(source.Options{Team: parallel.NewTeam(b.Context(), 0)})
		if _, err := Read(l, source.FromBytes("grid.3mf", data)); err != nil {
			b.Fatal(err)
		}
	}
}
