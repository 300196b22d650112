package format

import (
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/parallel"
)

// torus is a mesh that the tests write in every format.
type torus struct {
	positions, normals [][3]float32
	triangles          [][3]uint32
}

// newTorus has 2*rings*sides triangles, and coordinates that six decimals give exactly.
func newTorus(rings, sides int) *torus {
	t := &torus{}
	round := func(x float64) float32 { return float32(math.Round(x*1e6)/1e6 + 0) }
	vertex := func(ring, side int) uint32 { return uint32(ring%rings*sides + side%sides) }
	for ring := range rings {
		sinU, cosU := math.Sincos(2 * math.Pi * float64(ring) / float64(rings))
		for side := range sides {
			sinV, cosV := math.Sincos(2 * math.Pi * float64(side) / float64(sides))
			t.positions = append(t.positions, [3]float32{round((2 + cosV) * cosU), round((2 + cosV) * sinU), round(sinV)})
			t.normals = append(t.normals, [3]float32{round(cosV * cosU), round(cosV * sinU), round(sinV)})
			a, b, c, d := vertex(ring, side), vertex(ring+1, side), vertex(ring+1, side+1), vertex(ring, side+1)
			t.triangles = append(t.triangles, [3]uint32{a, b, c}, [3]uint32{a, c, d})
		}
	}
	return t
}

func appendRows(text []byte, prefix string, rows [][3]float32) []byte {
	for _, r := range rows {
		text = fmt.Appendf(text, "%s%.6f %.6f %.6f\n", prefix, r[0], r[1], r[2])
	}
	return text
}

func appendBinary(data []byte, order binary.ByteOrder, values ...any) []byte {
	for _, value := range values {
		var err error
		if data, err = binary.Append(data, order, value); err != nil {
			panic(err)
		}
	}
	return data
}

func (t *torus) obj(normals bool) []byte {
	text, face := appendRows(nil, "v ", t.positions), "f %d %d %d\n"
	if normals {
		text, face = appendRows(text, "vn ", t.normals), "f %[1]d//%[1]d %[2]d//%[2]d %[3]d//%[3]d\n"
	}
	for _, c := range t.triangles {
		text = fmt.Appendf(text, face, c[0]+1, c[1]+1, c[2]+1)
	}
	return text
}

// counted writes the rows that OFF and text PLY share.
func (t *torus) counted(header string) []byte {
	text := appendRows([]byte(header), "", t.positions)
	for _, c := range t.triangles {
		text = fmt.Appendf(text, "3 %d %d %d\n", c[0], c[1], c[2])
	}
	return text
}

func (t *torus) off() []byte {
	return t.counted(fmt.Sprintf("OFF\n%d %d 0\n", len(t.positions), len(t.triangles)))
}

func (t *torus) plyHeader(encoding string, properties ...string) string {
	return fmt.Sprintf("ply\nformat %s 1.0\nelement vertex %d\nproperty float %s\nelement face %d\nproperty list uchar int vertex_indices\nend_header\n",
		encoding, len(t.positions), strings.Join(properties, "\nproperty float "), len(t.triangles))
}

func (t *torus) textPLY() []byte { return t.counted(t.plyHeader("ascii", "x", "y", "z")) }

func (t *torus) binaryPLY(order binary.ByteOrder, normals bool) []byte {
	encoding, properties := "binary_little_endian", []string{"x", "y", "z"}
	if order == binary.BigEndian {
		encoding = "binary_big_endian"
	}
	if normals {
		properties = append(properties, "nx", "ny", "nz")
	}
	data := []byte(t.plyHeader(encoding, properties...))
	for i := range t.positions {
		if data = appendBinary(data, order, t.positions[i][:]); normals {
			data = appendBinary(data, order, t.normals[i][:])
		}
	}
	for _, c := range t.triangles {
		data = appendBinary(append(data, 3), order, c[:])
	}
	return data
}

func (t *torus) corners(c [3]uint32) [][3]float32 {
	return [][3]float32{t.positions[c[0]], t.positions[c[1]], t.positions[c[2]]}
}

