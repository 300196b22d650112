package photo_test

import (
	"bytes"
	"context"
	"errors"
	"image"
	"slices"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/kernel"
	"softrender/internal/look"
	"softrender/internal/look/photo"
	"softrender/internal/mesh"
	"softrender/internal/pipeline"
	"softrender/internal/shade"
	"softrender/internal/sys/parallel"
)

// stillLife has some of everything that a path can meet.
func stillLife(tb testing.TB, pixels int) *look.Frame {
	tb.Helper()
	tinted, veil := glass(1.5), matte(0.5)
	tinted.AttenuationColor, tinted.AttenuationDistance, tinted.Dispersion = [3]float32{0.9, 0.5, 0.2}, 1, 1
	veil.Alpha, veil.BaseColor[3] = mesh.Blend, 0.4
	model := modelOf(ball(tinted, vector{-1, 0.7, 0.5}, 0.7, 8), ball(metal(0.9, 0.2), vector{0.8, 0.6, -0.5}, 0.6, 8),
		box(glowing(0.5, 2), vector{0.5, 0.2, 1}, vector{0.2, 0.2, 0.2}), plate(veil, vector{0.5, 1.5, 0.5}, 0.6, 0.6))
	f := frameOf(model, sunnySky(tb), vector{2, 4, 6}, vector{0, 0.6, 0}, 4, pixels)
	f.Ground, f.Lights = true, []look.Light{{Vector: vector{-2, 3, 1}, Point: true, Color: white, Intensity: 0.3}}
	return f
}

// crowd has enough triangles that its ball becomes a shape. With copied, each use has a mesh of its own instead.
func crowd(tb testing.TB, copied bool) *look.Frame {
	tb.Helper()
	material := metal(0.8, 0.3)
	model, shared := modelOf(plate(matte(0.7), vector{}, 30, 30)), ball(material, vector{5, 5, 5}, 1, 12)
	for i := range 22 * 22 {
		own, turn := shared, camtrans.Rotation(vector{1: 1}, float64(37*i))
		if copied {
			own = &mesh.Mesh{Positions: own.Positions, Triangles: own.Triangles, Normals: own.Normals,
				TriangleParts: own.TriangleParts}
		}
		matrix := camtrans.Translation(vector{float64(i%22 - 11), 0.3, float64(i/22 - 11)}).Mul(turn).
			Mul(camtrans.Scaling(vector{0.45 * float64(i%2*2-1), 0.3, 0.35})).
			Mul(camtrans.Translation(vector{-5, -5, -5}))
		model.Instances = append(model.Instances, mesh.Instance{Mesh: own, Matrix: matrix})
	}
	return frameOf(model, sunnySky(tb), vector{4, 9, 12}, vector{}, 3, 32)
}

func TestPixelsAreTheSameForAllKernelsAndThreads(t *testing.T) {
	draft := stillLife(t, 71)
	draft.Quality = photo.Draft
	for name, f := range map[string]*look.Frame{"still life": stillLife(t, 40), "draft": draft,
		"crowd": crowd(t, false)} {
		want := draw(t, f)
		for i, set := range kernel.Available() {
			// The second picture reuses what the first has left.
			renderer, got := look.NewRenderer(set), new(image.NRGBA)
			for range 1 + set.Lanes/8 {
				if _, err := renderer.Draw(parallel.NewTeam(t.Context(), 1+2*i), f, got); err != nil ||
					!bytes.Equal(got.Pix, want.Pix) {
					t.Errorf("%s differs with the %s kernels (%v)", name, set.Name, err)
				}
			}
		}
	}
}

func TestBandsLeaveNoSeam(t *testing.T) {
	for _, quality := range []photo.Quality{photo.Good, photo.Draft} {
		t.Run(photo.QualityNames()[quality], func(t *testing.T) {
			f := stillLife(t, 300)
			f.Width, f.Viewport, f.Quality = 8, image.Rect(-100, 100, 200, 400), quality
			whole := draw(t, f)
			photo.UseBands(t, 1)
			if mean, most := levelsApart(whole, draw(t, f)); most > 0 {
				t.Errorf("bands change the picture by %.3f levels, and up to %d", mean, most)
			}
		})
	}
}

func TestInstancesLookLikeCopies(t *testing.T) {
	if mean, _ := levelsApart(draw(t, crowd(t, false)), draw(t, crowd(t, true))); mean > 0.5 {
		t.Errorf("they are %.2f levels apart", mean)
	}
}

