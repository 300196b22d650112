package framing

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
)

func TestDirections(t *testing.T) {
	third, z := math.Sqrt(1.0/3), &vec{0, 0, 2}
	for _, c := range []struct {
		request     Request
		from, right vec
	}{
		{Request{View: "front"}, vec{0, 0, 1}, vec{1, 0, 0}},
		{Request{View: "back"}, vec{0, 0, -1}, vec{-1, 0, 0}},
		{Request{View: "left"}, vec{-1, 0, 0}, vec{0, 0, 1}},
		{Request{View: "Right"}, vec{1, 0, 0}, vec{0, 0, -1}},
		{Request{View: "top"}, vec{0, 1, 0}, vec{1, 0, 0}},
		{Request{View: "bottom"}, vec{0, -1, 0}, vec{1, 0, 0}},
		{Request{View: "iso"}, vec{third, third, third}, vec{1, 0, -1}.Unit()},
		{Request{View: "front", Up: z}, vec{0, -1, 0}, vec{1, 0, 0}},
		{Request{View: "right", Up: z}, vec{1, 0, 0}, vec{0, 1, 0}},
		{Request{View: "top", Up: z}, vec{0, 0, 1}, vec{1, 0, 0}},
		{Request{View: "front", Up: &vec{0, -1, 0}}, vec{0, 0, 1}, vec{-1, 0, 0}},
		{Request{View: "back", Elevation: new(45.0)}, vec{0, 1, -1}.Unit(), vec{-1, 0, 0}},
		{Request{Azimuth: new(90.0), Elevation: new(30.0)}, vec{math.Sqrt(0.75), 0.5, 0}, vec{0, 0, -1}},
		{Request{Look: &vec{3, 0, 4}}, vec{-0.6, 0, -0.8}, vec{-0.8, 0, 0.6}},
		{Request{Eye: &vec{0, 9, 0}}, vec{0, 1, 0}, vec{1, 0, 0}},
		{Request{Eye: &vec{0, -9, 0}, Target: &vec{}}, vec{0, -1, 0}, vec{1, 0, 0}},
		{Request{Eye: &vec{}}, vec{0, 0, 1}, vec{1, 0, 0}},
	} {
		camera := mustFit(t, cube(), c.request)
		wantVector(t, c.request.View+" backwards", camera.W, c.from)
		wantVector(t, c.request.View+" right", camera.U, c.right)
	}
	s := cube()
	s.Up = mesh.PlusZ
	if from := mustFit(t, s, Request{}).W; from[0] <= 0 || from[1] >= 0 || from[2] <= 0 {
		t.Errorf("with z up, the default view is from %v", from)
	}
}

func wantOneLens(t rapid.TB, cameras []camtrans.Camera, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range cameras {
		if c.Lens != cameras[0].Lens {
			t.Fatalf("lenses differ: %+v and %+v", c.Lens, cameras[0].Lens)
		}
	}
}

func TestNamedViewsShareOneScale(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, r := anySubject(t), anyRequest(t)
		r.Azimuth, r.Elevation = nil, nil
		cameras, err := FitViews(s, r, ViewNames())
		wantOneLens(t, cameras, err)
		wantTight(t, outline(s, cameras...), r)
		depth := func(c camtrans.Camera) float64 { return c.View().Point(s.box().Center())[2] }
		for _, c := range cameras {
			wantCentred(t, outline(s, c), 1e-5)
			wantNear(t, "the relative distance", depth(c)/depth(cameras[0]), 1, 1e-7)
		}
	})
}

func TestTurntableHoldsItsAxisStill(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, r := anySubject(t), anyRequest(t)
		cameras, err := Turntable(s, r, rapid.IntRange(1, 12).Draw(t, "views"))
		wantOneLens(t, cameras, err)
		wantTight(t, outline(s, cameras...), r)
		onAxis := s.box().Center()
		onAxis[1] = s.box().Max[1]
		for _, c := range cameras {
			project := func(c camtrans.Camera) vec { return c.Projection().Point(c.View().Point(onAxis)) }
			wantVector(t, "a point on the axis", project(c), vec{0, project(cameras[0])[1], project(cameras[0])[2]})
		}
	})
}