func (t *torus) textSTL() []byte {
	text := []byte("solid torus\n")
	for _, c := range t.triangles {
		text = append(text, " facet normal 0 0 0\n  outer loop\n"...)
		text = append(appendRows(text, "   vertex ", t.corners(c)), "  endloop\n endfacet\n"...)
	}
	return append(text, "endsolid torus\n"...)
}

func (t *torus) binarySTL() []byte {
	data := appendBinary(make([]byte, 80), binary.LittleEndian, uint32(len(t.triangles)))
	for _, c := range t.triangles {
		p := t.corners(c)
		data = appendBinary(data, binary.LittleEndian, make([]float32, 3), p[0][:], p[1][:], p[2][:], uint16(0))
	}
	return data
}

func (t *torus) glb(normals bool) []byte {
	buffer, attributes := appendBinary(nil, binary.LittleEndian, t.triangles, t.positions), `"POSITION":1`
	if normals {
		buffer, attributes = appendBinary(buffer, binary.LittleEndian, t.normals), attributes+`,"NORMAL":2`
	}
	indices, vertices := 3*len(t.triangles), len(t.positions)
	text := fmt.Sprintf(`{"asset":{"version":"2.0"},"scenes":[{"nodes":[0]}],"nodes":[{"mesh":0}],
		"meshes":[{"primitives":[{"indices":0,"attributes":{%s}}]}],
		"buffers":[{"byteLength":%d}],"bufferViews":[{"buffer":0,"byteLength":%[2]d}],
		"accessors":[{"bufferView":0,"componentType":5125,"type":"SCALAR","count":%d},
			{"bufferView":0,"componentType":5126,"type":"VEC3","count":%d,"byteOffset":%d},
			{"bufferView":0,"componentType":5126,"type":"VEC3","count":%[4]d,"byteOffset":%[6]d}]}`,
		attributes, len(buffer), indices, vertices, 4*indices, 4*indices+12*vertices)
	text += strings.Repeat(" ", -len(text)&3)
	return appendBinary([]byte("glTF"), binary.LittleEndian, uint32(2), uint32(28+len(text)+len(buffer)),
		uint32(len(text)), []byte("JSON"+text), uint32(len(buffer)), []byte("BIN\x00"), buffer)
}

// encodings names each way of writing the torus by its format first.
var encodings = []struct {
	name  string
	write func(*torus) []byte
}{
	{"obj", func(t *torus) []byte { return t.obj(false) }},
	{"stl-binary", (*torus).binarySTL},
	{"ply-binary", func(t *torus) []byte { return t.binaryPLY(binary.LittleEndian, false) }},
	{"glb", func(t *torus) []byte { return t.glb(false) }},
	{"obj-normals", func(t *torus) []byte { return t.obj(true) }},
	{"ply-binary-normals", func(t *torus) []byte { return t.binaryPLY(binary.LittleEndian, true) }},
	{"glb-normals", func(t *torus) []byte { return t.glb(true) }},
	{"ply-big-endian", func(t *torus) []byte { return t.binaryPLY(binary.BigEndian, false) }},
	{"ply-text", (*torus).textPLY},
	{"stl-text", (*torus).textSTL},
	{"off", (*torus).off},
}

// BenchmarkMillionTriangles loads one mesh from a file in each format. Where the file has no
// normals, the time includes making them.
func BenchmarkMillionTriangles(b *testing.B) {
	shape := newTorus(1000, 500)
	options := source.Options{Team: parallel.NewTeam(context.Background(), 0)}
	for _, e := range encodings {
		b.Run(e.name, func(b *testing.B) {
			path, data := filepath.Join(b.TempDir(), "torus"), e.write(shape)
			if err := os.WriteFile(path, data, 0o600); err != nil {
				b.Fatal(err)
			}
			b.SetBytes(int64(len(data)))
			b.ReportAllocs()
			for b.Loop() {
				if _, err := loadFile(path, options); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func loadFile(path string, options source.Options) (*Result, error) {
	options.Store = source.FS(os.DirFS(filepath.Dir(path)), "")
	l := source.NewLoader(options)
	defer l.Close()
	f, err := l.Open(filepath.Base(path))
	if err != nil {
		return nil, err
	}
	return Read(l, f)
}
