package framing

import (
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/sys/parallel"
)

// Subject is what a camera is fitted to. An empty one is framed as the cube from -1 to 1.
type Subject struct {
	// Models are all held in view at once. For an animation, list the model of every frame.
	Models []Placed
	// Extra are more world points that must be in view, such as the rim of a ground shadow.
	Extra []camtrans.Vec3
	// Up is the up axis where the request names none.
	Up   mesh.Axis
	Team parallel.Team
}

// Placed is a model under a model matrix.
type Placed struct {
	Model     *mesh.Model
	Transform camtrans.Mat4
}

// Of returns the subject that is what can be seen of one model under its model matrix.
// The model may be nil.
func Of(team parallel.Team, model *mesh.Model, transform camtrans.Mat4) Subject {
	if model == nil {
		return Subject{Team: team}
	}
	return Subject{Models: []Placed{{model.Visible(), transform}}, Up: model.Up, Team: team}
}

// seenFrom returns the subject in the view space of every pose, all laid over one another.
// A camera that holds the result holds the subject from each pose.
func (s Subject) seenFrom(poses ...camtrans.Pose) Subject {
	seen := Subject{Team: s.Team}
	for _, pose := range poses {
		view := pose.View()
		for _, placed := range s.Models {
			seen.Models = append(seen.Models, Placed{placed.Model, view.Mul(placed.Transform)})
		}
		for _, p := range s.Extra {
			seen.Extra = append(seen.Extra, view.Point(p))
		}
	}
	return seen
}

// ratio is a measure of points: over·p / under·p, where under·p is positive.
type ratio struct {
	over, under camtrans.Vec4
}

// along measures how far a point lies in a direction.
func along(d camtrans.Vec3) ratio {
	return ratio{camtrans.Vec4{d[0], d[1], d[2], 0}, camtrans.Vec4{0, 0, 0, 1}}
}

func (r ratio) at(p camtrans.Vec3) float64 {
	under := r.under.Dot(p.Homogeneous())
	if under <= 0 {
		return math.Inf(-1)
	}
	return r.over.Dot(p.Homogeneous()) / under
}

// extreme is the point at which a ratio is greatest. Where there is none, value is -Inf.
type extreme struct {
	point camtrans.Vec3
	value float64
}

// extremes searches for all the ratios at once. If the team stops early, some are not found.
func (s Subject) extremes(ratios ...ratio) []extreme {
	found := make([]extreme, len(ratios))
	for i := range found {
		found[i].value = math.Inf(-1)
	}
	// Whoever uses the result asks the team whether it stopped.
	_ = s.Team.Each(len(ratios), func(_, i int) {
		consider := func(p camtrans.Vec3) {
			if value := ratios[i].at(p); value > found[i].value {
				found[i] = extreme{p, value}
			}
		}
		for _, placed := range s.Models {
			if p, ok := placed.Model.Extreme(placed.Transform, ratios[i].over, ratios[i].under); ok {
				consider(p)
			}
		}
		for _, p := range s.Extra {
			consider(p)
		}
	})
	return found
}

// box returns the subject's exact bounds.
func (s Subject) box() camtrans.Box {
	ratios := make([]ratio, 6)
	for i := range ratios {
		ratios[i] = along(sideways(i/2, float64(i%2*2-1), 0))
	}
	box := camtrans.EmptyBox()
	for _, e := range s.extremes(ratios...) {
		if !math.IsInf(e.value, -1) {
			box = box.With(e.point)
		}
	}
	return box
}

// sideways returns the normal of a side plane: outwards (±1) on an axis, leaning back by slope.
func sideways(axis int, outwards, slope float64) camtrans.Vec3 {
	normal := camtrans.Vec3{0, 0, float64(outwards * slope)}
	normal[axis] = outwards
	return normal
}

// slopes returns the outermost points on the low and high side of an axis (x or y) in the picture
// of a camera at eye that looks down -z. Their values are offset over depth, positive outwards.
func (s Subject) slopes(eye camtrans.Vec3, axis int) (low, high extreme) {
	var over camtrans.Vec4
	over[axis], over[3] = 1, -eye[axis]
	depth := camtrans.Vec4{0, 0, -1, eye[2]}
	found := s.extremes(ratio{over.Scale(-1), depth}, ratio{over, depth})
	return found[0], found[1]
}
