package framing

import (
	"softrender/internal/camtrans"
)

// Fit returns the camera that r asks for, with whatever it leaves out fitted to the subject.
func Fit(s Subject, r Request) (camtrans.Camera, error) {
	f, err := newFitter(s, r, 1)
	if err != nil {
		return camtrans.Camera{}, err
	}
	frame, err := f.aim()
	if err != nil {
		return camtrans.Camera{}, err
	}
	cameras, err := f.finish(f.fitTogether([]camtrans.Pose{frame}, [2]bool{}))
	if err != nil {
		return camtrans.Camera{}, err
	}
	return cameras[0], nil
}

// fitter holds what all the views of one request share.
type fitter struct {
	subject Subject
	Request
	up camtrans.Vec3
	// pivot is the target, or else the middle of the subject's bounds.
	pivot camtrans.Vec3
	// size is the diagonal of those bounds, and never zero.
	size float64
}

func newFitter(s Subject, r Request, views int) (*fitter, error) {
	if err := r.Validate(); err != nil {
		return nil, err
	}
	if r.Width < 1 || r.Height < 1 {
		return nil, invalid("the viewport is %dx%d; it must be at least one pixel each way", r.Width, r.Height)
	}
	if views < 1 {
		return nil, invalid("there must be at least one view")
	}
	for _, placed := range s.Models {
		if err := placed.Model.PrepareBounds(s.Team); err != nil {
			return nil, err
		}
	}
	box := s.box()
	if box.IsEmpty() {
		// A cube stands in. It has no outline worth centring, so an eye looks at the origin.
		if r.Eye != nil && r.Target == nil && r.Look == nil && *r.Eye != (camtrans.Vec3{}) {
			r.Target = new(camtrans.Vec3)
		}
		box = camtrans.Box{Min: camtrans.Vec3{-1, -1, -1}, Max: camtrans.Vec3{1, 1, 1}}
		corners := box.Corners()
		s.Extra = corners[:]
	}
	f := &fitter{subject: s, Request: r, up: r.WorldUp(s.Up), pivot: box.Center(), size: box.Size().Length()}
	// A subject no larger than the rounding of its coordinates is a point, and any scale suits it.
	if distance := f.pivot.Length(); f.size <= distance*1e-14 {
		f.size = max(1, distance*1e-6)
	}
	if r.Target != nil {
		f.pivot = *r.Target
	}
	return f, nil
}

func (f *fitter) eyeIsGiven() bool { return f.Eye != nil || f.Stored != nil || f.Radius != nil }

// aim returns the camera's frame. Its eye is the user's, or else the pivot, for a fit to move.
func (f *fitter) aim() (camtrans.Pose, error) {
	switch {
	case f.Stored != nil:
		return f.Stored.Pose, nil
	case f.Eye != nil && f.Look != nil:
		return f.lookAlong(*f.Eye, *f.Look, "%s", field("Look"))
	case f.Look != nil:
		return f.lookAlong(f.pivot, *f.Look, "%s", field("Look"))
	case f.Eye != nil && f.Target != nil:
		return f.lookAlong(*f.Eye, f.Target.Sub(*f.Eye), "the line from %s to %s", field("Eye"), field("Target"))
	case f.Eye != nil:
		return f.aimAtOutline(*f.Eye)
	}
	d, err := f.direction()
	frame := d.pose(f.up)
	frame.Eye = f.pivot
	return frame, err
}

// lookAlong takes a format and arguments that say, in an error, where the direction came from.
func (f *fitter) lookAlong(eye, look camtrans.Vec3, format string, args ...any) (camtrans.Pose, error) {
	if pose, ok := camtrans.LookAlong(eye, look, f.up); ok {
		return pose, nil
	}
	if f.Up != nil {
		return camtrans.Pose{}, invalid("%s is parallel to %v, so it cannot say which way is up in the picture; "+
			"give another %[1]s or leave it out", field("Up"), invalid(format, args...))
	}
	// Straight down or up, the picture lies as in the top or the bottom view.
	up := frontPose(f.up).W
	if look.Dot(f.up) < 0 {
		up = up.Negated()
	}
	pose, _ := camtrans.LookAlong(eye, look, up)
	return pose, nil
}

