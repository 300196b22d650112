package job

import (
	"fmt"
	"image"
	"io"

	"softrender/internal/parallel"
	"softrender/internal/pass"
	"softrender/internal/pipeline"
)

// Runner carries out plans, one at a time. Keep one for each goroutine.
type Runner struct {
	// Pool does the work and can stop it. A plan's own threads option is the caller's to honour.
	Pool parallel.Pool
	// Renderer holds buffers that serve job after job. When it is nil, the first run makes one.
	Renderer *pipeline.Renderer
	// Stdout takes the output Stdio; when it is nil, such an output is an error.
	Stdout io.Writer
	// Keep, if set, is given each picture, contact sheet and frame of an animation,
	// which is valid during the call, and no file is written at all.
	Keep func(output Output, picture *image.NRGBA) error
}

// Run loads the plan's inputs once, draws every picture, and puts all the outputs in place
// together. After an error, no output has been written or replaced.
func (r *Runner) Run(p *Plan) (*Result, error) {
	if r.Renderer == nil {
		r.Renderer = pipeline.NewRenderer()
	}
	loaded, err := p.Load(r.Pool)
	result := &Result{
		Width: p.settings.width, Height: p.settings.height,
		Warnings: append([]string{}, loaded.Warnings...),
		Files:    append([]string{}, loaded.Files...), Missing: append([]string{}, loaded.Missing...),
	}
	if err != nil {
		return result, err
	}
	if r.Keep == nil {
		if err := loaded.CheckSpared(); err != nil {
			return result, err
		}
		result.Warnings = append(result.Warnings, loaded.takenForSideFiles()...)
	}
	if err := p.Strict(result.Warnings); err != nil {
		return result, err
	}
	film, err := loaded.Aim()
	if err != nil {
		return result, err
	}
	return result, r.shoot(film, result)
}

func (r *Runner) shoot(film *Film, result *Result) error {
	out := newDelivery(r, film.plan)
	defer out.files.Discard()
	blanks, blankAt := 0, 0
	for i, at := range film.plan.shots {
		frame, stats, err := r.take(film, i, out)
		if err != nil {
			return err
		}
		result.count(stats)
		if !stats.Blank {
			continue
		}
		if blanks++; blanks == 1 {
			warning := film.WhyBlank(frame, stats)
			if len(film.plan.shots) > 1 {
				warning = at.label() + ": " + warning
			}
			blankAt, result.Warnings = len(result.Warnings), append(result.Warnings, warning)
			if err := film.plan.Strict(result.Warnings); err != nil {
				return err
			}
		}
	}
	if blanks > 1 {
		result.Warnings[blankAt] += fmt.Sprintf(" (and %d more like it)", blanks-1)
	}
	if r.Keep != nil {
		return nil
	}
	if err := out.commit(); err != nil {
		return err
	}
	result.Outputs = film.plan.outputs
	return nil
}

// take draws one shot and hands it to its outputs.
func (r *Runner) take(film *Film, index int, out *delivery) (*pipeline.Frame, pipeline.Stats, error) {
	frame, err := film.Frame(index)
	if err != nil {
		return nil, pipeline.Stats{}, err
	}
	t := take{index: index, frame: frame}
	// The survey comes first, because the picture lasts only until the renderer's next use.
	if kinds := film.plan.passKinds(); len(kinds) > 0 && r.Keep == nil {
		t.passes = pass.New(frame.Width, frame.Height, kinds)
		if err := r.Renderer.Survey(r.Pool, frame, t.passes.Record); err != nil {
			return nil, pipeline.Stats{}, err
		}
	}
	var stats pipeline.Stats
	if t.picture, stats, err = r.Renderer.Draw(r.Pool, frame); err != nil {
		return nil, stats, err
	}
	return frame, stats, out.add(t)
}

func (p *Plan) passKinds() []pass.Kind {
	var kinds []pass.Kind
	for _, file := range p.settings.passes {
		kinds = append(kinds, file.kind)
	}
	return kinds
}