func TestOddMeshesLookLikeSoundOnes(t *testing.T) {
	sound := func() (a, b *mesh.Mesh) {
		return ball(matte(0.7), vector{1: 1}, 1, 8), box(matte(0.5), vector{1: -0.1}, vector{3, 0.1, 3})
	}
	frame := func(meshes ...*mesh.Mesh) *look.Frame {
		return frameOf(modelOf(meshes...), sunnySky(t), vector{-2, 4, 6}, vector{0, 0.6, 0}, 4, 32)
	}
	moved := func(scale float64, to vector) *look.Frame {
		matrix := camtrans.Translation(to).Mul(camtrans.Scaling(vector{scale, scale, scale}))
		f := frameOf(modelOf(sound()), sunnySky(t), matrix.Point(vector{-2, 4, 6}), matrix.Point(vector{0, 0.6, 0}),
			4*scale, 32)
		f.Transform = matrix
		return f
	}
	a, b := sound()
	c, d := sound()
	want := draw(t, frame(a, b))
	for name, f := range map[string]*look.Frame{
		"doubled": frame(a, b, a, b), "inside out": frame(insideOut(c), insideOut(d)),
		"far away": moved(1, vector{4e7, -3e6, 9e7}), "tiny": moved(1e-9, vector{}), "huge": moved(1e12, vector{}),
	} {
		if mean, most := levelsApart(want, draw(t, f)); mean > 0.5 || most > 24 {
			t.Errorf("%s: %.2f levels apart, and up to %d", name, mean, most)
		}
	}
}

func TestNormalsFarFromTrueLoseNoLight(t *testing.T) {
	cube := box(matte(1), vector{}, vector{1, 1, 1})
	for _, p := range cube.Positions {
		cube.Normals.Values = append(cube.Normals.Values, camtrans.Widen(p).Unit().Narrow())
	}
	expectLight(t, "cube", draw(t, frameOf(modelOf(cube), evenSky(t, 0.5), vector{3, 4, 5}, vector{}, 1.5, 16)), 0.5,
		0.02)
}

// A lone convex body shadows nothing of itself, so its coarse facets must show no acne and no steps.
func TestACoarseBallIsLitAsWithoutShadows(t *testing.T) {
	f := frameOf(modelOf(ball(matte(0.9), vector{}, 1, 8)), evenSky(t, 0), vector{2: 5}, vector{}, 1.3, 32)
	f.Lights = []look.Light{{Vector: vector{1, 0.3, 0.2}.Unit(), Color: white, Intensity: 1}}
	traced := draw(t, f)
	f.Shading = shade.PBR
	if mean, _ := levelsApart(traced, draw(t, f)); mean > 1 {
		t.Errorf("they are %.2f levels apart", mean)
	}
}

func TestNoLightLeaksIntoAClosedBox(t *testing.T) {
	f := frameOf(modelOf(box(matte(0.9), vector{}, vector{1, 1, 1})), sunnySky(t), vector{}, vector{1, 1, 1}, 0.8, 32)
	f.Exposure = 8
	if _, _, most := lightIn(draw(t, f), f.Viewport, 1); most > 0 {
		t.Errorf("a pixel has %v", most)
	}
}

// From straight above, the camera sees the floor of a box through its culled lid.
func TestAMeshThatTheCameraLooksIntoIsLit(t *testing.T) {
	material := matte(0.5)
	material.SingleSided = true
	for cull, m := range map[pipeline.Cull]*mesh.Mesh{
		pipeline.CullByMaterial: insideOut(box(material, vector{}, vector{1, 1, 1})),
		pipeline.CullFront:      box(material, vector{}, vector{1, 1, 1}),
	} {
		f := frameOf(modelOf(m), evenSky(t, 0), vector{1: 5}, vector{}, 1, 8)
		f.Cull, f.Lights = cull, []look.Light{{Vector: vector{1: 1}, Color: white, Intensity: 1}}
		if least, _, _ := lightIn(draw(t, f), f.Viewport, 1); least < 0.49 {
			t.Errorf("culling %d: the light is %.3f, and the lamp alone gives 0.5", cull, least)
		}
	}
}

// The light on a floor does not depend on the view, so all that changes as the camera turns about it is noise.
func TestATurningCameraSeesSteadyLight(t *testing.T) {
	model := modelOf(plate(matte(0.8), vector{}, 3, 3), disc(matte(0.5), vector{1: 1}, 1))
	var first *image.NRGBA
	for degrees := 0.0; degrees < 60; degrees += 17 {
		f := frameOf(model, evenSky(t, 1), vector{1: 0.5}, vector{}, 2, 48)
		f.Camera.Pose = f.Camera.Roll(degrees)
		picture := draw(t, f)
		if first == nil {
			first = picture
		}
		if mean, most := levelsApart(first, picture); mean > 1 || most > 8 {
			t.Errorf("frame %v is %.2f levels from the first, and up to %d", degrees, mean, most)
		}
	}
}

