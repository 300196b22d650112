// Package explain reports a frame's matrix chain, and follows points and pixels through it.
package explain

import (
	"encoding/json"
	"image"
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/look"
	"softrender/internal/sys/parallel"
)

// Report is what `softrender explain` prints. It encodes as JSON, and WriteText lays it out.
type Report struct {
	Width  int    `json:"width"`
	Height int    `json:"height"`
	Camera Camera `json:"camera"`

	// Objects are those of a scene. Object is the one that Model and the points start from, or 0 for the whole.
	Objects []Object `json:"objects,omitempty"`
	Object  int      `json:"object,omitempty"`

	Model      Matrix `json:"model"`
	View       Matrix `json:"view"`
	Projection Matrix `json:"projection"`
	MVP        Matrix `json:"mvp"`
	Viewport   Matrix `json:"viewport"`
	// Camtrans is there for a symmetric perspective camera only.
	Camtrans *Factors `json:"camtrans,omitempty"`

	Points []Point `json:"points"`
	Pixels []Pixel `json:"pixels"`
}

// Camera is the camera that was fitted, in the terms of the flags that would set it.
type Camera struct {
	Projection string `json:"projection"`
	Eye        Vector `json:"eye"`
	Look       Vector `json:"look"`
	Up         Vector `json:"up"`
	// Fov and FovX belong to a perspective camera, and OrthoHeight to an orthographic one.
	Fov         float64 `json:"fov,omitempty"`
	FovX        float64 `json:"fov_x,omitempty"`
	OrthoHeight float64 `json:"ortho_height,omitempty"`
	Frustum     Vector  `json:"frustum"`
	Near        float64 `json:"near"`
	Far         float64 `json:"far"`
	// These act between view space and the projection. Distortion is OpenCV's list, and Skew is in pixels.
	Distortion Vector  `json:"distortion,omitempty"`
	Fisheye    bool    `json:"fisheye,omitempty"`
	Skew       float64 `json:"skew,omitempty"`
}

// Factors are the steps of the camtrans factorisation, in the order they act.
type Factors struct {
	Translate Matrix `json:"translate"`
	Rotate    Matrix `json:"rotate"`
	Scale     Matrix `json:"scale"`
	Unhinge   Matrix `json:"unhinge"`
}

// Vector is a list of coordinates. One that a division by zero left without a value is null in JSON.
type Vector []float64

// Matrix is four rows.
type Matrix [4]Vector

// MarshalJSON implements json.Marshaler.
func (v Vector) MarshalJSON() ([]byte, error) {
	values := make([]*float64, len(v))
	for i, value := range v {
		if camtrans.Finite(value) {
			// Adding zero drops the sign of a negative zero.
			values[i] = new(value + 0)
		}
	}
	return json.Marshal(values)
}

func vectorOf(v camtrans.Vec3) Vector { return v[:] }

func matrixOf(m camtrans.Mat4) Matrix { return Matrix{m[0][:], m[1][:], m[2][:], m[3][:]} }

// New explains a frame, whose Model may be nil. The points are in model space, before the
// chosen object's placement and the frame's Transform; the pixels must lie in the picture.
func New(
	team parallel.Team, f *look.Frame, scene Scene, points []camtrans.Vec3, pixels []image.Point,
) (*Report, error) {
	object, err := scene.chosen(f)
	if err != nil {
		return nil, err
	}
	c := chainOf(f)
	c.model = scene.modelMatrix(f, object)
	report := &Report{
		Width: f.Width, Height: f.Height, Camera: cameraOf(f.Camera),
		Model: matrixOf(c.model), View: matrixOf(c.view), Projection: matrixOf(c.projection),
		MVP: matrixOf(c.projection.Mul(c.view).Mul(c.model)), Viewport: matrixOf(c.viewport),
		Objects: scene.objects(f), Object: object,
		Points: make([]Point, len(points)),
	}
	report.Camera.Skew = f.Camera.Intrinsics(f.Viewport).Skew
	if steps, ok := f.Camera.Factors(); ok {
		report.Camtrans = &Factors{matrixOf(steps.Translate), matrixOf(steps.Rotate), matrixOf(steps.Scale), matrixOf(steps.Unhinge)}
	}
	for i, p := range points {
		report.Points[i] = c.follow(p)
	}
	if report.Pixels, err = c.pick(team, f, scene, pixels); err != nil {
		return nil, err
	}
	return report, nil
}

// chain is the matrices from model space to pixels.
type chain struct {
	model, view, projection, viewport camtrans.Mat4
	// lens has the skew and distortion, which no matrix holds.
	lens camtrans.Lens
}

func chainOf(f *look.Frame) chain {
	v := f.Viewport
	return chain{
		model: f.Transform, view: f.Camera.View(), projection: f.Camera.Projection(), lens: f.Camera.Lens,
		viewport: camtrans.Viewport(float64(v.Min.X), float64(v.Min.Y), float64(v.Dx()), float64(v.Dy())),
	}
}

func cameraOf(c camtrans.Camera) Camera {
	camera := Camera{
		Eye: vectorOf(c.Eye), Look: vectorOf(c.W.Negated()), Up: vectorOf(c.V),
		Frustum: Vector{c.Left, c.Right, c.Bottom, c.Top}, Near: c.Near, Far: c.Far,
		Distortion: c.Distortion.List(), Fisheye: c.Distortion.Fisheye,
	}
	if c.Orthographic {
		camera.Projection, camera.OrthoHeight = "ortho", c.Top-c.Bottom
	} else {
		camera.Projection = "perspective"
		// Rounding gives back the angle that was typed, which its tangent holds only nearly.
		round := func(degrees float64) float64 { return math.Round(degrees*1e12) / 1e12 }
		fovX, fov := c.Angles()
		camera.FovX, camera.Fov = round(fovX), round(fov)
	}
	return camera
}
