package render_test

import (
	"errors"
	"image"
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"

	"softrender/render"
)

// plate is a square from -1 to 1 at z = 2, whose top-left corner in OpenCV's axes has the UV (0, 0).
func plate(material *render.Material) render.Mesh {
	return render.Mesh{
		Positions: [][3]float32{{-1, -1, 2}, {-1, 1, 2}, {1, 1, 2}, {1, -1, 2}},
		UVs:       [][2]float32{{0, 0}, {0, 1}, {1, 1}, {1, 0}},
		Triangles: [][3]uint32{{0, 1, 2}, {0, 2, 3}}, Material: material,
	}
}

// calibrated draws through a camera at the origin, which shows the plate from pixel 12 to 52 without distortion.
func calibrated(t *testing.T, d render.Distortion, o render.Options, meshes ...render.Mesh) (*render.Frame, error) {
	t.Helper()
	model, err := render.NewModel(meshes...)
	if err != nil {
		t.Fatal(err)
	}
	o.Width = 64
	o.View.Stored, err = render.Calibration{
		Width: 64, Height: 64, K: [3][3]float64{{40, 0, 31.5}, {0, 40, 31.5}, {0, 0, 1}},
		Distortion: d, WorldToCamera: render.Translate(render.Vector{}),
	}.Camera()
	if err != nil {
		t.Fatal(err)
	}
	return render.Draw(t.Context(), model, o)
}

func mustCalibrated(t *testing.T, d render.Distortion, o render.Options, meshes ...render.Mesh) *render.Frame {
	t.Helper()
	frame, err := calibrated(t, d, o, meshes...)
	if err != nil {
		t.Fatal(err)
	}
	return frame
}

func TestADistortedEdgeIsSharpSmoothAndInItsPlace(t *testing.T) {
	const k = 0.3
	for _, shading := range []render.Shading{render.Studio, render.PBR, render.Photo} {
		o := render.Options{Shading: shading, Passes: []render.Pass{render.MaskPass}}
		frame := mustCalibrated(t, render.Distortion{K1: k}, o, plate(nil))
		levels := map[uint8]bool{}
		// The right edge is the curve (0.5, y)·(1 + k·r²), and y is found for each row by iteration.
		for row := 12; row < 52; row++ {
			at, y := (float64(row)-31.5)/40, 0.0
			for range 30 {
				y = at / (1 + k*(0.25+y*y))
			}
			edge, covered, masked, partial := 40*0.5*(1+k*(0.25+y*y)), 0.0, 0, 0
			for x := 32; x < 64; x++ {
				alpha := frame.Image.NRGBAAt(x, row).A
				covered, masked = covered+float64(alpha)/255, masked+int(frame.Passes.Mask[row*64+x]/255)
				if levels[alpha] = true; alpha > 25 && alpha < 230 {
					partial++
				}
			}
			if math.Abs(covered-edge) > 0.1 || masked != int(math.Round(edge)) || partial > 2 {
				t.Errorf("shading %d, row %d: the edge at %.3f is drawn at %.3f over %d pixels, and masked at %d",
					shading, row, edge, covered, partial, masked)
			}
		}
		if len(levels) < 12 {
			t.Errorf("shading %d: the edge has %d levels", shading, len(levels))
		}
	}
}

func TestDistortionKeepsAliasedPicturesOnTheirMaskWithAnyThreads(t *testing.T) {
	d := render.Distortion{K1: -0.2, K2: 0.1, P1: 0.02}
	frame := mustCalibrated(t, d, render.Options{Samples: 1, Passes: render.AllPasses(), Threads: 1}, plate(nil))
	for i, covered := range frame.Passes.Mask {
		if frame.Image.Pix[4*i+3] != covered || covered != 0 && math.Abs(float64(frame.Passes.Depth[i])-2) > 1e-6 {
			t.Fatalf("pixel %d has alpha %d, mask %d and depth %g",
				i, frame.Image.Pix[4*i+3], covered, frame.Passes.Depth[i])
		}
	}
	other := mustCalibrated(t, d, render.Options{Samples: 1, Passes: render.AllPasses(), Threads: 5}, plate(nil))
	if !slices.Equal(frame.Image.Pix, other.Image.Pix) || !slices.Equal(frame.Passes.Position, other.Passes.Position) {
		t.Error("the threads change the picture")
	}
}

func TestDistortionKeepsALinesWidth(t *testing.T) {
	line := render.Mesh{Positions: [][3]float32{{-1, 0, 2}, {1, 0, 2}}, Lines: [][2]uint32{{0, 1}}}
	frame, width := mustCalibrated(t, render.Distortion{K1: 0.1}, render.Options{LineWidth: 3}, line), 0.0
	for y := range 64 {
		width += float64(frame.Image.NRGBAAt(32, y).A) / 255
	}
	if math.Abs(width-3) > 0.2 {
		t.Errorf("the line is %g pixels wide", width)
	}
}

