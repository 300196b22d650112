package usd

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"image/color"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"softrender/internal/mesh"
	rt "softrender/internal/mesh/format/readertest"
	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/fault"
)

const oddText = `#usda 1.0
(
	"""A comment with ) and "quotes"
	on two lines"""
	customLayerData = { dictionary a = { string "b}" = 'c\'}'; asset d = @@@x@y@@@ } }
	upAxis = "Z"; metersPerUnit = 1e-3
)
// another comment
/* and
   a third */
DEF Mesh "Ünï" (prepend apiSchemas = ["A", "B"]; kind = "component"; hidden = false)
{
	reorder properties = ["points"]
	custom uniform string[] names = ["a]", 'b']
	custom rel nothing = None
	matrix4d unused.timeSamples = { -1.5: ((1,0,0,0),(0,1,0,0),(0,0,1,0),(0,0,0,1)), 2:None }
	double bent.spline = { bezier, 1: 2; post curve (1, 0), }
	point3f [ ] points = [ (0,0,-0), # a bracket ] in a comment
		(+1., .0, 0e0),	(0, 1E+00, 0), ]
	int[] faceVertexCounts = [3]; int[] faceVertexIndices = [0,1,2,] (doc = "x")
}
`

func TestTextAsPeopleSaveIt(t *testing.T) {
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(oddText)
	for _, text := range []string{
		oddText, wide, "\ufeff" + strings.ReplaceAll(oddText, "\n", "\r\n"), strings.ReplaceAll(oddText, "\n", "\r"),
		strings.ReplaceAll(oddText, "Ünï", "\xdcn\xef"),
	} {
		m := read.Load(t, text, nil)
		rt.Equal(t, rt.Corners(m.Mesh), [][3]float32{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}})
		rt.Equal(t, m.Model.Objects, []string{"/Ünï"})
		rt.Equal(t, m.Model.Up == mesh.PlusZ && m.Model.Unit == mesh.Millimetre, true)
	}
}

func TestLongArraysAgreeWithStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	want := make([][3]float32, 20_000)
	var text strings.Builder
	for i := range want {
		var words [3]any
		for axis := range words {
			value := random.NormFloat64() * math.Pow(10, float64(random.IntN(9)-6))
			word := strconv.FormatFloat(value, "fg"[i%2], random.IntN(20), 64)
			value, _ = strconv.ParseFloat(word, 64)
			words[axis], want[i][axis] = word, float32(value)
		}
		fmt.Fprintf(&text, "(%s, %s, %s), ", words[:]...)
	}
	got := load(t, `def Points "P" { point3f[] points = [`+text.String()+`] }`, nil).Positions
	for i := range want {
		if got[i] != want[i] {
			t.Fatalf("point %d is %v, want %v", i, got[i], want[i])
		}
	}
}

func TestBadTextIsRefusedAtItsLine(t *testing.T) {
	points := func(list string) string { return header + "def Points \"P\" {\npoint3f[] points = " + list + "\n}" }
	read.Refuses(t, map[string]string{
		header + `def Mesh "A" {`:          `model:2: the file is cut off where "}" should follow`,
		header + "\nMesh \"A\" {}":         `model:3: expected def, over or class, found "Mesh \"A\" {}"`,
		header + `def Mesh "A`:             "model:2: a string is not closed; the file may be cut off",
		points("[(0, 0, 0), (1, 2"):        `model:4: the file is cut off where a closing bracket should follow`,
		points("[(0, 0, 0),\n(1, x)]"):     `model:4: expected a number, or a comma between two, found "x)]"`,
		points("[(0, 0), (1, 1), (2, 2)]"): "model:3: a value does not have the 3 numbers of its type",
	})
}

// zipped packs names and contents, in order.
func zipped(t testing.TB, method uint16, members ...string) string {
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	for i := 0; i < len(members); i += 2 {
		member, err := w.CreateHeader(&zip.FileHeader{Name: members[i], Method: method})
		if err == nil {
			_, err = member.Write([]byte(members[i+1]))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return packed.String()
}

func TestPackages(t *testing.T) {
	red := color.NRGBA{R: 255, A: 255}
	inner := zipped(t, zip.Store, "in.usda", header+`(defaultPrim = "A") def "A" {`+textured("0/t.png", "", "")+`}`,
		"other.usda", header+`def Cube "C" {}`, "0/t.png", rt.PNG(t, 1, red))
	m := read.Load(t, zipped(t, zip.Deflate,
		"top.usda", header+`def "A" (references = @in.usdz@) {} def "B" (references = @in.usdz[other.usda]@</C>) {}
			def "C" (references = @../outside.usda@</C>) {}`,
		"in.usdz", inner), rt.Files{"outside.usda": header + `def Cube "C" {}`},
		`model/top.usda: layer "../outside.usda" was not found; drawn without it`)
	rt.Equal(t, m.Model.Objects, []string{"/A/G", "/B"})
	rt.Equal(t, m.TriangleParts[0].Material.BaseMap.Image.Pixels.NRGBAAt(0, 0), red)

	rt.Equal(t, IsPackage([]string{"a.usdc", "b.png"}, ""), true)
	rt.Equal(t, IsPackage([]string{"b.png", "a.usdc"}, ".usdz"), true)
	rt.Equal(t, IsPackage([]string{"a.usdc", "b.obj"}, ".zip"), false)
}

func TestAPackageThatWouldExplodeIsRefused(t *testing.T) {
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	_, err := w.CreateRaw(&zip.FileHeader{Name: "a.usda", Method: zip.Deflate, UncompressedSize64: 500 << 20})
	if err := errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	if _, err := Read(source.NewLoader(source.Options{}), source.FromBytes("m", packed.Bytes())); !errors.Is(err, fault.ErrLimit) {
		t.Errorf("got %v", err)
	}
}
