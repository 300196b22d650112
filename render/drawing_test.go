package render_test

import (
	"cmp"
	"image"
	"image/color"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/render"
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
	shadings := map[string]render.Shading{
		"": render.Unlit, "studio": render.Studio, "lambert": render.Lambert, "normal": render.Normal,
	}
	culls := map[string]render.Cull{"none": render.CullNone, "back": render.CullBack, "front": render.CullFront}
	options := render.Options{
		Width: p.side, Viewport: p.viewport, Samples: cmp.Or(p.samples, 1), Threads: 2,
		Camera:  new(render.Camera(camtrans.Flatten[render.Vector](p.camera()))),
		Shading: shadings[p.shading], Cull: culls[p.cull], Exposure: p.exposure,
		Background: p.background, Color: cmp.Or(p.color, probeWhite), EdgeColor: cmp.Or(p.edgeColor, probeBlack),
		LineWidth: p.lineWidth, PointSize: p.pointSize,
		Flat: p.flat, Shadows: p.shadows, Ground: p.ground, AO: p.ao, Edges: p.edges, Wireframe: p.wireframed,
	}
	for _, given := range p.lights {
		light := render.Light{Color: cmp.Or(given.color, probeWhite), Intensity: &given.intensity}
		if given.point {
			light.Position = new(render.Vector(given.vector))
		} else {
			light.Direction = render.Vector(given.vector)
		}
		options.Lights = append(options.Lights, light)
	}
	model := (*render.Model)(mesh.NewHandle(&mesh.Model{Instances: p.instances}, nil))
	frame, err := render.Draw(t.Context(), model, options)
	if err != nil {
		t.Fatal(err)
	}
	return frame.Image
}

func (p probe) camera() camtrans.Camera {
	eye, near, far := cmp.Or(p.eye, camtrans.Vec3{0, 0, 5}), cmp.Or(p.near, 0.1), cmp.Or(p.far, 100)
	pose, _ := camtrans.LookAlong(eye, eye.Negated(), camtrans.Vec3{0, 1, 0})
	if p.fov == 0 {
		return camtrans.Camera{Pose: pose, Lens: camtrans.Orthographic(2, 1, near, far)}
	}
	return camtrans.Camera{Pose: pose, Lens: camtrans.Perspective(p.fov, 1, near, far)}
}
