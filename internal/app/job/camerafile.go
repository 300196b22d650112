package job

import (
	"fmt"
	"image"

	"softrender/internal/app/camerafile"
	"softrender/internal/app/disk"
)

// readCamera reads the camera option's file, whose picture size holds unless another is given.
func (p *Plan) readCamera() (err error) {
	v, given := p.options.last("camera")
	if !given {
		return nil
	}
	s := p.settings
	var size image.Point
	if p.options.Has("size") {
		size = image.Pt(s.width, s.height)
	}
	if v.origin.scene == nil {
		p.camera, err = camerafile.Read(s.cameraFile, size)
	} else {
		p.camera, err = p.readSceneCamera(v, size)
	}
	if err != nil {
		return err
	}
	p.warnings = append(p.warnings, p.camera.Warnings...)
	if size == (image.Point{}) {
		s.width, s.height = p.camera.Width, p.camera.Height
	}
	if s.viewport == nil {
		s.viewport = new(p.camera.ViewportIn(s.width, s.height))
	}
	return nil
}

// readSceneCamera takes the camera as one of the scene's side files.
func (p *Plan) readSceneCamera(v value, size image.Point) (*camerafile.File, error) {
	l := disk.NewLoader(disk.Options{Root: p.settings.root, Limits: p.settings.limits})
	defer l.Close()
	f, err := l.Side(v.origin.scene.scene.File(), v.text)
	if err != nil {
		return nil, fmt.Errorf("%v: the file %q is %w", v, v.text, err)
	}
	p.settings.cameraFile = f.Name
	data, err := f.Head(camerafile.MaxBytes)
	if err != nil {
		return nil, err
	}
	return camerafile.Parse(f.Name, data, size)
}
