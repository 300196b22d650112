package job

import (
	"fmt"
	"image"
	"io"

	"softrender/internal/app/pass"
	"softrender/internal/app/process"
	"softrender/internal/look"
	"softrender/internal/pipeline"
	"softrender/internal/sys/parallel"
)

// Runner carries out plans, one at a time. Keep one for each goroutine.
type Runner struct {
	// Team does the work and can stop it. A plan's own threads option is the caller's to honour.
	Team parallel.Team
	// Stdout takes the output Stdio; when it is nil, such an output is an error.
	Stdout io.Writer

	// kept and picture hold buffers that serve job after job.
	kept    *look.Renderer
	picture image.NRGBA
}

// Run loads the plan's inputs once, draws every picture, and puts all the outputs in place
// together. After an error, no output has been written or replaced.
func (r *Runner) Run(p *Plan) (*Result, error) {
	loaded, err := p.Load(r.Team)
	result := &Result{
		Width: p.settings.width, Height: p.settings.height,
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
	if err := out.commit(); err != nil {
		return err
	}
	result.Outputs = film.plan.outputs
	return nil
}

// take draws one shot and hands it to its outputs.
func (r *Runner) take(film *Film, index int, out *delivery) (*look.Frame, pipeline.Stats, error) {
	frame, err := film.Frame(index)
	if err != nil {
		return nil, pipeline.Stats{}, err
	}
	t := take{index: index, frame: frame, picture: &r.picture}
	if t.passes, err = r.survey(film.plan, frame); err != nil {
		return nil, pipeline.Stats{}, err
	}
	var stats pipeline.Stats
	if stats, err = r.renderer().Draw(r.Team, frame, t.picture); err != nil {
		return nil, stats, err
	}
	return frame, stats, out.add(t)
}

// Deliver writes the outputs of a plan of one picture, which the caller has drawn from frame.
func (r *Runner) Deliver(p *Plan, frame *look.Frame, picture *image.NRGBA) error {
	out := newDelivery(r, p)
	defer out.files.Discard()
	passes, err := r.survey(p, frame)
	if err != nil {
		return err
	}
	if err := out.add(take{frame: frame, picture: picture, passes: passes}); err != nil {
		return err
	}
	return out.commit()
}

// survey makes the data images that the plan asks for, if any.
func (r *Runner) survey(p *Plan, frame *look.Frame) (*pass.Images, error) {
	var kinds []pass.Kind
	for _, file := range p.settings.passes {
		kinds = append(kinds, file.kind)
	}
	if len(kinds) == 0 {
		return nil, nil
	}
	images := pass.New(frame.Width, frame.Height, kinds)
	return images, r.renderer().Survey(r.Team, frame, images.Record)
}

func (r *Runner) renderer() *look.Renderer {
	if r.kept == nil {
		r.kept = look.NewRenderer(process.Kernels())
	}
	return r.kept
}
