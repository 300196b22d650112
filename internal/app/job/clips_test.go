package job

import (
	"context"
	"errors"
	"testing"
)

func TestPlanningAClipStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	j := Job{Inputs: []string{"../../../testdata/samples/fish.glb"}, Context: ctx}
	if err := j.Options.Set("animation", "swim"); err != nil {
		t.Fatal(err)
	}
	if plan, err := j.Plan(); err != nil || plan.Pictures() != 30 {
		t.Fatalf("got %v, or not 30 pictures", err)
	}
	cancel()
	if _, err := j.Plan(); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
