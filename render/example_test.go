package render_test

import (
	"context"
	"fmt"
	"image/color"
	"io"
	"log"
	"os"

	"softrender/render"
)

func Example() {
	ctx := context.Background()
	model, err := render.Load(ctx, os.DirFS("../testdata/samples"), "lantern.glb")
	if err != nil {
		log.Fatal(err)
	}
	frame, err := render.Draw(ctx, model, render.Options{Width: 320, Height: 240, Background: color.White, Ground: true})
	if err != nil {
		log.Fatal(err)
	}
	if err := render.EncodePNG(ctx, io.Discard, frame.Image); err != nil {
		log.Fatal(err)
	}
	fmt.Println(frame.Image.Bounds(), len(model.Warnings()), "warnings")
	// Output: (0,0)-(320,240) 0 warnings
}

func ExampleNewModel() {
	model, err := render.NewModel(render.Mesh{
		Positions: [][3]float32{{-1, -1, 0}, {1, -1, 0}, {0, 1, 0}},
		Triangles: [][3]uint32{{0, 1, 2}},
	})
	if err != nil {
		log.Fatal(err)
	}
	frame, err := render.Draw(context.Background(), model, render.Options{
		Width:  64,
		View:   render.View{Eye: &render.Vector{0, 0, 4}, Target: &render.Vector{}, Fov: new(40.0)},
		Passes: []render.Pass{render.DepthPass},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("the middle pixel is %.3f away\n", frame.Passes.Depth[32*64+32])
	// Output: the middle pixel is 4.000 away
}

func ExamplePlace() {
	tile, err := render.NewModel(render.Mesh{
		Positions: [][3]float32{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}},
		Triangles: [][3]uint32{{0, 1, 2}},
	})
	if err != nil {
		log.Fatal(err)
	}
	gold := &render.Material{Color: color.NRGBA{R: 255, G: 200, B: 80, A: 255}, Metallic: 1}
	pair, err := render.Place(
		render.Placement{Model: tile, Name: "plain"},
		render.Placement{Model: tile, Name: "gold", Transform: new(render.Translate(render.Vector{2, 0, 0})), Material: gold},
	)
	if err != nil {
		log.Fatal(err)
	}
	_, high := pair.Bounds()
	fmt.Println(pair.Objects(), high)
	// Output: [plain gold] [3 1 0]
}

// A turntable, drawn into one frame's memory.
func ExampleFit() {
	ctx := context.Background()
	model, err := render.Load(ctx, os.DirFS("../testdata/samples"), "lantern.glb")
	if err != nil {
		log.Fatal(err)
	}
	options := render.Options{Width: 64}
	cameras, err := render.Fit(ctx, options, render.ViewSet{Spread: render.Turntable, Count: 3}, model)
	if err != nil {
		log.Fatal(err)
	}
	var renderer render.Renderer
	var frame render.Frame
	for i := range cameras {
		options.Camera = &cameras[i]
		if err := renderer.DrawInto(ctx, &frame, model, options); err != nil {
			log.Fatal(err)
		}
		fmt.Println(i, frame.Stats.Drawn > 0)
	}
	// Output:
	// 0 true
	// 1 true
	// 2 true
}
