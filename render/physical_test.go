package render_test

import (
	"errors"
	"image/color"
	"os"
	"slices"
	"strings"
	"testing"

	"softrender/render"
)

func paneOf(material *render.Material) (*render.Model, error) {
	return render.NewModel(render.Mesh{
		Positions: [][3]float32{{-1, -1, 0}, {1, -1, 0}, {0, 2, 0}}, Triangles: [][3]uint32{{0, 1, 2}}, Material: material,
	})
}

func TestGlassFromGo(t *testing.T) {
	model, err := paneOf(&render.Material{Roughness: new(0.0), Layers: render.Layers{Transmission: 1, IOR: 3}})
	if err != nil {
		t.Fatal(err)
	}
	// An index of 3 reflects a quarter. Studio shading stands in for glass with an alpha of 0.3, and says so.
	for shading, alpha := range map[render.Shading]uint8{render.PBR: 64, render.Studio: 77} {
		options := render.Options{Width: 16, Shading: shading, View: render.View{Name: "front"}, Exposure: -8}
		frame, err := render.Draw(t.Context(), model, options)
		if err != nil {
			t.Fatal(err)
		}
		if got := frame.Image.NRGBAAt(8, 9).A; got < alpha-1 || got > alpha+1 {
			t.Errorf("shading %d: alpha is %d, want %d", shading, got, alpha)
		}
		warned := len(frame.Warnings) == 1 && strings.Contains(frame.Warnings[0].Error(), "transmission, which takes Shading pbr")
		if warned != (shading == render.Studio) {
			t.Errorf("shading %d warns %v", shading, frame.Warnings)
		}
	}
	if _, err := paneOf(&render.Material{Layers: render.Layers{IOR: 0.5}}); err == nil || !strings.Contains(err.Error(), "IOR") {
		t.Errorf("an index below 1 gives %v", err)
	}
}

func TestVariants(t *testing.T) {
	model, err := render.Load(t.Context(), os.DirFS("../testdata/samples"), "cushion.glb")
	if err != nil || len(model.Warnings()) > 0 || !slices.Equal(model.Variants(), []string{"navy", "moss"}) {
		t.Fatalf("variants %q, warnings %v, error %v", model.Variants(), model.Warnings(), err)
	}
	options := render.Options{Width: 16, Shading: render.Unlit, View: render.View{ModelCamera: "portrait"}}
	for variant, base := range map[string]linearRGBA{"": {0.07, 0.001, 0.008, 1}, "navy": {0.003, 0.008, 0.07, 1}} {
		options.Variant = variant
		frame, err := render.Draw(t.Context(), model, options)
		if err != nil {
			t.Fatal(err)
		}
		wantLinear(t, variant, frame.Image.NRGBAAt(8, 8), base)
	}
	options.Variant = "teal"
	_, err = render.Draw(t.Context(), model, options)
	if !errors.Is(err, render.ErrOptions) || !strings.Contains(err.Error(), `"navy", "moss"`) {
		t.Errorf("an unknown variant gives %v", err)
	}
}

func TestToneMapIsChosenByOptions(t *testing.T) {
	model, err := paneOf(&render.Material{Color: color.Black, Emissive: color.White, Layers: render.Layers{Specular: new(0.0)}})
	if err != nil {
		t.Fatal(err)
	}
	options := render.Options{Width: 16, Shading: render.PBR, View: render.View{Name: "front"}, Exposure: -2.473931} // 0.18
	for toneMap, grey := range map[render.ToneMap]float64{
		render.Neutral: 0.14, render.AgX: 0.2145, render.ACES: 0.2131, render.NoToneMap: 0.18,
	} {
		options.ToneMap = toneMap
		frame, err := render.Draw(t.Context(), model, options)
		if err != nil {
			t.Fatal(err)
		}
		wantLinear(t, toneMap, frame.Image.NRGBAAt(8, 9), linearRGBA{grey, grey, grey, 1})
	}
	for _, bad := range []render.Options{{ToneMap: render.AgX}, {Shading: render.PBR, ToneMap: 9}, {Anisotropy: 17}} {
		if err := bad.Validate(); !errors.Is(err, render.ErrOptions) {
			t.Errorf("%+v gives %v", bad, err)
		}
	}
}
