package threemf

import (
	"image/color"
	"math/rand/v2"
	"strings"
	"testing"

	"softrender/internal/mesh"
	"softrender/internal/texture"
)

var (
	red, green, blue = [4]float32{1, 0, 0, 1}, [4]float32{0, 1, 0, 1}, [4]float32{0, 0, 1, 1}
	middle           = weights{0.5, 0.25, 0.25}
)

// palette has a decal that is clear on the left and green on the right.
const palette = `
	<basematerials id="2"><base name="red" displaycolor="#FF000000"/><base name="glass" displaycolor="#0000ff33"/></basematerials>
	<m:colorgroup id="3"><m:color color="#FF0000"/><m:color color="#00FF00"/><m:color color="#0000FF80"/><m:color color="#BCBCBC"/></m:colorgroup>
	<m:compositematerials id="4" matid="2" matindices="0 1"><m:composite values="0.3 0.1"/></m:compositematerials>
	<m:texture2d id="5" path="/3D/decal.png" tilestyleu="mirror" tilestylev="clamp" filter="nearest"/>
	<m:texture2dgroup id="6" texid="5"><m:tex2coord u="0" v="0.25"/><m:tex2coord u="1" v="0.25"/><m:tex2coord u="2" v="0.25"/></m:texture2dgroup>
	<m:multiproperties id="7" pids="3 6"><m:multi pindices="0"/><m:multi pindices="0 1"/><m:multi pindices="2 0"/><m:multi pindices="0 2"/></m:multiproperties>
	<m:multiproperties id="8" pids="3 3 3" blendmethods="mix multiply"><m:multi pindices="0 2 3"/></m:multiproperties>
	<m:multiproperties id="9" pids="2 3" blendmethods="multiply"><m:multi pindices="0 1"/></m:multiproperties>`

func dressed(resources, objectAttributes string, triangles ...string) members {
	archive := built(resources + stack(`id="1" `+objectAttributes, triangles...))
	archive["3D/decal.png"] = rowPNG(color.NRGBA{}, color.NRGBA{0, 255, 0, 255})
	return archive
}

func TestProperties(t *testing.T) {
	nearSecond, nearThird := weights{0.1, 0.8, 0.1}, weights{0, 0.25, 0.75}
	for _, c := range []struct {
		name, triangle string
		at             weights
		want           [4]float32
	}{
		{"the object's own", ``, middle, red},
		{"another entry of the object's group", `p1="1"`, middle, [4]float32{0, 0, 1, 0.2}},
		{"one colour", `pid="3" p1="2"`, middle, blue},
		{"three colours", `pid="3" p1="0" p2="1" p3="2"`, middle, [4]float32{0.214, 0.0509, 0.0509, 1}},
		{"composite", `pid="4" p1="0"`, middle, [4]float32{0.75, 0, 0.25, 0.8}},
		{"texture", `pid="6" p1="0" p2="1" p3="0"`, nearSecond, green},
		{"colour under a clear decal", `pid="7" p1="0" p2="1" p3="0"`, middle, red},
		{"decal over a colour", `pid="7" p1="0" p2="1" p3="0"`, nearSecond, green},
		{"gradient under a decal", `pid="7" p1="0" p2="1" p3="2"`, nearThird, [4]float32{0.0509, 0, 0.5225, 1}},
		{"decal over a gradient", `pid="7" p1="0" p2="1" p3="2"`, nearSecond, green},
		{"mixed, then multiplied", `pid="8" p1="0"`, middle, [4]float32{0.25, 0, 0.25, 1}},
		{"printed on a material", `pid="9" p1="0"`, middle, green},
	} {
		m := dressed(palette, `pid="2" pindex="0"`, `pid="3" p1="3"`, c.triangle, "").read(t).Instances[0].Mesh
		same(t, c.name, shown(m, 1, c.at), c.want)
		same(t, "the triangle after "+c.name, shown(m, 2, middle), red)
	}
}

func TestTextureTiling(t *testing.T) {
	m := dressed(palette, "", `pid="6" p1="0" p2="1" p3="2"`).read(t).Instances[0].Mesh
	use := materialAt(m, 0).BaseMap
	same(t, "wrapping", []texture.Wrap{use.WrapU, use.WrapV}, []texture.Wrap{texture.Mirror, texture.Clamp})
	same(t, "nearest", use.Nearest, true)
	same(t, "UVs from the top", m.UVs[0].Values, [][2]float32{{0, 0.75}, {1, 0.75}, {2, 0.75}})

	m = dressed(strings.Replace(palette, "mirror", "none", 1), "", `pid="7" p1="0" p2="1" p3="3"`).read(t).Instances[0].Mesh
	same(t, "inside an untiled decal", shown(m, 0, weights{0.2, 0.8, 0}), green)
	same(t, "beside it", shown(m, 0, weights{0, 0.5, 0.5}), red)
}

