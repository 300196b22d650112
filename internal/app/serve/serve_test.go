package serve

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"io"
	"os"
	"slices"
	"strings"
	"testing"
	"time"
)

// framed writes a message byte by byte as the manual says, without the package's help.
func framed(header string, body []byte) []byte {
	message := binary.LittleEndian.AppendUint32([]byte("SRF\x01"), uint32(len(header)))
	return slices.Concat(binary.LittleEndian.AppendUint64(message, uint64(len(body))), []byte(header), body)
}

type reply struct {
	ID       any
	Error    string
	Warnings []string
	Picture  *picture
	body     []byte
}

func converse(t *testing.T, requests ...[]byte) (replies []reply, err error) {
	t.Helper()
	var out bytes.Buffer
	err = Run(t.Context(), bytes.NewReader(slices.Concat(requests...)), &out, Config{MaxBody: 1000})
	for out.Len() > 0 {
		m, readErr := readMessage(&out, 1<<30)
		r := reply{body: m.body}
		if readErr != nil || json.Unmarshal(m.header, &r) != nil {
			t.Fatalf("a reply is broken: %q, %v", m.header, readErr)
		}
		replies = append(replies, r)
	}
	return replies, err
}

// triangle lies in the plane z = 1, and is seen from z = 4.
var triangle, _ = binary.Append(nil, binary.LittleEndian, struct {
	Positions [9]float32
	Triangles [3]uint32
}{[9]float32{-9, -9, 1, 9, -9, 1, 0, 9, 1}, [3]uint32{0, 1, 2}})

const (
	triangleInput = `{"mesh": {"positions": {"type": "float32", "shape": [3, 3]},
		"triangles": {"type": "uint32", "shape": [1, 3], "offset": 36}}}`
	headOn = `"passes": ["depth"],
		"options": {"size": [3, 2], "eye": [0, 0, 4], "look": "-z", "fov": 20, "shading": "unlit", "color": "#102030"}`
	drawTriangle = `{"id": 7, "do": "render", "inputs": [` + triangleInput + `], ` + headOn + `}`
)

func wantTriangle(t *testing.T, r reply) {
	t.Helper()
	if r.Picture == nil {
		t.Fatalf("got %+v, want a picture", r)
	}
	color, depthArray := r.Picture.Color, r.Picture.Passes["depth"]
	depth, err := rowsOf[float32, float32](&depthArray, r.body, 2, 3)
	if err != nil || !slices.Equal(depth, []float32{3, 3, 3, 3, 3, 3}) || !slices.Equal(color.Shape, []int{2, 3, 4}) ||
		!bytes.HasPrefix(r.body[color.Offset:], bytes.Repeat([]byte{0x10, 0x20, 0x30, 0xff}, 6)) {
		t.Errorf("got the depths %v and the body %x; %v", depth, r.body, err)
	}
}

func TestABadRequestGetsAnErrorAndTheNextIsServed(t *testing.T) {
	changed := func(old, text string) []byte { return framed(strings.Replace(drawTriangle, old, text, 1), triangle) }
	laterVersion := framed(drawTriangle, triangle)
	laterVersion[3] = 2
	for want, bad := range map[string][]byte{
		"not a request":             framed("{", nil),
		`unknown field "colour"`:    changed(`"passes"`, `"colour"`),
		"render, load or release":   changed("render", "draw"),
		"version 2":                 laterVersion,
		"--max-request-bytes":       framed(drawTriangle, make([]byte, 1001)),
		`did you mean "size"`:       changed("size", "szie"),
		"--fov is 200":              changed(`"fov": 20`, `"fov": 200`),
		"triangles reaches outside": changed("36", "37"),
		"positions reaches outside": changed("[3, 3]", "[4611686018427387904, 3]"),
		"float32 of shape [N 3]":    changed("float32", "float64"),
		"out of range":              changed("[3, 3]", "[2, 3]"),
		"no model is loaded":        changed(triangleInput, `{"model": "gone"}`),
		"an input has one of":       changed(triangleInput, `{"model": "a", "file": "b"}`),
		"- is a stream":             changed(triangleInput, `{"file": "-"}`),
		"--output: - is a stream":   changed(`"fov"`, `"output": "-", "fov"`),
		"give 3 pictures":           changed(`"options": {`, `"single": true, "options": {"turntable": 3, `),
		"longer than its timeout":   changed(`"options"`, `"timeout": 1e-9, "options"`),
	} {
		replies, err := converse(t, bad, framed(drawTriangle, triangle))
		if err != nil || len(replies) != 3 || !strings.Contains(replies[0].Error, want) || replies[2].ID != 7.0 {
			t.Fatalf("%s: got %+v, %v", want, replies, err)
		}
		wantTriangle(t, replies[1])
	}
}

