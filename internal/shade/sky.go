package shade

import "softrender/internal/kernel"

// Sky returns the colours of the environment behind some of a tile's pixels, valid until the next call.
func (s *Shader) Sky(uniforms *Uniforms, pixels []int32, origin [2]float32) *kernel.Colors {
	s.place(pixels, nil, origin)
	direction, rays := &s.surface.View, &uniforms.Rays
	s.rescale(&direction[0], &s.fragments.X, -rays.Scale[0], -rays.Offset[0])
	s.rescale(&direction[1], &s.fragments.Y, -rays.Scale[1], -rays.Offset[1])
	s.scaled(&direction[2], -1, nil, 0)
	s.scaled(&s.scratch, 0, nil, 0)
	s.kernels.EnvironmentRadiance(uniforms.Environment, direction, &s.scratch, &s.surface.Radiance, s.count)
	uniforms.ToneMap.Apply(s.kernels, &uniforms.Exposure, &s.surface.Radiance, &s.color, s.count)
	return &s.color
}