func TestBrokenPropertiesAreLeftOut(t *testing.T) {
	archive := dressed(strings.Replace(palette, "#00FF00", "green", 1), "", `pid="3" p1="9"`, `pid="77" p1="0"`, `pid="7" p1="1"`, `pid="6" p1="0"`)
	delete(archive, "3D/decal.png")
	m := archive.read(t, "not in the archive", "does not exist; drawn without it (and 1 more", "not #RRGGBB").Instances[0].Mesh
	same(t, "colours", [][4]float32{shown(m, 0, middle), shown(m, 1, middle), shown(m, 2, middle), shown(m, 3, middle)}, [][4]float32{{}, {}, red, {}})
}

var bambuProject = members{
	usualRoot: modelOf(stack(`id="2"`, "", `paint_color="0C"`, `paint_color="841"`)+stack(`id="3"`, "")+assembly(1, 2, 3)+assembly(4, 2),
		`<item objectid="1"/><item objectid="4"/>`),
	"Metadata/project_settings.config": `{"filament_colour": ["#FF0000", "#00FF00", "#0000FF00"]}`,
	"Metadata/model_settings.config": `<config>
		<object id="1"><metadata key="extruder" value="3"/>
			<part id="2" subtype="normal_part"><metadata key="name" value="body"/><metadata key="extruder" value="2"/></part>
			<part id="3" subtype="negative_part"/></object>
		<object id="4"><metadata key="name" value="copy"/></object>
		<plate><metadata key="name" value="plate"/></plate></config>`,
}

func TestBambuProject(t *testing.T) {
	model := bambuProject.read(t)
	body, hole, second := model.Instances[0].Mesh, model.Instances[1].Mesh, model.Instances[2].Mesh
	same(t, "objects", model.Objects, []string{"body", "object 3", "copy"})
	same(t, "the part's filament", shown(body, 0, middle), green)
	same(t, "the same mesh in the first filament", shown(second, 0, middle), red)
	same(t, "paint", shown(body, 1, middle), blue)
	same(t, "one painted half", shown(body, 2, weights{0.2, 0.6, 0.2}), green)
	same(t, "the other", shown(body, 2, weights{0.2, 0.2, 0.6}), red)
	same(t, "a negative part", materialAt(hole, 0).Alpha, mesh.Blend)
}

var prusaProject = members{
	usualRoot:                   modelOf(stack(`id="2"`, "", "", `slic3rpe:mmu_segmentation="4"`, "")+assembly(1, 2), `<item objectid="1"/>`),
	"Metadata/Slic3r_PE.config": "; extruder_colour = \"\";#00FF00;\"\"\r\n; filament_colour = #FF0000;#FFFFFF;#0000FF\r\n",
	"Metadata/Slic3r_PE_model.config": `<config><object id="2"><metadata type="object" key="extruder" value="3"/>
		<volume firstid="0" lastid="0"><metadata key="extruder" value="0"/></volume>
		<volume firstid="1" lastid="2"><metadata key="extruder" value="2"/></volume>
		<volume firstid="3" lastid="3"><metadata key="volume_type" value="SupportBlocker"/></volume></object></config>`,
}

func TestPrusaProject(t *testing.T) {
	m := prusaProject.read(t).Instances[0].Mesh
	same(t, "colours", [][4]float32{shown(m, 0, middle), shown(m, 1, middle), shown(m, 2, middle)}, [][4]float32{blue, green, red})
	same(t, "a support blocker", materialAt(m, 3).Alpha, mesh.Blend)
}

func TestPaintCodes(t *testing.T) {
	for text, want := range map[paintCode]int{"4": 1, "8": 2, "0C": 3, "1C": 4, "EC": 17, "0FC": 18, "?": 0} {
		same(t, string(text), text.read(0).filament, want)
	}
}

func TestPiecesOfPaintTileTheirTriangle(t *testing.T) {
	a, b, c, ab, bc, ca := weights{1, 0, 0}, weights{0, 1, 0}, weights{0, 0, 1}, weights{0.5, 0.5, 0}, weights{0, 0.5, 0.5}, weights{0.5, 0, 0.5}
	random := rand.New(rand.NewPCG(1, 2))
	for _, pieces := range [][][3]weights{
		{{a, b, bc}, {bc, c, a}},
		{{a, ab, ca}, {ab, b, ca}, {b, c, ca}},
		{{a, ab, ca}, {ab, b, bc}, {bc, c, ca}, {ab, bc, ca}},
	} {
		for i := range 200 {
			u, v := random.Float64(), random.Float64()
			piece, inner := i%len(pieces), weights{min(u, v), max(u, v) - min(u, v), 1 - max(u, v)}
			var outer weights
			for k := range 9 {
				outer[k%3] += inner[k/3] * pieces[piece][k/3][k%3]
			}
			gotPiece, got := locate(len(pieces), outer[0], outer[1], outer[2])
			same(t, "piece", gotPiece, piece)
			same(t, "point", got, inner)
		}
	}
}
