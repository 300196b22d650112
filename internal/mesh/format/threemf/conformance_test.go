package threemf

import (
	"image/color"
	"math"
	"strings"
	"testing"

	"softrender/internal/mesh"
)

func declaring(attributes string, archive members) members {
	archive[usualRoot] = strings.Replace(archive[usualRoot], "<model ",
		`<model xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02" xmlns:x="urn:vendor" `+
			`xmlns:m="http://schemas.microsoft.com/3dmanufacturing/material/2015/02" `+attributes+" ", 1)
	return archive
}

func TestForeignNamespacesAreIgnored(t *testing.T) {
	object := strings.NewReplacer(
		`<vertices>`, `<vertices><x:vertex x="7"/><extra xmlns="urn:other"><vertex/></extra>`,
		`<vertex x="1"`, `<vertex x:x="9" x="1"`,
		`</mesh>`, `</mesh><x:object/><m:triangle xmlns:m="urn:other"/>`,
	).Replace(stack(`x:id="no" xmlns:name="urn:name" id="1" pid="3" pindex="1"`, `x:p1="0"`))
	resources := `<x:catalog><x:item/><object id="1"/></x:catalog>` + object +
		`<m:colorgroup id="3"><m:color color="#FF0000"/><x:color color="#0000FF"/><m:color color="#00FF00"/></m:colorgroup>`
	model := declaring("", members{usualRoot: modelOf(resources, `<item objectid="1" x:path="C:/a.step"/>`)}).read(t)
	m := model.Instances[0].Mesh
	same(t, "positions", m.Positions, [][3]float32{{}, {1, 0, 0}, {0, 1, 0}})
	same(t, "colour", shown(m, 0, middle), green)
	same(t, "name", model.Objects, []string{"object 1"})
}

func TestRequiredExtensions(t *testing.T) {
	declaring(`requiredextensions="m"`, built(stack(`id="1"`, ""))).read(t)
	declaring(`requiredextensions="m  x"`, built(stack(`id="1"`, ""))).read(t, `requires the extension "urn:vendor"`)
}

func TestOneBadValueLeavesTheRest(t *testing.T) {
	for _, c := range []struct{ from, to, warning string }{
		{`v3="2" p1="0"`, `v3="3" p1="0"`, "index is out of range"},
		{`v3="2" p1="0"`, `v3="-1" p1="0"`, "index is out of range"},
		{`v3="2" p1="0"`, `v3="99999999999999999999" p1="0"`, "index is out of range"},
		{`</vertices><triangles><triangle v1="0"`, `<vertex x="NaN" y="0" z="1e99"/></vertices><triangles><triangle v1="3"`, "not a finite"},
	} {
		archive := dressed(palette, `pid="3" pindex="2"`, `p1="0"`, `p1="1"`)
		archive[usualRoot] = strings.Replace(archive[usualRoot], c.from, c.to, 1)
		m := archive.read(t, c.warning).Instances[0].Mesh
		same(t, "triangles", m.Triangles, [][3]uint32{{0, 1, 2}})
		same(t, "colour", shown(m, 0, middle), green)
	}
	build := `<item objectid="7"/><item objectid="1" transform="nan 0 0 0 1 0 0 0 1 0 0 0"/><item objectid="2"/>`
	model := members{usualRoot: modelOf(stack(`id="1"`, "")+assembly(2, 8, 1), build)}.read(t, "no object 7", "transform")
	same(t, "instances", len(model.Instances), 1)
}

