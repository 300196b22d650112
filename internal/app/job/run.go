package job

import (
	"io"

	"softrender/internal/app/process"
	"softrender/internal/sys/parallel"
	"softrender/render"
)

// Runner carries out plans, one at a time. Keep one for each goroutine.
type Runner struct {
	// Team does the work and can stop it. A plan's own threads option is the caller's to honour.
	Team parallel.Team
	// Stdout takes the output options.Stdio; when it is nil, such an output is an error.
	Stdout io.Writer
	// Each, if set, is shown every frame, which is valid until it returns.
	Each func(*render.Frame) error
	// Progress, if set, is told the share of a slow shading's pictures that is done, by one goroutine at a time.
	Progress func(done float64)

	// These keep their memory from job to job.
	renderer     render.Renderer
	frame        render.Frame
	environments environments
}

// Run loads the plan's inputs once, draws every picture, and puts all the outputs in place
// together. After an error, no output has been written or replaced.
func (r *Runner) Run(p *Plan) (*Result, error) {
	loaded, err := p.load(r.Team, &r.environments)
	result := &Result{
		Width: p.settings.Render.Width, Height: p.settings.Render.Height,
		Warnings: append([]string{}, loaded.Warnings...),
		Files:    append([]string{}, loaded.Files...), Missing: append([]string{}, loaded.Missing...),
	}
	if err != nil {
		return result, err
	}
	if err := loaded.CheckSpared(); err != nil {
		return result, err
	}
	result.Warnings = append(result.Warnings, loaded.takenForSideFiles()...)
	if err := p.Strict(result.Warnings); err != nil {
		return result, err
	}
	if err := loaded.Fit(); err != nil {
		return result, err
	}
	return result, r.drawAll(loaded, result)
}

func (r *Runner) drawAll(loaded *Loaded, result *Result) error {
	p := loaded.plan
	out := newWriter(r, p)
	defer out.discard()
	out.modelMatrix = loaded.transform
	warnings := pictureWarnings{plan: p}
	for i, at := range p.pictures {
		model, o, err := loaded.Picture(i)
		if err != nil {
			return err
		}
		if r.Progress != nil {
			o.Progress = func(done float64) { r.Progress((float64(i) + done) / float64(len(p.pictures))) }
		}
		if err := r.Draw(&r.frame, model, o); err != nil {
			return err
		}
		result.count(r.frame.Stats)
		warnings.add(at, r.frame.Warnings)
		warnings.checkDepths(&r.frame)
		if err := p.Strict(warnings.lines()); err != nil {
			result.Warnings = append(result.Warnings, warnings.lines()...)
			return err
		}
		if err := out.add(i, &r.frame); err != nil {
			return err
		}
		if r.Each != nil {
			if err := r.Each(&r.frame); err != nil {
				return err
			}
		}
	}
	result.Warnings = append(result.Warnings, warnings.lines()...)
	if err := out.commit(); err != nil {
		return err
	}
	result.Outputs = p.outputs
	return nil
}

// Draw draws one picture into frame, with the runner's buffers.
func (r *Runner) Draw(frame *render.Frame, model *render.Model, o render.Options) error {
	r.renderer.Kernels = process.Kernels().Name
	return r.renderer.DrawInto(r.Team.Context(), frame, model, o)
}

// Write writes the outputs of a plan of one picture, which the caller has drawn.
func (r *Runner) Write(p *Plan, frame *render.Frame) error {
	out := newWriter(r, p)
	defer out.discard()
	if err := out.add(0, frame); err != nil {
		return err
	}
	return out.commit()
}
