package collada

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/readertest"
	"softrender/internal/mesh/format/source"
)

func TestTransformsActLastFirst(t *testing.T) {
	for transforms, want := range map[string][3]float32{
		"<translate>10 0 0</translate><rotate>0 0 1 90</rotate><scale>2 3 1</scale>": {7, 2, 0},
		"<matrix>0 -1 0 5  1 0 0 6  0 0 1 7  0 0 0 1</matrix>":                       {4, 7, 7},
		"<lookat>5 0 0  0 0 0  0 1 0</lookat>":                                       {5, 1, -1},
		"<skew>45 0 1 0 1 0 0</skew>":                                                {2, 1, 0},
		"<rotate>0 0 0 0</rotate>":                                                   {1, 1, 0},
	} {
		m := read.Load(t, file(geometry("g", square, triangle), scene("<node>"+transforms+drawn+"</node>")), nil)
		readertest.Equal(t, worldCorners(m.Model)[2], want)
	}
}

func TestInstancesShareTheirMesh(t *testing.T) {
	model := read.Load(t, file(`<asset><unit meter="0.0254"/><up_axis> Z_UP </up_axis></asset>`,
		geometry("g", square, triangle),
		`<library_nodes><node id="a leg">`+drawn+`</node></library_nodes>`,
		scene(`<node><instance_node url="#a%20leg"/><instance_node url="other.dae#x"/></node>
			<node><translate>0 0 2</translate><instance_node url="#a leg"/><node name="R&amp;D">`+drawn+
			`</node></node>`)), nil,
		`model:1: <instance_node> refers to "other.dae#x" in another document, which is left out`).Model
	readertest.Equal(t, model.Objects, []string{"a leg", "a leg", "R&D"})
	readertest.Equal(t, model.Instances[1].Matrix.Column(3), camtrans.Vec3{0, 0, 2})
	if model.Instances[0].Mesh != model.Instances[2].Mesh || model.Up != mesh.PlusZ || model.Unit != mesh.Inch {
		t.Errorf("got %+v", model)
	}
}

func TestCamera(t *testing.T) {
	model := read.Load(t, file(geometry("g", square, triangle), `<camera id="c"><optics><technique_common><perspective>
		<xfov>90</xfov><aspect_ratio>1.7320508</aspect_ratio></perspective></technique_common></optics></camera>`,
		scene(`<node name="eye"><translate>1 2 3</translate><instance_camera url="#c"/>`+drawn+`</node>`)), nil).Model
	readertest.Equal(t, float32(model.Cameras[0].Fov/60), 1)
	readertest.Equal(t, model.Cameras[0].Pose.Placement(), camtrans.Translation(camtrans.Vec3{1, 2, 3}))
}

// skinned has two figures whose joints share a sid. The second is bound one unit along x, and stands turned about z.
var skinned = file(
	geometry("g", square, floats("n", 3, "1 0 0")+`<triangles>`+vertex+
		`<input semantic="NORMAL" source="#n" offset="1"/><p>0 0 1 0 2 0</p></triangles>`),
	`<controller id="c"><skin source="#g"><bind_shape_matrix>2 0 0 0 0 2 0 0 0 0 2 0 0 0 0 1</bind_shape_matrix>
	<source id="j"><Name_array>bone</Name_array></source>`, floats("b", 16, "1 0 0 -1 0 1 0 0 0 0 1 0 0 0 0 1"),
	floats("w", 1, "3"),
	`<joints><input semantic="JOINT" source="#j"/><input semantic="INV_BIND_MATRIX" source="#b"/></joints>
	<vertex_weights><input semantic="JOINT" source="#j" offset="0"/><input semantic="WEIGHT" source="#w" offset="1"/>
	<vcount>1 2 0</vcount><v>0 0  0 0 -1 0</v></vertex_weights></skin></controller>`,
	scene(`<node id="other"><node sid="bone"/></node><node id="own"><translate>0 0 5</translate><node sid="bone">`+
		`<rotate>0 0 1 90</rotate></node></node>
	<node><translate>99 0 0</translate><instance_controller url="#c"><skeleton>#own</skeleton></instance_controller>`+
		`</node>`))

