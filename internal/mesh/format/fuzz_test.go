package format

import (
	"encoding/binary"
	"testing"

	"softrender/internal/mesh/format/obj"
	"softrender/internal/mesh/format/off"
	"softrender/internal/mesh/format/ply"
	rt "softrender/internal/mesh/format/readertest"
	"softrender/internal/mesh/format/source"
	"softrender/internal/mesh/format/stl"
)

func fuzzReader(f *testing.F, read rt.Reader, seeds ...[]byte) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(read.Try)
}

func FuzzOBJ(f *testing.F) {
	fuzzReader(f, obj.Read, newTorus(2, 2).obj(true),
		[]byte("mtllib a.mtl \"b c\"\no a\nv 0 0 0 1 0 0\nv 2 1 0\nv 4 0 \\\n0\nv 2 3 1e2\nvt .5 nan\nvn 0 0 0\nvn 0 1 0\n"+
			"usemtl x\ns 1\nf 1/1/1 2/1/2 -2//-1 4\ng b\ns off\nf 1 2 3\nl 1 2 -1\np 3\ncurv 1\n"))
}

func FuzzSTL(f *testing.F) {
	colored := newTorus(1, 2).binarySTL()
	copy(colored, "COLOR=abcd")
	fuzzReader(f, stl.Read, newTorus(1, 2).textSTL(), newTorus(2, 2).binarySTL(), colored)
}

func FuzzPLY(f *testing.F) {
	shape := newTorus(2, 2)
	fuzzReader(f, ply.Read, shape.textPLY(), shape.binaryPLY(binary.LittleEndian, true), shape.binaryPLY(binary.BigEndian, false),
		[]byte("ply\nformat ascii 1.0\ncomment TextureFile a\nelement vertex 3\nproperty int x\nproperty int y\nproperty int z\n"+
			"element face 2\nproperty list int int vertex_index\nproperty list int float texcoord\nproperty int texnumber\n"+
			"property uchar r\nproperty uchar g\nproperty uchar b\nelement edge 1\nproperty int v1\nproperty int v2\n"+
			"element tristrips 1\nproperty list int int vertex_index\nend_header\n"+
			"0 0 0\n1 0 0\n0 1 0\n4 0 1 2 1 8 0 0 1 1 0 1 1 0 0 1 2 3\n2 0 1 0 0 4 5 6\n0 1\n5 0 1 2 -1 1\n"))
}

func FuzzOFF(f *testing.F) {
	fuzzReader(f, off.Read, newTorus(2, 2).off(), []byte("CN4OFF 2 3 0\n0 0 0 1 0 0 1 9 9 9\n1 0 0 2 0 0 0\n4 0 1 1 0 1 0 0\n2 0 1\n1 1\n"))
}

func FuzzSniff(f *testing.F) {
	for _, e := range encodings {
		f.Add(e.write(newTorus(1, 2)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if format, err := sniff(source.FromBytes("m.off", data)); (format.read == nil) == (err == nil) {
			t.Fatalf("got both or neither of %q and %v", format.Name, err)
		}
	})
}
