package framing

import (
	"flag"
	"math"
	"math/rand/v2"
	"os"
	"testing"

	"pgregory.net/rapid"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/sys/parallel"
)

// TestMain seeds the properties; -rapid.seed on the command line still overrides it.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

type vec = camtrans.Vec3

func subjectOf(m *mesh.Mesh) Subject {
	model := &mesh.Model{Instances: []mesh.Instance{{Mesh: m, Matrix: camtrans.Identity()}}}
	return Of(parallel.Team{}, model, camtrans.Identity())
}

func cloud(points ...vec) Subject {
	m := &mesh.Mesh{}
	for i, p := range points {
		m.Positions, m.Points = append(m.Positions, p.Narrow()), append(m.Points, uint32(i))
	}
	return subjectOf(m)
}

// cube runs from -1 to 1.
func cube() Subject {
	corners := camtrans.Box{Min: vec{-1, -1, -1}, Max: vec{1, 1, 1}}.Corners()
	return cloud(corners[:]...)
}

// anySubject is a lopsided cloud of any size, anywhere.
func anySubject(t *rapid.T) Subject {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	points := make([]vec, rapid.IntRange(30, 400).Draw(t, "points"))
	sides := vec{1, 0.3 + random.Float64(), 0.3 + random.Float64()}
	for i := range points {
		points[i] = vec{random.ExpFloat64() * sides[0], random.NormFloat64() * sides[1], random.Float64() * sides[2]}
	}
	s, scale := cloud(points...), math.Pow(10, float64(rapid.IntRange(-9, 9).Draw(t, "magnitude")))
	offset := vec{1, -2, 0.5}.Scale(rapid.SampledFrom([]float64{0, 1e6}).Draw(t, "offset"))
	s.Models[0].Transform = camtrans.Scaling(vec{scale, scale, scale}).Mul(camtrans.Translation(offset))
	return s
}

func anyRequest(t *rapid.T) Request {
	side := rapid.IntRange(200, 600)
	return Request{
		Width: side.Draw(t, "width"), Height: side.Draw(t, "height"),
		Azimuth:    new(rapid.Float64Range(-360, 360).Draw(t, "azimuth")),
		Elevation:  new(rapid.Float64Range(-90, 90).Draw(t, "elevation")),
		Margin:     new(rapid.Float64Range(0, 0.3).Draw(t, "margin")),
		Projection: rapid.SampledFrom([]Projection{Perspective, Orthographic}).Draw(t, "projection"),
	}
}

// outline projects every vertex, without the searches that the fit relies on.
func outline(s Subject, cameras ...camtrans.Camera) camtrans.Box {
	ndc := camtrans.EmptyBox()
	for _, c := range cameras {
		add := func(world vec) { ndc = ndc.With(c.Projection().Point(c.View().Point(world))) }
		for _, placed := range s.Models {
			for _, in := range placed.Model.Instances {
				for _, p := range in.Mesh.Positions {
					add(placed.Transform.Point(in.Matrix.Point(in.Mesh.Origin.Add(camtrans.Widen(p)))))
				}
			}
		}
		for _, p := range s.Extra {
			add(p)
		}
	}
	return ndc
}

func wantNear(t rapid.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Fatalf("%s is %.12g, want %.12g", what, got, want)
	}
}

func wantVector(t rapid.TB, what string, got, want vec) {
	t.Helper()
	if !(got.Sub(want).Length() <= 1e-7*max(1, want.Length())) {
		t.Fatalf("%s is %v, want %v", what, got, want)
	}
}

// wantTight checks that the outline reaches the margin and no farther, and is clear of near and far.
func wantTight(t rapid.TB, ndc camtrans.Box, r Request) {
	t.Helper()
	wantNear(t, "the outline's reach", max(ndc.Max[0], ndc.Max[1], -ndc.Min[0], -ndc.Min[1]), r.fill(), 1e-5)
	wantUncut(t, ndc)
}

func wantUncut(t rapid.TB, ndc camtrans.Box) {
	t.Helper()
	if !(ndc.Min[2] > -1 && ndc.Max[2] < 1) {
		t.Fatalf("depth runs from %g to %g", ndc.Min[2], ndc.Max[2])
	}
}

func wantCentred(t rapid.TB, ndc camtrans.Box, tolerance float64) {
	t.Helper()
	wantNear(t, "the outline's middle in x", ndc.Center()[0], 0, tolerance)
	wantNear(t, "the outline's middle in y", ndc.Center()[1], 0, tolerance)
}

func mustFit(t rapid.TB, s Subject, r Request) camtrans.Camera {
	t.Helper()
	if r.Width == 0 {
		r.Width, r.Height = 100, 100
	}
	c, err := Fit(s, r)
	if err != nil {
		t.Fatal(err)
	}
	return c
}