func TestSkinFollowsItsOwnSkeleton(t *testing.T) {
	m := read.Load(t, skinned, nil)
	// The second vertex is midway between (0, 1, 5), where the joint takes it, and its bind shape's (2, 0, 0).
	readertest.Equal(t, worldCorners(m.Model), [][3]float32{{0, -1, 5}, {1, 0.5, 2.5}, {2, 2, 0}})
	readertest.Equal(t, readertest.PerCorner(m.Mesh, m.Normals)[0], [3]float32{0, 1, 0})
}

func morphed(method string) string {
	return file(geometry("g", square, triangle), geometry("t", "0 0 0  1 0 0  5 1 4  0 1 0", ""),
		`<controller id="c"><morph source="#g" method="`+method+
			`"><source id="i"><IDREF_array>t</IDREF_array></source>`, floats("w", 1, ".25"),
		`<targets><input semantic="MORPH_TARGET" source="#i"/><input semantic="MORPH_WEIGHT" source="#w"/></targets>`+
			`</morph></controller>`,
		scene(`<node><instance_controller url="#c"/></node>`))
}

func TestMorph(t *testing.T) {
	readertest.Equal(t, worldCorners(read.Load(t, morphed("NORMALIZED"), nil).Model)[2], [3]float32{2, 1, 1})
	readertest.Equal(t, worldCorners(read.Load(t, morphed("RELATIVE"), nil).Model)[2], [3]float32{2.25, 1.25, 1})
}

func TestAnimationsAreMissedOnlyWhenWanted(t *testing.T) {
	const animations = "<library_animations><float_array>not parsed</float_array></library_animations>"
	data := []byte(file(animations, geometry("g", square, triangle)))
	for motion, warnings := range map[source.Motion]int{source.Still: 0, source.Rigged: 1} {
		l := source.NewLoader(source.Options{Wanted: source.Wanted{Motion: motion}})
		if _, err := Read(l, source.FromBytes("model", data)); err != nil || len(l.Warnings()) != warnings {
			t.Errorf("with motion %v: %v, %v", motion, err, l.Warnings())
		}
	}
}

func TestEncodings(t *testing.T) {
	text := `<?xml version="1.0"?><!-- a note -->` + file(geometry("g", square, triangle),
		scene(`<node name="Tür">`+drawn+`</node>`))
	wide, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(text)
	for _, content := range []string{wide, "\ufeff" + text + "\x00", strings.Replace(text, "ü", "\xfc", 1)} {
		readertest.Equal(t, read.Load(t, content, nil).Model.Objects, []string{"Tür"})
	}
}

func TestRefusals(t *testing.T) {
	var doubling strings.Builder
	for i := range 40 {
		fmt.Fprintf(&doubling, `<node id="n%d"><instance_node url="#n%d"/><instance_node url="#n%[2]d"/></node>`, i,
			i+1)
	}
	whole := file(geometry("g", square, triangle))
	cycle := file(scene(`<node id="a"><instance_node url="#a"/></node>`))
	billions, deep := file(scene(doubling.String()+`<node id="n40"/>`)), "<COLLADA>"+strings.Repeat("<a>", 10_001)
	read.Refuses(t, map[string]string{
		whole[:len(whole)-30]:             "model:1: the XML is cut off",
		"<COLLADA>\n<scale>1 two</scale>": `model:2: a list has "two" where a number should be`,
		"<COLLADA><p>1 2.5</p>":           `model:1: a list has "2.5" where a whole number should be`,
		deep:                              "model:1: the nesting is deeper than the limit of 10000",
		cycle:                             `model: node "a" contains itself: the hierarchy has a cycle`,
		billions:                          "model: its nodes unfold into more instances than the limit of 2000000",
	})
}
