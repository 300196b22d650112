package fbx

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	rt "softrender/internal/mesh/format/readertest"
	"softrender/internal/mesh/format/source"
)

// entry is a record to be written. Its items are its values and its children.
type entry struct {
	name  string
	items []any
}

func e(name string, items ...any) *entry { return &entry{name, items} }

func (n *entry) with(items ...any) *entry {
	n.items = append(n.items, items...)
	return n
}

// These are values that the two forms write differently.
type (
	named  struct{ class, title string }
	letter byte
	blob   string
	floats = []float64
	ints   = []int32
)

func p(name string, values ...any) *entry { return e("P", name, "type", "", "A").with(values...) }

func props(list ...any) *entry { return e("Properties70", list...) }

// sample builds a file of version 7.
type sample struct {
	creator              string
	objects, connections *entry
	more                 []any
}

func newSample() *sample {
	return &sample{creator: "Maya", objects: e("Objects"), connections: e("Connections")}
}

// firstID is too large for a float64 to tell from the next.
const firstID = 1 << 60

// add returns the new object's identifier.
func (s *sample) add(class, title, kind string, items ...any) int {
	id := firstID + len(s.objects.items)
	s.objects.with(e(class, id, named{class, title}, kind).with(items...))
	return id
}

func (s *sample) connect(child, parent int, property ...any) int {
	s.connections.with(e("C", []string{"OO", "OP"}[len(property)], child, parent).with(property...))
	return child
}

func (s *sample) model(parent int, title string, properties ...any) int {
	return s.connect(s.add("Model", title, "Null", props(properties...)), parent)
}

// triangle has its corners at the ends of the three axes, so that they show all of a matrix.
func (s *sample) triangle(model int, items ...any) int {
	shape := []any{e("Vertices", floats{1, 0, 0, 0, 1, 0, 0, 0, 1}), e("PolygonVertexIndex", ints{0, 1, -3})}
	return s.connect(s.add("Geometry", "", "Mesh", append(shape, items...)...), model)
}

func layerElement(kind, mapping, reference string, items ...any) *entry {
	return e("LayerElement"+kind, 0, e("MappingInformationType", mapping), e("ReferenceInformationType", reference)).
		with(items...)
}

func (s *sample) top() []any {
	return append([]any{e("FBXHeaderExtension", e("Creator", s.creator)), s.objects, s.connections}, s.more...)
}

func (s *sample) text() []byte {
	var out bytes.Buffer
	out.WriteString("; FBX 7.4.0 project file\n")
	writeText(&out, s.top())
	return out.Bytes()
}

func writeText(out *bytes.Buffer, entries []any) {
	for _, item := range entries {
		var (
			values   []string
			children []any
		)
		for _, item := range item.(*entry).items {
			switch v := item.(type) {
			case *entry:
				children = append(children, v)
			case string:
				values = append(values, `"`+v+`"`)
			case named:
				values = append(values, `"`+v.class+"::"+v.title+`"`)
			case letter:
				values = append(values, string(rune(v)))
			case blob:
				values = append(values, "", "\n\""+base64.StdEncoding.EncodeToString([]byte(v))+`"`)
			case floats, ints, []int64, []float32:
				words := strings.Fields(strings.Trim(fmt.Sprint(v), "[]"))
				values = append(values, fmt.Sprintf("*%d {\n\ta: %s\n}", len(words), strings.Join(words, ",")))
			default:
				values = append(values, fmt.Sprint(v))
			}
		}
		fmt.Fprintf(out, "%s: %s", item.(*entry).name, strings.Join(values, ", "))
		if children != nil {
			out.WriteString(" { ; a comment: with \"marks {\n")
			writeText(out, children)
			out.WriteString("}")
		}
		out.WriteString("\n")
	}
}

// binary writes the later versions with wide headers and deflated arrays.
func (s *sample) binary(version uint32) []byte {
	return appendBinary(binary.LittleEndian.AppendUint32([]byte(Magic+"\x00\x1a\x00"), version), s.top(),
		version >= 7500)
}

