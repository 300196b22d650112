package look

import (
	"fmt"
	"image"
	"math/rand/v2"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/shade"
	"softrender/internal/sys/parallel"
)

func millionTriangles() *mesh.Mesh { return ball(nil, vec{}, 0.8, 500) }

// benchmarkScenes each strain another part of the pipeline.
var benchmarkScenes = []struct {
	name string
	make func(random *rand.Rand) *Frame
}{
	{"dense", func(*rand.Rand) *Frame { return frameOf(1, millionTriangles()) }},
	{"shuffled", func(random *rand.Rand) *Frame {
		m := millionTriangles()
		random.Shuffle(len(m.Triangles), func(i, j int) {
			m.Triangles[i], m.Triangles[j] = m.Triangles[j], m.Triangles[i]
		})
		return frameOf(1, m)
	}},
	{"materials", func(random *rand.Rand) *Frame {
		m := millionTriangles()
		m.TriangleParts = nil
		for end := 100; end <= len(m.Triangles); end += 100 {
			m.TriangleParts = append(m.TriangleParts,
				mesh.Part{End: end, Material: paint(random.Float32(), 0.5, 0.5, 1)})
		}
		return frameOf(1, m)
	}},
	{"instances", func(random *rand.Rand) *Frame {
		f, m := frameOf(1), ball(nil, vec{}, 0.02, 5)
		for range 10000 {
			at := vec{random.Float64() - 0.5, random.Float64() - 0.5, random.Float64() - 0.5}.Scale(1.5)
			f.Model.Instances = append(f.Model.Instances, mesh.Instance{Mesh: m, Matrix: camtrans.Translation(at)})
		}
		return f
	}},
	{"close-up", func(*rand.Rand) *Frame {
		f := frameOf(1, millionTriangles())
		f.Transform = camtrans.Translation(vec{0.3, 0.3, 1.65})
		return f
	}},
	{"slivers", func(*rand.Rand) *Frame {
		return frameOf(1, sheet(10000, 1, nil, func(u, v float64) vec { return vec{u + v - 1, v - u, 0} }))
	}},
	{"textured", func(*rand.Rand) *Frame {
		material := paint(1, 1, 1, 1)
		material.BaseMap = noiseMap(2048)
		return frameOf(1, quad(material, vec{}, vec{3, 0, 0}, vec{0, 2, -2}))
	}},
	{"glass", func(*rand.Rand) *Frame { return frameOf(1, ball(paint(1, 1, 1, 0.5), vec{}, 0.8, 50)) }},
	{"points", func(*rand.Rand) *Frame {
		m := millionTriangles()
		m.Triangles, m.TriangleParts, m.PointParts = nil, nil, []mesh.Part{{End: len(m.Positions)}}
		for i := range m.Positions {
			m.Points = append(m.Points, uint32(i))
		}
		return frameOf(1, m)
	}},
}

func forBenchmark(f *Frame, samples int) *Frame {
	f.Width = 1920
	f.Height = 1080
	f.Viewport = image.Rect(0, 0, 1920, 1080)
	f.Samples = samples
	f.Shading = shade.Lambert
	f.lookFrom(vec{0.6, 0.5, 2.3}, 40)
	return f
}

// BenchmarkShading has a ball with three maps, as most glTF models have, and then with every layer and glass.
func BenchmarkShading(b *testing.B) {
	mapped := paint(1, 1, 1, 1)
	mapped.BaseMap, mapped.NormalMap, mapped.RoughnessMap = noiseMap(2048), noiseMap(2048), noiseMap(2048)
	for _, c := range []struct {
		name     string
		mode     shade.Mode
		material *mesh.Material
	}{{"studio", shade.Studio, mapped}, {"pbr", shade.PBR, mapped}, {"layers", shade.PBR, layered()}} {
		b.Run(c.name, func(b *testing.B) {
			f := pbrFrame(b, 1024, 1, ball(c.material, vec{}, 0.8, 100))
			f.Shading, f.Samples = c.mode, 8
			if c.mode == shade.Studio {
				f.Anisotropy = 1
			}
			r, team, picture := NewRenderer(nil), parallel.NewTeam(b.Context(), 0), new(image.NRGBA)
			for b.Loop() {
				if _, err := r.Draw(team, f, picture); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkFrame(b *testing.B) {
	for _, scene := range benchmarkScenes {
		for _, samples := range []int{1, 4} {
			b.Run(fmt.Sprintf("%s/aa%d", scene.name, samples), func(b *testing.B) {
				f := forBenchmark(scene.make(rand.New(rand.NewPCG(1, 2))), samples)
				r := NewRenderer(nil)
				team := parallel.NewTeam(b.Context(), 0)
				picture := new(image.NRGBA)
				frame := func() {
					if _, err := r.Draw(team, f, picture); err != nil {
						b.Fatal(err)
					}
				}
				frame() // makes the buffers and the mip chains
				for b.Loop() {
					frame()
				}
			})
		}
	}
}
