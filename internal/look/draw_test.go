package look

import (
	"image"
	"image/color"
	"math"
	"slices"
	"sync"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/kernel"
	"softrender/internal/mesh"
	"softrender/internal/pipeline"
	"softrender/internal/shade"
	"softrender/internal/sys/parallel"
)

func TestSamePixelsForAllThreadsAndKernels(t *testing.T) {
	for name, change := range map[string]func(*Frame){
		"studio":  func(*Frame) {},
		"lambert": func(f *Frame) { f.Shading, f.Samples, f.Wireframe = shade.Lambert, 4, true },
		"normal":  func(f *Frame) { f.Shading, f.Samples, f.Viewport = shade.Normal, 1, image.Rect(-20, 7, 131, 140) },
		"lights": func(f *Frame) {
			f.Samples, f.Lights = 16, []Light{{Vector: vec{0, 0.5, 1.5}, Point: true, Color: white, Intensity: 1}}
		},
	} {
		f := everything()
		change(f)
		want := draw(t, f)
		for i, set := range kernel.Available() {
			// One renderer draws both, so nothing may linger from the first frame either.
			r := NewRenderer(set)
			for _, threads := range [][]int{{7, 1}, {2}, {3}}[i] {
				got, _, err := drawWith(r, parallel.NewTeam(t.Context(), threads), f)
				if err != nil || !samePicture(got, want) {
					t.Errorf("%s differs with %s on %d threads (error %v)", name, set.Name, threads, err)
				}
			}
		}
	}
}

// A half-transparent sheet gives another alpha wherever a sample is missed or hit twice.
func TestClippedSheetCoversEverySampleOnce(t *testing.T) {
	for _, cells := range []int{1, 7, 300} {
		floor := sheet(cells, cells, paint(1, 1, 1, 0.5),
			func(u, v float64) vec { return vec{400*u - 200, 0, 200 - 400*v} })
		f := frameOf(130, floor)
		f.Samples = 4
		f.Camera = camtrans.Camera{
			Pose: poseAlong(vec{0.3, 0.1, 0.2}, vec{0.4, -0.3, -1}), Lens: camtrans.Perspective(70, 1, 0.001, 20),
		}
		picture, stats, err := drawWith(NewRenderer(nil), parallel.Team{}, f)
		if err != nil || stats.Clipped == 0 {
			t.Fatalf("%d cells: error %v, %+v", cells, err, stats)
		}
		_, far := f.pixelOf(f.Camera.Eye.Add(vec{0.4, 0, -1}.Unit().Scale(20.7)).Sub(vec{0, 0.1, 0}))
		for y := range f.Height {
			for x := range f.Width {
				if alpha := picture.NRGBAAt(x, y).A; y > far && alpha != 128 || y < far && alpha != 0 {
					t.Fatalf("%d cells: alpha %d at %d, %d; the far plane is in row %d", cells, alpha, x, y, far)
				}
			}
		}
	}
}

func TestUnlitReturnsTexelsExactly(t *testing.T) {
	material := paint(1, 1, 1, 1)
	material.BaseMap = noiseMap(100)
	want := image.NewNRGBA(image.Rect(0, 0, 100, 100))
	for i, level := range material.BaseMap.Image.Pixels.Pix {
		want.Pix[i] = level
		if i%4 == 3 {
			want.Pix[i] = 255
		}
	}
	f := frameOf(100, quad(material, vec{}, vec{1, 0, 0}, vec{0, 1, 0}))
	for _, f.Samples = range []int{1, 4, 8, 16} {
		if !samePicture(draw(t, f), want) {
			t.Errorf("%d samples changed the texture", f.Samples)
		}
	}
}

func TestEdgesResolveInLinearLightWithStraightAlpha(t *testing.T) {
	// The quad ends in the middle of pixel column 4.
	f := frameOf(8, quad(paint(1, 0.25, 0, 1), vec{-0.875, 0, 0}, vec{1, 0, 0}, vec{0, 2, 0}))
	f.Samples = 4
	picture := draw(t, f)
	inside, edge := picture.NRGBAAt(1, 3), picture.NRGBAAt(4, 3)
	if edge != (color.NRGBA{inside.R, inside.G, inside.B, 128}) {
		t.Errorf("the edge is %v beside %v", edge, inside)
	}
	f.Background = color.NRGBA{B: 255, A: 255}
	edge = draw(t, f).NRGBAAt(4, 3)
	if expectLinear(t, "on blue", edge, vec{0.5, 0.125, 0.5}); edge.A != 255 {
		t.Errorf("an opaque background got alpha %d", edge.A)
	}
}

func TestCrossingPanesInEitherOrder(t *testing.T) {
	red := quad(paint(1, 0, 0, 0.5), vec{}, vec{0.9, 0.1, 0.5}, vec{0, 0.7, 0})
	blue := quad(paint(0, 0, 1, 0.25), vec{}, vec{0.9, 0, -0.5}, vec{0, 0.8, 0.1})
	wall := quad(paint(0, 1, 0, 1), vec{0, 0, -2}, vec{2, 0, 0}, vec{0, 2, 0})
	first, second := frameOf(90, red, blue, wall), frameOf(90, wall, blue, red)
	first.Samples, second.Samples = 8, 8
	picture := draw(t, first)
	if !samePicture(picture, draw(t, second)) {
		t.Error("the order in the file shows")
	}
	expectLinear(t, "red in front", picture.NRGBAAt(70, 45), vec{0.5, 0.375, 0.125})
	expectLinear(t, "blue in front", picture.NRGBAAt(20, 45), vec{0.375, 0.375, 0.25})
}

