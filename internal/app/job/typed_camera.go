package job

import (
	"fmt"
	"slices"

	"softrender/internal/app/scene"
	"softrender/internal/camtrans"
	"softrender/internal/framing"
	"softrender/render"
)

// fitTypedCamera blends the keyframes' numbers into a view for every frame, and fits those together.
func (l *Loaded) fitTypedCamera() (cameraOf, error) {
	keys := l.plan.animation.cameraKeys
	first, last := keys[0].Frame, keys[len(keys)-1].Frame
	var views []render.View
	for frame := first; frame <= last; frame++ {
		view, _ := blendViews(scene.Between(keys, frame)) // planning has paired them
		views = append(views, l.withStoredCamera(view))
	}
	steps, err := l.steadyOrbit(views)
	if err != nil {
		return nil, err
	}
	cameras, err := l.fitFrames(views)
	return func(at picture) (render.Camera, error) {
		i := min(max(at.frame, first), last) - first
		camera := camtrans.Unflatten(cameras[i])
		camera.Eye = camera.Eye.Add(steps[i])
		model, err := l.Model(at.frame)
		if err != nil {
			return render.Camera{}, err
		}
		camera, err = framing.FitPlanes(l.subjectOf(model), camera, views[i].Near, views[i].Far)
		return camtrans.Flatten[render.Vector](camera), err
	}, err
}

func (l *Loaded) fitFrames(views []render.View) ([]render.Camera, error) {
	cameras, err := l.fit("", render.ViewSet{Keys: views})
	if err != nil {
		return nil, fmt.Errorf("the camera in frame %d: %w", l.plan.animation.cameraKeys[0].Frame+len(cameras), err)
	}
	return cameras, nil
}

// steadyOrbit keeps an orbiting camera on a sphere. Fitted frame by frame, it would follow the model's outline in
// and out. So all frames aim at one point, and stand back to the greatest distance that any of them needs.
// Keyframes that change the target, the lens or the margin ask for a changing distance, and are left to it.
// It sets the views' target, and returns the step back that each fitted eye is to take.
func (l *Loaded) steadyOrbit(views []render.View) ([]camtrans.Vec3, error) {
	start, steps := views[0], make([]camtrans.Vec3, len(views))
	if slices.ContainsFunc(views, func(v render.View) bool {
		return (v.Azimuth == nil && v.Elevation == nil) || v.Eye != nil || v.Look != nil ||
			!same(v.Target, start.Target) ||
			!same(v.Fov, start.Fov) || !same(v.FovX, start.FovX) || !same(v.Margin, start.Margin)
	}) {
		return steps, nil
	}
	target := start.Target
	if target == nil {
		bounds := l.first.VisibleBounds(l.transform)
		if bounds.IsEmpty() {
			return steps, nil
		}
		target = new(render.Vector(bounds.Center()))
	}
	unturned := slices.Clone(views)
	for i := range views {
		views[i].Target, unturned[i].Target = target, target
		unturned[i].Yaw, unturned[i].Pitch, unturned[i].Roll, unturned[i].Move = 0, 0, 0, render.Vector{}
	}
	cameras, err := l.fitFrames(unturned)
	if err != nil {
		return nil, err
	}
	var farthest float64
	for _, camera := range cameras {
		farthest = max(farthest, camtrans.Unflatten(camera).Eye.Sub(camtrans.Vec3(*target)).Length())
	}
	for i, fitted := range cameras {
		camera := camtrans.Unflatten(fitted)
		steps[i] = camera.W.Scale(farthest - camera.Eye.Sub(camtrans.Vec3(*target)).Length())
	}
	return steps, nil
}

func same[T comparable](a, b *T) bool { return a == b || (a != nil && b != nil && *a == *b) }
