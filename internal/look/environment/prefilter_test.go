package environment

import (
	"context"
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/kernel"
	"softrender/internal/sys/parallel"
)

var yUp = camtrans.Vec3{1: 1}

func directionAt(x, y int, size image.Point) camtrans.Vec3 {
	radius, height := latitude(y, size.Y)
	z, across := longitude(x, size.X)
	return camtrans.Vec3{radius * across, height, radius * z}
}

func painted(tb testing.TB, size image.Point, paint func(x, y int) [3]float32) *Environment {
	tb.Helper()
	e, err := New(parallel.Team{}, size, func(y int, radiance [][3]float32) {
		for x := range radiance {
			radiance[x] = paint(x, y)
		}
	})
	if err != nil {
		tb.Fatal(err)
	}
	return e
}

func mapOf(tb testing.TB, s Setting, up camtrans.Vec3) *kernel.EnvironmentMap {
	tb.Helper()
	m, err := s.Map(parallel.Team{}, up, camtrans.Identity())
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

// lookUp takes a negative roughness for the irradiance.
func lookUp(m *kernel.EnvironmentMap, d camtrans.Vec3, roughness float64) camtrans.Vec3 {
	var direction, out [3]kernel.Floats
	for i := range d {
		direction[i][0] = float32(d[i])
	}
	if roughness < 0 {
		kernel.Best().EnvironmentIrradiance(m, &direction, &out, 1)
	} else {
		kernel.Best().EnvironmentRadiance(m, &direction, &kernel.Floats{float32(roughness)}, &out, 1)
	}
	return camtrans.Widen([3]float32{out[0][0], out[1][0], out[2][0]})
}

func randomDirection(random *rand.Rand) camtrans.Vec3 {
	return camtrans.Vec3{random.NormFloat64(), random.NormFloat64(), random.NormFloat64()}.Unit()
}

func TestAnEvenEnvironmentStaysEven(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, size := range []image.Point{{1, 1}, {7, 90}, {600, 200}} {
		e := painted(t, size, func(_, _ int) [3]float32 { return [3]float32{1, 0.25, 3} })
		m := mapOf(t, Setting{Source: e, Intensity: 2}, yUp)
		for i := range 500 {
			d, roughness := randomDirection(random), 1.1*random.Float64()-0.1
			if i < 20 {
				d = yUp.Scale(float64(i%2*2 - 1))
			}
			if got := lookUp(m, d, roughness); got.Sub(camtrans.Vec3{2, 0.5, 6}).Length() > 2e-3 {
				t.Fatalf("size %v, direction %v, roughness %.2f: got %v", size, d, roughness, got)
			}
		}
	}
}

// ggxShare is the share of a direction's light that a lobe takes, for each steradian, from the textbook D.
func ggxShare(alpha float64) func(facing float64) float64 {
	weight := func(facing float64) float64 {
		cosHalfSquared := (1 + facing) / 2
		root := cosHalfSquared*(alpha*alpha-1) + 1
		return max(facing, 0) * alpha * alpha / (math.Pi * root * root)
	}
	const steps = 200_000
	total := 0.0
	for i := range steps {
		total += weight((float64(i)+0.5)/steps) * 2 * math.Pi / steps
	}
	return func(facing float64) float64 { return weight(facing) / total }
}

// One texel of sun shows the lobe itself, wherever it stands.
func TestATinySunSpreadsIntoTheLobe(t *testing.T) {
	size, random := image.Pt(1024, 512), rand.New(rand.NewPCG(2, 1))
	for _, at := range []image.Point{{0, 250}, {333, 101}, {700, 490}} {
		e := painted(t, size, func(x, y int) [3]float32 {
			if image.Pt(x, y) == at {
				return [3]float32{1 << 20, 1 << 20, 1 << 20}
			}
			return [3]float32{}
		})
		m, sun := mapOf(t, Setting{Source: e, Intensity: 1}, yUp), directionAt(at.X, at.Y, size)
		radius, _ := latitude(at.Y, size.Y)
		power := (1 << 20) * radius * (math.Pi / 512) * (math.Pi / 512)
		for _, roughness := range []float64{0.125, 0.2, 0.3, 0.4, 0.5, 0.65, 0.8, 1, -1} {
			alpha := roughness * roughness
			share, wrong, all := ggxShare(alpha), 0.0, 0.0
			for range 1000 {
				d := sun.Add(randomDirection(random).Scale(5 * alpha * random.Float64())).Unit()
				got, want := lookUp(m, d, roughness)[2], power*share(d.Dot(sun))
				wrong, all = wrong+math.Abs(got-want), all+want
			}
			limit := 0.06
			if alpha == 1 {
				limit = 0.02
			} else if roughness >= 0.2 && roughness <= 0.4 {
				limit = 0.25 // between two levels
			}
			if wrong > limit*all {
				t.Errorf("sun at %v, roughness %v: off by %.0f%%", at, roughness, 100*wrong/all)
			}
		}
	}
}

func TestDirectionsFindTheirTexels(t *testing.T) {
	size := image.Pt(64, 32)
	e := painted(t, size, func(x, y int) [3]float32 { return [3]float32{float32(x) + 0.5, float32(y) + 0.5, 1} })
	for _, c := range []struct {
		d, up    camtrans.Vec3
		rotation float64
		u, v     float64
	}{
		{camtrans.Vec3{1, 0, 0}, yUp, 0, 0.5, 0.5},
		{camtrans.Vec3{0, 3, 3}, yUp, 0, 0.75, 0.25},
		{camtrans.Vec3{0, -1, -1}, yUp, 0, 0.25, 0.75},
		{camtrans.Vec3{1, 0, 0}, yUp, 90, 0.75, 0.5}, // what was in front is now on the right
		{camtrans.Vec3{0, -1, 1}, camtrans.Vec3{2: 1}, 0, 0.75, 0.25},
		{camtrans.Vec3{0, -1, 1}, camtrans.Vec3{1: -1}, 0, 0.75, 0.25},
	} {
		got := lookUp(mapOf(t, Setting{Source: e, Intensity: 1, Rotation: c.rotation}, c.up), c.d, 0)
		if got.Sub(camtrans.Vec3{64 * c.u, 32 * c.v, 1}).Length() > 0.01 {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestALargePictureKeepsItsLight(t *testing.T) {
	e := painted(t, image.Pt(9001, 4), func(x, _ int) [3]float32 {
		return [3]float32{float32(x % 2), float32(math.NaN()), -1}
	})
	row := make([][3]float32, e.Size().X)
	e.Row(1, row)
	if c := row[100]; len(row) != maxSide.X || math.Abs(float64(c[0])-0.5) > 0.05 || c[1] != 0 || c[2] != 0 {
		t.Errorf("got %d texels like %v", len(row), c)
	}
}

func TestLevelsAreTheSameForAnyTeamAndAfterAStop(t *testing.T) {
	stopped, stop := context.WithCancel(t.Context())
	stop()
	var first [][2]uint32
	for _, workers := range []int{1, 5} {
		team := parallel.NewTeam(t.Context(), workers)
		e, err := Daylight.Make(team)
		if err != nil || e.prefilter(parallel.NewTeam(stopped, 1)) == nil || e.prefilter(team) != nil {
			t.Fatal("only the stopped team should fail", err)
		}
		if first == nil {
			first = e.levels.Texels
		} else if !slices.Equal(first, e.levels.Texels) {
			t.Error("the texels differ")
		}
	}
}

func TestBuiltinsLightAWhiteSurfaceAboutWhite(t *testing.T) {
	for _, b := range []Builtin{Studio, Daylight, Neutral} {
		e, err := b.Make(parallel.Team{})
		if err != nil {
			t.Fatal(err)
		}
		m := mapOf(t, Setting{Source: e, Intensity: 1}, yUp)
		top, bottom := lookUp(m, yUp, -1)[1], lookUp(m, yUp.Negated(), -1)[1]
		if top < 0.9 || top > 1.4 || bottom < 0.15 || bottom > 0.6*top {
			t.Errorf("%s gives %.2f from above and %.2f from below", Names()[b], top, bottom)
		}
	}
}

func BenchmarkBuiltin(b *testing.B) {
	for b.Loop() {
		e, _ := Studio.Make(parallel.Team{})
		mapOf(b, Setting{Source: e}, yUp)
	}
}

func BenchmarkFile(b *testing.B) {
	random := rand.New(rand.NewPCG(3, 1))
	file := fmt.Appendf(nil, "#?RADIANCE\n\n-Y 512 +X 1024\n")
	for range 512 {
		file = append(file, 2, 2, 4, 0)
		for range 4 * 1024 / 128 {
			file = append(file, 128)
			for range 128 {
				file = append(file, byte(120+random.IntN(16)))
			}
		}
	}
	for b.Loop() {
		e, err := Decode(parallel.Team{}, file, 1<<20)
		if err != nil {
			b.Fatal(err)
		}
		mapOf(b, Setting{Source: e}, yUp)
	}
}