func TestImpossibleDistortionIsRefused(t *testing.T) {
	for want, d := range map[string]render.Distortion{
		"folds back":          {K1: -0.5},
		"cannot be inverted":  {K1: 1e300, P1: -1e300},
		"87 degrees":          {Fisheye: true, K1: -0.13},
		"that is not finite":  {K2: math.NaN()},
		"a fisheye has no K5": {Fisheye: true, K5: 1},
	} {
		_, err := calibrated(t, d, render.Options{}, plate(nil))
		if !errors.Is(err, render.ErrOptions) || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %s", d, err, want)
		}
	}
	_, err := calibrated(t, render.Distortion{}, render.Options{View: render.View{Skew: new(1e6)}}, plate(nil))
	if !errors.Is(err, render.ErrOptions) || !strings.Contains(err.Error(), "too strong") {
		t.Errorf("got %v for a skew that would take a vast picture", err)
	}
}

func TestSurfacePasses(t *testing.T) {
	texture := image.NewNRGBA(image.Rect(0, 0, 1, 1))
	copy(texture.Pix, []byte{200, 100, 50, 255})
	behind := plate(&render.Material{Color: color.NRGBA{B: 0xff, A: 0xff}})
	for i := range behind.Positions {
		behind.Positions[i][2] = 2.5
	}
	sheer := plate(&render.Material{Texture: texture, Color: color.NRGBA{R: 0xff, G: 0xff, B: 0xff, A: 0x80}})
	for _, d := range []render.Distortion{{}, {K1: 1e-9}} {
		p := mustCalibrated(t, d, render.Options{Shading: render.PBR, Passes: render.AllPasses()}, behind, sheer).Passes
		// This pixel sees (-0.575, 0.425, 2), in the first triangle of the second plate.
		const i = 40*64 + 20
		got := slices.Concat(p.Position[3*i:][:3], p.UV[2*i:][:2], p.Barycentric[3*i:][:3], p.CameraNormal[3*i:][:3])
		want := []float32{-0.575, 0.425, 2, 0.2125, 0.7125, 0.2875, 0.5, 0.2125, 0, 0, 1}
		if !slices.EqualFunc(got, want, func(a, b float32) bool { return math.Abs(float64(a-b)) < 1e-5 }) {
			t.Errorf("got %v, want %v", got, want)
		}
		albedo := [3]uint8(p.Albedo[3*i:])
		if albedo != [3]uint8{200, 100, 50} || p.Material[i] != 2 || p.Material[0] != 0 {
			t.Errorf("the albedo is %v, and the material %d", albedo, p.Material[i])
		}
	}
}

func TestBackgroundImage(t *testing.T) {
	photograph := image.NewGray(image.Rect(10, 10, 138, 74))
	for i := range photograph.Pix {
		photograph.Pix[i] = uint8(255 * (i % 2))
	}
	red := color.NRGBA{R: 0xff, A: 0xff}
	sheer := plate(&render.Material{Color: color.NRGBA{A: 0x80}, Unlit: true})
	o := render.Options{BackgroundImage: photograph, Background: red}
	picture := mustCalibrated(t, render.Distortion{}, o, sheer).Image
	// Black and white stripes average to 0.5 in linear light, which is level 188, and half of that is level 137.
	for at, want := range map[image.Point]color.NRGBA{
		{3, 15}: red, {3, 16}: {188, 188, 188, 255}, {3, 48}: red,
		{20, 30}: {137, 137, 137, 255}, {20, 14}: {187, 0, 0, 255},
	} {
		if got := picture.NRGBAAt(at.X, at.Y); got != want {
			t.Errorf("pixel %v is %v, want %v", at, got, want)
		}
	}
}

func TestRandomViews(t *testing.T) {
	fit := func(seed uint64, count int) []render.Camera {
		set := render.ViewSet{Spread: render.Random, Count: count, Seed: seed}
		set.Radius, set.ElevationRange = new(4.0), &[2]float64{0, 30}
		cameras, err := render.Fit(t.Context(), render.Options{View: render.View{Fov: new(40.0)}}, set)
		if err != nil {
			t.Fatal(err)
		}
		return cameras
	}
	cameras := fit(7, 800)
	var octants [8]int
	for _, c := range cameras {
		eye := c.Eye
		if math.Abs(math.Hypot(math.Hypot(eye[0], eye[1]), eye[2])-4) > 1e-12 || eye[1] < 0 || eye[1] > 2 ||
			math.Abs(eye[0]*c.Back[0]+eye[1]*c.Back[1]+eye[2]*c.Back[2]-4) > 1e-12 {
			t.Fatalf("got %+v", c)
		}
		octants[int(eye[1])*4+int((math.Atan2(eye[0], eye[2])/math.Pi+1)*2)]++
	}
	if slices.Min(octants[:]) < 70 || slices.Max(octants[:]) > 130 {
		t.Errorf("equal areas got %v views", octants)
	}
	if fit(7, 3)[2].Eye != cameras[2].Eye || fit(8, 3)[2].Eye == cameras[2].Eye {
		t.Error("a view must depend on its seed and number alone")
	}
	// A seed's views are a promise, so these numbers must never change.
	first := render.Vector{2.907720283111239, 0.11306855072183407, 2.744517855292831}
	if eye, turn := cameras[0].Eye, render.RandomTurn(7, 0); eye != first || turn != 163.83178706711038 {
		t.Errorf("the first view is at %v, with a turn of %v", eye, turn)
	}
}
