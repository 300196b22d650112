package gltf

import (
	"encoding/json"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
)

// moveToCentre applies CESIUM_RTC, with which map tiles keep their positions small: it gives the point that they are
// relative to. That point is in the globe's coordinates, which have z up, while the model has glTF's y up.
func (r *reader) moveToCentre() error {
	if r.doc.Extensions.Centre == nil {
		return nil
	}
	var extension struct{ Center numbers }
	if json.Unmarshal(r.doc.Extensions.Centre, &extension) != nil || len(extension.Center) != 3 {
		r.warn("CESIUM_RTC has no centre of three numbers; drawn without it")
		return nil
	}
	offset := camtrans.Vec3{extension.Center[0], extension.Center[2], -extension.Center[1]}
	move, model := camtrans.Translation(offset), &r.model
	for i := range model.Instances {
		model.Instances[i].Matrix = move.Mul(model.Instances[i].Matrix)
	}
	for i := range model.Cameras {
		model.Cameras[i].Pose.Eye = model.Cameras[i].Pose.Eye.Add(offset)
	}
	for i := range model.Lights {
		model.Lights[i].Position = model.Lights[i].Position.Add(offset)
	}
	if model.Rig == nil {
		return nil
	}
	for i, node := range model.Rig.Nodes {
		if node.Parent == mesh.NoNode {
			model.Rig.Nodes[i].Place = func(s mesh.State, above camtrans.Mat4) camtrans.Mat4 {
				return node.Place(s, move.Mul(above))
			}
		}
	}
	return nil
}
