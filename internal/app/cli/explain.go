package cli

import (
	"fmt"
	"image"
	"math"

	"github.com/spf13/cobra"

	"softrender/internal/app/explain"
	"softrender/internal/app/job"
	"softrender/internal/app/literal"
	"softrender/internal/app/options"
	"softrender/internal/camtrans"
	"softrender/internal/look"
	"softrender/internal/sys/parallel"
)

type explainCommand struct {
	options        options.Values
	points, pixels []string
	asJSON         bool
	scene          explain.Scene
}

func newExplainCommand() *cobra.Command {
	var e explainCommand
	cmd := &cobra.Command{
		Use:   "explain [INPUT...] [--point X,Y,Z]... [--pixel X,Y]...",
		Short: "Show the matrices behind a picture, and follow points and pixels through them",
		Long: "Takes the inputs and flags of the render that it is to explain, and writes no file. " +
			"Of several pictures it explains the first, or the one that --frame picks. Without an input, the camera is fitted to the cube from -1 to 1.",
		Example: `softrender explain --eye 0,0,5 --target 0,0,0 --fov 60 --near 1 --far 10 --point 1,1,0
softrender explain model.obj --view top --pixel 512,300
softrender explain scene.yaml --frame 12 --json`,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return nil
			}
			return needInputs(cmd, args)
		},
		ValidArgsFunction: completeInputs,
		RunE:              e.run,
	}
	cmd.Flags().StringArrayVar(&e.points, "point", nil, "follow the model-space point `X,Y,Z` to its pixel; repeatable")
	cmd.Flags().StringArrayVar(&e.pixels, "pixel", nil, "go back from the pixel `X,Y` to the surface under it; repeatable")
	cmd.Flags().StringVar(&e.scene.Object, "object", "",
		"start from the file of a scene's object `NAME|N` (default: the only object, or else the whole scene)")
	addJSONFlag(cmd, &e.asJSON)
	addTimeoutFlag(cmd)
	acceptQuiet(cmd)
	addJobFlags(cmd, &e.options)
	return cmd
}

func (e *explainCommand) run(cmd *cobra.Command, inputs []string) error {
	points, pixels, err := e.probes()
	if err != nil {
		return err
	}
	j := job.Job{Inputs: inputs, Options: e.options, Stdin: cmd.InOrStdin(), Context: cmd.Context()}
	plan, err := j.PlanPictures()
	if err != nil {
		return err
	}
	team := teamFor(cmd, plan)
	frame, warnings, err := e.firstFrame(team, plan)
	if err != nil {
		return err
	}
	if len(inputs) == 0 {
		frame.Model = nil
	}
	report, err := explain.New(team, frame, e.scene, points, pixels)
	if err != nil {
		return err
	}
	printWarnings(cmd, warnings)
	if e.asJSON {
		return printJSON(cmd, report)
	}
	return report.WriteText(cmd.OutOrStdout())
}

func (e *explainCommand) firstFrame(team parallel.Team, plan *job.Plan) (*look.Frame, []string, error) {
	loaded, err := plan.Load(team)
	if err != nil {
		return nil, nil, err
	}
	if err := plan.Strict(loaded.Warnings); err != nil {
		return nil, nil, err
	}
	if err := loaded.Fit(); err != nil {
		return nil, nil, err
	}
	_, o, err := loaded.Picture(0)
	if err != nil {
		return nil, nil, err
	}
	model, transform, err := loaded.FirstModel()
	if err != nil {
		return nil, nil, err
	}
	e.scene.Placements = loaded.FirstPlacements()
	return explain.FrameOf(model, transform, o), loaded.Warnings, nil
}

func (e *explainCommand) probes() (points []camtrans.Vec3, pixels []image.Point, err error) {
	for _, text := range e.points {
		point, err := literal.Vector(text)
		if err != nil {
			return nil, nil, fmt.Errorf("--point: %w", err)
		}
		points = append(points, point)
	}
	for _, text := range e.pixels {
		xy, err := literal.Numbers(text, "X,Y")
		if err != nil {
			return nil, nil, fmt.Errorf("--pixel: %w", err)
		}
		// A position within a pixel, such as --point reports, names that pixel.
		whole := func(v float64) int { return int(math.Floor(min(max(v, math.MinInt32), math.MaxInt32))) }
		pixels = append(pixels, image.Pt(whole(xy[0]), whole(xy[1])))
	}
	return points, pixels, nil
}
