package job

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"softrender/internal/app/camerafile"
	"softrender/internal/app/disk"
	"softrender/internal/app/options"
	"softrender/internal/app/pass"
	"softrender/internal/camtrans"
	"softrender/render"
)

func (p *Plan) checkDataset(picture Output) error {
	s := p.settings
	switch file := s.TransformsOut; {
	case !file.IsSet():
	case picture.Kind != KindPicture || picture.Path == options.Stdio:
		return fmt.Errorf("%v needs a PNG or JPEG file for each picture; put {frame} in the output's name", file.Given)
	case s.Render.View.Projection == render.Orthographic || s.Render.View.OrthoHeight != nil:
		return fmt.Errorf("%v describes perspective cameras only; --camera-out also writes orthographic ones",
			file.Given)
	case s.TransformsStyle == camerafile.NeRF && filepath.Ext(picture.Path) != ".png":
		return fmt.Errorf("--transforms-style nerf needs pictures that end in .png, which its loaders append, not %s",
			picture.Path)
	}
	return p.checkOneSize(picture)
}

// depthUnit is fixed where a transforms.json names the depth pictures. Nerfstudio takes those as millimetres.
func (p *Plan) depthUnit() float64 {
	if s := p.settings; s.TransformsOut.IsSet() && s.TransformsStyle != camerafile.Plain {
		return cmp.Or(s.DepthUnit, 0.001)
	}
	return p.settings.DepthUnit
}

// keepsAlpha is also true for the original NeRF's loader, which stacks the pictures and reads their last channel.
func (p *Plan) keepsAlpha() bool {
	s := p.settings
	return s.RGBA || s.TransformsOut.IsSet() && s.TransformsStyle == camerafile.NeRF
}

func (p *Plan) writesDepthPNG() bool {
	return slices.ContainsFunc(p.settings.Passes, func(f options.PassFile) bool {
		return f.Pass == render.DepthPass && formatOf(f.File) == PNG
	})
}

// idleDatasetOptions is idleOptions for those of sets of pictures.
func (p *Plan) idleDatasetOptions() (warnings []string) {
	s := p.settings
	for _, rule := range []struct {
		name   string
		idle   bool
		reason string
	}{
		{"seed", s.ViewSet.Spread != render.Random && !s.TurnsEnvironment, "nothing is random"},
		{"radius", s.ViewSet.Count == 0 && s.Turntable == 0, "there is no --view-set or --turntable"},
		{"elevation-range", s.ViewSet.Count == 0 && s.Turntable == 0, "there is no --view-set"},
		{"depth-unit", !p.writesDepthPNG(), "no depth pass goes to a PNG"},
		{"transforms-style", !s.TransformsOut.IsSet(), "there is no --transforms-out"},
		{"rgba", p.outputs[0].Format == JPEG || p.outputs[0].Format == GIF, "the output is not a PNG"},
	} {
		if v, given := p.values.Last(rule.name); given && rule.idle && v.Origin.Scene == nil {
			warnings = append(warnings, fmt.Sprintf("%v has no effect, because %s", v, rule.reason))
		}
	}
	return warnings
}

// checkDepths warns, once, of depths that a PNG with a fixed unit cannot hold.
func (w *pictureWarnings) checkDepths(frame *render.Frame) {
	unit := w.plan.depthUnit()
	if unit == 0 || !w.plan.writesDepthPNG() || pass.HoldsDepths(frame, unit) {
		return
	}
	line := fmt.Sprintf("depths outside 0 to %.6g do not fit a PNG in units of %g, and are written as 0; "+
		"give another --depth-unit", unit*pass.DepthLevels, unit)
	if warning := (repeatedWarning{kind: line, line: line}); !slices.Contains(w.kinds, warning) {
		w.kinds = append(w.kinds, warning)
	}
}

func (out *writer) fillDataset(f *openOutput, index int, frame *render.Frame) error {
	s, entry := out.plan.settings, camerafile.Frame{Shot: camerafile.ShotOf(frame)}
	for i, other := range out.byPicture[index] {
		var place *string
		switch {
		case i == 0:
			place = &entry.Path
		case other.Pass == render.DepthPass && (entry.Depth == "" || other.Format == PNG):
			place = &entry.Depth
		case other.Pass == render.MaskPass && other.Format == PNG:
			place = &entry.Mask
		default:
			continue
		}
		folder, err := filepath.Rel(disk.Real(filepath.Dir(f.Path)), disk.Real(filepath.Dir(other.Path)))
		if err != nil {
			return err
		}
		*place = filepath.Join(folder, filepath.Base(other.Path))
	}
	if s.TurnsEnvironment {
		entry.EnvironmentRotation = new(render.RandomTurn(s.Seed, out.plan.pictures[index].frame))
	}
	f.dataset = append(f.dataset, entry)
	if err := s.TransformsStyle.Check(entry.Shot, f.dataset[0].Shot); err != nil || !f.isFull() {
		return err
	}
	set := camerafile.Dataset{Style: s.TransformsStyle, Frames: f.dataset, DepthUnit: out.plan.depthUnit()}
	if out.modelMatrix != camtrans.Identity() {
		set.ModelMatrix = &out.modelMatrix
	}
	return out.write(f.Path, func(w io.Writer) error { return camerafile.WriteTransforms(w, set) })
}
