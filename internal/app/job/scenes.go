package job

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"softrender/internal/app/disk"
	"softrender/internal/app/scene"
	"softrender/internal/camtrans"
	"softrender/internal/framing"
)

// animation is what a job's scene files say about time.
type animation struct {
	frames     int
	cameraKeys []scene.Keyframe[framing.Request]
	blending   camtrans.Blending
}

// optionsOf checks some of a scene's settings.
func (in *input) optionsOf(settings []scene.Setting) (Options, error) {
	var options Options
	for _, setting := range settings {
		origin := Origin{File: in.scene.File().Name, Line: setting.Line, scene: in}
		if err := options.SetFrom(origin, setting.Key, setting.Value); err != nil {
			return options, err
		}
	}
	if err := options.Check(); err != nil {
		return options, in.scene.File().Errorf(faultyLine(options), "%w", err)
	}
	return options, nil
}

// faultyLine finds the first value with which the options stop going together.
func faultyLine(options Options) int {
	for i, v := range options.values {
		if (Options{options.values[:i+1]}).Check() != nil {
			return v.origin.Line
		}
	}
	return 0
}

// readScenes lays the job's options over those of its scenes, a later scene's over an earlier one's.
func (p *Plan) readScenes() error {
	var (
		fromScenes Options
		filmed     *input
	)
	for i := range p.inputs {
		in := &p.inputs[i]
		if in.scene == nil {
			continue
		}
		options, err := in.optionsOf(in.scene.Settings)
		if err != nil {
			return err
		}
		fromScenes = options.Over(fromScenes)
		p.animation.frames = max(p.animation.frames, in.scene.Frames)
		if len(in.scene.CameraKeys) > 0 {
			filmed = in
		}
	}
	p.options = p.job.Options.Over(fromScenes)
	if filmed == nil || slices.ContainsFunc(placingOptions, p.job.Options.Has) {
		return nil
	}
	return p.readCameraKeys(filmed, fromScenes)
}

// placingOptions, when the user gives one, put the camera where a scene's keyframes do not move it.
var placingOptions = []string{"view", "azimuth", "elevation", "eye", "look", "camera", "model-camera"}

func (p *Plan) readCameraKeys(in *input, fromScenes Options) error {
	p.animation.blending = in.scene.Blending
	for _, key := range in.scene.CameraKeys {
		options, err := in.optionsOf(key.Value)
		if err != nil {
			return err
		}
		if i := slices.IndexFunc(options.values, func(v value) bool { return !v.option.isKeyable() }); i >= 0 {
			return fmt.Errorf("%v cannot change from frame to frame; a keyframe here places the camera and sets its lens", options.values[i])
		}
		s, err := p.job.Options.Over(options.Over(fromScenes)).settings()
		if err == nil && len(s.views) > 1 {
			err = fmt.Errorf("a camera with keyframes has one view at a time, not %d", len(s.views))
		}
		if err != nil {
			return in.scene.File().Errorf(key.Line, "%w", err)
		}
		if len(s.views) == 1 {
			s.camera.View = s.views[0]
		}
		p.animation.cameraKeys = append(p.animation.cameraKeys, scene.Keyframe[framing.Request]{Frame: key.Frame, Line: key.Line, Value: s.camera})
	}
	return nil
}

func (o *Option) isKeyable() bool {
	return o.Name == "up" || o.Topic == TopicLens || (o.Topic == TopicCamera && o.Name != "camera" && o.Name != "model-camera")
}

// checkRoot keeps a scene from widening the folder that it may read.
func (p *Plan) checkRoot() error {
	v, given := p.options.last("root")
	if given && v.origin.scene != nil && !disk.Within(filepath.Dir(disk.Real(v.origin.folder())), p.settings.root) {
		return fmt.Errorf("%v: a scene may not reach above the parent of its own folder; give --root on the command line", v)
	}
	return nil
}

// checkConfined keeps the outputs that a scene names inside its own folder.
func checkConfined(outputs []Output) error {
	for _, output := range outputs {
		origin := output.given.origin
		if origin.scene != nil && (!disk.Within(origin.folder(), output.Path) || isDanglingLink(output.Path)) {
			return fmt.Errorf("%v: %s is outside the scene's folder; name such a file with --%s",
				output.given, output.Path, output.given.option.Name)
		}
	}
	return nil
}

func isDanglingLink(path string) bool {
	_, targetErr := os.Stat(path)
	_, linkErr := os.Lstat(path)
	return targetErr != nil && linkErr == nil
}
