package photo_test

import (
	"image"
	"math"
	"testing"

	"softrender/internal/exact"
	"softrender/internal/look"
	"softrender/internal/look/photo"
	"softrender/internal/mesh"
	"softrender/internal/texture"
)

// Whatever absorbs nothing vanishes in an even environment, with all its shadows and reflections.
func TestAWhiteFurnace(t *testing.T) {
	with := func(change func(*mesh.Material)) *mesh.Material {
		m := mesh.NewMaterial("")
		change(m)
		return m
	}
	for name, material := range map[string]*mesh.Material{
		"matte": matte(1), "plastic": mesh.NewMaterial(""), "mirror": metal(1, 0), "rough metal": metal(1, 0.6),
		"glass":     glass(1.5),
		"clearcoat": with(func(m *mesh.Material) { m.Clearcoat, m.ClearcoatRoughness = 1, 0.1 }),
		"leaf":      with(func(m *mesh.Material) { m.DiffuseTransmission = 0.5 }),
		"sheen":     with(func(m *mesh.Material) { m.SheenColor, m.SheenRoughness = [3]float32{1, 1, 1}, 0.5 }),
	} {
		model := modelOf(ball(material, vector{0, 1.3, 0}, 1, 16), plate(matte(1), vector{}, 4, 4))
		if name == "leaf" {
			model = modelOf(plate(material, vector{0, 1, 0}, 1, 1), plate(matte(1), vector{}, 4, 4))
		}
		f := frameOf(model, evenSky(t, 0.5), vector{0, 6, 6}, vector{0, 0.7, 0}, 3, 12)
		f.Environment.Visible, f.Quality = true, photo.Best
		expectLight(t, name, draw(t, f), 0.5, 0.02)
	}
}

// Walls that emit E and reflect the share a show E/(1-a), the sum of all bounces.
func TestAClosedFurnace(t *testing.T) {
	room := box(glowing(0.6, 0.2), vector{}, vector{1, 1, 1})
	f := frameOf(modelOf(room), evenSky(t, 50), vector{0.2, 0.1, 0.3}, vector{1, 0.5, -1}, 0.6, 24)
	expectLight(t, "room", draw(t, f), 0.2/(1-0.6), 0.02)
}

// A disc of radius r at height h hides r²/(r²+h²) of the sky from the point under it.
func TestTheShadowOfADisc(t *testing.T) {
	for _, c := range []struct{ radius, height, floor float64 }{{1, 1, 5}, {1, 2, 5}, {1e-3, 5e-4, 50}} {
		model := modelOf(plate(matte(1), vector{}, c.floor, c.floor), disc(matte(0), vector{1: c.height}, c.radius))
		f := frameOf(model, evenSky(t, 1), vector{1: c.height / 2}, vector{}, c.radius/50, 16)
		expectLight(t, "even sky", draw(t, f), c.height*c.height/(c.radius*c.radius+c.height*c.height), 0.02)
	}
}

func TestASunCastsASharpShadow(t *testing.T) {
	const pixels, side = 48, 3.0
	model := modelOf(plate(matte(1), vector{}, 5, 5), disc(matte(0), vector{1: 1}, 1))
	// The sun stands 45 degrees up, so the disc's shadow lies 1 away from under it.
	sin, cos := exact.SinCos(360*80.5/128 - 180)
	centre := vector{-cos, 0, -sin}
	picture := draw(t, frameOf(model, sunnySky(t), centre.Add(vector{1: 0.5}), centre, side, pixels))
	sun := 1500 * (2 * math.Pi / 128) * (math.Pi / 66) * 0.5 / math.Pi
	for y := range pixels {
		for x := range pixels {
			radius := vector{float64(x) + 0.5 - pixels/2, float64(y) + 0.5 - pixels/2}.Length() * side / pixels
			got, _, _ := lightIn(picture, image.Rect(x, y, x+1, y+1), 1)
			// The sky adds from 0.05 to 0.1.
			if radius < 0.88 && got > 0.11 || radius > 1.12 && (got < sun+0.02 || got > sun+0.13) {
				t.Fatalf("at radius %.2f the light is %.3f, and the sun's is %.3f", radius, got, sun)
			}
		}
	}
}

// formFactor is that of a rectangle from the point at a height under its centre: four times that under a corner.
func formFactor(halfX, halfZ, height float64) float64 {
	term := func(a, b float64) float64 {
		root := math.Sqrt(a*a + height*height)
		return a / root * exact.Atan2(b, root) / 360
	}
	return 4 * (term(halfX, halfZ) + term(halfZ, halfX))
}

