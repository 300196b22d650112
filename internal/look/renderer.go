// Package look decides what lights a picture: lights, shadow maps, ambient occlusion, the ground and edges.
//
// Several of those need pictures of their own, such as the depth that a light sees. Each is one more view taken
// through package pipeline, before the view that the caller asked for. A look that is not asked for costs nothing.
package look

import (
	"cmp"
	"image"
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/exact/srgb"
	"softrender/internal/kernel"
	"softrender/internal/look/photo"
	"softrender/internal/mesh"
	"softrender/internal/pipeline"
	"softrender/internal/shade"
	"softrender/internal/sys/parallel"
	"softrender/internal/texture"
)

// faintestHit is the least alpha at which a blended surface counts as being there, in a survey or on the ground.
const faintestHit = 1.0 / 255

// Renderer draws frames, one at a time. It keeps its buffers, so reuse it.
type Renderer struct {
	kernels *kernel.Set
	stages  *pipeline.Renderer

	// photo is made on first use.
	photo *photo.Renderer

	// These hold the pictures that a frame needs before its own.
	zBuffers [][][1]float32
	depths   [][2]float32
	// behindGlass is what glass shows.
	behindGlass texture.Canvas
	// openness is a column for each worker.
	openness []*kernel.Floats
	// edges are kept for the meshes of the latest frame that drew any.
	edges map[*mesh.Mesh][]edge

	warping warping
}

// NewRenderer returns a renderer that uses the given kernels, or for nil the fastest of this processor.
func NewRenderer(kernels *kernel.Set) *Renderer {
	if kernels == nil {
		kernels = kernel.Best()
	}
	return &Renderer{kernels: kernels, stages: pipeline.NewRenderer(kernels)}
}

// Draw renders a frame into a picture, to which it gives the frame's size.
// The picture's Pix is reused if it is large enough.
func (r *Renderer) Draw(team parallel.Team, f *Frame, into *image.NRGBA) (pipeline.Stats, error) {
	if f.isWarped() {
		return r.drawWarped(team, f, into)
	}
	v, err := f.newView(team, f.Shading)
	if err != nil {
		return pipeline.Stats{}, err
	}
	v.Samples, v.BlendCutoff = f.Samples, 0
	if err := r.prepare(v, f); err != nil {
		return pipeline.Stats{}, err
	}
	if f.Shading == shade.Photo {
		return r.drawPhoto(v, f, into)
	}
	return r.stages.DrawColor(v, into)
}

// newView places the frame's model, and returns the view through its camera, with one sample a pixel.
func (f *Frame) newView(team parallel.Team, mode shade.Mode) (*pipeline.View, error) {
	if err := f.check(); err != nil {
		return nil, err
	}
	world, err := pipeline.NewWorld(team, f.Model, f.Transform, mode, f.Color)
	if err != nil {
		return nil, err
	}
	port := f.Viewport
	ndcToScreen := camtrans.Viewport(float64(port.Min.X), float64(port.Min.Y), float64(port.Dx()), float64(port.Dy()))
	v := world.NewView(f.Camera, image.Pt(f.Width, f.Height), ndcToScreen)
	v.Scissor, v.Cull, v.Background = v.Scissor.Intersect(port), f.Cull, f.Background
	v.Shading = shade.Uniforms{Mode: mode, Flat: f.Flat, Anisotropy: f.Anisotropy}

	scale := 1.0
	if f.enlarged != nil {
		port, scale = f.enlarged.viewport, f.enlarged.scale
	}
	side := float64(min(port.Dx(), port.Dy(), pipeline.MaxSide))
	// Sparse points stay easy to see, and a dense cloud closes up without turning to blobs.
	pointSize := min(max(1.25*side/math.Sqrt(float64(world.Points()+1)), 1.5), max(3.5, side/90))
	v.Strokes, v.StrokeLight = true, keyDirection
	v.LineWidth = min(float64(scale*cmp.Or(f.LineWidth, max(1.25, side/640))), pipeline.MaxStroke)
	v.PointSize = min(float64(scale*cmp.Or(f.PointSize, pointSize)), pipeline.MaxStroke)
	return v, nil
}

// prepare gives a view the frame's look, and draws the other pictures that its shading reads.
func (r *Renderer) prepare(v *pipeline.View, f *Frame) (err error) {
	if f.Wireframe {
		color := srgb.Linear(f.EdgeColor)
		v.Shading.Wire = kernel.Wire{Color: [3]float32(color[:]), Width: float32(v.LineWidth)}
		if f.LineWidth == 0 {
			v.Shading.Wire.Width /= 2 // there are many more of these lines than of others
		}
	}
	if f.Edges {
		if err := r.findEdges(v.World); err != nil {
			return err
		}
		v.Overlay = r.edgeOverlay(v, f.EdgeColor)
	}
	if f.Shading == shade.Photo {
		return nil
	}
	if f.Ground {
		v.BackgroundShadow, err = r.drawGround(v, f.Up)
		if err != nil {
			return err
		}
	}
	if f.Shading.IsPhysical() {
		return r.preparePhysical(v, f)
	}
	if f.Shading != shade.Studio {
		return nil
	}
	return r.prepareStudio(v, &f.Look)
}