func TestVeryManyLayersKeepTheNearest(t *testing.T) {
	var panes []*mesh.Mesh
	for i := range 3 * pipeline.MaxLayers {
		// Shuffled depths; the nearest pane alone is red, and nearly opaque.
		rank := i * 7 % (3 * pipeline.MaxLayers)
		material := paint(0, 1, 0, 0.5)
		if rank == 0 {
			material = paint(1, 0, 0, 0.75)
		}
		panes = append(panes, quad(material, vec{0, 0, -float64(rank) / 200}, vec{1, 0, 0}, vec{0, 1, 0}))
	}
	expectLinear(t, "the stack", draw(t, frameOf(48, panes...)).NRGBAAt(9, 9), vec{0.75, 0.25, 0})
}

func TestCutoutsAreHolesInPictureAndSurvey(t *testing.T) {
	leaf := paint(1, 0, 0, 1)
	leaf.Alpha, leaf.OpacityMap = mesh.Cutout, noiseMap(32)
	f := frameOf(32, quad(leaf, vec{}, vec{1, 0, 0}, vec{0, 1, 0}),
		quad(paint(0, 0, 1, 1), vec{0, 0, -1}, vec{1, 0, 0}, vec{0, 1, 0}))
	picture, hits := draw(t, f), survey(t, f)
	for p, hit := range hits {
		solid := leaf.OpacityMap.Image.Pixels.NRGBAAt(p.X, p.Y).A >= 128
		if solid != (picture.NRGBAAt(p.X, p.Y) == color.NRGBA{R: 255, A: 255}) || solid != (hit.Object == 1) {
			t.Fatalf("at %v: solid is %v, with %v and object %d", p, solid, picture.NRGBAAt(p.X, p.Y), hit.Object)
		}
	}
	if len(hits) != 32*32 {
		t.Errorf("%d hits", len(hits))
	}
}

func TestBackToBackFacesShowTheFrontOne(t *testing.T) {
	// The two copies are cut into triangles differently.
	slope := func(u, v float64) vec { return vec{2*u - 1, 2*v - 1, 0.7 * u} }
	back := sheet(3, 5, paint(0, 0, 1, 1), func(u, v float64) vec { return slope(1-u, v) })
	f := frameOf(200, back, sheet(1, 1, paint(1, 0, 0, 1), slope))
	f.lookFrom(vec{0.5, 0.8, 1.5}, 20)
	f.Samples = 4
	picture := draw(t, f)
	for i := 0; i < len(picture.Pix); i += 4 {
		if picture.Pix[i] != 255 {
			t.Fatalf("pixel %d is %v", i/4, picture.Pix[i:i+4])
		}
	}
}

func TestCullingAndFates(t *testing.T) {
	oneSided := paint(1, 1, 1, 1)
	oneSided.SingleSided = true
	facing := func(material *mesh.Material, x, right float64) *mesh.Mesh {
		return quad(material, vec{x, 0, 0}, vec{right, 0, 0}, vec{0, 0.1, 0})
	}
	f := frameOf(64, facing(oneSided, -0.5, 0.1), facing(oneSided, 0, -0.1), facing(nil, 0.5, -0.1),
		facing(nil, 9, 0.1), facing(nil, 0, 1e-4))
	for cull, culled := range map[pipeline.Cull]int{
		pipeline.CullByMaterial: 2, pipeline.CullNone: 0, pipeline.CullBack: 4, pipeline.CullFront: 2,
	} {
		for _, mirror := range []float64{1, -1} {
			f.Cull, f.Transform = cull, camtrans.Scaling(vec{mirror, 1, 1})
			_, stats, _ := drawWith(NewRenderer(nil), parallel.Team{}, f)
			want := pipeline.Stats{Triangles: 10, Outside: 2, TooSmall: 2, Culled: culled, Drawn: 6 - culled}
			if stats != want {
				t.Errorf("cull %d, x times %v: got %+v, want %+v", cull, mirror, stats, want)
			}
		}
	}
	f.Camera.Far = 1
	if _, stats, _ := drawWith(NewRenderer(nil), parallel.Team{}, f); !stats.Blank || stats.Outside != 10 {
		t.Errorf("beyond far: %+v", stats)
	}
}

