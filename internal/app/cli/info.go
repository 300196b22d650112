package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"softrender/internal/app/info"
	"softrender/internal/app/job"
	"softrender/internal/app/options"
)

type infoCommand struct {
	options     options.Values
	asJSON, all bool
}

func newInfoCommand() *cobra.Command {
	var c infoCommand
	cmd := &cobra.Command{
		Use:   "info INPUT...",
		Short: "Describe a mesh or a scene: counts, size, objects, materials, textures, clips and warnings",
		Long: "Several inputs are described as the one model that render would draw. " +
			"An n-gon counts as n-2 triangles, and each instance counts. Bounds are in world space, over the vertices that are used. " +
			"With --time they are those of that pose, and with --animation alone those of the whole clip.",
		Example: `softrender info model.obj
softrender info model.glb --json
softrender info model.obj --strict    # fails if anything is missing or was repaired`,
		Args:              needInputs,
		ValidArgsFunction: completeInputs,
		RunE:              c.run,
	}
	addJSONFlag(cmd, &c.asJSON)
	addTimeoutFlag(cmd)
	acceptQuiet(cmd)
	cmd.Flags().BoolVar(&c.all, "all", false, "do not shorten long lists")
	for _, option := range options.Declared() {
		if option.Topic == options.TopicInput || slices.Contains([]string{"transform", "animation", "time"}, option.Name) {
			addJobFlag(cmd, &c.options, option)
		}
	}
	return cmd
}

func (c *infoCommand) run(cmd *cobra.Command, inputs []string) error {
	j := job.Job{Inputs: inputs, Options: c.options, Stdin: cmd.InOrStdin(), Context: cmd.Context()}
	plan, err := j.PlanPictures()
	if err != nil {
		return err
	}
	loaded, err := plan.WithClipsListed().Load(teamFor(cmd, plan))
	if err != nil {
		return err
	}
	if err := plan.Strict(loaded.Warnings); err != nil {
		return err
	}
	report, err := reportOn(loaded)
	if err != nil {
		return err
	}
	report.Input, report.Format = strings.Join(inputs, ", "), strings.Join(slices.Compact(loaded.Formats), ", ")
	report.Warnings = append(report.Warnings, loaded.Warnings...)
	switch {
	case c.asJSON:
		return printJSON(cmd, report)
	case c.all:
		return report.WriteText(cmd.OutOrStdout(), 0)
	}
	const longestList = 20
	return report.WriteText(cmd.OutOrStdout(), longestList)
}

func reportOn(loaded *job.Loaded) (*info.Report, error) {
	transform, err := loaded.Transform()
	if err != nil {
		return nil, err
	}
	model, err := loaded.Model(0)
	if err != nil {
		return nil, err
	}
	report := info.New(model, transform, loaded.Textures)
	for _, clips := range loaded.Clips() {
		report.AddClips(clips)
	}
	swept, err := loaded.Sweep()
	if swept != nil {
		report.SetBounds(swept, transform)
	}
	return report, err
}
