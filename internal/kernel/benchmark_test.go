package kernel

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"testing"
)

// traceMark shows scripts/estimate-neon where the timed part of a benchmark starts and ends.
//
//go:noinline
func traceMark() {}

// measure times work, which handles count of some unit.
func measure(b *testing.B, count int, unit string, work func()) {
	traceMark()
	for b.Loop() {
		work()
	}
	traceMark()
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/float64(count), "ns/"+unit)
}

// BenchmarkKernels times a full batch of each kernel, with its data in cache.
func BenchmarkKernels(b *testing.B) {
	for _, set := range Available() {
		for _, name := range kernelNames() {
			b.Run(set.Name+"/"+name, func(b *testing.B) {
				kernel := set.kernel(name)
				values := call(kernel, 0, Batch).values
				values = append(values, reflect.ValueOf(Batch))
				if m, isShadow := values[0].Interface().(*ShadowMap); isShadow {
					// As in a real picture, the fragments lie within the map. Few random ones would.
					m.W, m.Low, m.High = Row{3: 1}, -1e6, 1e6
				}
				measure(b, Batch, "lane", func() { kernel.Call(values) })
			})
		}
		for _, samples := range []int{1, 4, 8} {
			for _, side := range []int32{6, 24} {
				b.Run(fmt.Sprintf("%s/Fill%dSide%d", set.Name, samples, side), func(b *testing.B) {
					benchmarkFill(b, set, samples, side)
				})
			}
		}
		b.Run(set.Name+"/Farthest", func(b *testing.B) {
			cells := new(Cells)
			measure(b, TilePixels, "cell", func() { set.Farthest(cells, TilePixels) })
		})
	}
}

// benchmarkFill draws triangles that each cover about half of a square, side pixels wide.
func benchmarkFill(b *testing.B, set *Set, samples int, side int32) {
	const triangles = 16
	offsets := make([][2]int32, samples)
	for i := range offsets {
		offsets[i] = [2]int32{int32(8+2*i) % 16, int32(8+6*i) % 16}
	}
	pattern := NewPattern(offsets, set.Lanes)
	in := &SetupInput{
		Window: Window{0, 0, TileWidth - 1, TileHeight - 1, 0, Subpixels - 1},
		AlignX: -pattern.BlockWidth,
	}
	random, reach := rand.New(rand.NewPCG(1, 2)), side*Subpixels
	for i := range uint32(triangles) {
		x, y := random.Int32N(TileWidth*Subpixels-reach), random.Int32N(TileHeight*Subpixels-reach)
		for _, corner := range [][2]int32{{0, 0}, {reach, random.Int32N(reach)}, {random.Int32N(reach / 2), reach}} {
			in.Vertices = append(in.Vertices, Vertex{x + corner[0], y + corner[1], 1 + random.Float32(), 0})
		}
		in.Entries = append(in.Entries, Entry{3 * i, 3*i + 1, 3*i + 2, i})
	}
	cells, setups := new(Cells), new(Setups)
	set.Setup(in, setups, triangles)
	measure(b, triangles, "triangle", func() { set.Fill(cells, setups, pattern, triangles) })
}
