package photo

import (
	"cmp"
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/kernel"
	"softrender/internal/look/environment"
	"softrender/internal/look/photo/scene"
	"softrender/internal/look/photo/trace"
	"softrender/internal/look/photo/vec"
	"softrender/internal/pipeline"
	"softrender/internal/shade"
)

// setStage readies the scene and its lights.
func (r *Renderer) setStage(s *shot, settings *Settings) error {
	v, team := s.view, s.view.World.Team
	options := scene.Options{Flat: v.Shading.Flat, Hasty: s.effort.hastyTree}
	if settings.Ground && looksDownOn(v.Camera, settings.Up, settings.Level) {
		options.Floor, options.Up, options.Level = true, settings.Up, settings.Level
	}
	made, err := r.prepare(v.World, options, settings.Environment.Source)
	if err != nil {
		return err
	}
	made.CutAway(v.Camera, v.Cull)
	s.lens = newLens(v, made.Geometry)
	r.sky.Place(settings.Environment.Sharp(settings.Up, camtrans.Identity()))
	s.stage = &trace.Stage{
		Scene: made, Sky: r.sky, SkyBehind: settings.Environment.Visible, Flat: options.Flat,
		Spread: s.lens.spread, White: 1 / v.Shading.Exposure, FaintPath: s.effort.faintPath,
		Brightest: s.effort.brightest,
	}
	for i := range settings.Lights {
		s.stage.Lamps = append(s.stage.Lamps, s.lens.lamp(&settings.Lights[i]))
	}
	if options.Floor {
		s.stage.PaintFloor()
	}
	s.stage.Emitters, err = trace.NewEmitters(team, made)
	return err
}

// prepare makes the scene and the sky, unless the last picture's serve. Each has steps that only one worker can take,
// so they are made side by side.
func (r *Renderer) prepare(
	world *pipeline.World, options scene.Options, source *environment.Environment,
) (made *scene.Scene, err error) {
	kept, sky := r.geometry, r.sky
	r.geometry, r.sky = nil, nil
	var sceneErr, skyErr error
	err = world.Team.Each(2, func(_, task int) {
		if task == 0 {
			made, sceneErr = scene.New(world, options, kept)
			return
		}
		shade.GlossAlbedo()
		if sky == nil || sky.Source != source {
			sky, skyErr = trace.NewSky(world.Team, source)
		}
	})
	if err := cmp.Or(err, sceneErr, skyErr); err != nil {
		return nil, err
	}
	r.geometry, r.sky = made.Geometry, sky
	return made, nil
}

// looksDownOn reports whether a camera sees the upper side of a floor. From below, there is none.
func looksDownOn(camera camtrans.Camera, up camtrans.Vec3, level float64) bool {
	if camera.Orthographic {
		return camera.W.Dot(up) > 1e-6
	}
	return camera.Eye.Dot(up) > level
}

// lens takes a view's pixels to the scene's space.
type lens struct {
	// toScene starts from view space, whose unit is scale long in the scene's.
	toScene camtrans.Mat4
	scale   float64
	// toView turns directions back.
	toView [3]kernel.Row
	// The line through a pixel is at origin + depth·step. Each of those is linear in (x, y, 1).
	origin, step [3]camtrans.Vec3
	// A pixel is width + depth·widening wide, and spread is its angle.
	width, widening float64
	spread          float32
}

func newLens(v *pipeline.View, g *scene.Geometry) lens {
	unit := camtrans.Scaling(camtrans.Vec3{v.Unit, v.Unit, v.Unit})
	l := lens{
		toScene: g.FromWorld().Mul(v.Camera.Placement()).Mul(unit), scale: v.Unit / g.Radius,
		toView: pipeline.NarrowRows(v.Camera.View()),
	}
	origin, step := v.Ray(0, 0)
	l.origin[2], l.step[2] = l.toScene.Point(origin), l.toScene.Direction(step)
	for axis := range 2 {
		scale, _ := v.Lateral(axis)
		if across := l.toScene.Column(axis).Scale(scale); v.Camera.Orthographic {
			l.origin[axis], l.width = across, max(l.width, across.Length())
		} else {
			l.step[axis], l.widening = across, max(l.widening, across.Length())
		}
	}
	l.spread = float32(l.widening / l.scale)
	return l
}

// line returns the line through a position in pixels.
func (l *lens) line(x, y float64) (origin, step camtrans.Vec3) {
	for i := range origin {
		origin[i] = float64(l.origin[0][i]*x) + float64(l.origin[1][i]*y) + l.origin[2][i]
		step[i] = float64(l.step[0][i]*x) + float64(l.step[1][i]*y) + l.step[2][i]
	}
	return origin, step
}

func narrow(v camtrans.Vec3) vec.V {
	return vec.V{X: float32(v[0]), Y: float32(v[1]), Z: float32(v[2])}
}

// lamp takes a light from view space. Its colour there is what a white surface shows, which is irradiance over π.
func (l *lens) lamp(light *shade.Light) trace.Lamp {
	lamp, strength := trace.Lamp{Light: light.Light, Falloff: light.Falloff}, math.Pi
	lamp.Vector = l.toScene.Direction(camtrans.Widen(light.Vector)).Unit().Narrow()
	if light.IsPoint != 0 {
		square := float64(l.scale * l.scale)
		lamp.Vector, strength = l.toScene.Point(camtrans.Widen(light.Vector)).Narrow(), strength*square
		lamp.Axis = l.toScene.Direction(camtrans.Widen(lamp.Axis)).Unit().Narrow()
		lamp.OverRangeSquared = float32(float64(lamp.OverRangeSquared) / square)
	}
	lamp.Color = camtrans.Widen(light.Color).Scale(strength).Narrow()
	return lamp
}
