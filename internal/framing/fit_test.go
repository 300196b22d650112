package framing

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/sys/parallel"
)

func TestFitAgainstWorkedValues(t *testing.T) {
	c := mustFit(t, cube(), Request{View: "front", Fov: new(90.0), Margin: new(0.25)})
	wantVector(t, "the eye that shows the front face at half size", c.Eye, vec{0, 0, 3})

	c = mustFit(t, cube(), Request{Width: 100, Height: 200, View: "top", Projection: Orthographic, Margin: new(0.0)})
	wantVector(t, "the window of a tall picture", vec{c.Right, c.Top}, vec{1, 2})

	c = mustFit(t, cube(), Request{Eye: &vec{0, 0, 5}, Margin: new(0.0)})
	wantNear(t, "the slope from a given eye", c.Top/c.Near, 0.25, 1e-12)

	c = mustFit(t, cube(), Request{View: "front", Target: &vec{1, 0, 0}, Fov: new(90.0), Margin: new(0.0)})
	wantVector(t, "the eye in line with a target", c.Eye, vec{1, 0, 3})

	c = mustFit(t, cube(), Request{Width: 200, Height: 100, FovX: new(90.0)})
	wantVector(t, "the slopes of a horizontal angle", vec{c.Right, c.Top}.Scale(1/c.Near), vec{1, 0.5})
}

func TestGivenValuesAreKeptExactly(t *testing.T) {
	for _, projection := range []Projection{Perspective, Orthographic} {
		r := Request{
			Eye: &vec{0.1, 0.2, 7}, Look: &vec{0, 0, -3}, Projection: projection,
			Frustum: &[4]float64{-0.1, 0.3, -0.7, 0.2}, Near: new(0.3), Far: new(6.7),
		}
		want := camtrans.Camera{
			Pose: camtrans.Pose{Eye: *r.Eye, U: vec{1, 0, 0}, V: vec{0, 1, 0}, W: vec{0, 0, 1}},
			Lens: camtrans.Lens{Orthographic: projection == Orthographic, Left: -0.1, Right: 0.3, Bottom: -0.7, Top: 0.2, Near: 0.3, Far: 6.7},
		}
		if got := mustFit(t, cube(), r); got != want {
			t.Errorf("got %+v\nwant %+v", got, want)
		}
	}
}

func TestFitIsTightAndCentred(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, r := anySubject(t), anyRequest(t)
		if r.Projection == Perspective && rapid.Bool().Draw(t, "off axis") {
			r.Frustum = &[4]float64{0.1, 0.4, -0.3, 0.05}
		}
		c := mustFit(t, s, r)
		ndc := outline(s, c)
		wantTight(t, ndc, r)
		wantCentred(t, ndc, 1e-5)
		if s.Team = parallel.NewTeam(t.Context(), 3); mustFit(t, s, r) != c {
			t.Fatal("the camera depends on the number of workers")
		}
	})
}

func TestAGivenEyeIsAimedAndZoomed(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, r := anySubject(t), anyRequest(t)
		box := s.box()
		away := direction{*r.Azimuth, *r.Elevation * 0.7}.pose(vec{0, 1, 0}).W
		r.Azimuth, r.Elevation, r.Eye = nil, nil, new(box.Center().Add(away.Scale(5*box.Size().Length())))
		ndc := outline(s, mustFit(t, s, r))
		wantTight(t, ndc, r)
		wantCentred(t, ndc, 1e-3)
	})
}

func TestTurnsAndMovesFollowTheFit(t *testing.T) {
	still := mustFit(t, cube(), Request{})
	moved := mustFit(t, cube(), Request{Yaw: 5, Pitch: 6, Roll: 7, Move: vec{1, 2, -30}})
	if want := still.Yaw(5).Pitch(6).Roll(7).Move(1, 2, -30); moved.Pose != want {
		t.Errorf("got %+v, want %+v", moved.Pose, want)
	}
	wantUncut(t, outline(cube(), moved))
}

