package job

import (
	"slices"

	"softrender/internal/camtrans"
)

// FirstPlacements gives, for each object of FirstModel, the matrix by which a scene places its file.
// It is nil if no input is a scene with objects.
func (l *Loaded) FirstPlacements() []camtrans.Mat4 {
	var list []camtrans.Mat4
	frame, placed := l.plan.pictures[0].frame, false
	for i, part := range l.parts {
		if stage := l.stages[i]; stage != nil {
			own := stage.Placements(frame)
			list, placed = append(list, own...), placed || len(own) > 0
		} else {
			list = append(list, slices.Repeat([]camtrans.Mat4{camtrans.Identity()}, len(part(frame, nil).Objects))...)
		}
	}
	if !placed {
		return nil
	}
	return list
}
