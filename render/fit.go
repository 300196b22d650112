package render

import (
	"context"
	"strconv"
	"strings"

	"softrender/internal/camtrans"
	"softrender/internal/framing"
	"softrender/internal/mesh"
	"softrender/internal/sys/parallel"
)

// ViewSet asks [Fit] for several cameras that belong together. Set Spread and Count, or Names, or Keys.
// The zero ViewSet is the one camera that [Draw] would fit.
type ViewSet struct {
	// Spread lays Count cameras round the model.
	Spread Spread
	Count  int
	// Radius is the distance of a spread's cameras from their target, by default the least that holds the model.
	Radius *float64
	// ElevationRange is the lowest and highest elevation of a Sphere, a Hemisphere or Random views, in degrees.
	ElevationRange *[2]float64
	// Seed picks the Random views, which are the same on every machine.
	Seed uint64
	// Names are named views in place of [View].Name. They share one scale.
	Names []string
	// Keys are the keyframes of a moving camera, in place of [Options].View. Those that leave the lens open share
	// the widest that any of them needs. With an error, Fit returns the cameras before the key at fault.
	Keys []View
}

// Spread is a way to lay cameras round a model.
type Spread uint8

// The spreads.
const (
	// Turntable is one rigid camera that goes round the up axis, starting from the view asked for.
	Turntable Spread = iota + 1
	// Orbit is a turntable with every camera aimed at one point, as datasets expect.
	Orbit
	// Sphere and Hemisphere are spread evenly, from the top down, and aimed at one point.
	Sphere
	Hemisphere
	// Random views are aimed at one point too, from anywhere on the sphere with equal chance. A larger Count only
	// adds directions.
	Random
)

// RandomTurn returns an angle from 0 to 360 degrees for one view of a set, for [Options].EnvironmentRotation.
func RandomTurn(seed uint64, view int) float64 {
	return float64(360 * framing.Random(seed, view, framing.EnvironmentChoice))
}

// MaxViews bounds [ViewSet].Count.
const MaxViews = 1_000_000

// Fit returns cameras that hold all the models in view, for [Options].Camera. To keep a camera still through a
// clip, set [Options].Animation without Time; through an animation of your own, give the model of every frame.
// The up axis and any own cameras are those of the first model.
func Fit(ctx context.Context, options Options, set ViewSet, models ...*Model) ([]Camera, error) {
	options.Camera = nil
	if err := options.Validate(); err != nil {
		return nil, err
	}
	fitted, err := options.fit(parallel.NewTeam(ctx, options.Threads), set, models)
	var cameras []Camera
	for _, camera := range fitted {
		cameras = append(cameras, cameraOf(camera))
	}
	return cameras, err
}

func (o Options) fit(team parallel.Team, set ViewSet, models []*Model) ([]camtrans.Camera, error) {
	if err := set.check(); err != nil {
		return nil, err
	}
	models, err := o.held(team, models)
	if err != nil {
		return nil, err
	}
	subject, err := o.subject(team, models)
	if err != nil {
		return nil, err
	}
	if len(set.Keys) > 0 {
		requests := make([]framing.Request, len(set.Keys))
		for i, key := range set.Keys {
			if requests[i], err = o.request(key, subject); err != nil {
				return nil, err
			}
		}
		return framing.FitKeyframes(subject, requests)
	}
	request, err := o.request(o.View, subject)
	switch {
	case err != nil:
		return nil, err
	case len(set.Names) > 0:
		return framing.FitViews(subject, request, set.Names)
	case set.Spread != 0:
		request.Radius, request.ElevationRange, request.Seed = set.Radius, set.ElevationRange, set.Seed
		return spreads[set.Spread](subject, request, set.Count)
	}
	camera, err := framing.Fit(subject, request)
	if err != nil {
		return nil, err
	}
	return []camtrans.Camera{camera}, nil
}

var spreads = [...]func(framing.Subject, framing.Request, int) ([]camtrans.Camera, error){
	Turntable: framing.Turntable, Orbit: framing.Orbit, Sphere: framing.Sphere, Hemisphere: framing.Hemisphere,
	Random: framing.Scatter,
}

func (s ViewSet) check() error {
	switch spread := s.Spread != 0 || s.Count != 0; {
	case spread && len(s.Names)+len(s.Keys) > 0, len(s.Names) > 0 && len(s.Keys) > 0:
		return invalid("a view set has only one of %s, %s and %s", field("Spread"), field("Names"), field("Keys"))
	case s.ElevationRange != nil && s.Spread < Sphere:
		return invalid("%s is for sphere, hemisphere and random views; an orbit has one %s",
			field("ElevationRange"), field("Elevation"))
	case s.Radius != nil && !spread:
		return invalid("%s needs a %s", field("Radius"), field("Spread"))
	case !spread:
		return nil
	}
	if err := within("Spread", int(s.Spread), 1, len(spreads)-1); err != nil {
		return err
	}
	return within("Count", s.Count, 1, MaxViews)
}

// subject is what the cameras must hold: the models, and their shadows on the ground.
func (o Options) subject(team parallel.Team, models []*Model) (framing.Subject, error) {
	subject := framing.Subject{Team: team}
	if len(models) > 0 {
		subject.Up = models[0].inner().Up
	}
	for _, model := range models {
		if err := model.inner().PrepareBounds(team); err != nil {
			return subject, err
		}
		visible := model.inner().Visible()
		subject.Models = append(subject.Models, framing.Placed{Model: visible, Transform: o.Transform.inner()})
	}
	if o.Ground {
		subject = subject.WithGround(o.View.request().WorldUp(subject.Up))
	}
	return subject, nil
}

func (o Options) request(view View, subject framing.Subject) (framing.Request, error) {
	request := view.request()
	request.Width, request.Height = o.viewport().Dx(), o.viewport().Dy()
	if view.ModelCamera == "" {
		return request, nil
	}
	var own []mesh.Camera
	if len(subject.Models) > 0 {
		own = subject.Models[0].Model.Cameras
	}
	camera, err := pickCamera(own, view.ModelCamera)
	if err != nil {
		return request, err
	}
	request.Stored, err = framing.FromModel(camera, o.Transform.inner())
	return request, err
}

// pickCamera takes a name before a number, so that a camera called "2" can be had.
func pickCamera(cameras []mesh.Camera, wanted string) (mesh.Camera, error) {
	if len(cameras) == 0 {
		return mesh.Camera{}, invalid("%s: the model has no camera of its own", field("ModelCamera"))
	}
	for _, camera := range cameras {
		if strings.EqualFold(camera.Name, wanted) {
			return camera, nil
		}
	}
	if n, err := strconv.Atoi(wanted); err == nil && n >= 1 && n <= len(cameras) {
		return cameras[n-1], nil
	}
	return mesh.Camera{}, invalid("%s: %q is neither a number from 1 to %d nor the name of one of the model's cameras",
		field("ModelCamera"), wanted, len(cameras))
}
