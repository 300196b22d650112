package fbx

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"testing"

	rt "softrender/internal/mesh/format/readertest"
	"softrender/internal/mesh/format/source"
)

func wantRefusal(t *testing.T, data []byte, want string) {
	t.Helper()
	if _, _, err := load(data, nil); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("%.60q (%d bytes) gives %v, want %q", data, len(data), err, want)
	}
}

func TestCutOffFilesAreRefused(t *testing.T) {
	s := riggedSample()
	for _, data := range [][]byte{bytes.TrimSpace(s.text()), s.binary(7400), s.binary(7700)} {
		for end := len(data) - 1; end > len(Magic); end -= 7 {
			wantRefusal(t, data[:end], "cut off")
		}
	}
}

func TestRefusals(t *testing.T) {
	cyclic := newSample()
	parent := cyclic.model(0, "a")
	cyclic.connect(parent, cyclic.model(parent, "b"))
	wantRefusal(t, cyclic.text(), "cycle")

	deep := newSample()
	for i, above := 0, 0; i <= source.DefaultNesting+1; i++ {
		above = deep.model(above, "m")
	}
	wantRefusal(t, deep.binary(7400), "nested deeper")
	wantRefusal(t, []byte(strings.Repeat("a: {", 1<<20)), "nested deeper")

	wantRefusal(t, []byte("Connections: {} Objects: {"+strings.Repeat("Model: ", 700_000)+"}"), "larger than the limit")

	bomb := newSample()
	bomb.connect(bomb.add("Geometry", "", "Mesh", e("PolygonVertexIndex", make(ints, 5<<20))), bomb.model(0, "m"))
	wantRefusal(t, bomb.binary(7700), "decompression bomb")

	// Each of many meshes has one blend shape many times over.
	shared := newSample()
	blend := shared.add("Deformer", "", "BlendShape")
	channel, shape := shared.add("Deformer", "", "BlendShapeChannel"), shared.add("Geometry", "", "Shape")
	for range 1000 {
		shared.connect(blend, shared.triangle(shared.model(0, "m")))
		shared.connect(channel, blend)
		shared.connect(shape, channel)
	}
	wantRefusal(t, shared.text(), "expands to more than the limit")

	s := newSample()
	s.triangle(s.model(0, "m"))
	damaged := s.binary(7700)
	damaged[bytes.Index(damaged, []byte("PolygonVertexIndex"))-26]++ // the end of the vertices' checksum
	wantRefusal(t, damaged, `the array "Vertices": its data is damaged`)
	wantRefusal(t, bytes.Replace(s.text(), []byte("a: 1,0"), []byte("a: 1,5,0"), 1), "decimal commas")
	wantRefusal(t, bytes.Replace(s.text(), []byte("a: 1,0"), []byte("a: 1,x"), 1),
		`m.fbx:10: the array "Vertices": "x" is not`)
	wantRefusal(t, append(s.text(), "}\n"...), `expected a name and a colon, but found "}"`)
	wantRefusal(t, s.binary(3000), "version 3000")
}

func TestInstancesCountAgainstTheLimit(t *testing.T) {
	s := newSample()
	geometry := s.triangle(s.model(0, "m"))
	s.connect(geometry, s.model(0, "again"))
	l := source.NewLoader(source.Options{Limits: source.Limits{Triangles: 1}})
	defer l.Close()
	if _, err := Read(l, source.FromBytes("m", s.text())); err == nil ||
		!strings.Contains(err.Error(), "limit of 1 tri") {
		t.Errorf("got %v", err)
	}
}

func seeds(t testing.TB) []*sample {
	t.Helper()
	return []*sample{riggedSample(), oldSample(), cameraSample(), texturedSample(t), twoFaces(
		layerElement("Color", "ByVertice", "Direct", e("Colors", make(floats, 20), 1)),
		layerElement("Material", "ByPolygon", "IndexToDirect", e("Materials", ints{1, 0})),
		layerElement("Smoothing", "ByPolygon", "Direct", e("Smoothing", ints{2, 2})),
		e("Shape", "pull", e("Indexes", ints{2}), e("Vertices", floats{0, 0, 2})),
	)}
}

func FuzzBinary(f *testing.F) {
	for _, s := range seeds(f) {
		f.Add(s.binary(7400)[len(Magic):])
	}
	f.Add(riggedSample().binary(7700)[len(Magic):])
	f.Fuzz(func(t *testing.T, data []byte) { rt.Reader(Read).Try(t, append([]byte(Magic), data...)) })
}

func FuzzText(f *testing.F) {
	for _, s := range seeds(f) {
		f.Add(s.text())
	}
	f.Fuzz(rt.Reader(Read).Try)
}

// Mutating bytes seldom makes a number awkward, so this puts such values in place of each.
func TestAwkwardNumbers(t *testing.T) {
	numbers := regexp.MustCompile(`[ ,]-?[\d.]+`)
	for _, s := range seeds(t) {
		text := s.text()
		for _, at := range numbers.FindAllIndex(text, -1) {
			for _, value := range []string{"", "-1", "0", "7", "3e38", "-1e308", "nan", "1152921504606846976"} {
				rt.Reader(Read).Try(t, slices.Concat(text[:at[0]+1], []byte(value), text[at[1]:]))
			}
		}
	}
}
