package usd

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"strings"
	"testing"

	"softrender/internal/mesh/format/obj"
	rt "softrender/internal/mesh/format/readertest"
	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/parallel"
)

// grid is a wavy sheet of triangles with a normal and a UV for each vertex.
type grid struct {
	points, normals [][3]float32
	uvs             [][2]float32
	counts, indices []int32
}

func newGrid(side int) (g grid) {
	for i := range side * side {
		u, v := float64(i%side)/float64(side), float64(i/side)/float64(side)
		sin, cos := math.Sincos(9 * (u + v))
		g.points = append(g.points, [3]float32{float32(u), float32(v), float32(sin / 9)})
		g.normals, g.uvs = append(g.normals, [3]float32{float32(-cos), float32(-cos), 1}), append(g.uvs, [2]float32{float32(u), float32(v)})
		if at, up := int32(i), int32(i+side); i%side > 0 && i/side < side-1 {
			g.counts, g.indices = append(g.counts, 3, 3), append(g.indices, at-1, at, up, at-1, up, up-1)
		}
	}
	return g
}

func (g grid) obj() string {
	var text strings.Builder
	for i, p := range g.points {
		n, uv := g.normals[i], g.uvs[i]
		fmt.Fprintf(&text, "v %g %g %g\nvn %g %g %g\nvt %g %g\n", p[0], p[1], p[2], n[0], n[1], n[2], uv[0], uv[1])
	}
	for i := 0; i < len(g.indices); i += 3 {
		fmt.Fprintf(&text, "f %[1]d/%[1]d/%[1]d %[2]d/%[2]d/%[2]d %[3]d/%[3]d/%[3]d\n", g.indices[i]+1, g.indices[i+1]+1, g.indices[i+2]+1)
	}
	return text.String()
}

func (g grid) text() string {
	list := func(values any) string {
		inner := fmt.Sprint(values)
		return "[" + strings.NewReplacer(" ", ", ", "[", "(", "]", ")").Replace(inner[1:len(inner)-1]) + "]"
	}
	return fmt.Sprintf(header+`def Mesh "G" { point3f[] points = %s; normal3f[] normals = %s
		texCoord2f[] primvars:st = %s (interpolation = "vertex"); int[] faceVertexCounts = %s; int[] faceVertexIndices = %s }`,
		list(g.points), list(g.normals), list(g.uvs), list(g.counts), list(g.indices))
}

func (g grid) crate() string {
	w := newCrate(8)
	w.compresses = true
	w.def("/G", "Mesh")
	w.attribute("/G", "points", w.array(24, len(g.points), g.points))
	w.attribute("/G", "normals", w.array(24, len(g.normals), g.normals))
	w.attribute("/G", "primvars:st", w.array(20, len(g.uvs), g.uvs), "interpolation", w.tokenValue("vertex"))
	w.attribute("/G", "faceVertexCounts", w.intArray(g.counts))
	w.attribute("/G", "faceVertexIndices", w.intArray(g.indices))
	return w.finish()
}

func TestAllFormsGiveTheMeshThatOBJDoes(t *testing.T) {
	g := newGrid(100)
	describe := func(m *rt.Loaded) string {
		return fmt.Sprint(m.Triangles, m.Positions, m.UVs[0].Values[:99], fmt.Sprintf("%.4f", m.Normals.Values[:99]))
	}
	want := describe(rt.Reader(obj.Read).Load(t, g.obj(), nil))
	for name, content := range map[string]string{"text": g.text(), "crate": g.crate()} {
		if describe(read.Load(t, content, nil)) != want {
			t.Errorf("the %s differs", name)
		}
	}
}

// BenchmarkRead reads the same mesh in each form, at a hundred thousand triangles and at a million.
func BenchmarkRead(b *testing.B) {
	for _, side := range []int{225, 708} {
		g := newGrid(side)
		for _, form := range []struct {
			name  string
			write func() string
			read  rt.Reader
		}{{"obj", g.obj, obj.Read}, {"usda", g.text, Read}, {"usdc", g.crate, Read}} {
			b.Run(fmt.Sprint(form.name, "/", len(g.counts)), func(b *testing.B) {
				data := []byte(form.write())
				b.ReportAllocs()
				for b.Loop() {
					l := source.NewLoader(source.Options{Team: parallel.NewTeam(context.Background(), runtime.GOMAXPROCS(0))})
					if _, err := form.read(l, source.FromBytes("m", data)); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
