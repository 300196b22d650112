package job

import (
	"fmt"
	"image"

	"softrender/internal/app/camerafile"
	"softrender/internal/app/options"
)

// readCamera reads the camera option's file, whose picture size holds unless another is given.
func (p *Plan) readCamera() (err error) {
	v, given := p.values.Last("camera")
	if !given {
		return nil
	}
	s := p.settings
	size := image.Pt(p.Size())
	if !p.values.Has("size") {
		size = p.backgroundSize(picture{})
	}
	switch {
	case v.IsInline():
		p.camera, err = camerafile.Parse(v.String(), []byte(v.Text), size)
	case v.Origin.Scene == nil:
		p.camera, err = camerafile.Read(s.CameraFile, size)
	default:
		p.camera, err = p.readSceneCamera(v, size)
	}
	if err != nil {
		return err
	}
	p.warnings = append(p.warnings, p.camera.Warnings...)
	if !p.values.Has("size") {
		s.Render.Width, s.Render.Height = p.camera.Width, p.camera.Height
	}
	if s.Render.Viewport.Empty() {
		s.Render.Viewport = p.camera.ViewportIn(s.Render.Width, s.Render.Height)
	}
	return nil
}

// readSceneCamera takes the camera as one of the scene's side files.
func (p *Plan) readSceneCamera(v options.Value, size image.Point) (*camerafile.File, error) {
	l := p.newLoader()
	defer l.Close()
	f, err := l.Side(v.Origin.Scene, v.Text)
	if err != nil {
		return nil, fmt.Errorf("%v: the file %q is %w", v, v.Text, err)
	}
	p.settings.CameraFile = f.Name
	data, err := f.Head(camerafile.MaxBytes)
	if err != nil {
		return nil, err
	}
	return camerafile.Parse(f.Name, data, size)
}
