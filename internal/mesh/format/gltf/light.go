package gltf

import (
	"cmp"
	"encoding/json"
	"errors"
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
)

// light is an entry of KHR_lights_punctual.
type light struct {
	Name      label
	Type      string
	Color     numbers
	Intensity *float64
	Range     float64
	Spot      struct {
		InnerConeAngle float64
		OuterConeAngle *float64
	}
}

// readLights decodes the file's list of lights, if they are wanted.
func (r *reader) readLights() error {
	if text := r.doc.Extensions.Lights; text != nil && r.loader.Wanted.Physical {
		var extension struct{ Lights []light }
		if err := json.Unmarshal(text, &extension); err != nil {
			r.warn("its lights cannot be read (%v); drawn without them", err)
			return nil
		}
		r.lights = extension.Lights
	}
	return nil
}

// lightOf returns the index of a node's light, or nil if it has none or lights are not drawn.
func (r *reader) lightOf(n *node) *integer {
	var extension struct{ Light *integer }
	if r.lights == nil || json.Unmarshal(n.Extensions.Light, &extension) != nil || !given(extension.Light) {
		return nil
	}
	return extension.Light
}

// placeLight adds a node's light, if it has one, to the model. The node's scale does not act on it.
func (r *reader) placeLight(n *node, world camtrans.Mat4) {
	index := r.lightOf(n)
	if index == nil {
		return
	}
	stored, err := lookUp(r.lights, "light", *index)
	var placed mesh.Light
	if err == nil {
		placed, err = stored.at(world)
	}
	if err != nil {
		r.warn("a light is left out: %v", err)
		return
	}
	placed.Name = string(cmp.Or(stored.Name, n.Name))
	r.model.Lights = append(r.model.Lights, placed)
}

func (l *light) at(world camtrans.Mat4) (mesh.Light, error) {
	const brightest = 1e18
	kind, known := map[string]mesh.LightKind{
		"directional": mesh.Directional, "point": mesh.Point, "spot": mesh.Spot,
	}[l.Type]
	if !known {
		return mesh.Light{}, errors.New("its type is not directional, point or spot")
	}
	if !isFinite(world) {
		return mesh.Light{}, errNotFinite
	}
	outer := min(max(valueOr(l.Spot.OuterConeAngle, math.Pi/4), 0), math.Pi/2)
	return mesh.Light{
		Kind:     kind,
		Position: world.Point(camtrans.Vec3{}), Direction: world.Direction(camtrans.Vec3{0, 0, -1}).Unit(),
		Color: l.Color.rgb(1, 1), Intensity: min(max(valueOr(l.Intensity, 1), 0), brightest), Range: max(l.Range, 0),
		InnerCone: min(max(l.Spot.InnerConeAngle, 0), outer), OuterCone: outer,
	}, nil
}
