package look

import (
	"softrender/internal/kernel"
	"softrender/internal/pipeline"
)

// environmentMap returns the frame's environment, for directions in a view's own space.
func (f *Frame) environmentMap(v *pipeline.View) (*kernel.EnvironmentMap, error) {
	return f.Environment.Map(v.World.Team, f.Up, v.Camera.Placement())
}
