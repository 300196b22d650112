package job

import (
	"cmp"
	"image"
	"os"
	"strings"
	"testing"

	"softrender/internal/look"
	"softrender/internal/sys/parallel"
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
		team, renderer := parallel.NewTeam(b.Context(), 0), look.NewRenderer(nil)
		plan, err := j.PlanPictures()
		must(err)
		loaded, err := plan.Load(team)
		must(err)
		film, err := loaded.Aim()
		must(err)
		frame, err := film.Frame(0)
		must(err)
		picture := new(image.NRGBA)
		_, err = renderer.Draw(team, frame, picture) // makes the buffers and the mip chains
		must(err)
		b.Run(flags, func(b *testing.B) {
			for b.Loop() {
				if _, err := renderer.Draw(team, frame, picture); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