func TestTheFormFactorOfTwoPlates(t *testing.T) {
	for _, c := range []struct{ halfX, halfZ, height float64 }{{1, 1, 1}, {0.1, 0.2, 2}, {2, 0.5, 0.05}} {
		share := formFactor(c.halfX, c.halfZ, c.height)
		model := modelOf(plate(matte(0.8), vector{}, 1, 1),
			plate(glowing(0, float32(0.5/share)), vector{1: c.height}, c.halfX, c.halfZ))
		expectLight(t, "emitter", draw(t, frameOf(model, evenSky(t, 0), vector{1: c.height / 2}, vector{}, 0.02, 16)),
			0.8*0.5, 0.02)
	}
}

func TestLightBouncesWithItsColour(t *testing.T) {
	// A lamp from below misses the plate that is looked at, which is too small to shadow the red one above it.
	red := matte(0)
	red.BaseColor[0] = 0.9
	f := frameOf(modelOf(plate(matte(1), vector{}, 0.02, 0.02), plate(red, vector{1: 1}, 1, 1)), evenSky(t, 0),
		vector{1: 0.5}, vector{}, 0.02, 16)
	f.Lights = []look.Light{{Vector: vector{1: -1}, Color: white, Intensity: 1}}
	picture := draw(t, f)
	_, reds, _ := lightIn(picture, picture.Rect, 0)
	if _, _, green := lightIn(picture, picture.Rect, 1); math.Abs(reds-0.9*formFactor(1, 1, 1)) > 0.01 || green > 0 {
		t.Errorf("red is %.3f, want %.3f; green is up to %.3f", reds, 0.9*formFactor(1, 1, 1), green)
	}
}

func TestManyLampsAddUp(t *testing.T) {
	model, want := modelOf(plate(matte(1), vector{}, 5, 5), plate(matte(0), vector{-2, 1, 0}, 0.1, 0.1)), 0.0
	for i := range 9 {
		at := vector{float64(i - 4), 2, 0}
		model.Lights = append(model.Lights, mesh.Light{Kind: mesh.Point, Position: at, Color: [3]float32{1, 1, 1},
			Intensity: 2})
		if i > 0 { // the first is hidden
			want += 2 / math.Pi * 2 / (at.Length() * at.Dot(at))
		}
	}
	expectLight(t, "lamps", draw(t, frameOf(model, evenSky(t, 0), vector{1: 0.5}, vector{}, 0.02, 16)), want, 0.015)
}

// edgeOf returns where, from -1/2 to 1/2 of its width, a picture that is bright on its left turns dark.
func edgeOf(picture *image.NRGBA) float64 {
	_, bright, _ := lightIn(picture, image.Rect(0, 0, 2, picture.Rect.Dy()), 1)
	_, mean, _ := lightIn(picture, picture.Rect, 1)
	return mean/bright - 0.5
}

// Seen through a slab, the edge of a lit plate moves by the slab's thickness times tan(outside) - tan(inside).
func TestSnellsLaw(t *testing.T) {
	for _, ior := range []float64{1.1, 1.5, 2.4} {
		slab := box(glass(float32(ior)), vector{1: 0.6}, vector{9, 0.5, 9})
		if ior == 1.5 {
			insideOut(slab)
		}
		model := modelOf(slab, plate(glowing(0, 0.8), vector{-4, 0, 0}, 4, 4))
		f := frameOf(model, evenSky(t, 0), vector{3, 3, 0}, vector{}, 1, 32)
		f.Camera.Pose = f.Camera.Roll(90)
		if f.Camera.U[0] < 0 {
			f.Camera.Pose = f.Camera.Roll(180)
		}
		f.Environment.Visible = true
		sin := math.Sqrt(0.5) / ior
		want := -(1 - sin/math.Sqrt(1-sin*sin)) * math.Sqrt(0.5)
		f.Camera.Pose = f.Camera.Move(want, 0, 0)
		// The ghost of two inner reflections lies farther on, and adds up to 3% there.
		if got := edgeOf(draw(t, f)); math.Abs(got) > 0.02 {
			t.Errorf("index %v: the edge is %.3f from %.3f", ior, got, want)
		}
	}
}

// Head-on, a slab passes (1-R)²·T/(1-R²T²), where T is its colour to the power of its thickness over the distance.
func TestBeersLaw(t *testing.T) {
	const reflected = 0.04
	for _, thickness := range []float64{0.5, 2} {
		tinted := glass(1.5)
		tinted.AttenuationColor, tinted.AttenuationDistance = [3]float32{1, 0.5, 0.1}, 1
		slab := box(tinted, vector{1: 1 + thickness/2}, vector{4, thickness / 2, 4})
		once := exact.Pow(0.5, thickness)
		want := (1 - reflected) * (1 - reflected) * once

		f := frameOf(modelOf(slab, plate(glowing(0, 1), vector{}, 4, 4)), evenSky(t, 0), vector{1: 5}, vector{}, 1, 16)
		f.Environment.Visible = true
		expectLight(t, "seen through", draw(t, f), want/(1-reflected*reflected*once*once), 0.02)

		f = frameOf(modelOf(slab, plate(matte(0.1), vector{}, 0.5, 0.5)), evenSky(t, 0), vector{1: 0.5}, vector{}, 0.5,
			16)
		f.Lights = []look.Light{{Vector: vector{1: 1}, Color: white, Intensity: 10}}
		expectLight(t, "shadow", draw(t, f), want, 0.02)
	}
}