func appendBinary(out []byte, entries []any, wide bool) []byte {
	word := 4
	if wide {
		word = 8
	}
	for _, item := range entries {
		n, start := item.(*entry), len(out)
		out = append(append(append(out, make([]byte, 3*word)...), byte(len(n.name))), n.name...)
		valuesAt := len(out)
		var children []any
		for _, item := range n.items {
			if child, isChild := item.(*entry); isChild {
				children = append(children, child)
			} else {
				out = appendValue(out, item, wide)
			}
		}
		binary.LittleEndian.PutUint32(out[start+word:], uint32(len(n.items)-len(children)))
		binary.LittleEndian.PutUint32(out[start+2*word:], uint32(len(out)-valuesAt))
		if children != nil {
			out = appendBinary(out, children, wide)
		}
		binary.LittleEndian.PutUint32(out[start:], uint32(len(out)))
	}
	return append(out, make([]byte, 3*word+1)...)
}

func appendValue(out []byte, item any, deflate bool) []byte {
	le := binary.LittleEndian
	array := func(kind byte, count int) []byte {
		data, _ := binary.Append(nil, le, item)
		encoding := uint32(0)
		if deflate {
			var packed bytes.Buffer
			w, _ := zlib.NewWriterLevel(&packed, zlib.BestSpeed)
			_, _ = w.Write(data)
			_ = w.Close()
			data, encoding = packed.Bytes(), 1
		}
		out, _ = binary.Append(append(out, kind), le, []uint32{uint32(count), encoding, uint32(len(data))})
		return append(out, data...)
	}
	switch v := item.(type) {
	case int:
		return le.AppendUint64(append(out, 'L'), uint64(v))
	case float64:
		return le.AppendUint64(append(out, 'D'), math.Float64bits(v))
	case letter:
		return append(out, 'C', byte(v))
	case named:
		return appendValue(out, v.title+"\x00\x01"+v.class, deflate)
	case string:
		return append(le.AppendUint32(append(out, 'S'), uint32(len(v))), v...)
	case blob:
		return append(le.AppendUint32(append(out, 'R'), uint32(len(v))), v...)
	case floats:
		return array('d', len(v))
	case ints:
		return array('i', len(v))
	case []int64:
		return array('l', len(v))
	}
	return array('f', len(item.([]float32)))
}

func load(data []byte, side rt.Files) (*mesh.Model, []string, error) {
	files := rt.Files{"m.fbx": string(data)}
	for name, content := range side {
		files[name] = content
	}
	wanted := source.Wanted{Physical: true, Motion: source.Rigged}
	l := source.NewLoader(source.Options{Store: source.FS(files.FS(), ""), Wanted: wanted})
	defer l.Close()
	f, err := l.Open("m.fbx")
	if err != nil {
		return nil, nil, err
	}
	model, err := Read(l, f)
	if err == nil {
		err = model.Validate(l.Team)
	}
	return model, rt.Warnings(l), err
}

// inEachForm reads the sample as text and in both binary layouts. Each must give one warning for each piece of text.
func (s *sample) inEachForm(t *testing.T, side rt.Files, check func(*mesh.Model), warnings ...string) {
	t.Helper()
	for _, data := range [][]byte{s.text(), s.binary(7400), s.binary(7700)} {
		model, got, err := load(data, side)
		if err != nil || len(got) != len(warnings) {
			t.Fatalf("%.20q gives %v and the warnings %q, want %q", data, err, got, warnings)
		}
		for i, want := range warnings {
			if !strings.Contains(got[i], want) {
				t.Errorf("the warning %q lacks %q", got[i], want)
			}
		}
		check(model)
	}
}

type points = []camtrans.Vec3

// corners lists where each corner of each triangle is in the world.
func corners(model *mesh.Model) (all points) {
	for _, in := range model.Instances {
		for _, corner := range rt.Corners(in.Mesh) {
			all = append(all, in.Matrix.Point(in.Mesh.Origin.Add(camtrans.Widen(corner))))
		}
	}
	return all
}

func (s *sample) wantCorners(t *testing.T, want points, warnings ...string) {
	t.Helper()
	s.inEachForm(t, nil, func(model *mesh.Model) {
		t.Helper()
		rt.Equal(t, corners(model), want)
	}, warnings...)
}
