package camerafile

import (
	"image"
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/exact"
)

// nerfLens is a lens as NeRF tools name it. Angles are radians, and the top-left pixel's
// centre is (0.5, 0.5).
type nerfLens struct {
	Model  string  `json:"camera_model,omitempty"`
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

	K1 float64 `json:"k1,omitempty"`
	K2 float64 `json:"k2,omitempty"`
	K3 float64 `json:"k3,omitempty"`
	K4 float64 `json:"k4,omitempty"`
	K5 float64 `json:"k5,omitempty"`
	K6 float64 `json:"k6,omitempty"`
	P1 float64 `json:"p1,omitempty"`
	P2 float64 `json:"p2,omitempty"`
	S1 float64 `json:"s1,omitempty"`
	S2 float64 `json:"s2,omitempty"`
	S3 float64 `json:"s3,omitempty"`
	S4 float64 `json:"s4,omitempty"`
	// IsFisheye is instant-ngp's way to say what Model does.
	IsFisheye bool    `json:"is_fisheye,omitempty"`
	Skew      float64 `json:"skew,omitempty"`
	Viewport  [4]int  `json:"viewport,omitzero"`
}

func nerfLensOf(s Shot) *nerfLens {
	v := s.viewport()
	k, d := s.Camera.Intrinsics(v), s.Camera.Distortion
	// Readers get the focal length back as size / (2·tan(angle/2)), whatever the viewport.
	angle := func(size int, focal float64) float64 { return exact.Atan2(float64(size), 2*focal) * (math.Pi / 90) }
	lens := &nerfLens{
		Model: "OPENCV", AngleX: angle(s.Width, k.FX), AngleY: angle(s.Height, k.FY),
		FocalX: k.FX, FocalY: k.FY, CX: k.CX + camtrans.PixelCentre, CY: k.CY + camtrans.PixelCentre,
		Width: s.Width, Height: s.Height, Near: s.Camera.Near, Far: s.Camera.Far,
		K1: d.K1, K2: d.K2, K3: d.K3, K4: d.K4, K5: d.K5, K6: d.K6, P1: d.P1, P2: d.P2,
		S1: d.S1, S2: d.S2, S3: d.S3, S4: d.S4, IsFisheye: d.Fisheye, Skew: k.Skew,
	}
	if d.Fisheye {
		lens.Model = "OPENCV_FISHEYE"
	} else if d.K4 != 0 || d.K5 != 0 || d.K6 != 0 {
		lens.Model = "FULL_OPENCV"
	}
	if v != image.Rect(0, 0, s.Width, s.Height) {
		lens.Viewport = [4]int{v.Min.X, v.Min.Y, v.Dx(), v.Dy()}
	}
	return lens
}
