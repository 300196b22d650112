package job

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"softrender/internal/sys/parallel"
)

var combinations = flag.Int("combinations", 60, "how many random sets of options to try")

// assorted holds ordinary and extreme values of the options that act on a picture.
var assorted = strings.Split(`size=1|size=33x7|viewport=-9,3,40,11|viewport=0,0,16384,1|aa=1|aa=4|aa=16|background=#12345678|color=#ff000080|`+
	`shading=lambert|shading=unlit|shading=normal|cull=back|cull=front|exposure=20|light=point=0,0,0|light=0,-1,0|`+
	`shadows=true|ground=true|ao=true|flat=true|wireframe=true|edges=true|line-width=256|point-size=0.1|`+
	`transform=scale 1e20|transform=scale 1e-20|transform=scale 0|transform=reflect x|transform=flatten y 0|transform=normalize|`+
	`transform=translate 0,0,-3; project 1|transform=shear xy=9|transform=translate 1e7,0,0|up=-x|up=1,1,1|`+
	`view=top|view=back,iso|azimuth=1e9|elevation=90|margin=0.49|eye=0,0,0|eye=0.1,0.5,3|target=0,0,1|look=-y|yaw=180|roll=33|move=0,0,2|`+
	`projection=ortho|fov=179|fov=1e-5|fov-x=20|ortho-height=3|frustum=0,1,0,2|near=1e-9|near=-1|far=2|far=1e30|`+
	`turntable=2|view-set=sphere:2|view-set=orbit:2|frame=1|sheet=true|output=out/{view}.gif|output=out/a.apng|output=out/{view}{frame}.jpg|`+
	`pass=depth=out/d{view}{frame}.png|pass=normal=out/n{view}{frame}.npy|pass=object=out/o{view}{frame}.png|`+
	`camera-out=out/{view}{frame}.json|transforms-out=out/transforms.json`, "|")

// outcome runs a job and gives its error, or else all that it wrote.
func outcome(t *testing.T, j Job, threads int) (refused bool, text string) {
	t.Helper()
	defer os.RemoveAll("out")
	plan, err := j.Plan()
	if err == nil {
		_, err = (&Runner{Team: parallel.NewTeam(t.Context(), threads)}).Run(plan)
	}
	if err != nil {
		if _, statErr := os.Stat("out"); statErr == nil {
			t.Errorf("outputs are left after: %v", err)
		}
		return true, err.Error()
	}
	for _, output := range plan.Outputs() {
		text += string(mustRead(t, output.Path))
	}
	return false, text
}

func TestCombinationsWorkOrAreRefusedWhateverTheThreads(t *testing.T) {
	samples, err := filepath.Abs("../../../testdata/samples")
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	if err := os.WriteFile("mixed.obj", []byte(slope+"v 0 0 0\nf 1 4 2\nl 1 2\np 3\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	inputs := []string{"mixed.obj", "mixed.obj", filepath.Join(samples, "marker.obj"), filepath.Join(samples, "lantern.glb")}
	random, refusals := rand.New(rand.NewPCG(1, 2)), 0
	for i := range *combinations {
		texts := []string{"size=24", "output=out/"}
		for range 1 + random.IntN(7) {
			texts = append(texts, assorted[random.IntN(len(assorted))])
		}
		j := Job{Inputs: []string{inputs[i%len(inputs)]}, Options: flags(t, texts...)}
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			t.Logf("%s %q", j.Inputs, texts)
			defer func() {
				if cause := recover(); cause != nil {
					t.Error("panic:", cause)
				}
			}()
			refused, alone := outcome(t, j, 1)
			if _, together := outcome(t, j, 3); alone != together {
				t.Error("the outcome depends on the threads")
			}
			if refused {
				refusals++
				t.Log("refused:", alone)
			}
		})
	}
	if refusals > *combinations/2 {
		t.Errorf("%d of %d combinations were refused", refusals, *combinations)
	}
}
