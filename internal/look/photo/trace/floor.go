package trace

import (
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/look/photo/vec"
)

// PaintFloor gives the floor the colour at which it is about as bright as the part of the environment that it hides.
// So a floor adds its shadow to a picture, and changes little else. It also sets FloorLight.
func (s *Stage) PaintFloor() {
	up, level := s.Scene.Floor()
	above, below := float32(s.Sky.above*s.Sky.Intensity), s.Sky.below*s.Sky.Intensity
	fromLamps := vec.V{}
	for i := range s.Lamps {
		toLamp := camtrans.Widen(s.Lamps[i].Vector)
		if s.Lamps[i].IsPoint != 0 {
			toLamp = toLamp.Sub(up.Scale(level))
		}
		if height, distance := toLamp.Dot(up), toLamp.Length(); height > 0 {
			share := float32(height / (math.Pi * distance * distance * distance))
			fromLamps = fromLamps.Add(vec.Of(&s.Lamps[i].Color).Scale(share))
		}
	}
	const darkest, lightest = 0.2, 0.8
	grey := vec.Clamp(below/above, darkest, lightest)
	s.Scene.PaintFloor(vec.Grey(grey))
	s.FloorLight = max(grey*(above+fromLamps.Brightness()), 1e-20)
}
