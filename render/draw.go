package render

import (
	"context"
	"image"

	"softrender/internal/kernel"
	"softrender/internal/look"
	"softrender/internal/look/environment"
	"softrender/internal/sys/parallel"
)

// Frame is a picture with all that was made beside it. It is the caller's to keep.
type Frame struct {
	// Image is sRGB with straight alpha.
	Image *image.NRGBA
	// Passes holds the data images that [Options].Passes asked for.
	Passes Passes
	// Camera is the camera that was used, and Viewport the part of Image that its view fills.
	Camera   Camera
	Viewport image.Rectangle
	Stats    Stats
	// Warnings are about this picture. Those of loading are in [Model.Warnings].
	Warnings []Warning
}

// Stats counts a picture's triangles by what became of them.
type Stats struct {
	Triangles int `json:"total"`
	// Outside lie wholly beyond one plane of the view volume.
	Outside int `json:"outside"`
	Culled  int `json:"culled"`
	// TooSmall have no area, or no sample within their bounding box.
	TooSmall int `json:"too_small"`
	// Clipped were cut at the near plane, the far plane or far outside the picture.
	Clipped int `json:"clipped"`
	// Drawn reached the rasterizer whole.
	Drawn int `json:"drawn"`
}

// Draw renders one picture. It stops early, with the context's cause, if ctx ends.
func Draw(ctx context.Context, model *Model, options Options) (*Frame, error) {
	return new(Renderer).Draw(ctx, model, options)
}

// Renderer keeps its working memory from one picture to the next, which is faster than [Draw] for many pictures.
// The zero Renderer is ready. It draws one picture at a time, so keep one for each goroutine.
type Renderer struct {
	// Kernels names the instructions to use, as "avx2" or "portable", and is read at the first picture. By default,
	// and for a name that this processor cannot run, they are the fastest. They never change a pixel.
	Kernels string

	engine *look.Renderer
	studio *environment.Environment
}

// Draw is like the function [Draw].
func (r *Renderer) Draw(ctx context.Context, model *Model, options Options) (*Frame, error) {
	frame := new(Frame)
	if err := r.DrawInto(ctx, frame, model, options); err != nil {
		return nil, err
	}
	return frame, nil
}

// DrawInto is Draw into the memory of an earlier frame, or of a zero one. After an error its contents are undefined.
func (r *Renderer) DrawInto(ctx context.Context, frame *Frame, model *Model, options Options) error {
	if frame == nil || model == nil {
		return invalid("the frame and the model must not be nil")
	}
	if err := options.Validate(); err != nil {
		return err
	}
	team := parallel.NewTeam(ctx, options.Threads)
	scene, err := options.describe(team, model)
	if err != nil {
		return err
	}
	if scene.Shading.IsPhysical() {
		if scene.Environment, err = r.environmentOf(team, &options); err != nil {
			return err
		}
	}
	if r.engine == nil {
		kernels, _ := kernel.Named(r.Kernels) // nil stands for the fastest
		r.engine = look.NewRenderer(kernels)
	}
	if err := r.drawPasses(team, scene, options.Passes, &frame.Passes); err != nil {
		return err
	}
	if frame.Image == nil {
		frame.Image = new(image.NRGBA)
	}
	stats, err := r.engine.Draw(team, scene, frame.Image)
	if err != nil {
		return err
	}
	if options.BackgroundImage != nil {
		if err := options.layOverImage(team, frame.Image); err != nil {
			return err
		}
	}
	frame.Camera, frame.Viewport, frame.Warnings = cameraOf(scene.Camera), scene.Viewport, options.clipWarnings(model)
	frame.Stats = Stats{
		Triangles: stats.Triangles, Outside: stats.Outside, Culled: stats.Culled,
		TooSmall: stats.TooSmall, Clipped: stats.Clipped, Drawn: stats.Drawn,
	}
	frame.Warnings = append(frame.Warnings, leftOut(scene)...)
	if stats.Blank {
		frame.Warnings = append(frame.Warnings, whyBlank(team, scene, stats))
	}
	return team.Err()
}
