package render_test

import (
	"archive/zip"
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"testing"

	"softrender/internal/mesh/format/readertest"
	"softrender/render"
)

// drawSquare fills a picture of 64 by 64 pixels with a flat, square model.
func drawSquare(t *testing.T, file []byte) *image.NRGBA {
	t.Helper()
	model, err := render.Read(t.Context(), bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	view := render.View{Eye: &render.Vector{0, 0, 5}, Target: &render.Vector{}, Up: &render.Vector{0, 1, 0}, OrthoHeight: new(2.0)}
	frame, err := render.Draw(t.Context(), model, render.Options{Width: 64, Height: 64, Shading: render.Unlit, View: view})
	if err != nil {
		t.Fatal(err)
	}
	return frame.Image
}

func TestGradientsOf3MFBlendInSRGB(t *testing.T) {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	err := archive.AddFS(readertest.Files{"3D/3dmodel.model": `<model><resources>
		<colorgroup id="1"><color color="#FF0000"/><color color="#00FF00"/></colorgroup>
		<object id="2" pid="1" pindex="0"><mesh><vertices>
		<vertex x="-1" y="-1" z="0"/><vertex x="1" y="-1" z="0"/><vertex x="1" y="1" z="0"/><vertex x="-1" y="1" z="0"/>
		</vertices><triangles>
		<triangle v1="0" v2="1" v3="2" p1="0" p2="1" p3="1"/><triangle v1="0" v2="2" v3="3" p1="0" p2="1" p3="0"/>
		</triangles></mesh></object></resources><build><item objectid="2"/></build></model>`}.FS())
	if err := errors.Join(err, archive.Close()); err != nil {
		t.Fatal(err)
	}
	picture := drawSquare(t, file.Bytes())
	for x := range 64 {
		want := 255 * (float64(x) + 0.5) / 64
		if got := float64(picture.NRGBAAt(x, 20).G); got < want-1 || got > want+1 {
			t.Errorf("green at %d is %v, not %.1f", x, got, want)
		}
	}
}

func TestGlassKeepsItsAlphaMode(t *testing.T) {
	// The vertices' alpha rises from 0 on the left to 1 on the right.
	buffer, _ := binary.Append(nil, binary.LittleEndian, []float32{
		-1, -1, 0, 1, -1, 0, -1, 1, 0, 1, 1, 0,
		1, 1, 1, 0, 1, 1, 1, 1, 1, 1, 1, 0, 1, 1, 1, 1,
	})
	// Half of the light is transmitted, which is drawn as an opacity of 0.65.
	for mode, want := range map[string][2]int{"OPAQUE": {166, 166}, "MASK": {0, 166}, "BLEND": {43, 126}} {
		picture := drawSquare(t, fmt.Appendf(nil, `{"asset": {"version": "2.0"},
			"meshes": [{"primitives": [{"attributes": {"POSITION": 0, "COLOR_0": 1}, "mode": 5, "material": 0}]}],
			"materials": [{"alphaMode": %q, "pbrMetallicRoughness": {"metallicFactor": 0},
				"extensions": {"KHR_materials_transmission": {"transmissionFactor": 0.5}}}],
			"accessors": [{"bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3"},
				{"bufferView": 0, "byteOffset": 48, "componentType": 5126, "count": 4, "type": "VEC4"}],
			"bufferViews": [{"buffer": 0, "byteLength": 112}],
			"buffers": [{"byteLength": 112, "uri": "data:;base64,%s"}]}`, mode, base64.StdEncoding.EncodeToString(buffer)))
		for i, x := range []int{16, 48} {
			if got := int(picture.NRGBAAt(x, 30).A); got < want[i]-1 || got > want[i]+1 {
				t.Errorf("%s: alpha at %d is %d, not %d", mode, x, got, want[i])
			}
		}
	}
}