func TestTurntableCarriesAGivenEyeRoundItsTarget(t *testing.T) {
	cameras, err := Turntable(cube(), Request{Width: 9, Height: 9, Eye: &vec{1, 2, 5}, Target: &vec{1, 0, 0}}, 4)
	wantOneLens(t, cameras, err)
	for i, want := range []vec{{1, 2, 5}, {-4, 2, 0}, {1, 2, -5}, {6, 2, 0}} {
		wantVector(t, "eye", cameras[i].Eye, want)
	}
}

func TestDatasetViewsAimAtOnePointFromOneDistance(t *testing.T) {
	s, r := cloud(vec{0, 0, 0}, vec{4, 0, 0}, vec{0, 2, 0}, vec{0, 0, 6}), Request{Width: 40, Height: 30}
	for name, c := range map[string]struct {
		fit        func(Subject, Request, int) ([]camtrans.Camera, error)
		meanHeight float64
	}{"sphere": {Sphere, 0}, "hemisphere": {Hemisphere, 0.5}, "orbit": {Orbit, math.Sin(DefaultElevation * math.Pi / 180)}} {
		const n = 100
		cameras, err := c.fit(s, r, n)
		wantOneLens(t, cameras, err)
		wantTight(t, outline(s, cameras...), r)
		var mean vec
		for _, camera := range cameras {
			wantVector(t, name+": the middle", camera.View().Point(vec{2, 1, 3}), vec{0, 0, cameras[0].View().Point(vec{2, 1, 3})[2]})
			mean = mean.Add(camera.W.Scale(1.0 / n))
		}
		wantNear(t, name+": the imbalance", mean.Sub(vec{0, c.meanHeight, 0}).Length(), 0, 0.01)
	}
}

func TestSphereViewsKeepApart(t *testing.T) {
	const n = 100
	cameras, _ := Sphere(cube(), Request{Width: 1, Height: 1}, n)
	for i, a := range cameras {
		for _, b := range cameras[:i] {
			// A perfect packing would leave about 3.7/√n between neighbours.
			if gap := a.W.Sub(b.W).Length(); gap < 3/math.Sqrt(n) {
				t.Fatalf("two views are %g apart", gap)
			}
		}
	}
}

func TestAModelsOwnCamera(t *testing.T) {
	own := mesh.Camera{Pose: mustFit(t, cube(), Request{Eye: &vec{0, 0, 5}}).Pose, Fov: 90, Aspect: 2, Near: 0.5}
	stored, err := FromModel(own, camtrans.Rotation(vec{0, 1, 0}, 90).Mul(camtrans.Scaling(vec{2, 2, 2})))
	if err != nil {
		t.Fatal(err)
	}
	c := mustFit(t, cube(), Request{Stored: stored})
	wantVector(t, "eye", c.Eye, vec{10, 0, 0})
	wantVector(t, "a wide camera in a square picture", vec{c.Right, c.Top, c.Near}, vec{2, 2, 1})
	wantUncut(t, outline(cube(), c))

	own.Orthographic, own.OrthoHeight, own.Aspect, own.Near, own.Far = true, 4, 0, 0, 9
	stored, _ = FromModel(own, camtrans.Identity())
	if c := mustFit(t, cube(), Request{Width: 3, Height: 1, Stored: stored}); c.Lens != camtrans.Orthographic(4, 3, 0, 9) {
		t.Errorf("got %+v", c.Lens)
	}
	if _, err := FromModel(own, camtrans.Flattening(vec{0, 0, 1}, 0)); err == nil {
		t.Error("a camera was flattened along its line of sight")
	}
}

func TestBlendedCamerasGetNewPlanes(t *testing.T) {
	a := mustFit(t, cube(), Request{Eye: &vec{0, 0, 10}, Fov: new(90.0)})
	b := mustFit(t, cube(), Request{Eye: &vec{10, 0, 0}, Frustum: &[4]float64{-2, 2, -3, 3}})
	c, err := Blend(a, b, 0.5, camtrans.ByQuaternion)
	if err == nil {
		c, err = FitPlanes(cube(), c, nil, new(30.0))
	}
	if err != nil {
		t.Fatal(err)
	}
	wantVector(t, "eye", c.Eye, vec{5, 0, 5})
	wantVector(t, "backwards", c.W, vec{1, 0, 1}.Unit())
	wantVector(t, "slopes and far", vec{c.Right / c.Near, c.Top / c.Near, c.Far}, vec{1.5, 2, 30})
	wantUncut(t, outline(cube(), c))
	b.Orthographic = true
	if _, err := Blend(a, b, 0.5, camtrans.ByQuaternion); err == nil {
		t.Error("two projections were blended")
	}
}
