package assemble

import (
	"strconv"
	"strings"
	"testing"

	"softrender/internal/mesh/format/source"
)

func TestGraphCheck(t *testing.T) {
	// Node 0 reaches node 3 directly and through 1 and 2, so it unfolds into 6 nodes, 4 deep.
	shared := map[int][]int{0: {3, 1}, 1: {2}, 2: {3, 3}}
	for _, c := range []struct {
		children map[int][]int
		limits   source.Limits
		cause    string
	}{
		{shared, source.Limits{Triangles: 60, Nesting: 4}, ""},
		{shared, source.Limits{Triangles: 59}, "limit of 59 triangles"},
		{shared, source.Limits{Nesting: 3}, "at 3, the nesting"},
		{map[int][]int{0: {1}, 1: {2}, 2: {1}}, source.Limits{}, "1 contains itself"},
	} {
		opened := map[int]bool{}
		instances, err := Graph[int]{Name: strconv.Itoa, Open: func(node int) (Unfolded, []int, error) {
			if opened[node] {
				t.Errorf("node %d is opened twice", node)
			}
			opened[node] = true
			return Unfolded{Instances: 2, Primitives: 10}, c.children[node], nil
		}}.Check(source.NewLoader(source.Options{Limits: c.limits}), source.FromBytes("tree", nil), []int{0})
		if err == nil && instances != 12 {
			t.Errorf("%d instances, want 12", instances)
		}
		if (err == nil) != (c.cause == "") || err != nil && !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%+v: got %v, want %q", c.limits, err, c.cause)
		}
	}
}