func TestMirrorsShowEachOther(t *testing.T) {
	// The line of sight meets the floor, the ceiling, the floor again and then the emitter.
	model := modelOf(plate(metal(0.8, 0), vector{}, 9, 9), plate(metal(0.8, 0), vector{-1, 1, 0}, 0.5, 9),
		plate(glowing(0, 1), vector{-3, 1, 0}, 0.5, 9))
	fresnel := 0.8 + 0.2*exact.Pow(1-math.Sqrt(0.5), 5)
	expectLight(t, "mirrors", draw(t, frameOf(model, evenSky(t, 0), vector{1, 1, 0}, vector{}, 0.2, 8)),
		fresnel*fresnel*fresnel, 0.015)
}

func TestLightPassesCutOutsAndBlends(t *testing.T) {
	stripes := image.NewNRGBA(image.Rect(0, 0, 4, 1))
	stripes.Pix[3] = 255
	for name, change := range map[string]func(*mesh.Material){
		"blend": func(m *mesh.Material) { m.Alpha, m.BaseColor[3] = mesh.Blend, 0.25 },
		"cut-out": func(m *mesh.Material) {
			m.Alpha, m.BaseMap = mesh.Cutout, mesh.NewMap(texture.New(stripes))
			m.BaseMap.Transform[0][0], m.BaseMap.Nearest = 2000, true
		},
	} {
		roof := matte(0)
		change(roof)
		model := modelOf(plate(matte(1), vector{}, 1, 1), plate(roof, vector{1: 1}, 50, 50))
		f := frameOf(model, evenSky(t, 0.4), vector{1: 0.5}, vector{}, 1, 16)
		f.Lights, f.Quality = []look.Light{{Vector: vector{1: 1}, Color: white, Intensity: 0.4}}, photo.Best
		if _, mean, _ := lightIn(draw(t, f), f.Viewport, 1); math.Abs(mean-0.75*0.8) > 0.02 {
			t.Errorf("%s: the light is %.3f, want 0.6", name, mean)
		}
	}
}

func TestTheGroundCatchesTheShadowAlone(t *testing.T) {
	model := modelOf(disc(matte(0), vector{1: 1}, 1), plate(matte(0), vector{1, 0, 0}, 0.001, 0.001))
	for _, c := range []struct{ x, light float64 }{{0, 0.5}, {12, 1}} {
		f := frameOf(model, evenSky(t, 1), vector{c.x, 0.5, 0}, vector{c.x, 0, 0}, 0.02, 16)
		f.Ground = true
		picture := draw(t, f)
		_, alpha, _ := lightIn(picture, picture.Rect, 3)
		if _, _, green := lightIn(picture, picture.Rect, 1); math.Abs((1-alpha)*(1-alpha)-c.light) > 0.015 ||
			green > 0 {
			t.Errorf("at %v the shadow has alpha %.3f and green %.3f", c.x, alpha, green)
		}
		f.Background = white
		expectLight(t, "on white", draw(t, f), c.light, 0.02)
	}
}

func TestAModelsOwnLightCastsNoShadowOnTheGround(t *testing.T) {
	model := modelOf(disc(glowing(0, 1), vector{1: 2}, 1), disc(matte(0), vector{1: 1}, 1),
		plate(matte(0), vector{1, 0, 0}, 0.001, 0.001))
	f := frameOf(model, evenSky(t, 0), vector{1: 0.5}, vector{}, 0.02, 8)
	f.Ground = true
	if _, _, alpha := lightIn(draw(t, f), f.Viewport, 3); alpha > 0 {
		t.Errorf("the ground has alpha %.3f", alpha)
	}
}

func TestGlassShowsTheBackground(t *testing.T) {
	pane := glass(1.5)
	pane.Thickness = 0
	picture := draw(t, frameOf(modelOf(plate(pane, vector{}, 1, 1)), evenSky(t, 0.1), vector{1: 1}, vector{}, 1, 8))
	if _, alpha, _ := lightIn(picture, picture.Rect, 3); math.Abs(alpha-0.04) > 0.01 {
		t.Errorf("a clear pane has alpha %.3f", alpha)
	}
}
