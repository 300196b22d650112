package look

import (
	"image"
	"math"
	"math/rand/v2"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/kernel"
	"softrender/internal/mesh"
	"softrender/internal/pipeline"
	"softrender/internal/shade"
	"softrender/internal/sys/parallel"
)

// wildFrame is finite, as loading guarantees, but otherwise as awkward as it can be.
func wildFrame(random *rand.Rand) *Frame {
	wildness := 2 + random.IntN(40)
	number := func() float64 {
		if random.IntN(wildness) == 0 {
			return []float64{0, 1, -1, 1e-30, 1e-7, 1e7, -1e18, 3e38}[random.IntN(8)]
		}
		return random.NormFloat64()
	}
	point := func() vec { return vec{number(), number(), number()} }
	material := []*mesh.Material{nil, paint(1, 1, 1, 1), paint(1, 0, 0, 0.5), paint(1, 1, 0, 1)}[random.IntN(4)]
	if material != nil {
		material.BaseMap, material.NormalMap, material.Roughness = noiseMap(5), noiseMap(4), float32(random.IntN(2))
		material.Alpha = max(material.Alpha, mesh.AlphaMode(random.IntN(2)))
	}
	m := sheet(3, 3, material, func(_, _ float64) vec { return point() })
	for i := range m.Positions {
		m.UVs[0].Values[i][0] = float32(number())
		m.Normals.Values = append(m.Normals.Values, point().Unit().Narrow())
	}
	m.Lines, m.LineParts = [][2]uint32{{0, 5}, {3, 3}}, []mesh.Part{{End: 2}}
	m.Points, m.PointParts = []uint32{1, 2}, []mesh.Part{{End: 2}}

	f := frameOf(1+random.IntN(70), m)
	for range random.IntN(4) {
		f.Transform[random.IntN(4)][random.IntN(4)] = number()
	}
	near := math.Abs(number())/10 + 1e-20
	f.Camera = camtrans.Camera{
		Pose: poseAlong(point(), vec{random.NormFloat64(), random.NormFloat64(), 1}),
		Lens: camtrans.Perspective(1+178*random.Float64(), 1, near, near*math.Exp2(30*random.Float64()+1)),
	}
	f.Camera.Orthographic = random.IntN(3) == 0
	if random.IntN(4) == 0 {
		f.Viewport = image.Rect(-random.IntN(50000), random.IntN(80)-20, 1+random.IntN(50000), 61)
	}
	on := func() bool { return random.IntN(4) == 0 }
	f.Samples, f.Shading = []int{1, 4, 8, 16}[random.IntN(4)], shade.Mode(random.IntN(7)%4*random.IntN(2))
	f.Flat = on()
	f.Shadows = random.IntN(16) == 0
	f.Ground = random.IntN(16) == 0
	f.AO = on()
	f.Wireframe = on()
	f.Edges = on()
	if on() {
		f.Lights = []Light{{Vector: point(), Point: on(), Color: white, Intensity: 1}}
		f.LineWidth = pipeline.MaxStroke * random.Float64()
		f.PointSize = 9
	}
	return f
}

// Overflow and NaN are where scalar and vector code most easily part ways, and where indices run wild.
func TestAwkwardFramesAgreeBetweenKernels(t *testing.T) {
	var renderers []*Renderer
	for _, set := range kernel.Available() {
		renderers = append(renderers, NewRenderer(set))
	}
	for seed := range uint64(150) {
		f := wildFrame(rand.New(rand.NewPCG(seed, 1)))
		want, _, refusal := drawWith(renderers[0], parallel.Team{}, f)
		for _, r := range renderers[1:] {
			got, _, err := drawWith(r, parallel.Team{}, f)
			if (err == nil) != (refusal == nil) || err == nil && !samePicture(got, want) {
				t.Errorf("seed %d: %s differs from %s (errors %v, %v)", seed, r.kernels.Name,
					renderers[0].kernels.Name, err, refusal)
			}
		}
		_ = renderers[0].Survey(parallel.Team{}, f, func(x, y int, hit pipeline.Hit) {
			if !camtrans.Finite(hit.Depth, hit.Normal[0], hit.Position[0]) {
				t.Fatalf("seed %d: %+v at %d, %d", seed, hit, x, y)
			}
		})
	}
}
