// Package photo works out the light that really arrives at what a view sees: shadowed, bounced, mirrored and refracted.
//
// The view is rasterized twice. The first time, the samples of each pixel are gathered into points, one for each
// surface in it, and package trace follows paths from them. Package denoise smooths what they bring. The second time is
// the ordinary physically based shading, which takes that light in place of the environment's. So edges, textures and
// materials are exactly those of the rasterizer, and noise is filtered in the light alone.
package photo

import (
	"image"
	"sync"

	"softrender/internal/camtrans"
	"softrender/internal/kernel"
	"softrender/internal/look/environment"
	"softrender/internal/look/photo/denoise"
	"softrender/internal/look/photo/scene"
	"softrender/internal/look/photo/trace"
	"softrender/internal/pipeline"
	"softrender/internal/shade"
)

// Settings are what a picture needs beside its view.
type Settings struct {
	Quality     Quality
	Environment environment.Setting
	// Up is the world's unit up direction. Ground puts a floor where Up·p is Level.
	Up     camtrans.Vec3
	Ground bool
	Level  float64
	// Lights are in the view's space.
	Lights []shade.Light
	// Progress, if set, is told the share of the work that is done, by one goroutine at a time.
	Progress func(done float64)
}

// Renderer draws views, one at a time. It keeps its buffers, and the last picture's geometry and sky, so reuse it.
type Renderer struct {
	kernels  *kernel.Set
	stages   *pipeline.Renderer
	geometry *scene.Geometry
	sky      *trace.Sky
	workers  []*worker
	light    lighting
	filter   denoise.Filter
}

// NewRenderer returns a renderer that rasterizes with the given stages.
func NewRenderer(kernels *kernel.Set, stages *pipeline.Renderer) *Renderer {
	return &Renderer{kernels: kernels, stages: stages}
}

// shot is one picture that is being drawn.
type shot struct {
	// view is the one whose pixels have points.
	view   *pipeline.View
	stage  *trace.Stage
	lens   lens
	effort effort
}

// bandPixels bounds the pixels whose light is held at once, at about 300 bytes each. A larger picture is drawn in
// bands.
var bandPixels = 1<<20 + 1<<18

// Draw is pipeline.Renderer.DrawColor with traced light.
func (r *Renderer) Draw(v *pipeline.View, settings *Settings, into *image.NRGBA) (stats pipeline.Stats, err error) {
	s := &shot{view: v, effort: efforts[settings.Quality]}
	if s.effort.coarseBits > 0 {
		s.view = v.Halved()
	}
	if err := r.setStage(s, settings); err != nil {
		return stats, err
	}
	x, y := v.Centre()
	r.light.centre, r.light.coarseBits, r.light.scene = image.Pt(int(x), int(y)), s.effort.coarseBits, s.stage.Scene
	v.Shading.Traced = &r.light
	if s.stage.Scene.Ground != nil {
		v.BackgroundShadow = &pipeline.BackgroundShadow{At: r.light.darkness, Bounds: v.Scissor}
	}
	size := s.view.Size
	bands, meter := bandsOf(size), progress{report: settings.Progress}
	for _, band := range bands {
		meter.total += size.X * withApron(band, size).Dy()
	}
	for i, band := range bands {
		s.view.Band = withApron(band, size)
		if err := r.gather(s, &meter); err != nil {
			return stats, err
		}
		v.Band = image.Rectangle{band.Min.Mul(1 << s.effort.coarseBits), band.Max.Mul(1 << s.effort.coarseBits)}
		own, err := r.stages.DrawColor(v, into)
		if err != nil {
			return stats, err
		}
		if i == 0 || !own.Blank {
			stats = own
		}
	}
	return stats, nil
}

// bandsOf cuts a picture into bands of whole tiles.
func bandsOf(size image.Point) (bands []image.Rectangle) {
	const leastRows = 4 * kernel.TileHeight
	count := (size.X*size.Y + bandPixels - 1) / bandPixels
	rows := max((size.Y/count+kernel.TileHeight)/kernel.TileHeight*kernel.TileHeight, leastRows)
	for top := 0; top < size.Y; top += rows {
		bands = append(bands, image.Rect(0, top, size.X, min(top+rows, size.Y)))
	}
	return bands
}

// withApron adds the rows that the filter reads. They are traced twice, with the same outcome.
func withApron(band image.Rectangle, size image.Point) image.Rectangle {
	return band.Inset(-kernel.TileHeight).Intersect(image.Rectangle{Max: size})
}

// gather traces and filters the light of the view's band.
func (r *Renderer) gather(s *shot, meter *progress) error {
	team := s.view.World.Team
	for len(r.workers) < team.Workers() {
		r.workers = append(r.workers, nil)
	}
	r.light.reset(s.view)
	hasFloor := s.stage.Scene.Ground != nil
	err := r.stages.Sight(s.view, hasFloor, func(number int, bounds image.Rectangle, seen []pipeline.Sighting) {
		if len(seen) > 0 {
			if r.workers[number] == nil {
				r.workers[number] = &worker{tracer: trace.NewTracer(r.kernels)}
			}
			r.workers[number].light(s, r.light.tileAt(bounds.Min), bounds.Min, seen)
		}
		meter.add(bounds.Dx() * bounds.Dy())
	})
	if err != nil {
		return err
	}
	count, err := r.light.join(team)
	if err != nil {
		return err
	}
	return r.filter.Run(team, r.kernels, &r.light.points, count, s.effort.filter)
}

// progress counts traced pixels.
type progress struct {
	lock        sync.Mutex
	done, total int
	report      func(done float64)
}

func (p *progress) add(pixels int) {
	if p.report != nil {
		p.lock.Lock()
		defer p.lock.Unlock()
		p.done += pixels
		p.report(float64(p.done) / float64(p.total))
	}
}