func TestAwkwardSubjectsAreInView(t *testing.T) {
	projected := cloud(vec{1, 1, -2}, vec{-3, 0, -5}, vec{0, -1, -1})
	projected.Models[0].Transform = camtrans.CentralProjection(2)
	withShadow := cube()
	withShadow.Extra = []vec{{9, -1, 0}, {-4, -1, 7}}
	animated := cube()
	animated.Models = append(animated.Models, Placed{animated.Models[0].Model, camtrans.Translation(vec{20, 5, 0})})
	for name, s := range map[string]Subject{
		"a point":       cloud(vec{3, 4, 5}),
		"a far point":   subjectOf(&mesh.Mesh{Origin: vec{1e15, 0, 1e15}, Positions: [][3]float32{{}}, Points: []uint32{0}}),
		"a flat square": cloud(vec{0, 0, 0}, vec{1, 0, 0}, vec{0, 1, 0}, vec{1, 1, 0}),
		"a line end on": cloud(vec{0, 0, 0}, vec{0, 0, 9}),
		"a spike":       cloud(vec{0, 0, 50}, vec{1, 1, 0}, vec{-1, -1, 0}),
		"projected":     projected, "with a shadow": withShadow, "animated": animated,
	} {
		for _, r := range []Request{{}, {View: "front"}, {View: "top"}, {Fov: new(170.0)}, {Projection: Orthographic, View: "front"}} {
			t.Run(name, func(t *testing.T) {
				ndc := outline(s, mustFit(t, s, r))
				wantUncut(t, ndc)
				wantCentred(t, ndc, 1e-4)
				if reach := max(ndc.Max[0], ndc.Max[1]); !(reach <= r.fill()+1e-9) {
					t.Errorf("%+v: the outline reaches %g", r, reach)
				}
			})
		}
	}
}

func TestNoModelStillGivesACamera(t *testing.T) {
	c := mustFit(t, Of(parallel.Team{}, nil, camtrans.Identity()), Request{})
	wantTight(t, outline(cube(), c), Request{})
}

func TestNearPlaneInsideAModelStopsShortOfWhatIsInView(t *testing.T) {
	floor := subjectOf(&mesh.Mesh{
		Positions: [][3]float32{{-5000, 0, 5000}, {5000, 0, 5000}, {0, 0, -5000}},
		Triangles: [][3]uint32{{0, 1, 2}},
	})
	// At 90 degrees, the floor enters the picture as far ahead as the eye is above it.
	r := Request{Eye: &vec{0, 2, 0}, Look: &vec{0, 0, -1}, Fov: new(90.0)}
	if c := mustFit(t, floor, r); c.Near >= 2 || c.Near < 0.5 || c.Far <= 5000 {
		t.Errorf("near %g, far %g", c.Near, c.Far)
	}
	r.Eye = &vec{}
	if c := mustFit(t, floor, r); c.Near <= 0 || c.Near > 0.01 {
		t.Errorf("with the eye on the floor, near is %g", c.Near)
	}
	wantUncut(t, outline(cube(), mustFit(t, cube(), Request{Eye: &vec{0, 0, 0.5}, Projection: Orthographic})))
}

func TestOnePlaneGivenBeyondTheModel(t *testing.T) {
	for _, projection := range []Projection{Perspective, Orthographic} {
		if c := mustFit(t, cube(), Request{Projection: projection, Near: new(500.0)}); c.Near != 500 || c.Far <= 500 {
			t.Errorf("near %g, far %g", c.Near, c.Far)
		}
		if c := mustFit(t, cube(), Request{Projection: projection, Far: new(0.25)}); c.Far != 0.25 || c.Near >= 0.25 {
			t.Errorf("near %g, far %g", c.Near, c.Far)
		}
	}
}

func TestFitStopsWithItsPool(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	s := cube()
	s.Team = parallel.NewTeam(ctx, 2)
	if _, err := Fit(s, Request{Width: 1, Height: 1}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	wantTight(t, outline(s, mustFit(t, Subject{Models: s.Models}, Request{})), Request{})
}

// BenchmarkFit includes the bounds' first pass over 550,000 vertices and twice as many triangles.
func BenchmarkFit(b *testing.B) {
	const side = 742
	var ordered [][3]float32
	var triangles [][3]uint32
	for i := range uint32(side * side) {
		sinA, cosA := math.Sincos(2 * math.Pi * float64(i%side) / side)
		sinB, cosB := math.Sincos(math.Pi * float64(i/side) / side)
		ordered = append(ordered, vec{2 * cosA * sinB, cosB, sinA * sinB}.Narrow())
		if i+side+1 < side*side {
			triangles = append(triangles, [3]uint32{i, i + 1, i + side}, [3]uint32{i + 1, i + side + 1, i + side})
		}
	}
	shuffled := make([][3]float32, len(ordered))
	for i, j := range rand.New(rand.NewPCG(1, 1)).Perm(len(ordered)) {
		shuffled[i] = ordered[j]
	}
	for _, c := range []struct {
		name      string
		positions [][3]float32
		eye       *vec
	}{{"ordered", ordered, nil}, {"shuffled", shuffled, nil}, {"inside", ordered, &vec{0.1, 0, 0}}} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				s := subjectOf(&mesh.Mesh{Positions: c.positions, Triangles: triangles})
				mustFit(b, s, Request{Eye: c.eye})
			}
		})
	}
}
