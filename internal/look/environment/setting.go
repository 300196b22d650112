package environment

import (
	"softrender/internal/camtrans"
	"softrender/internal/exact"
	"softrender/internal/kernel"
	"softrender/internal/sys/parallel"
)

// Setting is an environment as one picture uses it.
type Setting struct {
	Source *Environment
	// Rotation is in degrees, anticlockwise as seen from above. Intensity is a factor.
	Rotation, Intensity float64
	// Visible shows the environment behind the model.
	Visible bool
}

// Map returns the environment with all its levels, which are worked out the first time. It takes directions in the
// space that the rotation toWorld starts from. The world's unit up direction is up.
func (s Setting) Map(team parallel.Team, up camtrans.Vec3, toWorld camtrans.Mat4) (*kernel.EnvironmentMap, error) {
	if err := s.Source.prefilter(team); err != nil {
		return nil, err
	}
	return s.Sharp(up, toWorld), nil
}

// Sharp is Map for a caller that reads the environment with a roughness of 0 alone, which needs no prefiltering.
func (s Setting) Sharp(up camtrans.Vec3, toWorld camtrans.Mat4) *kernel.EnvironmentMap {
	m := s.Source.levels
	m.Intensity = float32(s.Intensity)
	sin, cos := exact.SinCos(s.Rotation)
	for column := range 3 {
		d := upright(toWorld.Column(column), up)
		m.Turn[0][column] = float32(float64(cos*d[0]) - float64(sin*d[2]))
		m.Turn[1][column] = float32(d[1])
		m.Turn[2][column] = float32(float64(sin*d[0]) + float64(cos*d[2]))
	}
	return &m
}

// upright turns d by the shortest rotation that takes up to y, by Rodrigues' formula.
func upright(d, up camtrans.Vec3) camtrans.Vec3 {
	if up[1] < -1+1e-9 {
		return camtrans.Vec3{-d[0], -d[1], d[2]} // upside down, with the front still in front
	}
	axis := up.Cross(camtrans.Vec3{1: 1})
	return d.Add(axis.Cross(d)).Add(axis.Cross(axis.Cross(d)).Scale(1 / (1 + up[1])))
}
