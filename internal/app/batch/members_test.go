package batch

import (
	"testing"

	"softrender/internal/mesh/format/readertest"
)

func TestMembersGetDistinctLabels(t *testing.T) {
	got := labelsOf([]string{"x/lamp.glb", "chair.obj", "chair.fbx", "a/leg.stl", "b/leg.stl", "B/Leg.stl", "what?\n.obj"})
	readertest.Equal(t, got, []string{"lamp", "chair.obj", "chair.fbx", "a-leg.stl", "b-leg.stl", "B-Leg.stl-6", "what--"})
}
