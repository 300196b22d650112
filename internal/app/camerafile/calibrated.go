package camerafile

import (
	"errors"
	"fmt"
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/framing"
	"softrender/internal/pipeline"
)

// calibrated is a camera as COLMAP and NeRF tools give it, with the top-left pixel's centre at (0.5, 0.5).
type calibrated struct {
	width, height                          float64
	focalX, focalY, centreX, centreY, skew float64
	distortion                             camtrans.Distortion
	pose                                   camtrans.Pose
	// These may be left out.
	near, far float64
	viewport  []int
}

func (c *calibrated) file() (*File, error) {
	width, height := math.Round(c.width), math.Round(c.height)
	if !(min(width, height) >= 1 && max(width, height) <= pipeline.MaxSide) {
		return nil, fmt.Errorf("the picture is %gx%g; each side must be from 1 to %d",
			c.width, c.height, pipeline.MaxSide)
	}
	r := reader{document: document{Width: int(width), Height: int(height), Viewport: c.viewport}}
	viewport, err := r.viewport()
	if err != nil {
		return nil, err
	}
	k, err := camtrans.IntrinsicsOf([3][3]float64{
		{c.focalX, c.skew, c.centreX - camtrans.PixelCentre},
		{0, c.focalY, c.centreY - camtrans.PixelCentre},
		{0, 0, 1},
	})
	if err != nil {
		return nil, fmt.Errorf("the lens %w", err)
	}
	if framing.CheckDistortion(c.distortion, false) != nil {
		return nil, errors.New("the distortion has a coefficient that is not finite, or that its model lacks")
	}
	lens := k.Lens(viewport, false)
	lens.Distortion = c.distortion
	if 0 < c.near && c.near < c.far {
		lens, r.Near, r.Far = lens.WithPlanes(c.near, c.far), &c.near, &c.far
	}
	return r.fileOf(camtrans.Camera{Pose: c.pose, Lens: lens}, viewport), nil
}
