package collada

import (
	"encoding/hex"
	"image/color"
	"strings"
	"testing"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/readertest"
	"softrender/internal/texture"
)

// dressed is a triangle with two UV sets and a Phong effect. The head goes before the libraries.
func dressed(head, params, phong string) string {
	return file(head, `<image id="i"><init_from>file:///C:/art/my%20wood.png</init_from></image>
		<effect id="x"><profile_COMMON>`, params, `<technique><phong>`, phong,
		`</phong></technique></profile_COMMON></effect>
		<material id="x"><instance_effect url="#x"/></material>`,
		geometry("g", square, floats("a", 2, "0 0")+floats("b", 2, ".5 .5")+floats("c", 3, "1 0 0")+
			`<triangles material="m">`+vertex+`
		<input semantic="TEXCOORD" source="#a" offset="1" set="1"/>`+
			`<input semantic="TEXCOORD" source="#b" offset="1" set="2"/>
		<!--paint--><p>0 0 1 0 2 0</p></triangles>`),
		scene(`<node><instance_geometry url="#g"><bind_material><technique_common>`+
			`<instance_material symbol="m" target="#x">
		<bind_vertex_input semantic="B" input_set="2"/></instance_material></technique_common></bind_material>`+
			`</instance_geometry></node>`))
}

const chained = `<newparam sid="surface"><surface><init_from>i</init_from></surface></newparam>
	<newparam sid="sampler"><sampler2D><source>surface</source><wrap_t>CLAMP</wrap_t></sampler2D></newparam>`

func by(tool string) string {
	return "<asset><contributor><authoring_tool>" + tool + "</authoring_tool></contributor></asset>"
}

func wood(t *testing.T) readertest.Files {
	t.Helper()
	return readertest.Files{"my wood.png": readertest.PNG(t, 1, color.NRGBA{R: 64, G: 64, B: 64, A: 255})}
}

func TestColoursAreLinearOnlyFromBlender(t *testing.T) {
	const param = `<newparam sid="tint"><float4>.2 .4 1 1</float4></newparam>`
	for tool, want := range map[string]string{"SketchUp 14": "3366ff", "Blender 2.79": "7caaff"} {
		m := read.Load(t, dressed(by(tool), param, `<diffuse><param ref="tint"/></diffuse>`), nil)
		readertest.Equal(t, readertest.Hex(m.TriangleParts[0].Material.BaseColor), want)
	}
}

func TestOpacity(t *testing.T) {
	for _, c := range []struct {
		tool, mode, color, factor string
		want                      float32
	}{
		{"", "A_ONE", "0 0 0 .5", ".5", 0.25},
		{"", "A_ZERO", "0 0 0 .5", ".5", 0.75},
		{"", "RGB_ZERO", ".4 .4 .4 1", ".5", 0.8},
		{"", "RGB_ONE", ".4 .4 .4 1", ".5", 0.2},
		{"", "RGB_ZERO", "0 0 0 1", "1", 1},
		{"", "", "0 0 0 1", "1", 1},
		{"", "", "1 1 1 1", ".3", 0.3},
		{"", "", "1 1 1 1", "0", 1},
		{"", "A_ONE", "1 1 1 1", "0", 1},
		{"Google SketchUp 6.0", "", "1 1 1 1", ".3", 0.7},
		{"FBX COLLADA exporter", "", "1 1 1 1", ".3", 0.7},
		{"Google SketchUp 8.0", "A_ONE", "1 1 1 .3", "1", 0.3},
	} {
		m := read.Load(t, dressed(by(c.tool), "", `<transparent opaque="`+c.mode+`"><color>`+c.color+
			`</color></transparent><transparency><float>`+c.factor+`</float></transparency>`),
			nil).TriangleParts[0].Material
		if d := m.BaseColor[3] - c.want; d*d > 1e-10 || (m.Alpha == mesh.Blend) != (c.want < 1) {
			t.Errorf("%+v: the alpha is %v, in mode %v", c, m.BaseColor[3], m.Alpha)
		}
	}
	m := read.Load(t, dressed("", "", `<transparent opaque="RGB_ZERO"><color>1 1 1 1</color></transparent>`), nil,
		"model: all its materials are fully transparent, which would hide the model; drawn opaque")
	readertest.Equal(t, m.TriangleParts[0].Material.BaseColor[3], 1)
}

func TestOpacityMaps(t *testing.T) {
	for mode, want := range map[string]uint8{"A_ONE": 64, "RGB_ZERO": 191} {
		m := read.Load(t, dressed("", "", `<transparent opaque="`+mode+`"><texture texture="i"/></transparent>`),
			wood(t))
		readertest.Equal(t, m.TriangleParts[0].Material.OpacityMap.Image.Pixels.Pix[3], want)
	}
}

func TestEveryWayToAnImage(t *testing.T) {
	digits := hex.EncodeToString([]byte(wood(t)["my wood.png"]))
	for _, c := range []struct{ head, params, name string }{
		{"", chained, "sampler"},
		{"", "", "i"},
		{`<image id="j"><init_from><ref>MY WOOD.png</ref></init_from></image>`,
			`<newparam sid="s"><sampler2D><instance_image url="#j"/></sampler2D></newparam>`, "s"},
		{`<image id="j"><init_from><hex>` + digits[:20] + "\n" + digits[20:] + `</hex></init_from></image>`, "", "j"},
	} {
		m := read.Load(t, dressed(c.head, c.params,
			`<diffuse><texture texture="`+c.name+`" texcoord="B"/></diffuse>`), wood(t))
		base := m.TriangleParts[0].Material.BaseMap
		readertest.Equal(t, base.Image.Pixels.Pix[0], 64)
		readertest.Equal(t, base.WrapV == texture.Clamp, c.params == chained)
		readertest.Equal(t, readertest.PerCorner(m.Mesh, m.UVs[0])[0], [2]float32{0.5, 0.5})
	}
}

func TestMayaPlacement(t *testing.T) {
	m := read.Load(t, dressed("", "", `<diffuse><texture texture="i"><extra><technique profile="MAYA">
		<repeatU>2</repeatU><repeatV>3</repeatV><offsetU>.25</offsetU></technique></extra></texture></diffuse>`),
		wood(t))
	// The bottom of the image, which is our v = 1, stays where it is.
	readertest.Equal(t, m.TriangleParts[0].Material.BaseMap.Transform, [2][3]float32{{2, 0, 0.25}, {0, 3, -2}})
}

func TestVertexColoursReplaceGreyAndYieldToTextures(t *testing.T) {
	painted := strings.NewReplacer("<!--paint-->", `<input semantic="COLOR" source="#c" offset="1"/>`).Replace
	m := read.Load(t, painted(dressed("", "", `<diffuse><color>.5 .5 .5 1</color></diffuse>`)), nil)
	readertest.Equal(t, readertest.Hex(m.TriangleParts[0].Material.BaseColor, m.Colors.Values[0]), "ffffff ff0000")
	m = read.Load(t, painted(dressed("", "", `<diffuse><texture texture="i"/></diffuse>`)), wood(t))
	readertest.Equal(t, len(m.Colors.Values), 0)
}

func TestSketchUpsTwinFacesShowOneSideEach(t *testing.T) {
	for indices, want := range map[string]bool{"0 0 1 0 2 0": false, "0 0 1 0 2 0  2 0 1 0 0 0": true} {
		m := read.Load(t, strings.Replace(dressed(by("SketchUp 17"), "", ""), "0 0 1 0 2 0", indices, 1), nil)
		readertest.Equal(t, m.TriangleParts[0].Material.SingleSided, want)
	}
}
