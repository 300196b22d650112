package batch

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"image/png"
	"os"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"

	"softrender/internal/app/job"
)

// drawWith runs a batch over the triangles m/0.obj and on, with run standing in for the renderer.
// It returns each job's error.
func drawWith(t *testing.T, jobs int, config Config, run func(*job.Runner, *job.Plan) (*job.Result, error)) []string {
	t.Helper()
	for i := range jobs {
		put(t, fmt.Sprintf("m/%d.obj", i), triangle)
	}
	b, err := New(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	b.run = run
	errs := make([]string, jobs)
	work := func(task Task) (*job.Result, error) { return task.Draw(task.Plan) }
	if err := Each(t.Context(), b, work, func(o Outcome[*job.Result]) { errs[o.Index] = fmt.Sprint(o.Err) }); err != nil {
		t.Fatal(err)
	}
	return errs
}

func TestAFaultFailsItsOwnJobAlone(t *testing.T) {
	workIn(t, nil)
	synctest.Test(t, func(t *testing.T) {
		config := configOf(t, "m")
		config.Timeout = time.Minute
		stuck := make(chan struct{})
		defer close(stuck)
		got := drawWith(t, 6, config, func(runner *job.Runner, plan *job.Plan) (*job.Result, error) {
			switch plan.Outputs()[0].Path {
			case "0.png":
				return nil, runner.Team.Each(4, func(_, _ int) { panic("out of range") })
			case "1.png":
				<-stuck
			case "2.png":
				return nil, runner.Team.Each(1000, func(_, _ int) { time.Sleep(time.Second) })
			case "3.png":
				return nil, errors.New("bad file")
			}
			return new(job.Result), nil
		})
		const late = "timed out after 1m0s (--timeout)"
		want := []string{`internal error: "out of range"; please report it with this input`, late, late, "bad file", "<nil>", "<nil>"}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Error(diff)
		}
	})
}

func TestASceneWeighsWhatItsMeshesDo(t *testing.T) {
	workIn(t, map[string]string{
		"m/a.obj": strings.Repeat("#", 1000), "m/b.gltf": `{"buffers":[{"uri":"b.bin"}]}`, "m/b.bin": strings.Repeat("0", 471),
		"m/s.yaml": "objects:\n  - file: a.obj\n  - children: [{file: a.obj}, {file: b.gltf}]\n",
	})
	plan, err := job.Job{Inputs: []string{"m/s.yaml"}, Options: configOf(t).Options}.Plan()
	must(t, err)
	if got, want := estimateMemory(plan), int64(bytesPerJob+8*8*bytesPerPixel+1000*textGrowth+500*binaryGrowth); got != want {
		t.Errorf("got %d, want %d", got, want)
	}
}

func TestJobsOverlapWithinTheBudget(t *testing.T) {
	workIn(t, nil)
	const each = bytesPerJob + bytesPerPixel*1000*1000
	for budget, want := range map[int64]int32{each / 2: 1, each * 3 / 2: 1, each * 5 / 2: 2, each * 100: 3} {
		synctest.Test(t, func(t *testing.T) {
			config := configOf(t, "m", "--size=1000")
			// Waiting for memory must not count towards the time-out.
			config.Memory, config.Timeout = budget, 90*time.Second
			var running atomic.Int32
			seen := make(chan int32, 8)
			errs := drawWith(t, cap(seen), config, func(runner *job.Runner, _ *job.Plan) (*job.Result, error) {
				seen <- running.Add(1)
				defer running.Add(-1)
				time.Sleep(time.Minute)
				return nil, runner.Team.Err()
			})
			most := int32(0)
			for range len(seen) {
				most = max(most, <-seen)
			}
			if most != want || strings.Contains(fmt.Sprint(errs), "timed out") {
				t.Errorf("a budget of %d ran %d jobs at once, want %d; errors %v", budget, most, want, errs)
			}
		})
	}
}

func TestLargeTexturesEarnALargerReservation(t *testing.T) {
	var texture bytes.Buffer
	must(t, png.Encode(&texture, image.NewGray(image.Rect(0, 0, 1024, 1024))))
	workIn(t, map[string]string{
		"a.obj": "mtllib a.mtl\nusemtl a\nvt 0 0\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1/1 2/1 3/1\n",
		"a.mtl": "newmtl a\nmap_Kd t.png\n", "t.png": texture.String(),
	})
	// The texture takes 14 MiB, and three workers share the budget.
	for _, c := range []struct {
		budget int64
		flag   string
		want   []bool
	}{
		{90 << 20, "--aa=1", []bool{true}},
		{30 << 20, "--aa=1", []bool{false, true}},
		{90 << 20, "--max-texture-pixels=1M", []bool{false}},
	} {
		config := configOf(t, "a.obj", c.flag)
		config.Memory = c.budget
		var attempts []bool
		errs := drawWith(t, 1, config, func(runner *job.Runner, plan *job.Plan) (*job.Result, error) {
			result, err := runner.Run(plan)
			attempts = append(attempts, err == nil)
			return result, err
		})
		if !slices.Equal(attempts, c.want) {
			t.Errorf("%+v: the attempts were %v; %v", c, attempts, errs)
		}
	}
}

func TestAnInterruptedJobHasNoOutcome(t *testing.T) {
	workIn(t, map[string]string{"m/a.obj": "", "m/b.obj": "", "m/c.obj": ""})
	ctx, interrupt := context.WithCancel(t.Context())
	r, err := NewRendering(ctx, configOf(t, "m", "--threads=1"), false, "1")
	if err != nil {
		t.Fatal(err)
	}
	r.run = func(runner *job.Runner, plan *job.Plan) (*job.Result, error) {
		if plan.Outputs()[0].Path == "b.png" {
			interrupt()
		}
		return runner.Run(plan)
	}
	summary, err := r.Run(ctx, func(Line) {})
	if !errors.Is(err, context.Canceled) || summary.OK != 1 || summary.Failed != 0 || exists("b.png") {
		t.Errorf("%+v, %v", summary, err)
	}
}

func TestReportKeepsTheOrderOfTheInputs(t *testing.T) {
	workIn(t, nil)
	report, err := CreateReport("new/report.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	inputsSoFar := func() (inputs string) {
		text, _ := os.ReadFile("new/report.jsonl")
		for line := range strings.Lines(string(text)) {
			inputs += strings.TrimPrefix(line, `{"input":"`)[:1]
		}
		return inputs
	}
	for _, index := range []int{1, 4, 0, 3} {
		report.Add(Line{Input: fmt.Sprint(index), index: index})
	}
	before := inputsSoFar()
	if err := report.Close(); err != nil || before != "01" || inputsSoFar() != "0134" {
		t.Errorf("%s while running, %s at the end, %v", before, inputsSoFar(), err)
	}
}
