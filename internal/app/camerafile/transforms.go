package camerafile

import (
	"errors"
	"io"
	"math"
	"path/filepath"
	"slices"

	"softrender/internal/exact"
)

// Frame is one picture of a dataset.
type Frame struct {
	Shot
	// Path leads to the picture from the folder that the transforms file is in.
	Path string
}

// nerfLens is a lens as NeRF tools name it. Angles are radians, and the top-left pixel's
// centre is (0.5, 0.5).
type nerfLens struct {
	AngleX float64 `json:"camera_angle_x"`
	AngleY float64 `json:"camera_angle_y"`
	FocalX float64 `json:"fl_x"`
	FocalY float64 `json:"fl_y"`
	CX     float64 `json:"cx"`
	CY     float64 `json:"cy"`
	Width  int     `json:"w"`
	Height int     `json:"h"`
	Near   float64 `json:"near"`
	Far    float64 `json:"far"`
}

type nerfFrame struct {
	Path          string `json:"file_path"`
	CameraToWorld rows   `json:"transform_matrix"`
	*nerfLens
}

type nerfDocument struct {
	Version int    `json:"version"`
	Model   string `json:"camera_model"`
	*nerfLens
	Frames []nerfFrame `json:"frames"`
}

// WriteTransforms writes a NeRF-style transforms.json. A lens that all frames share is written
// once at the top; otherwise each frame has its own.
func WriteTransforms(w io.Writer, frames []Frame) error {
	d := nerfDocument{Version: Version, Model: "OPENCV", Frames: make([]nerfFrame, len(frames))}
	for i, frame := range frames {
		if frame.Camera.Orthographic {
			return errors.New("a transforms.json describes perspective cameras only; --camera-out also writes orthographic ones")
		}
		d.Frames[i] = nerfFrame{filepath.ToSlash(frame.Path), rowsOf(frame.Camera.Placement()), nerfLensOf(frame.Shot)}
	}
	differs := func(f nerfFrame) bool { return *f.nerfLens != *d.Frames[0].nerfLens }
	if len(frames) > 0 && !slices.ContainsFunc(d.Frames, differs) {
		d.nerfLens = d.Frames[0].nerfLens
		for i := range d.Frames {
			d.Frames[i].nerfLens = nil
		}
	}
	return writeJSON(w, d)
}

func nerfLensOf(s Shot) *nerfLens {
	k := intrinsicsOf(s.Camera.Lens, s.viewport())
	// Readers get the focal length back as size / (2·tan(angle/2)), whatever the viewport.
	angle := func(size int, focal float64) float64 { return exact.Atan2(float64(size), 2*focal) * (math.Pi / 90) }
	return &nerfLens{
		AngleX: angle(s.Width, k.fx), AngleY: angle(s.Height, k.fy),
		FocalX: k.fx, FocalY: k.fy, CX: k.cx + pixelCentre, CY: k.cy + pixelCentre,
		Width: s.Width, Height: s.Height, Near: s.Camera.Near, Far: s.Camera.Far,
	}
}
