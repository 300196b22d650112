package threemf

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/klauspost/compress/zip"

	"softrender/internal/exact/srgb"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/readertest"
	"softrender/internal/mesh/format/source"
)

// members are the files of an archive.
type members map[string]string

func (m members) pack(method uint16) []byte {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, name := range slices.Sorted(maps.Keys(m)) {
		w, _ := archive.CreateHeader(&zip.FileHeader{Name: name, Method: method})
		_, _ = w.Write([]byte(m[name]))
	}
	_ = archive.Close()
	return out.Bytes()
}

func modelOf(resources, build string) string {
	return `<?xml version="1.0"?>` + "\n<model unit=\"millimeter\">\n<resources>" + resources + "</resources>\n<build>" + build + "</build></model>"
}

// built is an archive whose build is object 1.
func built(resources string) members {
	return members{usualRoot: modelOf(resources, `<item objectid="1"/>`)}
}

// stack is an object with the same triangle once for each of the given further attributes.
func stack(objectAttributes string, triangles ...string) string {
	text := `<object ` + objectAttributes + `><mesh><vertices>
		<vertex x="0" y="0" z="0"/><vertex x="1" y="0" z="0"/><vertex x="0" y="1" z="0"/></vertices><triangles>`
	for _, attributes := range triangles {
		text += `<triangle v1="0" v2="1" v3="2" ` + attributes + `/>`
	}
	return text + `</triangles></mesh></object>`
}

func assembly(id int, components ...int) string {
	text := fmt.Sprintf(`<object id="%d"><components>`, id)
	for _, component := range components {
		text += fmt.Sprintf(`<component objectid="%d"/>`, component)
	}
	return text + `</components></object>`
}

func rowPNG(texels ...color.NRGBA) string {
	pixels := image.NewNRGBA(image.Rect(0, 0, len(texels), 1))
	for x, texel := range texels {
		pixels.SetNRGBA(x, 0, texel)
	}
	var out strings.Builder
	_ = png.Encode(&out, pixels)
	return out.String()
}

func readBytes(data []byte, limits source.Limits) (*mesh.Model, []string, error) {
	l := source.NewLoader(source.Options{Limits: limits})
	defer l.Close()
	model, err := Read(l, source.FromBytes("sample.3mf", data))
	return model, readertest.Warnings(l), err
}

// read expects one warning for each of the given pieces of text.
func (m members) read(t *testing.T, warnings ...string) *mesh.Model {
	t.Helper()
	model, got, err := readBytes(m.pack(zip.Deflate), source.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	if !slices.EqualFunc(got, warnings, strings.Contains) {
		t.Fatalf("warnings %q, want %q", got, warnings)
	}
	return model
}

func materialAt(m *mesh.Mesh, triangle int) *mesh.Material {
	return m.TriangleParts[slices.IndexFunc(m.TriangleParts, func(p mesh.Part) bool { return triangle < p.End })].Material
}

// shown returns the linear colour at a point of a triangle, with textures clamped and unfiltered.
// The default surface gives zeros.
func shown(m *mesh.Mesh, triangle int, at weights) [4]float32 {
	material := materialAt(m, triangle)
	if material == nil {
		return [4]float32{}
	}
	result := material.BaseColor
	if m.Colors.Values != nil {
		values, corners := m.Colors.Values, m.Colors.Corners[triangle]
		if m.SRGBColors != nil {
			values = m.SRGBColors
		}
		for c := range 3 {
			level := at.between(values[corners[0]][c], values[corners[1]][c], values[corners[2]][c])
			if m.SRGBColors != nil {
				level = srgb.ToLinear(level)
			}
			result[c] *= float32(level)
		}
	}
	if use := material.BaseMap; use != nil {
		values, corners := m.UVs[0].Values, m.UVs[0].Corners[triangle]
		var uv [2]float64
		for axis := range uv {
			stored := at.between(values[corners[0]][axis], values[corners[1]][axis], values[corners[2]][axis])
			uv[axis] = min(max(stored*float64(use.Transform[axis][axis])+float64(use.Transform[axis][2]), 0), 0.9999)
		}
		size := use.Image.Pixels.Rect.Max
		texel := srgb.Linear(use.Image.Pixels.NRGBAAt(int(uv[0]*float64(size.X)), int(uv[1]*float64(size.Y))))
		for c := range 3 {
			result[c] *= texel[c]
		}
	}
	return result
}

// same allows for colours that have been through 8 bits.
func same[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 0.006), cmpopts.EquateEmpty()); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}
