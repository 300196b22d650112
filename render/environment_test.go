package render_test

import (
	"errors"
	"io/fs"
	"math"
	"strings"
	"sync"
	"testing"
	"testing/fstest"

	"softrender/render"
)

// quarterSky is a Radiance file of one pixel, which is 0.25.
const quarterSky = "#?RADIANCE\n\n-Y 1 +X 1\n\x80\x80\x80\x7f"

func TestOneEnvironmentLightsManyPicturesAtOnce(t *testing.T) {
	files := fstest.MapFS{"sky.hdr": {Data: []byte(quarterSky)}}
	sky, err := render.Loader{}.LoadEnvironment(t.Context(), files, "sky.hdr")
	if err != nil {
		t.Fatal(err)
	}
	model, err := render.NewModel(render.Mesh{
		Positions: [][3]float32{{-1, -1, 0}, {1, -1, 0}, {0, 1, 0}}, Triangles: [][3]uint32{{0, 1, 2}},
		Material: new(render.Material),
	})
	if err != nil {
		t.Fatal(err)
	}
	var drawing sync.WaitGroup
	for _, shading := range []render.Shading{render.PBR, render.PBR, render.Photo, render.Photo} {
		drawing.Go(func() {
			frame, err := render.Draw(t.Context(), model, render.Options{
				Width: 16, Shading: shading, ToneMap: render.NoToneMap, Environment: sky, EnvironmentIntensity: new(2.0),
			})
			if err != nil {
				t.Error(err)
			} else if got := frame.Image.NRGBAAt(8, 9).G; got < 186 || got > 189 {
				t.Errorf("shading %d shows white under 0.5 as %d, not 188", shading, got)
			}
		})
	}
	drawing.Wait()
}

func TestEnvironmentErrorsHaveTheirKinds(t *testing.T) {
	failure := func(_ *render.Environment, err error) error { return err }
	ctx, large := t.Context(), "#?RADIANCE\n\n-Y 9 +X 9\n"
	for _, c := range []struct{ got, want error }{
		{failure(render.BuiltinEnvironment("moon")), render.ErrOptions},
		{failure(render.Loader{}.LoadEnvironment(ctx, fstest.MapFS{}, "sky.hdr")), fs.ErrNotExist},
		{failure(render.Loader{}.ReadEnvironment(ctx, strings.NewReader(quarterSky[:20]))), render.ErrModel},
		{failure(render.Loader{MaxTexturePixels: 80}.ReadEnvironment(ctx, strings.NewReader(large))), render.ErrLimit},
		{render.Options{EnvironmentRotation: math.NaN()}.Validate(), render.ErrOptions},
		{render.Options{EnvironmentIntensity: new(-1.0)}.Validate(), render.ErrOptions},
		{render.Options{Quality: render.Best + 1}.Validate(), render.ErrOptions},
	} {
		if !errors.Is(c.got, c.want) {
			t.Errorf("got %v, want %v", c.got, c.want)
		}
	}
}
