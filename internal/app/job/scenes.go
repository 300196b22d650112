package job

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"softrender/internal/app/disk"
	"softrender/internal/app/options"
	"softrender/internal/app/scene"
	"softrender/render"
)

// animation is what a job's scene files and clips say about time.
type animation struct {
	frames     int
	cameraKeys []scene.Keyframe[render.View]
	blend      scene.Blend
	// clipFrames is the length of the longest clip that is played.
	clipFrames int
}

// optionsOf checks some of a scene's settings.
func (in *input) optionsOf(settings []scene.Setting) (options.Values, error) {
	var values options.Values
	file := in.scene.File()
	for _, setting := range settings {
		origin := options.Origin{File: file.Name, Line: setting.Line, Scene: file, Piped: in.stream != nil}
		if err := values.SetFrom(origin, setting.Key, setting.Value); err != nil {
			return values, err
		}
	}
	if err := values.Check(); err != nil {
		return values, file.Errorf(values.FaultyLine(), "%w", err)
	}
	return values, nil
}

// readScenes lays the job's options over those of its scenes, a later scene's over an earlier one's.
func (p *Plan) readScenes() error {
	var (
		fromScenes options.Values
		filmed     *input
	)
	for i := range p.inputs {
		in := &p.inputs[i]
		if in.scene == nil {
			continue
		}
		values, err := in.optionsOf(in.scene.Settings)
		if err != nil {
			return err
		}
		if values, err = p.permitted(in, values); err != nil {
			return err
		}
		fromScenes = values.Over(fromScenes)
		if in.scene.Advice != "" {
			p.advise("%s", in.scene.Advice)
		}
		p.animation.frames = max(p.animation.frames, in.scene.Frames)
		if len(in.scene.CameraKeys) > 0 {
			filmed = in
		}
	}
	p.values = p.job.Options.Over(fromScenes)
	if filmed == nil || slices.ContainsFunc(placingOptions, p.job.Options.Has) {
		return nil
	}
	return p.readCameraKeys(filmed, fromScenes)
}

// placingOptions, when the user gives one, put the camera where a scene's keyframes do not move it.
var placingOptions = []string{"view", "azimuth", "elevation", "eye", "look", "camera", "cameras", "model-camera"}

func (p *Plan) readCameraKeys(in *input, fromScenes options.Values) error {
	p.animation.blend = in.scene.Blend
	for _, key := range in.scene.CameraKeys {
		values, err := in.optionsOf(key.Value)
		if err != nil {
			return err
		}
		for _, v := range values.All() {
			if !v.Option.IsKeyable() {
				return fmt.Errorf("%v cannot change from frame to frame; a keyframe here places the camera and sets its lens", v)
			}
		}
		s, err := p.job.Options.Over(values.Over(fromScenes)).Settings()
		if err == nil && len(s.Views) > 1 {
			err = fmt.Errorf("a camera with keyframes has one view at a time, not %d", len(s.Views))
		}
		if err != nil {
			return in.scene.File().Errorf(key.Line, "%w", err)
		}
		if len(s.Views) == 1 {
			s.Render.View.Name = s.Views[0]
		}
		p.animation.cameraKeys = append(p.animation.cameraKeys, scene.Keyframe[render.View]{Frame: key.Frame, Line: key.Line, Value: s.Render.View})
	}
	p.adviseOnCameraKeys(in.scene.File().Name)
	return nil
}

// checkRoot keeps a scene from widening the folder that it may read.
func (p *Plan) checkRoot() error {
	v, given := p.values.Last("root")
	if given && v.Origin.Scene != nil && !disk.Within(filepath.Dir(disk.Real(v.Origin.Folder())), p.settings.Root) {
		return fmt.Errorf("%v: a scene may not reach above the parent of its own folder; give --root on the command line", v)
	}
	return nil
}

// checkConfined keeps the outputs that a scene names inside its own folder.
func checkConfined(outputs []Output) error {
	for _, output := range outputs {
		origin := output.given.Origin
		if origin.Scene != nil && (!disk.Within(origin.Folder(), output.Path) || isDanglingLink(output.Path)) {
			return fmt.Errorf("%v: %s is outside the scene's folder; name such a file with --%s",
				output.given, output.Path, output.given.Option.Name)
		}
	}
	return nil
}

func isDanglingLink(path string) bool {
	_, targetErr := os.Stat(path)
	_, linkErr := os.Lstat(path)
	return targetErr != nil && linkErr == nil
}