func TestLinesAndPointsHaveTheirSize(t *testing.T) {
	m := &mesh.Mesh{
		Positions: [][3]float32{{-900, 0.5, 0}, {900, 0.5, 0}, {0, -0.5, 0}},
		Lines:     [][2]uint32{{0, 1}}, LineParts: []mesh.Part{{End: 1}}, Points: []uint32{2},
		PointParts: []mesh.Part{{End: 1}},
	}
	f := frameOf(100, m, quad(paint(0, 0, 0, 1), vec{1, 0.5, 1}, vec{0.5, 0, 0}, vec{0, 0.2, 0}))
	f.Samples, f.LineWidth, f.PointSize, f.Color = 16, 2.5, 12, white
	var area [2]float64
	for i, pixel := range slices.Collect(slices.Chunk(draw(t, f).Pix, 4)) {
		area[i/5000] += float64(pixel[0]) / 255 * float64(pixel[3]) / 255
	}
	// The quad hides a quarter of the line.
	if math.Abs(area[0]-75*2.5) > 1 || math.Abs(area[1]-math.Pi*36) > 1 {
		t.Errorf("the line covers %v pixels and the point %v", area[0], area[1])
	}
}

func survey(t *testing.T, f *Frame) map[image.Point]pipeline.Hit {
	t.Helper()
	var lock sync.Mutex
	hits := map[image.Point]pipeline.Hit{}
	err := NewRenderer(nil).Survey(parallel.NewTeam(t.Context(), 2), f, func(x, y int, hit pipeline.Hit) {
		lock.Lock()
		defer lock.Unlock()
		hits[image.Pt(x, y)] = hit
	})
	if err != nil {
		t.Fatal(err)
	}
	return hits
}

func TestSurveyLandsOnTheSurface(t *testing.T) {
	for _, perspective := range []bool{false, true} {
		f := frameOf(60, ball(nil, vec{}, 0.8, 100))
		if perspective {
			f.lookFrom(vec{1, 2, 2}, 40)
		}
		hits := survey(t, f)
		for p, hit := range hits {
			x, y := f.pixelOf(hit.Position)
			depth := f.Camera.Eye.Sub(hit.Position).Dot(f.Camera.W)
			if math.Abs(hit.Position.Length()-0.8) > 1e-3 || hit.Normal.Dot(hit.Position.Unit()) < 0.999 ||
				math.Abs(depth-hit.Depth) > 1e-9 || p != image.Pt(x, y) {
				t.Fatalf("at %v: %+v", p, hit)
			}
		}
		if len(hits) < 1500 {
			t.Errorf("only %d hits", len(hits))
		}
	}
}

func TestSizeAndDistanceDoNotMatter(t *testing.T) {
	want := draw(t, everything())
	for _, scale := range []float64{0x1p-40, 0x1p40} {
		f := everything()
		f.Transform, f.Camera.Eye = camtrans.Scaling(vec{scale, scale, scale}), f.Camera.Eye.Scale(scale)
		f.Camera.Lens = f.Camera.WithPlanes(f.Camera.Near*scale, f.Camera.Far*scale)
		if !samePicture(draw(t, f), want) {
			t.Errorf("the picture changes at scale %g", scale)
		}
	}
}

func TestRefusesImpossibleFrames(t *testing.T) {
	for name, change := range map[string]func(*Frame){
		"size":     func(f *Frame) { f.Width = pipeline.MaxSide + 1 },
		"samples":  func(f *Frame) { f.Samples = 3 },
		"viewport": func(f *Frame) { f.Viewport = image.Rectangle{} },
		"stroke":   func(f *Frame) { f.LineWidth = math.NaN() },
		"camera":   func(f *Frame) { f.Camera.Far = f.Camera.Near },
	} {
		f := frameOf(8)
		change(f)
		if _, _, err := drawWith(NewRenderer(nil), parallel.Team{}, f); err == nil {
			t.Errorf("a bad %s was drawn", name)
		}
	}
}

func TestOneTriangleBesideOneLine(t *testing.T) {
	m := &mesh.Mesh{
		Positions: [][3]float32{{-1, 0.9, 0}, {1, 0.9, 0}, {-1, 0, 0}, {1, 0, 0}, {0, -1, 0}},
		Lines:     [][2]uint32{{0, 1}}, LineParts: []mesh.Part{{End: 1, Material: paint(1, 0, 0, 1)}},
		Triangles: [][3]uint32{{2, 3, 4}}, TriangleParts: []mesh.Part{{End: 1, Material: paint(0, 1, 0, 1)}},
	}
	picture := draw(t, frameOf(10, m))
	expectLinear(t, "the line", picture.NRGBAAt(5, 0), vec{1, 0, 0})
	expectLinear(t, "the triangle", picture.NRGBAAt(5, 6), vec{0, 1, 0})
}

func TestDepthOrderHoldsFromFarAway(t *testing.T) {
	const distance = 1e8
	f := frameOf(16, quad(paint(1, 0, 0, 1), vec{}, vec{1, 0, 0}, vec{0, 1, 0}),
		quad(paint(0, 1, 0, 1), vec{0, 0, 1e-3}, vec{1, 0, 0}, vec{0, 1, 0}))
	f.Camera = camtrans.Camera{
		Pose: poseAlong(vec{0, 0, distance}, vec{0, 0, -1}), Lens: camtrans.Perspective(100/distance, 1, 1, 2*distance),
	}
	expectLinear(t, "the nearer square", draw(t, f).NRGBAAt(5, 8), vec{0, 1, 0})
}
