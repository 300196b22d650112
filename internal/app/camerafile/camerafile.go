// Package camerafile reads and writes cameras as JSON, in OpenCV's and OpenGL's conventions, and the cameras of
// datasets: transforms.json and COLMAP's models.
package camerafile

import (
	"bytes"
	"encoding/json"
	"image"
	"io"

	"softrender/internal/camtrans"
	"softrender/render"
)

// Version is the format's number. It rises only when an existing key changes its meaning.
const Version = 1

// The values of the key "projection", which are those of the flag.
const (
	perspective  = "perspective"
	orthographic = "ortho"
)

// Shot is a camera with the picture it takes.
type Shot struct {
	Camera        camtrans.Camera
	Width, Height int
	// Viewport is the rectangle that NDC maps to; the zero value is the whole picture.
	Viewport image.Rectangle
}

// ShotOf returns the camera of a frame.
func ShotOf(frame *render.Frame) Shot {
	size := frame.Image.Rect.Size()
	return Shot{Camera: camtrans.Unflatten(frame.Camera), Width: size.X, Height: size.Y, Viewport: frame.Viewport}
}

// document is the file. The OpenCV keys define the camera. Going back from them rounds, so
// camera_to_world_opengl and frustum hold the very numbers that the picture was drawn with.
type document struct {
	Version    int       `json:"version"`
	Width      int       `json:"width"`
	Height     int       `json:"height"`
	Viewport   []int     `json:"viewport"`
	Projection string    `json:"projection"`
	Near       *float64  `json:"near"`
	Far        *float64  `json:"far"`
	Frustum    []float64 `json:"frustum"`

	K               rows    `json:"K,omitempty"`
	KOrtho          rows    `json:"K_ortho,omitempty"`
	Distortion      numbers `json:"distortion,omitempty"`
	DistortionModel string  `json:"distortion_model,omitempty"`
	WorldToCamera   rows    `json:"world_to_camera_opencv"`

	CameraToWorld    rows `json:"camera_to_world_opengl"`
	View             rows `json:"view_opengl"`
	ProjectionMatrix rows `json:"projection_opengl"`
}

// Write writes the shot so that Read gives back the same camera bit for bit.
func Write(w io.Writer, s Shot) error {
	c, viewport := s.Camera, s.viewport()
	d := document{
		Version: Version, Width: s.Width, Height: s.Height,
		Viewport:   []int{viewport.Min.X, viewport.Min.Y, viewport.Dx(), viewport.Dy()},
		Projection: perspective, Near: &c.Near, Far: &c.Far,
		Frustum:       []float64{c.Left, c.Right, c.Bottom, c.Top},
		K:             rowsOfK(c.Intrinsics(viewport)),
		Distortion:    c.Distortion.List(),
		WorldToCamera: rowsOf(worldToOpenCV(c.Pose)),
		CameraToWorld: rowsOf(c.Placement()), View: rowsOf(c.View()), ProjectionMatrix: rowsOf(c.Projection()),
	}
	if c.Distortion.Fisheye {
		d.DistortionModel = fisheyeModel
	}
	if c.Orthographic {
		d.Projection, d.K, d.KOrtho = orthographic, nil, d.K
	}
	return writeJSON(w, d)
}

func (s Shot) viewport() image.Rectangle {
	if s.Viewport.Empty() {
		return image.Rect(0, 0, s.Width, s.Height)
	}
	return s.Viewport
}

// writeJSON indents, but keeps each list of numbers on one line, so that a matrix reads as one.
func writeJSON(w io.Writer, value any) error {
	text, err := json.MarshalIndent(value, "", "  ")
	if err != nil {
		return err
	}
	var out []byte
	inNumbers := false
	for line := range bytes.Lines(text) {
		line = bytes.TrimSuffix(line, []byte("\n"))
		bare := bytes.TrimLeft(line, " ")
		isNumber := bare[0] == '-' || '0' <= bare[0] && bare[0] <= '9'
		switch {
		case isNumber && inNumbers:
			out = append(append(out, ' '), bare...)
		case isNumber || inNumbers || out == nil:
			out = append(out, bare...)
		default:
			out = append(append(out, '\n'), line...)
		}
		inNumbers = isNumber
	}
	_, err = w.Write(append(out, '\n'))
	return err
}