func TestLostFramingEndsWithAnError(t *testing.T) {
	good := framed(drawTriangle, triangle)
	for _, rest := range [][]byte{[]byte(`{"input": "a.obj", "size": 5}`), good[:9], good[:len(good)-1]} {
		replies, err := converse(t, good, rest)
		if !errors.Is(err, errLost) || len(replies) != 3 || replies[2].Error != err.Error() {
			t.Errorf("got %+v, %v", replies, err)
		}
	}
}

// removing removes a file when the reply to the first request is written.
type removing struct {
	bytes.Buffer
	path string
}

func (r *removing) Write(p []byte) (int, error) {
	os.Remove(r.path)
	return r.Buffer.Write(p)
}

func TestAKeptModelIsNotReadAgain(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("a.obj", []byte("mtllib gone.mtl\nusemtl m\nv -9 -9 1\nv 9 -9 1\nv 0 9 1\nf 1 2 3\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	draw := framed(`{"do": "render", "inputs": [{"model": "a"}], `+headOn+`}`, nil)
	requests := slices.Concat(framed(`{"do": "load", "name": "a", "inputs": [{"file": "a.obj"}]}`, nil),
		draw, framed(`{"do": "release", "name": "a"}`, nil), draw)
	out := &removing{path: "a.obj"}
	if err := Run(t.Context(), bytes.NewReader(requests), out, Config{}); err != nil {
		t.Fatal(err)
	}
	text := out.String()
	if strings.Count(text, `"picture"`) != 1 || strings.Count(text, "gone.mtl") != 2 || strings.Count(text, `"error"`) != 1 ||
		!strings.Contains(text, "no model is loaded") {
		t.Errorf("got %q", text)
	}
}

func TestTheEndOfInputCanStopARender(t *testing.T) {
	endless := strings.Replace(drawTriangle, `"options": {`, `"options": {"turntable": 2000, `, 1)
	requests, in := io.Pipe()
	replies, out := io.Pipe()
	go func() { out.CloseWithError(Run(t.Context(), requests, out, Config{MaxBody: 1000, StopAtEOF: true})) }()
	if _, err := in.Write(framed(endless, triangle)); err != nil {
		t.Fatal(err)
	}
	count := 0
	for ; ; count++ {
		if _, err := readMessage(replies, 1<<20); err != nil {
			break
		}
		in.Close()
		time.Sleep(time.Millisecond) // lets the server see it
	}
	if count == 0 || count > 1000 {
		t.Errorf("there were %d replies", count)
	}
}

// FuzzRequest stops short of carrying a request out, which could name any file.
func FuzzRequest(f *testing.F) {
	f.Add(framed(drawTriangle, triangle))
	f.Add(framed(`{"inputs": [{"mesh": {"texture": {"type": "uint8", "shape": [2, 2, 4]},
		"uvs": {"type": "float32", "shape": [3, 2]}, "positions": {"type": "float32", "shape": [3, 3]}}}]}`, triangle))
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := readMessage(bytes.NewReader(data), 1<<20)
		if err != nil {
			return
		}
		r, _ := parseRequest(m)
		for _, in := range r.Inputs {
			if in.Mesh == nil {
				continue
			}
			if model, err := in.Mesh.model(r.body); (model == nil) == (err == nil) {
				t.Fatalf("got %v and %v", model, err)
			}
		}
	})
}