// aimAtOutline turns a camera at eye until the subject's outline is centred in its picture.
func (f *fitter) aimAtOutline(eye camtrans.Vec3) (camtrans.Pose, error) {
	look := f.pivot.Sub(eye)
	if look == (camtrans.Vec3{}) {
		look = frontPose(f.up).W.Negated()
	}
	pose, err := f.lookAlong(eye, look, "the line from %s to the model", field("Eye"))
	// Looking nearly along up, the least turn would spin the picture.
	if err != nil || pose.W.Across(f.up).Length() < 0.2 {
		return pose, err
	}
	for range 4 {
		offset, ok := f.outlineMiddle(f.subject.seenFrom(pose))
		if !ok {
			break
		}
		if turned, ok := camtrans.LookAlong(eye, pose.Placement().Direction(offset), f.up); ok {
			pose = turned
		}
	}
	return pose, nil
}

// fitTogether fits one camera that holds the subject from every frame, and returns it in each.
// On a pinned axis, x or y, the eye stays in line with the frame's origin.
func (f *fitter) fitTogether(frames []camtrans.Pose, pinned [2]bool) ([]camtrans.Pose, window) {
	for i := 0; f.Radius != nil && i < len(frames); i++ {
		frames[i] = frames[i].Move(0, 0, -*f.Radius)
	}
	seen := f.subject.seenFrom(frames...)
	if f.eyeIsGiven() {
		return frames, f.windowFromEye(seen)
	}
	if f.Target != nil {
		pinned = [2]bool{true, true}
	}
	eyes, w := f.placeEyes([]Subject{seen}, pinned)
	for i := range frames {
		frames[i] = frames[i].Move(eyes[0][0], eyes[0][1], -eyes[0][2])
	}
	return frames, w
}

// fitEach centres the subject in each frame on its own, at the one scale that suits them all.
func (f *fitter) fitEach(frames []camtrans.Pose) ([]camtrans.Pose, window) {
	views := make([]Subject, len(frames))
	for i := range frames {
		frames[i].Eye = f.pivot
		views[i] = f.subject.seenFrom(frames[i])
	}
	eyes, w := f.placeEyes(views, [2]bool{f.Target != nil, f.Target != nil})
	for i, eye := range eyes {
		frames[i] = frames[i].Move(eye[0], eye[1], -eye[2])
	}
	return frames, w
}

// finish turns and moves the poses as asked, and gives them one pair of clip planes.
func (f *fitter) finish(poses []camtrans.Pose, w window) ([]camtrans.Camera, error) {
	if f.Yaw != 0 || f.Pitch != 0 || f.Roll != 0 || f.Move != (camtrans.Vec3{}) {
		for i, pose := range poses {
			poses[i] = pose.Yaw(f.Yaw).Pitch(f.Pitch).Roll(f.Roll).Move(f.Move[0], f.Move[1], f.Move[2])
		}
	}
	lens := f.lensOf(poses, w)
	if err := f.subject.Team.Err(); err != nil {
		return nil, err
	}
	if err := CheckDistortion(lens.Distortion, lens.Orthographic); err != nil {
		return nil, err
	}
	cameras := make([]camtrans.Camera, len(poses))
	for i, pose := range poses {
		cameras[i] = camtrans.Camera{Pose: pose, Lens: lens}
		matrix := lens.Projection().Mul(pose.View())
		if !matrix.IsFinite() || !(lens.Left < lens.Right && lens.Bottom < lens.Top && lens.Near < lens.Far) {
			return nil, invalid("no camera can be worked out: the camera's numbers or the model's coordinates "+
				"after %s are too large or too small", field("Transform"))
		}
	}
	return cameras, nil
}
