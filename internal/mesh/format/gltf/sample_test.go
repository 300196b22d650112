package gltf

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"image"
	"image/color"
	"image/png"
	"reflect"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/readertest"
	"softrender/internal/mesh/format/source"
)

type (
	dict = map[string]any
	list = []any
)

// sample builds a glTF document and its one buffer.
type sample struct {
	doc    dict
	buffer []byte
}

func newSample() *sample { return &sample{doc: dict{"asset": dict{"version": "2.0"}}} }

var corner = [][3]float32{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}

// triangleSample has one node with one triangle, whose primitive it also returns.
func triangleSample() (*sample, dict) {
	s := newSample()
	return s, s.draw(dict{"attributes": dict{"POSITION": s.accessor(corner)}})
}

// draw puts primitives in a new mesh on a new node, and returns the first.
func (s *sample) draw(primitives ...dict) dict {
	s.add("nodes", dict{"mesh": s.add("meshes", dict{"primitives": primitives})})
	return primitives[0]
}

func (s *sample) add(kind string, entry dict) int {
	entries, _ := s.doc[kind].([]dict)
	s.doc[kind] = append(entries, entry)
	return len(entries)
}

func (s *sample) get(kind string, index int) dict { return s.doc[kind].([]dict)[index] }

func (s *sample) view(values any) int {
	start := len(s.buffer)
	s.buffer, _ = binary.Append(s.buffer, binary.LittleEndian, values)
	return s.add("bufferViews", dict{"buffer": 0, "byteOffset": start, "byteLength": len(s.buffer) - start})
}

// accessor stores a slice of numbers or of arrays of numbers.
func (s *sample) accessor(values any) int {
	element, width := reflect.TypeOf(values).Elem(), 1
	if element.Kind() == reflect.Array {
		element, width = element.Elem(), element.Len()
	}
	return s.add("accessors", dict{
		"bufferView": s.view(values),
		"count":      reflect.ValueOf(values).Len(),
		"type":       map[int]string{1: "SCALAR", 2: "VEC2", 3: "VEC3", 4: "VEC4", 16: "MAT4"}[width],
		"componentType": map[reflect.Kind]int{
			reflect.Int8: 5120, reflect.Uint8: 5121, reflect.Int16: 5122, reflect.Uint16: 5123, reflect.Uint32: 5125, reflect.Float32: 5126,
		}[element.Kind()],
	})
}

func (s *sample) normalized(values any) int {
	index := s.accessor(values)
	s.get("accessors", index)["normalized"] = true
	return index
}

// texture embeds a row of texels.
func (s *sample) texture(texels ...color.NRGBA) int {
	return s.add("textures", dict{"source": s.add("images", dict{"bufferView": s.view(encodePNG(texels...))})})
}

func encodePNG(texels ...color.NRGBA) []byte {
	pixels := image.NewNRGBA(image.Rect(0, 0, len(texels), 1))
	for x, texel := range texels {
		pixels.SetNRGBA(x, 0, texel)
	}
	var out bytes.Buffer
	_ = png.Encode(&out, pixels)
	return out.Bytes()
}

// withURI returns the JSON of a document whose buffer is at uri.
func (s *sample) withURI(uri string) []byte {
	s.doc["buffers"] = list{dict{"uri": uri, "byteLength": len(s.buffer)}}
	text, _ := json.Marshal(s.doc)
	return text
}

func (s *sample) embedded() []byte {
	return s.withURI("data:application/octet-stream;base64," + base64.StdEncoding.EncodeToString(s.buffer))
}

func (s *sample) glb() []byte { return packGLB(s.withURI(""), s.buffer) }

func packGLB(text, buffer []byte) []byte {
	number := binary.LittleEndian.AppendUint32
	out := number(number([]byte("glTF"), 2), uint32(28+len(text)+len(buffer)))
	out = append(append(number(out, uint32(len(text))), "JSON"...), text...)
	return append(append(number(out, uint32(len(buffer))), "BIN\x00"...), buffer...)
}

func readBytes(data []byte, limits source.Limits) (*mesh.Model, []string, error) {
	l := source.NewLoader(source.Options{Limits: limits})
	defer l.Close()
	model, err := Read(l, source.FromBytes("sample.glb", data))
	return model, readertest.Warnings(l), err
}

// read expects one warning for each of the given pieces of text.
func (s *sample) read(t *testing.T, warnings ...string) *mesh.Model {
	t.Helper()
	model, got, err := readBytes(s.glb(), source.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	if len(got) != len(warnings) {
		t.Fatalf("warnings %q, want %q", got, warnings)
	}
	for i, want := range warnings {
		if !strings.Contains(got[i], want) {
			t.Errorf("warning %q lacks %q", got[i], want)
		}
	}
	return model
}

func (s *sample) mesh(t *testing.T, warnings ...string) *mesh.Mesh {
	t.Helper()
	return s.read(t, warnings...).Instances[0].Mesh
}

func same[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-5), cmpopts.EquateEmpty()); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}
