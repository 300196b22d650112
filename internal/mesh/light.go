package mesh

import (
	"math"

	"softrender/internal/camtrans"
)

// Light is a light that a model file defines, in the model's world. Only the physically based shadings use it.
type Light struct {
	Name string
	Kind LightKind
	// Direction is the unit direction in which a directional or a spot light shines.
	Position, Direction camtrans.Vec3
	// Color is linear. An Intensity of π shows a white matte surface that faces the light, at distance 1, as white.
	Color     [3]float32
	Intensity float64
	// Range is the distance at which a point or a spot light has faded to nothing, or 0 for no limit.
	Range float64
	// A spot light fades between these two angles from its axis, in radians.
	InnerCone, OuterCone float64
}

// LightKind is the shape of a light.
type LightKind uint8

// The kinds of light.
const (
	Directional LightKind = iota
	Point
	Spot
)

// Moved returns the light of a model that a matrix has placed. A model that is scaled evenly keeps its
// look: the light's range grows with it, and its intensity with the square.
func (l Light) Moved(matrix camtrans.Mat4) Light {
	l.Position, l.Direction = matrix.Point(l.Position), matrix.Direction(l.Direction).Unit()
	if l.Kind != Directional {
		squares := 0.0
		for axis := range 3 {
			squares += matrix.Column(axis).Dot(matrix.Column(axis))
		}
		l.Intensity *= squares / 3
		l.Range *= math.Sqrt(squares / 3)
	}
	return l
}
