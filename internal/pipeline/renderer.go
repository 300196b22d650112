// Package pipeline turns a model and a camera into pixels. Renderer.run shows the stages in order.
package pipeline

import (
	"errors"
	"fmt"
	"image"

	"softrender/internal/kernel"
	"softrender/internal/mesh"
	"softrender/internal/raster"
	"softrender/internal/sys/alloc"
	"softrender/internal/sys/parallel"
)

// Renderer draws frames, one at a time. It keeps its buffers, so reuse it.
type Renderer struct {
	kernels *kernel.Set
	grid    raster.Grid
	workers []*worker
	picture image.NRGBA

	// These hold the pictures that a frame needs before its own.
	nearnesses [][][1]float32
	depths     [][2]float32
	// edges are kept for the meshes of the latest frame that drew any.
	edges map[*mesh.Mesh][]edge
}

// NewRenderer returns a renderer that uses the fastest kernels of this processor.
func NewRenderer() *Renderer { return &Renderer{kernels: kernel.Best()} }

// Kernels names the kernel set in use.
func Kernels() string { return kernel.Best().Name }

// Draw renders a frame. The picture is valid until the next call.
func (r *Renderer) Draw(team parallel.Team, f *Frame) (*image.NRGBA, Stats, error) {
	s, err := r.newScene(team, f, f.Shading)
	if err != nil {
		return nil, Stats{}, err
	}
	v := s.frameView(f.Samples)
	if err := r.prepareLook(v); err != nil {
		return nil, Stats{}, err
	}
	r.picture.Stride, r.picture.Rect = 4*f.Width, image.Rect(0, 0, f.Width, f.Height)
	if r.picture.Pix, err = alloc.TryReuse(r.picture.Pix, 4*f.Width*f.Height, "the picture"); err != nil {
		return nil, Stats{}, err
	}
	if err := r.run(v, func(w *worker, drawn bool) { w.paint(&r.picture, drawn) }); err != nil {
		return nil, Stats{}, err
	}
	return &r.picture, r.stats(s), nil
}

// run takes a view through the stages, and hands each tile to finish.
func (r *Renderer) run(v *view, finish func(w *worker, drawn bool)) error {
	team := v.scene.team
	r.begin(v)

	// Model, view, projection and viewport become one matrix for each instance.
	if err := v.placeInstances(); err != nil {
		return err
	}
	// Each vertex goes to clip space, is tested against -w..w, divided by w and snapped to the subpixel grid.
	if err := r.projectVertices(v); err != nil {
		return err
	}
	// Primitives are culled, clipped where they must be, and sorted into tiles.
	if err := r.binPrimitives(v); err != nil {
		return err
	}
	// Each tile finds what its samples see. Only then is anything shaded and resolved.
	return team.Ranges(r.grid.Tiles(), tilesAtOnce(r.grid.Tiles(), team.Workers()), func(number, from, to int) {
		w := r.worker(number, v)
		for tile := from; tile < to; tile++ {
			drawn := w.tile.Select(&r.grid, tile)
			if drawn {
				w.tile.DrawSolid()
				w.drawCutouts()
			}
			finish(w, drawn)
		}
	})
}

// tilesAtOnce gives a worker neighbouring tiles, which share texels and the picture's cache lines,
// as long as there are enough pieces to keep the workers level.
func tilesAtOnce(tiles, workers int) int { return min(max(tiles/(64*workers), 1), 6) }

func (r *Renderer) begin(v *view) {
	workers := v.scene.team.Workers()
	r.grid.Reset(r.kernels, v.size, v.scissor, v.samples, workers)
	r.grid.SetPointSize(v.pointSize)
	for len(r.workers) < workers {
		r.workers = append(r.workers, nil)
	}
	for _, w := range r.workers {
		if w != nil {
			w.sawSomething = false
		}
	}
}

// worker returns a goroutine's own state, which is made on first use so that it is also first touched there.
func (r *Renderer) worker(number int, v *view) *worker {
	if r.workers[number] == nil {
		r.workers[number] = newWorker(r.kernels)
	}
	r.workers[number].view = v
	return r.workers[number]
}

func (r *Renderer) stats(s *scene) Stats {
	fates := r.grid.Fates()
	stats := Stats{
		Triangles: s.totals[triangles], Outside: fates[raster.Outside], Culled: fates[raster.Culled],
		TooSmall: fates[raster.TooSmall], Clipped: fates[raster.Clipped], Drawn: fates[raster.Drawn], Blank: true,
	}
	for _, w := range r.workers {
		stats.Blank = stats.Blank && (w == nil || !w.sawSomething)
	}
	return stats
}

// check refuses what would break the rasterizer's ranges. Callers explain such things to users sooner.
func (f *Frame) check() error {
	switch {
	case min(f.Width, f.Height) < 1 || max(f.Width, f.Height) > MaxSide:
		return fmt.Errorf("a picture of %dx%d is not within 1 to %d a side", f.Width, f.Height, MaxSide)
	case raster.Offsets(f.Samples) == nil:
		return fmt.Errorf("there is no pattern of %d samples", f.Samples)
	case f.Viewport.Empty():
		return errors.New("the viewport is empty")
	case !(f.LineWidth >= 0 && f.LineWidth <= MaxStroke && f.PointSize >= 0 && f.PointSize <= MaxStroke):
		return fmt.Errorf("lines and points can be at most %d pixels wide", MaxStroke)
	case !f.Camera.Projection().Mul(f.Camera.View()).Mul(f.Transform).IsFinite():
		return errors.New("the camera or the transform is not finite")
	}
	return nil
}
