package render_test

import (
	"cmp"
	"image"
	"image/color"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/kernel"
	"softrender/internal/look"
	"softrender/internal/mesh"
	"softrender/internal/pipeline"
	"softrender/internal/shade"
	"softrender/internal/sys/parallel"
)

// probe describes a small square picture whose pixels can be worked out by hand. Left at its zero values,
// it shows -1..1 of x and y from +z, orthographically and unlit, with one sample a pixel.
type probe struct {
	instances     []mesh.Instance
	side, samples int
	// viewport is the whole picture unless it is set.
	viewport image.Rectangle
	// The camera looks from eye at the origin, with y up. A fov of zero is orthographic, and 2 high.
	eye            camtrans.Vec3
	fov, near, far float64
	// shading and cull take the command's words.
	shading, cull                                string
	background, color, edgeColor                 color.NRGBA
	exposure, lineWidth, pointSize               float64
	lights                                       []probeLight
	flat, shadows, ground, ao, edges, wireframed bool
}

// probeLight is a direction to a light, or the position of a point light. Its colour is white unless it is set.
type probeLight struct {
	vector    camtrans.Vec3
	point     bool
	color     color.NRGBA
	intensity float64
}

// picture is the one way in which the material and stage tests reach the renderer.
func (p probe) picture(t *testing.T) *image.NRGBA {
	t.Helper()
	modes := map[string]shade.Mode{
		"": shade.Unlit, "studio": shade.Studio, "lambert": shade.Lambert, "normal": shade.Normal,
	}
	culls := map[string]pipeline.Cull{"none": pipeline.CullNone, "back": pipeline.CullBack, "front": pipeline.CullFront}
	frame := &look.Frame{
		Model: &mesh.Model{Instances: p.instances}, Transform: camtrans.Identity(), Camera: p.camera(),
		Up: camtrans.Vec3{0, 1, 0}, Width: p.side, Height: p.side, Samples: cmp.Or(p.samples, 1),
		Viewport: cmp.Or(p.viewport, image.Rect(0, 0, p.side, p.side)),
	}
	frame.Shading, frame.Cull, frame.Exposure = modes[p.shading], culls[p.cull], p.exposure
	frame.Background, frame.Color = p.background, cmp.Or(p.color, probeWhite)
	frame.EdgeColor, frame.LineWidth, frame.PointSize = cmp.Or(p.edgeColor, probeBlack), p.lineWidth, p.pointSize
	frame.Flat, frame.Shadows, frame.Ground, frame.AO = p.flat, p.shadows, p.ground, p.ao
	frame.Edges, frame.Wireframe = p.edges, p.wireframed
	for _, light := range p.lights {
		frame.Lights = append(frame.Lights, look.Light{
			Vector: light.vector, Point: light.point, Color: cmp.Or(light.color, probeWhite), Intensity: light.intensity,
		})
	}
	picture := new(image.NRGBA)
	if _, err := look.NewRenderer(kernel.Best()).Draw(parallel.NewTeam(t.Context(), 2), frame, picture); err != nil {
		t.Fatal(err)
	}
	return picture
}

func (p probe) camera() camtrans.Camera {
	eye, near, far := cmp.Or(p.eye, camtrans.Vec3{0, 0, 5}), cmp.Or(p.near, 0.1), cmp.Or(p.far, 100)
	pose, _ := camtrans.LookAlong(eye, eye.Negated(), camtrans.Vec3{0, 1, 0})
	if p.fov == 0 {
		return camtrans.Camera{Pose: pose, Lens: camtrans.Orthographic(2, 1, near, far)}
	}
	return camtrans.Camera{Pose: pose, Lens: camtrans.Perspective(p.fov, 1, near, far)}
}
