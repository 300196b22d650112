package job

import (
	"errors"
	"strings"
	"testing"

	"softrender/render"
)

func TestTheLatestEnvironmentsAreKept(t *testing.T) {
	var (
		kept  environments
		built string
	)
	for _, name := range strings.Split("a a b a c d e a b", " ") {
		_, err := kept.get(environmentKey{name: name}, func() (*render.Environment, error) {
			built += name
			return new(render.Environment), nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	if built != "abcdeb" {
		t.Errorf("built %s", built)
	}
	for range 2 {
		_, err := kept.get(environmentKey{name: "bad"}, func() (*render.Environment, error) {
			return nil, errors.ErrUnsupported
		})
		if !errors.Is(err, errors.ErrUnsupported) {
			t.Errorf("a failure gives %v", err)
		}
	}
}
