package render

import (
	"image"

	"softrender/internal/camtrans"
)

// Distortion is a real lens's departure from a pinhole, with OpenCV's coefficients: radial, tangential and thin prism.
// With Fisheye it is OpenCV's fisheye model, which has no K5 and K6. The zero Distortion is none.
type Distortion = struct {
	K1, K2, K3, K4, K5, K6 float64
	P1, P2                 float64
	S1, S2, S3, S4         float64
	Fisheye                bool
}

// Calibration is a camera in OpenCV's terms.
type Calibration struct {
	// Width and Height are those of the picture that K is for.
	Width, Height int
	// K is [[fx, skew, cx], [0, fy, cy], [0, 0, 1]], with the top-left pixel's centre at (0, 0).
	K          [3][3]float64
	Distortion Distortion
	// WorldToCamera is the rotation R beside the translation t. The camera's x is right, y down and z forward.
	WorldToCamera Matrix
}

// Camera returns the calibrated camera for [View].Stored, which fits its clip planes to the model.
func (c Calibration) Camera() (*StoredCamera, error) {
	if min(c.Width, c.Height) < 1 || max(c.Width, c.Height) > MaxSide {
		return nil, invalid("a calibration's picture is %dx%d; each side must be from 1 to %d",
			c.Width, c.Height, MaxSide)
	}
	k, err := camtrans.IntrinsicsOf(c.K)
	if err != nil {
		return nil, invalid("%s %v", field("K"), err)
	}
	pose, err := camtrans.PoseOfOpenCV(c.WorldToCamera.inner())
	if err != nil {
		return nil, invalid("%s %v", field("WorldToCamera"), err)
	}
	lens := k.Lens(image.Rect(0, 0, c.Width, c.Height), false)
	lens.Distortion = camtrans.Distortion(c.Distortion)
	return &StoredCamera{
		Camera:  cameraOf(camtrans.Camera{Pose: pose, Lens: lens}),
		FitNear: true, FitFar: true, Aspect: float64(c.Width) / float64(c.Height),
	}, nil
}
