package job

import (
	"cmp"
	"os"
	"strings"
	"testing"

	"softrender/internal/sys/parallel"
	"softrender/render"
)

// BenchmarkLooks times a default frame under each look. SOFTRENDER_MODEL names another model than the sample.
func BenchmarkLooks(b *testing.B) {
	must := func(err error) {
		if err != nil {
			b.Fatal(err)
		}
	}
	for _, flags := range []string{"shading=lambert", "shading=studio", "shadows=true,ground=true,ao=true"} {
		j := Job{Inputs: []string{cmp.Or(os.Getenv("SOFTRENDER_MODEL"), "../../../testdata/samples/lantern.glb")}}
		for flag := range strings.SplitSeq(flags, ",") {
			name, value, _ := strings.Cut(flag, "=")
			must(j.Options.Set(name, value))
		}
		runner, frame := Runner{Team: parallel.NewTeam(b.Context(), 0)}, new(render.Frame)
		plan, err := j.PlanPictures()
		must(err)
		loaded, err := plan.Load(runner.Team)
		must(err)
		must(loaded.Fit())
		model, o, err := loaded.Picture(0)
		must(err)
		must(runner.Draw(frame, model, o)) // makes the buffers and the mip chains
		b.Run(flags, func(b *testing.B) {
			for b.Loop() {
				must(runner.Draw(frame, model, o))
			}
		})
	}
}
