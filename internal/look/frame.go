package look

import (
	"errors"
	"fmt"
	"image"
	"image/color"

	"softrender/internal/camtrans"
	"softrender/internal/look/environment"
	"softrender/internal/look/photo"
	"softrender/internal/mesh"
	"softrender/internal/pipeline"
	"softrender/internal/raster"
	"softrender/internal/shade"
)

// Frame is everything that decides one picture.
type Frame struct {
	Model *mesh.Model
	// Transform is the model matrix. It acts after each instance's own.
	Transform camtrans.Mat4
	Camera    camtrans.Camera
	// Up is the world's unit up direction, which the ground is square to.
	Up            camtrans.Vec3
	Width, Height int
	// Viewport is the rectangle that NDC maps to. It may reach past the picture.
	Viewport image.Rectangle
	// Samples is 1, 4, 8 or 16 a pixel.
	Samples int
	Look

	enlarged *enlargement
}

// Look is how surfaces appear.
type Look struct {
	Shading shade.Mode
	Cull    pipeline.Cull
	// Background is sRGB with straight alpha, and so is Color, for surfaces without a material.
	Background, Color color.NRGBA
	// Exposure is in stops. It and Lights, Shadows and AO belong to the shadings that have lights.
	Exposure float64
	// Lights, if there are any, replace the studio's lights or the model's. The environment stays.
	Lights []Light
	// Anisotropy is the most taps that filter a slanted texture. Up to 1, filtering is trilinear.
	Anisotropy int
	// ToneMap and Environment are for the physically based shadings alone.
	ToneMap     shade.ToneMap
	Environment environment.Setting
	// Quality is for photo shading, which tells Progress, if that is set, the share of the picture that is done.
	Quality  photo.Quality
	Progress func(done float64)

	Flat, Shadows, Ground, AO bool
	// Wireframe draws every triangle's edges over the surface; Edges, silhouettes and creases.
	Wireframe, Edges bool
	// EdgeColor is the colour of both.
	EdgeColor color.NRGBA
	// LineWidth and PointSize are in pixels, at most pipeline.MaxStroke. Zero picks one for the picture.
	LineWidth, PointSize float64
}

// DefaultColor and DefaultEdgeColor are what a Look holds unless the user chooses.
var (
	DefaultColor     = color.NRGBA{R: 0xb4, G: 0xba, B: 0xc4, A: 0xff}
	DefaultEdgeColor = color.NRGBA{R: 0x1c, G: 0x1f, B: 0x26, A: 0xff}
)

// Light is one of the user's own lights, in world space.
type Light struct {
	// Vector points towards a directional light, or is the position of a point light.
	Vector camtrans.Vec3
	Point  bool
	Color  color.NRGBA
	// Intensity 1 shows a white matte surface that faces the light as white.
	// A point light has that strength at the model's centre, and falls off by the inverse square.
	Intensity float64
}

// check refuses what would break the rasterizer's ranges. Callers explain such things to users sooner.
func (f *Frame) check() error {
	switch {
	case min(f.Width, f.Height) < 1 || max(f.Width, f.Height) > pipeline.MaxSide:
		return fmt.Errorf("a picture of %dx%d is not within 1 to %d a side", f.Width, f.Height, pipeline.MaxSide)
	case raster.Offsets(f.Samples) == nil:
		return fmt.Errorf("there is no pattern of %d samples", f.Samples)
	case f.Viewport.Empty():
		return errors.New("the viewport is empty")
	case !(f.LineWidth >= 0 && f.LineWidth <= pipeline.MaxStroke),
		!(f.PointSize >= 0 && f.PointSize <= pipeline.MaxStroke):
		return fmt.Errorf("lines and points can be at most %d pixels wide", pipeline.MaxStroke)
	case !f.Camera.Projection().Mul(f.Camera.View()).Mul(f.Transform).IsFinite():
		return errors.New("the camera or the transform is not finite")
	}
	return nil
}
