package render_test

import (
	"bytes"
	"context"
	"errors"
	"image"
	"image/color"
	"image/png"
	"math"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"softrender/render"
)

// square is 2 wide, in the plane z = 0.
func square() render.Mesh {
	return render.Mesh{
		Positions: [][3]float32{{-1, -1, 0}, {1, -1, 0}, {1, 1, 0}, {-1, 1, 0}},
		Triangles: [][3]uint32{{0, 1, 2}, {0, 2, 3}},
		UVs:       [][2]float32{{0, 1}, {1, 1}, {1, 0}, {0, 0}},
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// headOn sees -4..4 of x and y from z = 5, with 4 pixels to the unit.
func headOn() render.Options {
	return render.Options{
		Width: 32, Shading: render.Unlit,
		View: render.View{Eye: &render.Vector{0, 0, 5}, Target: &render.Vector{}, OrthoHeight: new(8.0)},
	}
}

func TestPlacedModelsHaveTheirPlaceMaterialAndNumber(t *testing.T) {
	red, blue := color.NRGBA{R: 255, A: 255}, color.NRGBA{B: 255, A: 255}
	model, options := must(render.NewModel(square())), headOn()
	left := render.Translate(render.Vector{0, 2, 1}).Then(render.Rotate(render.Vector{0, 0, 1}, 90))
	pair := must(render.Place(
		render.Placement{Model: model, Name: "left", Transform: &left, Material: &render.Material{Color: red}},
		render.Placement{Model: model, Transform: new(render.Translate(render.Vector{2, 0, 0}))},
	))
	options.Color, options.Passes = blue, []render.Pass{render.DepthPass, render.ObjectPass}
	frame := must(render.Draw(t.Context(), pair, options))
	for x, want := range map[int]struct {
		color  color.NRGBA
		depth  float32
		object uint32
	}{8: {red, 4, 1}, 16: {}, 24: {blue, 5, 2}} {
		i := 16*32 + x
		got, depth, object := frame.Image.NRGBAAt(x, 16), frame.Passes.Depth[i], frame.Passes.Object[i]
		if got != want.color || depth != want.depth || object != want.object {
			t.Errorf("column %d is %v at depth %g, of object %d", x, got, depth, object)
		}
	}
	if names := pair.Objects(); !slices.Equal(names, []string{"left", "model 2"}) || frame.Passes.Normal != nil {
		t.Errorf("the objects are %q, and there are %d normals", names, len(frame.Passes.Normal))
	}
}

func TestArraysAndTexturesAreCopied(t *testing.T) {
	green, mesh := color.NRGBA{G: 200, A: 255}, square()
	texture := image.NewNRGBA(image.Rect(3, 3, 4, 4))
	texture.SetNRGBA(3, 3, green)
	mesh.Material = &render.Material{Texture: texture}
	model := must(render.NewModel(mesh))
	mesh.Triangles[0], mesh.Triangles[1] = [3]uint32{9, 9, 9}, [3]uint32{}
	clear(texture.Pix)
	if got := must(render.Draw(t.Context(), model, headOn())).Image.NRGBAAt(16, 16); got != green {
		t.Errorf("got %v", got)
	}
}

func TestAFrameIsTheCallersAndItsCameraRepeatsIt(t *testing.T) {
	var renderer render.Renderer
	model := must(render.NewModel(square()))
	first := must(renderer.Draw(t.Context(), model, render.Options{Width: 40, Ground: true}))
	kept := slices.Clone(first.Image.Pix)
	other := must(renderer.Draw(t.Context(), model, render.Options{Width: 50, Passes: render.AllPasses()}))
	err := renderer.DrawInto(t.Context(), other, model, render.Options{Width: 40, Ground: true, Camera: &first.Camera})
	if err != nil || !bytes.Equal(first.Image.Pix, kept) || !bytes.Equal(other.Image.Pix, kept) || other.Passes.Mask != nil {
		t.Errorf("a frame changed, or its camera gave another; %v", err)
	}
}

func TestGoroutinesShareAModel(t *testing.T) {
	mesh, texture := square(), image.NewGray(image.Rect(0, 0, 64, 64))
	for i := range texture.Pix {
		texture.Pix[i] = uint8(i * 7)
	}
	mesh.Material = &render.Material{Texture: texture}
	model, pictures := must(render.NewModel(mesh)), make([][]byte, 8)
	var all sync.WaitGroup
	for i := range pictures {
		all.Go(func() {
			options := render.Options{Width: 48, Edges: true, Shadows: true, Threads: 1 + i%3}
			pictures[i] = must(render.Draw(t.Context(), model, options)).Image.Pix
		})
	}
	all.Wait()
	if len(slices.CompactFunc(pictures, bytes.Equal)) != 1 {
		t.Error("the pictures differ")
	}
}

func TestBadOptionsAreRefusedByTheirFields(t *testing.T) {
	model, nan := must(render.NewModel(square())), math.NaN()
	for want, options := range map[string]render.Options{
		"Width is -1":                 {Width: -1},
		"Height is 20000":             {Height: 20000},
		"Samples is 3":                {Samples: 3},
		"Viewport":                    {Viewport: image.Rect(1, 1, 1, 5)},
		"Transform":                   {Transform: &render.Matrix{{nan}}},
		"Shading is 99":               {Shading: 99},
		"Cull is 9":                   {Cull: 9},
		"Exposure is NaN":             {Exposure: nan},
		"LineWidth":                   {LineWidth: -1},
		"Shading unlit and Shadows":   {Shading: render.Unlit, Shadows: true},
		"direction or a position":     {Lights: []render.Light{{}}},
		"not finite":                  {Lights: []render.Light{{Direction: render.Vector{nan}}}},
		`"colour" is not one of`:      {Passes: []render.Pass{"colour"}},
		"Eye and Azimuth":             {View: render.View{Eye: &render.Vector{}, Azimuth: new(0.0)}},
		"ModelCamera: the model has":  {View: render.View{ModelCamera: "1"}},
		"Camera sees nothing":         {Camera: &render.Camera{}},
		"Camera needs right-handed":   {Camera: &render.Camera{Frustum: [4]float64{0, 1, 0, 1}, Near: 1, Far: 2}},
		"no camera can be worked out": {View: render.View{Stored: &render.StoredCamera{Aspect: nan}}},
	} {
		_, err := render.Draw(t.Context(), model, options)
		if !errors.Is(err, render.ErrOptions) || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "--") {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if _, err := render.Draw(t.Context(), nil, render.Options{}); !errors.Is(err, render.ErrOptions) {
		t.Errorf("a nil model gave %v", err)
	}
}

func TestBadArraysAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(*render.Mesh){
		"out of range":        func(m *render.Mesh) { m.Lines = [][2]uint32{{0, 4}} },
		"not a finite number": func(m *render.Mesh) { m.UVs[2][0] = float32(math.Inf(1)) },
		"1 normals for 4":     func(m *render.Mesh) { m.Normals = make([][3]float32, 1) },
		"nothing to draw":     func(m *render.Mesh) { *m = render.Mesh{} },
		"Metallic (2)":        func(m *render.Mesh) { m.Material = &render.Material{Metallic: 2} },
		"a texture of 0x0":    func(m *render.Mesh) { m.Material = &render.Material{Texture: new(image.Gray)} },
	} {
		mesh := square()
		spoil(&mesh)
		if _, err := render.NewModel(mesh); !errors.Is(err, render.ErrModel) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestABlankPictureHasAWarning(t *testing.T) {
	options := headOn()
	options.View.Far = new(2.0)
	warnings := must(render.Draw(t.Context(), must(render.NewModel(square())), options)).Warnings
	if len(warnings) != 1 || !errors.Is(warnings[0], render.ErrBlank) || !strings.Contains(warnings[0].Error(), "Far is 2") {
		t.Errorf("got %v", warnings)
	}
}

func TestAnEndedContextStopsTheWork(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	model := must(render.NewModel(square()))
	_, drawErr := render.Draw(ctx, model, render.Options{Ground: true})
	_, fitErr := render.Fit(ctx, render.Options{}, render.ViewSet{Spread: render.Sphere, Count: 9}, model)
	encodeErr := render.EncodePNG(ctx, new(bytes.Buffer), image.NewNRGBA(image.Rect(0, 0, 9, 9)))
	for _, err := range []error{drawErr, fitErr, encodeErr} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
}

func TestEncodePNGKeepsAPartOfAPicture(t *testing.T) {
	whole := must(render.Draw(t.Context(), must(render.NewModel(square())), render.Options{Width: 40})).Image
	part := whole.SubImage(image.Rect(5, 7, 30, 40)).(*image.NRGBA)
	var file bytes.Buffer
	if err := render.EncodePNG(t.Context(), &file, part); err != nil {
		t.Fatal(err)
	}
	decoded := must(png.Decode(&file))
	for y := range 33 {
		for x := range 25 {
			if decoded.At(x, y) != part.At(x+5, y+7) {
				t.Fatalf("pixel %d,%d differs", x, y)
			}
		}
	}
}

// Depths and numbers alone take a quicker way than with any other pass beside them.
func TestDepthsAndNumbersDoNotDependOnTheOtherPasses(t *testing.T) {
	lantern := must(render.Load(t.Context(), os.DirFS("../testdata/samples"), "lantern.glb"))
	mesh := square()
	mesh.Lines = [][2]uint32{{0, 2}}
	model := must(render.Place(render.Placement{Model: lantern}, render.Placement{Model: must(render.NewModel(mesh))}))
	projective := &render.Matrix{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0.1, 0, 0, 1}}
	for i, options := range []render.Options{
		{}, {View: render.View{Projection: render.Orthographic}}, {Transform: projective},
		{View: render.View{Eye: &render.Vector{0.1, 0.2, 0.3}, Near: new(0.2), Fov: new(100.0)}},
	} {
		options.Width, options.Passes = 90, []render.Pass{render.DepthPass, render.TrianglePass, render.ObjectPass}
		alone := must(render.Draw(t.Context(), model, options)).Passes
		options.Passes = render.AllPasses()
		all := must(render.Draw(t.Context(), model, options)).Passes
		if !slices.Equal(alone.Depth, all.Depth) || !slices.Equal(alone.Triangle, all.Triangle) ||
			!slices.Equal(alone.Object, all.Object) || slices.Max(alone.Depth) == 0 {
			t.Errorf("the passes of view %d differ", i)
		}
	}
}
