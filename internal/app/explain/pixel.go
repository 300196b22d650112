package explain

import (
	"errors"
	"fmt"
	"image"

	"softrender/internal/app/process"
	"softrender/internal/camtrans"
	"softrender/internal/look"
	"softrender/internal/pipeline"
	"softrender/internal/sys/parallel"
)

// Pixel is what lies under one pixel's centre.
type Pixel struct {
	Pixel [2]int `json:"pixel"`
	// Near and Far are the world points at which the pixel's ray crosses the clip planes.
	Near Vector `json:"near"`
	Far  Vector `json:"far"`
	Hit  bool   `json:"hit"`
	*Surface
}

// Surface is the nearest surface under a pixel, back through every space.
type Surface struct {
	// Object and Triangle count from 1, as in their passes. A line or a point has triangle 0.
	Object     uint32 `json:"object"`
	ObjectName string `json:"object_name"`
	Triangle   uint32 `json:"triangle"`
	// Depth is the distance along the view direction.
	Depth float64 `json:"depth"`
	NDC   Vector  `json:"ndc"`
	View  Vector  `json:"view"`
	World Vector  `json:"world"`
	// Model is in the coordinates of the object's own file. It is left out where the model matrix has no inverse.
	Model  Vector `json:"model,omitempty"`
	Normal Vector `json:"normal"`
}

func (c chain) pick(team parallel.Team, f *look.Frame, scene Scene, pixels []image.Point) ([]Pixel, error) {
	picked := make([]Pixel, len(pixels))
	if len(pixels) == 0 {
		return picked, nil
	}
	hits, err := hitsAt(team, f, pixels)
	if err != nil {
		return nil, err
	}
	toNDC, viewportOK := c.viewport.Inverse()
	toView, projectionOK := c.projection.Inverse()
	if !viewportOK || !projectionOK {
		return nil, errors.New("--pixel cannot be followed back: the camera's projection has no inverse")
	}
	toWorld := f.Camera.Placement()
	for i, p := range pixels {
		ray := func(depth float64) Vector {
			ndc := toNDC.Point(camtrans.Vec3{float64(p.X) + 0.5, float64(p.Y) + 0.5, depth})
			return vectorOf(toWorld.Point(c.lens.Unwarp(toView.Point(ndc))))
		}
		picked[i] = Pixel{Pixel: [2]int{p.X, p.Y}, Near: ray(0), Far: ray(1)}
		if hit := *hits[p]; hit != (pipeline.Hit{}) {
			c.model = scene.modelMatrix(f, int(hit.Object))
			picked[i].Hit, picked[i].Surface = true, c.surface(hit, f.Model.Objects)
		}
	}
	return picked, nil
}

// hitsAt asks the rasterizer itself, so that the answer is the one in the picture and the passes.
func hitsAt(team parallel.Team, f *look.Frame, pixels []image.Point) (map[image.Point]*pipeline.Hit, error) {
	hits := make(map[image.Point]*pipeline.Hit, len(pixels))
	for _, p := range pixels {
		if !p.In(image.Rect(0, 0, f.Width, f.Height)) {
			return nil, fmt.Errorf("--pixel %d,%d is outside the picture, which runs from 0,0 to %d,%d", p.X, p.Y, f.Width-1, f.Height-1)
		}
		hits[p] = new(pipeline.Hit)
	}
	if f.Model == nil {
		return hits, nil
	}
	return hits, look.NewRenderer(process.Kernels()).Survey(team, f, func(x, y int, hit pipeline.Hit) {
		if wanted := hits[image.Pt(x, y)]; wanted != nil {
			*wanted = hit
		}
	})
}

func (c chain) surface(hit pipeline.Hit, names []string) *Surface {
	view := c.view.Point(hit.Position)
	s := &Surface{
		Object: hit.Object, Triangle: hit.Triangle, Depth: hit.Depth,
		NDC: vectorOf(c.projection.Point(c.lens.Warp(view))), View: vectorOf(view), World: vectorOf(hit.Position), Normal: vectorOf(hit.Normal),
	}
	if i := int(hit.Object) - 1; 0 <= i && i < len(names) {
		s.ObjectName = names[i]
	}
	if toModel, ok := c.model.Inverse(); ok {
		s.Model = vectorOf(toModel.Point(hit.Position))
	}
	return s
}
