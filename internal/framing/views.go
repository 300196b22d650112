package framing

import (
	"math"
	"slices"
	"strings"

	"softrender/internal/camtrans"
)

// direction is where a camera stands as seen from the model, in degrees.
type direction struct {
	azimuth, elevation float64
}

// isoElevation is atan(1/√2), at which the three axes are equally foreshortened.
const isoElevation = 35.264389682754654

var (
	viewNames      = [...]string{"front", "back", "left", "right", "top", "bottom", "iso"}
	viewDirections = [...]direction{{0, 0}, {180, 0}, {-90, 0}, {90, 0}, {0, 90}, {0, -90}, {45, isoElevation}}
)

// ViewNames lists the named views.
func ViewNames() []string { return slices.Clone(viewNames[:]) }

// direction returns what View, Azimuth and Elevation ask for.
func (r Request) direction() (direction, error) {
	if r.View == "" {
		return direction{valueOr(r.Azimuth, DefaultAzimuth), valueOr(r.Elevation, DefaultElevation)}, nil
	}
	i := slices.Index(viewNames[:], strings.ToLower(r.View))
	if i < 0 {
		return direction{}, invalid("%s: unknown view %q; the views are %s",
			field("View"), r.View, strings.Join(viewNames[:], ", "))
	}
	named := viewDirections[i]
	if r.Elevation != nil && named.elevation != 0 {
		return direction{}, invalid("%s %s and %s cannot be used together: that view has its own elevation",
			field("View"), viewNames[i], field("Elevation"))
	}
	return direction{named.azimuth, valueOr(r.Elevation, named.elevation)}, nil
}

// frontPose returns the frame of the front view: from +z, or from -y where up is mostly along z.
func frontPose(up camtrans.Vec3) camtrans.Pose {
	look := camtrans.Vec3{0, 0, -1}
	if math.Abs(up[2]) > max(math.Abs(up[0]), math.Abs(up[1])) {
		look = camtrans.Vec3{0, 1, 0}
	}
	// The choice of look keeps it at least 45 degrees from up.
	pose, _ := camtrans.LookAlong(camtrans.Vec3{}, look.Across(up), up)
	return pose
}

// pose returns the frame of a camera that stands in direction d and faces the model.
func (d direction) pose(up camtrans.Vec3) camtrans.Pose {
	return frontPose(up).Yaw(-d.azimuth).Pitch(-d.elevation)
}

// FitViews returns a camera for each named view, in place of r.View. Each is centred on the
// outline it sees, and all share one scale, lens and pair of clip planes.
func FitViews(s Subject, r Request, names []string) ([]camtrans.Camera, error) {
	frames := make([]camtrans.Pose, len(names))
	for i, name := range names {
		r.View = name
		if err := r.Validate(); err != nil {
			return nil, err
		}
		d, _ := r.direction()
		frames[i] = d.pose(r.WorldUp(s.Up))
	}
	f, err := newFitter(s, r, len(names))
	if err != nil {
		return nil, err
	}
	return f.finish(f.fitEach(frames))
}

// Turntable returns n cameras evenly spaced round the up axis, the first being the requested view.
// They are one rigid camera, so the model neither wobbles nor changes size. The axis passes
// through the target if there is one, and else through the middle of the model.
func Turntable(s Subject, r Request, n int) ([]camtrans.Camera, error) {
	return circle(s, r, n, [2]bool{true, false})
}

// Orbit is Turntable with every camera aimed at one point, as datasets expect.
func Orbit(s Subject, r Request, n int) ([]camtrans.Camera, error) {
	return circle(s, r, n, [2]bool{true, true})
}

func circle(s Subject, r Request, n int, pinned [2]bool) ([]camtrans.Camera, error) {
	f, err := newFitter(s, r, n)
	if err != nil {
		return nil, err
	}
	if pinned[1] && r.Eye != nil && r.Look == nil && *r.Eye != f.pivot {
		f.Target = &f.pivot
	}
	first, err := f.aim()
	if err != nil {
		return nil, err
	}
	frames := make([]camtrans.Pose, n)
	for i := range frames {
		// The camera goes clockwise seen from above, so the model seems to turn by the right-hand rule.
		turn := camtrans.Rotation(f.up, -360*float64(i)/float64(n))
		frames[i] = camtrans.Pose{
			Eye: f.pivot.Add(turn.Direction(first.Eye.Sub(f.pivot))),
			U:   turn.Direction(first.U), V: turn.Direction(first.V), W: turn.Direction(first.W),
		}
	}
	frames[0] = first
	return f.finish(f.fitTogether(frames, pinned))
}
