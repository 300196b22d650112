package mesh

import (
	"fmt"
	"slices"

	"softrender/internal/sys/fault"
	"softrender/internal/sys/parallel"
)

// Pose returns the model as one of its clips has it at a time, or with a nil clip, as its rig has it at rest.
// The pose shares with the model all that stays the same: topology, textures, and every mesh that is only moved
// as a whole. Nothing is kept from one pose to the next.
func (m *Model) Pose(team parallel.Team, clip *Clip, seconds float64) (*Model, error) {
	rig := m.Rig
	if rig == nil {
		return nil, fault.Errorf(fault.ErrModel, "the model was loaded without its animation")
	}
	if rig.Err != nil {
		return nil, rig.Err
	}
	if clip == nil {
		clip = new(Clip)
	}
	state := slices.Clone(rig.Rest)
	for i := range clip.Tracks {
		clip.Tracks[i].apply(state, seconds)
	}
	at, pose := rig.place(state), *m
	pose.Objects, pose.Cameras, pose.Lights = rig.Objects, slices.Clone(m.Cameras), nil
	for i, camera := range rig.Cameras {
		if moved, usable := camera.At(state, at.worlds[camera.Node]); usable {
			pose.Cameras[i] = moved
		}
	}
	for _, light := range rig.Lights {
		if moved, usable := light.At(state, at.worlds[light.Node]); usable && !at.hidden[light.Node] {
			pose.Lights = append(pose.Lights, moved)
		}
	}
	var err error
	if pose.Instances, err = rig.instances(team, at); err != nil {
		if stopped := team.Err(); stopped != nil {
			return nil, stopped
		}
		return nil, fault.Errorf(fault.ErrModel, "in the pose at %g seconds, %w", seconds, err)
	}
	redress(pose.Instances, editedMaterials(clip.Edits, state))
	return &pose, nil
}

func (r *Rig) instances(team parallel.Team, at *placed) ([]Instance, error) {
	instances := make([]Instance, 0, len(r.Shapes))
	deformed, palettes := map[*Deformer]*Mesh{}, map[*Skeleton]*palette{}
	for i := range r.Shapes {
		shape := &r.Shapes[i]
		if at.hidden[shape.Node] {
			continue
		}
		instance, deformer := shape.Instance, shape.Deformer
		if deformer == nil || deformer.Skin == nil {
			instance.Matrix = at.worlds[shape.Node].Mul(instance.Matrix)
		}
		if !instance.Matrix.IsFinite() {
			return nil, fmt.Errorf("a value in an object's transform is %w", ErrNotFinite)
		}
		if deformer != nil {
			if deformed[deformer] == nil {
				moved, err := deformer.deform(team, instance.Mesh, at, palettes)
				if err != nil {
					return nil, err
				}
				deformed[deformer] = moved
			}
			instance.Mesh = deformed[deformer]
		}
		instances = append(instances, instance)
	}
	return instances, team.Err()
}

// editedMaterials maps each material that a clip changes to its changed copy.
func editedMaterials(edits []MaterialEdit, state State) map[*Material]*Material {
	edited := map[*Material]*Material{}
	for _, edit := range edits {
		if edited[edit.Material] == nil {
			edited[edit.Material] = new(*edit.Material)
		}
		edit.Apply(edited[edit.Material], state)
	}
	return edited
}

// redress gives the instances meshes that wear the edited materials.
func redress(instances []Instance, edited map[*Material]*Material) {
	if len(edited) == 0 {
		return
	}
	dressed := map[*Mesh]*Mesh{}
	for i := range instances {
		own := instances[i].Mesh
		if dressed[own] == nil {
			dressed[own] = own.wearing(edited)
		}
		instances[i].Mesh = dressed[own]
	}
}

// wearing returns the mesh itself if it has none of the edited materials, and otherwise a copy.
func (m *Mesh) wearing(edited map[*Material]*Material) *Mesh {
	copied, changed := m.shallowCopy(), false
	swap := func(material *Material) *Material {
		if edited[material] == nil {
			return material
		}
		changed = true
		return edited[material]
	}
	for _, parts := range []*[]Part{&copied.TriangleParts, &copied.LineParts, &copied.PointParts} {
		*parts = slices.Clone(*parts)
		for i := range *parts {
			part := &(*parts)[i]
			part.Material = swap(part.Material)
			if part.Variants != nil {
				variants := &Variants{Materials: map[string]*Material{}}
				for name, material := range part.Variants.Materials {
					variants.Materials[name] = swap(material)
				}
				part.Variants = variants
			}
		}
	}
	if !changed {
		return m
	}
	copied.treeOnce.Do(func() { copied.tree = m.boxTree(1) })
	return copied
}

// shallowCopy shares all of the mesh but what was worked out from its positions.
func (m *Mesh) shallowCopy() *Mesh {
	return &Mesh{
		Origin: m.Origin, Positions: m.Positions,
		Triangles: m.Triangles, Lines: m.Lines, Points: m.Points,
		TriangleParts: m.TriangleParts, LineParts: m.LineParts, PointParts: m.PointParts,
		Normals: m.Normals, Tangents: m.Tangents, UVs: m.UVs, Colors: m.Colors, SRGBColors: m.SRGBColors,
	}
}
