package gltf

import (
	"cmp"
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
)

func (a *animator) resolveLight(index integer, property string) (target, error) {
	stored, err := lookUp(a.lights, "light", index)
	if !a.loader.Wanted.Physical {
		// The lights are not drawn, so they were not read, and the track drives numbers that nothing looks at.
		stored, err = new(light), nil
	}
	if err != nil {
		return target{}, err
	}
	return a.resolveField(group{lightGroup, index}, new(*stored).fields(), property), nil
}

// fields fills in the light's defaults, in memory of its own, so that setting the fields changes no other light.
func (l *light) fields() []field {
	color := l.Color.vec3(1)
	l.Color, l.Intensity = color[:], new(valueOr(l.Intensity, 1))
	l.Spot.OuterConeAngle = new(valueOr(l.Spot.OuterConeAngle, math.Pi/4))
	return []field{
		{"color", &l.Color[0]}, {"color", &l.Color[1]}, {"color", &l.Color[2]},
		{"intensity", l.Intensity}, {"range", &l.Range},
		{"spot/innerConeAngle", &l.Spot.InnerConeAngle}, {"spot/outerConeAngle", l.Spot.OuterConeAngle},
	}
}

func (r *rigger) rigLight(n *node, at int) {
	index := valueOr(r.lightOf(n), -1)
	stored, err := lookUp(r.lights, "light", index)
	if err != nil {
		return
	}
	first, driven := r.groups[group{lightGroup, index}]
	name := string(cmp.Or(stored.Name, n.Name))
	r.rig.Lights = append(r.rig.Lights, mesh.Attachment[mesh.Light]{
		Node: at,
		At: func(state mesh.State, world camtrans.Mat4) (mesh.Light, bool) {
			now := *stored
			fill(now.fields(), state, first, driven)
			placed, err := now.at(world)
			placed.Name = name
			return placed, err == nil
		},
	})
}
