package collada

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"softrender/internal/mesh/format/source"
)

func seeds() []string {
	return []string{
		skinned, morphed("RELATIVE"),
		dressed("", chained, `<diffuse><texture texture="sampler" texcoord="B"/></diffuse>`+
			`<transparency><float>.5</float></transparency>`),
		file(geometry("g", square+" .2 .2 0 .8 .2 0 .5 .6 0",
			`<polygons>`+vertex+`<p>0 1 2 3</p><ph><p>0 1 2 3</p><h>4 5 6</h></ph></polygons>`+
				`<tristrips>`+vertex+`<input semantic="NORMAL" source="#p" offset="0"/><p>0 1 3 2</p></tristrips>`+
				`<lines>`+vertex+`<input semantic="COLOR" source="#p"/><p>0 1</p></lines>`+
				`<polylist count="1">`+vertex+`<vcount>4</vcount><p>0 1 2 3</p></polylist>`),
			scene(`<node id="a"><skew>45 0 1 0 1 0 0</skew><rotate>0 1 0 9</rotate>`+drawn+`</node>`+
				`<node><lookat>1 2 3 0 0 0 0 1 0</lookat><instance_node url="#a"/></node>`)),
	}
}

func FuzzRead(f *testing.F) {
	for _, seed := range seeds() {
		f.Add([]byte(seed))
	}
	f.Fuzz(read.Try)
}

// Changing bytes at random mostly breaks the XML. These changes keep it whole, so they reach what lies behind it.
func TestWrongValuesInSoundXML(t *testing.T) {
	value := regexp.MustCompile(`"[^"]*"|-?[0-9.]+|<\w+[^<>]*/>`)
	numbers := strings.Fields("0 1 2 3 7 16 -1 0.5 2147483647 4294967295 1e38 1e308 1e-320 NaN inf")
	random := rand.New(rand.NewPCG(1, 2))
	for _, seed := range seeds() {
		values := value.FindAllString(seed, -1)
		for range 500 {
			read.Try(t, []byte(value.ReplaceAllStringFunc(seed, func(old string) string {
				other, number := values[random.IntN(len(values))], numbers[random.IntN(len(numbers))]
				switch isNumber := !slices.Contains([]byte(`"<`), old[0]); {
				case random.IntN(30) > 0:
					return old
				case isNumber:
					return []string{"", number, number, old + " " + number}[random.IntN(4)]
				case other[0] == old[0]:
					return other
				case old[0] == '"':
					return `"` + number + `"`
				}
				return ""
			})))
		}
	}
}

// BenchmarkRead shows whether ten times the triangles cost ten times the time and memory.
func BenchmarkRead(b *testing.B) {
	for _, side := range []int{71, 224, 707} {
		b.Run(fmt.Sprint(2*side*side, " triangles"), func(b *testing.B) {
			var positions, indices strings.Builder
			for i := range (side + 1) * (side + 1) {
				x, y := i%(side+1), i/(side+1)
				fmt.Fprintf(&positions, "%d.125 %d.375 0.%d ", x, y, x*y%97)
				if x < side && y < side {
					fmt.Fprintln(&indices, i, i+1, i+side+2, i+side+1)
				}
			}
			data := []byte(file(geometry("g", positions.String(), `<polylist>`+vertex+
				`<input semantic="NORMAL" source="#p"/><vcount>`+strings.Repeat("4 ", side*side)+`</vcount>`+
				`<p>`+indices.String()+`</p></polylist>`)))
			b.SetBytes(int64(len(data)))
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Read(source.NewLoader(source.Options{}), source.FromBytes("grid", data)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