func TestLayersByTheSpecification(t *testing.T) {
	const more = `
		<m:texture2d id="10" path="/3D/decal.png" tilestyleu="none"/>
		<m:texture2dgroup id="11" texid="10"><m:tex2coord u="3" v="0"/><m:tex2coord u="0.1" v="0"/></m:texture2dgroup>
		<m:multiproperties id="12" pids="2 11 3" blendmethods="mix multiply"><m:multi pindices="0 1 3"/></m:multiproperties>
		<m:multiproperties id="13" pids="3 11" blendmethods="multiply"><m:multi pindices="3 0"/></m:multiproperties>
		<m:multiproperties id="14" pids="2 11" blendmethods="multiply"><m:multi pindices="0 0"/></m:multiproperties>
		<m:multiproperties id="15" pids="2 3 3" blendmethods="multiply multiply"><m:multi pindices="0 3 2"/></m:multiproperties>
		<m:multiproperties id="16" pids="11 3" blendmethods="multiply"><m:multi pindices="0 3"/></m:multiproperties>
		<m:compositematerials id="17" matid="2" matindices="0 1"><m:composite values="0 0"/></m:compositematerials>`
	for _, c := range []struct {
		name, triangle string
		want           [4]float32
	}{
		{"an untiled texture alone is clamped", `pid="11" p1="0"`, green},
		{"multiplying leaves a material alone where it shows through", `pid="12" p1="0"`, red},
		{"beyond an untiled texture its edge multiplies", `pid="13" p1="0"`, [4]float32{0, 0.5, 0, 1}},
		{"the layer on a material keeps its alpha", `pid="14" p1="0"`, red},
		{"alpha is multiplied too", `pid="15" p1="0"`, [4]float32{0.5, 0, 0.25, 1}},
		{"an untiled base layer is clamped", `pid="16" p1="0"`, [4]float32{0, 0.5, 0, 1}},
		{"no shares are equal shares", `pid="17" p1="0"`, [4]float32{0.5, 0, 0.5, 0.6}},
		{"without p1 the object's property holds", `pid="3"`, [4]float32{0, 0, 1, 0.2}},
	} {
		same(t, c.name, shown(dressed(palette+more, `pid="2" pindex="1"`, c.triangle).read(t).Instances[0].Mesh, 0, middle), c.want)
	}
}

func TestDisplayProperties(t *testing.T) {
	const resources = `
		<m:pbmetallicdisplayproperties id="20"><m:pbmetallic/><m:pbmetallic metallicness="1" roughness="0.2"/></m:pbmetallicdisplayproperties>
		<m:pbspeculardisplayproperties id="21"><m:pbspecular specularcolor="#FFFFFF" glossiness="0.75"/></m:pbspeculardisplayproperties>
		<m:translucentdisplayproperties id="22"><m:translucent attenuation="100 50 0" refractiveindex="1.4 1.4 1.4"/></m:translucentdisplayproperties>
		<m:pbmetallictexturedisplayproperties id="23" metallictextureid="5" roughnesstextureid="5" metallicfactor="0.4"/>
		<basematerials id="30" displaypropertiesid="20"><base displaycolor="#FF0000"/><base displaycolor="#FF0000"/></basematerials>
		<m:colorgroup id="31" displaypropertiesid="21"><m:color color="#000000"/></m:colorgroup>
		<basematerials id="32" m:displaypropertiesid="22"><base displaycolor="#FF0000"/></basematerials>
		<m:multiproperties id="34" pids="30 3"><m:multi pindices="1 2"/></m:multiproperties>
		<m:texture2dgroup id="33" texid="5" displaypropertiesid="23"><m:tex2coord u="0" v="0"/></m:texture2dgroup>`
	m := dressed(palette+resources, "", `pid="30" p1="1"`, `pid="31" p1="0"`, `pid="32" p1="0"`, `pid="33" p1="0"`,
		`pid="34" p1="0"`).read(t).Instances[0].Mesh
	metal, mirror, glass := materialAt(m, 0), materialAt(m, 1), materialAt(m, 2)
	same(t, "metallic", []float32{metal.Metallic, metal.Roughness}, []float32{1, 0.2})
	same(t, "specular", []float32{mirror.Metallic, mirror.Roughness, mirror.BaseColor[0]}, []float32{1, 0.25, 1})
	same(t, "translucent", []float32{glass.Transmission, glass.IOR, glass.AttenuationDistance}, []float32{1, 1.4, 10})
	same(t, "after 10 mm", glass.AttenuationColor, [3]float32{1 / math.E, 1 / math.SqrtE, 1})
	same(t, "its stand-in", glass.Alpha, mesh.Blend)
	same(t, "under layers", materialAt(m, 4).Metallic, 1)
	same(t, "textured", materialAt(m, 3).MetallicMap.Image.Pixels.NRGBAAt(1, 0), color.NRGBA{B: 102, A: 255})
}
