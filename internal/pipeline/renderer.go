// Package pipeline takes a model, seen through a camera, through the stages that turn it into pixels.
// Renderer.run shows them in order.
//
// A World is a model in its place, and a View is a World through one camera. A Renderer takes a View to one of
// four endings: colours (DrawColor), a depth buffer (DrawDepth), the surface at each pixel (Survey), or the
// triangles at all samples (Sight).
// What lights a picture is decided in package look, which fills in the View.
package pipeline

import (
	"image"

	"softrender/internal/kernel"
	"softrender/internal/raster"
	"softrender/internal/sys/alloc"
)

// Renderer draws views, one at a time. It keeps its buffers, so reuse it.
type Renderer struct {
	kernels *kernel.Set
	grid    raster.Grid
	workers []*worker
	// stackings are those for colours and for surveys.
	stackings [2]knownStacking
	// sightings are Probe's.
	sightings []sighting
}

// NewRenderer returns a renderer that uses the given kernels.
func NewRenderer(kernels *kernel.Set) *Renderer { return &Renderer{kernels: kernels} }

// DrawColor shades a view into a picture, to which it gives the view's size.
// The picture's Pix is reused if it is large enough.
func (r *Renderer) DrawColor(v *View, into *image.NRGBA) (Stats, error) {
	pixels, err := alloc.TryRefill(into.Pix, 4*v.Size.X*v.Size.Y, "the picture")
	if err != nil {
		return Stats{}, err
	}
	if err := r.findStacking(v, v.Shading.Wire.Width > 0); err != nil {
		return Stats{}, err
	}
	*into = image.NRGBA{Pix: pixels, Stride: 4 * v.Size.X, Rect: image.Rectangle{Max: v.Size}}
	if err := r.run(v, func(w *worker, drawn bool) { w.paint(into, drawn) }); err != nil {
		return Stats{}, err
	}
	return r.stats(v.World), nil
}

// run takes a view through the stages, and hands each tile to finish. Where drawn is false, nothing was binned in
// the tile, and its visibility buffer still holds an earlier tile's.
func (r *Renderer) run(v *View, finish func(w *worker, drawn bool)) error {
	team := v.World.Team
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
			if !v.Band.Empty() && !w.tile.Bounds.Overlaps(v.Band) {
				continue
			}
			if drawn {
				w.tile.DrawSolid()
				w.drawCutouts()
				w.drawDecals()
			}
			finish(w, drawn)
		}
	})
}

// tilesAtOnce gives a worker neighbouring tiles, which share texels and the picture's cache lines,
// as long as there are enough pieces to keep the workers level.
func tilesAtOnce(tiles, workers int) int { return min(max(tiles/(64*workers), 1), 6) }

func (r *Renderer) begin(v *View) {
	workers := v.World.Team.Workers()
	r.grid.Reset(r.kernels, v.Size, v.Scissor, v.Samples, workers)
	r.grid.SetPointSize(v.PointSize)
	for len(r.workers) < workers {
		r.workers = append(r.workers, nil)
	}
	for _, w := range r.workers {
		if w != nil {
			w.sawSomething, w.alphaHidSomething = false, false
		}
	}
}

// worker returns a goroutine's own state, which is made on first use so that it is also first touched there.
func (r *Renderer) worker(number int, v *View) *worker {
	if r.workers[number] == nil {
		r.workers[number] = newWorker(r.kernels)
	}
	r.workers[number].view, r.workers[number].number = v, number
	return r.workers[number]
}
