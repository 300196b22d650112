package cli

import (
	"errors"
	"fmt"
	"image"
	"io"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"softrender/internal/app/job"
	"softrender/internal/app/literal"
	"softrender/internal/app/options"
	"softrender/internal/app/process"
	"softrender/internal/sys/parallel"
	"softrender/render"
)

type benchCommand struct {
	options options.Values
	frames  int
	asJSON  bool
}

// benchReport has its times in milliseconds.
type benchReport struct {
	Load    float64 `json:"load_ms"`
	Fit     float64 `json:"fit_ms"`
	First   float64 `json:"first_frame_ms"`
	Frame   float64 `json:"frame_ms"`
	Fastest float64 `json:"frame_min_ms"`
	Slowest float64 `json:"frame_max_ms"`
	Encode  float64 `json:"encode_ms"`

	Frames  int    `json:"frames"`
	Width   int    `json:"width"`
	Height  int    `json:"height"`
	Samples int    `json:"samples"`
	Threads int    `json:"threads"`
	Kernels string `json:"kernels"`
	// Triangles are those of the last frame.
	Triangles render.Stats `json:"triangles"`
	Warnings  []string     `json:"warnings"`
}

const maxBenchFrames = 1_000_000

func newBenchCommand() *cobra.Command {
	var b benchCommand
	cmd := &cobra.Command{
		Use:   "bench INPUT... [--frames N] [-o LAST.png]",
		Short: "Time loading, drawing and encoding",
		Long: "Loads once, fits the camera once, and draws N frames through the same code as render. " +
			"Frame i, from 0, has the model turned i degrees about the world's y axis. " +
			"The frame time is the median, from the vertex stage to finished pixels in memory. " +
			"The first frame is also given by itself, since it builds mip chains, edge lists and buffers. " +
			"Only -o, --pass and --camera-out write files, all of the last frame.",
		Example: `softrender bench model.obj
softrender bench model.obj --size 1920x1080 --aa 4 --frames 60 --json`,
		Args:              needInputs,
		ValidArgsFunction: completeInputs,
		RunE:              b.run,
	}
	cmd.Flags().IntVar(&b.frames, "frames", 20, "draw `N` frames")
	addJSONFlag(cmd, &b.asJSON)
	addTimeoutFlag(cmd)
	acceptQuiet(cmd)
	addJobFlags(cmd, &b.options, "turntable", "view-set", "fps", "sheet", "transforms-out",
		"radius", "elevation-range", "transforms-style")
	cmd.Flags().Lookup("output").Usage = "write the last frame to this file"
	return cmd
}

func (b *benchCommand) run(cmd *cobra.Command, inputs []string) error {
	if b.frames < 1 || b.frames > maxBenchFrames {
		return fmt.Errorf("--frames: %d is not from 1 to %d", b.frames, maxBenchFrames)
	}
	start := time.Now()
	plan, err := b.plan(cmd, inputs)
	if err != nil {
		return err
	}
	team := teamFor(cmd, plan)
	loaded, err := plan.Load(team)
	if err != nil {
		return err
	}
	report := benchReport{
		Load: millisecondsSince(start), Frames: b.frames, Threads: team.Workers(), Kernels: process.Kernels().Name,
		Warnings: append([]string{}, loaded.Warnings...),
	}
	if err := loaded.CheckSpared(); err != nil {
		return err
	}
	runner := &job.Runner{Team: team}
	frame, err := b.draw(runner, loaded, &report)
	if err != nil {
		return err
	}
	if err := plan.Strict(report.Warnings); err != nil {
		return err
	}
	if report.Encode, err = timeEncoder(team, plan.Outputs(), frame.Image); err != nil {
		return err
	}
	if err := runner.Write(plan, frame); err != nil {
		return err
	}
	printWarnings(cmd, report.Warnings)
	if b.asJSON {
		return printJSON(cmd, report)
	}
	return report.print(cmd.OutOrStdout())
}

// plan has outputs only if the user names one.
func (b *benchCommand) plan(cmd *cobra.Command, inputs []string) (*job.Plan, error) {
	j := job.Job{Inputs: inputs, Options: b.options, Stdin: cmd.InOrStdin(), Context: cmd.Context()}
	plan, err := j.PlanOne()
	if err != nil {
		return nil, err
	}
	if takesStdout(cmd, plan.Outputs()) {
		return nil, errors.New("standard output takes the timings; name a file with -o")
	}
	return plan, refuseTerminals(cmd, plan.Outputs())
}

// draw times the frames and returns the last.
func (b *benchCommand) draw(runner *job.Runner, loaded *job.Loaded, report *benchReport) (*render.Frame, error) {
	start := time.Now()
	if err := loaded.Fit(); err != nil {
		return nil, err
	}
	model, turned, err := loaded.Spin(b.frames)
	if err != nil {
		return nil, err
	}
	report.Fit = millisecondsSince(start)

	frame, times := new(render.Frame), make([]float64, b.frames)
	for i := range times {
		timed := turned(i)
		timed.Passes, start = nil, time.Now()
		if err := runner.Draw(frame, model, timed); err != nil {
			return nil, err
		}
		times[i] = millisecondsSince(start)
	}
	report.First = times[0]
	slices.Sort(times)
	report.Fastest, report.Frame, report.Slowest = times[0], median(times), times[len(times)-1]
	last := turned(b.frames - 1)
	report.Width, report.Height, report.Samples, report.Triangles = last.Width, last.Height, last.Samples, frame.Stats
	for _, warning := range frame.Warnings {
		report.Warnings = append(report.Warnings, literal.Spell(warning))
	}
	if len(last.Passes) > 0 {
		return frame, runner.Draw(frame, model, last)
	}
	return frame, nil
}

// timeEncoder encodes the picture in its file's format, or else as PNG, and writes it nowhere.
func timeEncoder(team parallel.Team, outputs []job.Output, picture *image.NRGBA) (milliseconds float64, err error) {
	format := job.PNG
	if len(outputs) > 0 && outputs[0].Kind != job.KindPass && outputs[0].Kind != job.KindCamera {
		format = outputs[0].Format
	}
	start := time.Now()
	err = format.Encode(io.Discard, picture, team)
	return millisecondsSince(start), err
}

func millisecondsSince(start time.Time) float64 { return float64(time.Since(start)) / 1e6 }

func median(sorted []float64) float64 { return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2 }

func (r *benchReport) print(w io.Writer) error {
	t := r.Triangles
	_, err := fmt.Fprintf(w, `load       %9.2f ms
fit        %9.2f ms
first      %9.2f ms  with what later frames reuse
frame      %9.2f ms  median of %d, from %.2f to %.2f
encode     %9.2f ms
picture    %dx%d, %s a pixel
kernels    %s, %s
triangles  %d: %d drawn, %d clipped, %d outside, %d culled, %d too small
`, r.Load, r.Fit, r.First, r.Frame, r.Frames, r.Fastest, r.Slowest, r.Encode,
		r.Width, r.Height, counted(r.Samples, "sample"), r.Kernels, counted(r.Threads, "thread"),
		t.Triangles, t.Drawn, t.Clipped, t.Outside, t.Culled, t.TooSmall)
	return err
}
