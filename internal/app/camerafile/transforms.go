package camerafile

import (
	"errors"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"softrender/internal/camtrans"
)

// Style is the loader that a transforms.json is written for.
type Style uint8

// The styles.
const (
	// Plain names the pictures alone.
	Plain Style = iota
	// Nerfstudio, which suits instant-ngp too, also names their depths and masks.
	Nerfstudio
	// NeRF does that too, and is for the original NeRF's loader and Gaussian splatting's. They append ".png" to
	// file_path, and know a lens only by camera_angle_x.
	NeRF
)

// StyleNames is indexed by Style.
func StyleNames() []string { return []string{"plain", "nerfstudio", "nerf"} }

// Dataset is what a transforms.json records.
type Dataset struct {
	Style  Style
	Frames []Frame
	// ModelMatrix is nil for the identity.
	ModelMatrix *camtrans.Mat4
	// DepthUnit is the length of one level of the depth pictures, or zero.
	DepthUnit float64
}

// Frame is one picture of a dataset.
type Frame struct {
	Shot
	// Path leads to the picture from the folder that the transforms file is in. Depth and Mask may be empty.
	Path, Depth, Mask string
	// EnvironmentRotation is set if it differs between frames.
	EnvironmentRotation *float64
}

type nerfFrame struct {
	Path string `json:"file_path"`
	// Depth is nerfstudio's key, and NGPDepth instant-ngp's.
	Depth               string   `json:"depth_file_path,omitempty"`
	NGPDepth            string   `json:"depth_path,omitempty"`
	Mask                string   `json:"mask_path,omitempty"`
	EnvironmentRotation *float64 `json:"environment_rotation,omitempty"`
	CameraToWorld       rows     `json:"transform_matrix"`
	*nerfLens
}

type nerfDocument struct {
	Version int    `json:"version"`
	Model   string `json:"camera_model"`
	*nerfLens
	DepthUnit   float64     `json:"integer_depth_scale,omitempty"`
	ModelMatrix rows        `json:"model_matrix,omitempty"`
	Frames      []nerfFrame `json:"frames"`
}

// WriteTransforms writes a NeRF-style transforms.json. A lens that all frames share is written
// once at the top; otherwise each frame has its own.
func WriteTransforms(w io.Writer, set Dataset) error {
	d := nerfDocument{Version: Version, Model: "OPENCV", Frames: make([]nerfFrame, len(set.Frames))}
	if set.ModelMatrix != nil {
		d.ModelMatrix = rowsOf(*set.ModelMatrix)
	}
	for i, frame := range set.Frames {
		if err := set.Style.Check(frame.Shot, set.Frames[0].Shot); err != nil {
			return err
		}
		if d.Frames[i] = set.frameOf(frame); d.Frames[i].NGPDepth != "" {
			d.DepthUnit = set.DepthUnit
		}
	}
	d.shareLens(set.Style)
	return writeJSON(w, d)
}

func (set Dataset) frameOf(frame Frame) nerfFrame {
	f := nerfFrame{
		Path: filepath.ToSlash(frame.Path), EnvironmentRotation: frame.EnvironmentRotation,
		CameraToWorld: rowsOf(frame.Camera.Placement()), nerfLens: nerfLensOf(frame.Shot),
	}
	if set.Style != Plain {
		f.Depth, f.Mask = filepath.ToSlash(frame.Depth), filepath.ToSlash(frame.Mask)
	}
	if strings.EqualFold(filepath.Ext(f.Depth), ".png") {
		f.NGPDepth = f.Depth
	}
	if set.Style == NeRF {
		f.Path = "./" + strings.TrimSuffix(f.Path, ".png")
	}
	return f
}

// shareLens moves to the top what the frames have in common. The style NeRF always has a lens there.
func (d *nerfDocument) shareLens(style Style) {
	if len(d.Frames) == 0 {
		return
	}
	first := *d.Frames[0].nerfLens
	shared := !slices.ContainsFunc(d.Frames, func(f nerfFrame) bool { return *f.nerfLens != first })
	if shared || style == NeRF {
		d.nerfLens = &first
	}
	if !slices.ContainsFunc(d.Frames, func(f nerfFrame) bool { return f.Model != first.Model }) {
		d.Model = first.Model
	}
	for i := range d.Frames {
		if shared {
			d.Frames[i].nerfLens = nil
		} else if d.Frames[i].Model == d.Model {
			d.Frames[i].Model = ""
		}
	}
}

// Check refuses a shot that the style cannot describe, in a dataset that starts with first.
func (style Style) Check(s, first Shot) error {
	if s.Camera.Orthographic {
		return errors.New("a transforms.json describes perspective cameras only; " +
			"--camera-out also writes orthographic ones")
	}
	if style != NeRF {
		return nil
	}
	const pixels = 0.01
	lens, usual := nerfLensOf(s), nerfLensOf(first)
	if s.Camera.IsWarped() || s.Width != first.Width || s.Height != first.Height || max(
		math.Abs(lens.FocalX-usual.FocalX), math.Abs(lens.FocalY-usual.FocalX),
		math.Abs(lens.CX+lens.CX-float64(s.Width)), math.Abs(lens.CY+lens.CY-float64(s.Height)),
	) > pixels {
		return errors.New("--transforms-style nerf needs one centred lens for all pictures, with square pixels " +
			"and no skew or distortion, since its loaders read only camera_angle_x; the style nerfstudio holds more")
	}
	return nil
}