func TestLinesAndPointsShow(t *testing.T) {
	strokes := &mesh.Mesh{
		Positions: [][3]float32{{-1, 0, 0}, {1, 0, 0}, {0, 0.5, 0}}, Lines: [][2]uint32{{0, 1}}, Points: []uint32{2},
		LineParts: []mesh.Part{{End: 1}}, PointParts: []mesh.Part{{End: 1}},
	}
	f := frameOf(modelOf(strokes), evenSky(t, 1), vector{2: 5}, vector{}, 2, 16)
	traced := draw(t, f)
	f.Shading = shade.PBR
	if _, most := levelsApart(traced, draw(t, f)); most > 0 || traced.NRGBAAt(8, 4).A == 0 ||
		traced.NRGBAAt(3, 8).A == 0 {
		t.Error("they are not drawn as under pbr")
	}
}

func TestQualitiesConverge(t *testing.T) {
	// Half-way between two plates, the light is even, so all that differs from the mean is noise.
	model := modelOf(plate(matte(0.8), vector{}, 1, 1), plate(matte(0.8), vector{1: 1}, 1, 1))
	var spreads []float64
	for _, quality := range []photo.Quality{photo.Draft, photo.Good, photo.Best} {
		f := frameOf(model, evenSky(t, 1), vector{1: 0.5}, vector{}, 0.01, 24)
		f.Quality = quality
		least, _, most := lightIn(draw(t, f), f.Viewport.Inset(4), 1)
		spreads = append(spreads, most-least)
	}
	if spreads[0] <= spreads[1] || spreads[1] < spreads[2] || spreads[1] > 0.03 {
		t.Errorf("the spreads are %.4f", spreads)
	}
}

func TestProgressRisesToOneAndAStopIsPrompt(t *testing.T) {
	f := stillLife(t, 128)
	f.Quality = photo.Draft
	var told []float64
	f.Progress = func(done float64) { told = append(told, done) }
	if draw(t, f); len(told) < 2 || !slices.IsSorted(told) || told[len(told)-1] != 1 {
		t.Errorf("progress was %v", told)
	}

	ctx, stop := context.WithCancel(t.Context())
	renderer, calls := look.NewRenderer(nil), 0
	f.Progress = func(float64) {
		calls++
		stop()
	}
	if _, err := renderer.Draw(parallel.NewTeam(ctx, 1), f, new(image.NRGBA)); !errors.Is(err, context.Canceled) ||
		calls != 1 {
		t.Errorf("got %v after %d tiles", err, calls)
	}
	again := new(image.NRGBA)
	if _, err := renderer.Draw(parallel.Team{}, f, again); err != nil || !bytes.Equal(again.Pix, draw(t, f).Pix) {
		t.Errorf("the renderer has not recovered (%v)", err)
	}
}

func TestTheEnvironmentAsBackground(t *testing.T) {
	sky := paintedSky(t, image.Pt(64, 32), func(_, y int) float32 { return []float32{0.6, 0.1}[y/16] })
	for _, mode := range []shade.Mode{shade.PBR, shade.Photo} {
		f := frameOf(modelOf(ball(matte(0), vector{}, 0.5, 8)), sky, vector{2: 5}, vector{}, 1, 80)
		f.Camera.Lens = camtrans.Lens{Left: -1, Right: 1, Bottom: -1, Top: 1, Near: 1, Far: 10}
		f.Shading, f.Environment.Visible, f.Exposure = mode, true, -1
		picture := draw(t, f)
		expectLight(t, "above", picture.SubImage(image.Rect(0, 0, 80, 30)).(*image.NRGBA), 0.3, 0.01)
		expectLight(t, "below", picture.SubImage(image.Rect(0, 50, 80, 80)).(*image.NRGBA), 0.05, 0.02)
		if !picture.Opaque() || picture.NRGBAAt(40, 40).G > 0 {
			t.Errorf("the model is %v, or the picture is not opaque", picture.NRGBAAt(40, 40))
		}
	}
}

func BenchmarkStillLife(b *testing.B) {
	for quality, name := range photo.QualityNames() {
		b.Run(name, func(b *testing.B) {
			f, renderer, picture := stillLife(b, 256), look.NewRenderer(nil), new(image.NRGBA)
			f.Quality = photo.Quality(quality)
			for b.Loop() {
				if _, err := renderer.Draw(parallel.Team{}, f, picture); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
