package environment

import (
	"image"
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/exact"
	"softrender/internal/sys/parallel"
)

// Builtin is an environment that is computed.
type Builtin uint8

// The built-in environments.
const (
	Studio Builtin = iota
	Daylight
	Neutral
	None
)

// Names lists the built-in environments, indexed by Builtin.
func Names() []string { return []string{"studio", "daylight", "neutral", "none"} }

// set is a backdrop that changes with height alone, and the lamps that stand before it.
type set struct {
	// backdrop holds colours at rising heights, from -1 (straight down) to 1.
	backdrop []stop
	lamps    []lamp
}

type stop struct {
	height float64
	color  camtrans.Vec3
}

// lamp is a panel that faces the model. Angles are in degrees, and as for a camera: azimuth 0 is the front, at +z,
// and 90 is the right.
type lamp struct {
	azimuth, elevation, width, height float64
	color                             camtrans.Vec3
	// soft is the share of the way from the edge to the middle over which the light comes in.
	soft  float64
	round bool
}

func grey(radiance float64) camtrans.Vec3 { return camtrans.Vec3{radiance, radiance, radiance} }

func (b Builtin) set() set {
	switch b {
	case Studio:
		// From the default view, the key is high on the left, the fill low on the right and the rims behind. The
		// walls are dark enough for polished metal to show its form, and there is a lamp to catch from every side.
		return set{
			backdrop: []stop{
				{-1, grey(0.3)}, {-0.35, grey(0.26)}, {-0.04, grey(0.1)}, {0.3, grey(0.24)}, {1, grey(0.36)},
			},
			lamps: []lamp{
				{azimuth: -22, elevation: 42, width: 42, height: 34, color: camtrans.Vec3{7.9, 7.7, 7.4}, soft: 0.25},
				{azimuth: 92, elevation: 14, width: 36, height: 50, color: camtrans.Vec3{1.45, 1.5, 1.6}, soft: 0.4},
				{azimuth: 168, elevation: 32, width: 18, height: 50, color: grey(4.4), soft: 0.3},
				{azimuth: -112, elevation: 20, width: 16, height: 54, color: grey(3.6), soft: 0.3},
				{azimuth: 30, elevation: 4, width: 70, height: 44, color: grey(0.36), soft: 1},
			},
		}
	case Daylight:
		sun, halo := camtrans.Vec3{4000, 3620, 3000}, camtrans.Vec3{0.5, 0.45, 0.35}
		return set{
			backdrop: []stop{
				{-1, camtrans.Vec3{0.2, 0.18, 0.15}}, {-0.06, camtrans.Vec3{0.27, 0.25, 0.22}},
				{0.01, camtrans.Vec3{0.62, 0.66, 0.7}}, {0.3, camtrans.Vec3{0.28, 0.41, 0.63}},
				{1, camtrans.Vec3{0.14, 0.25, 0.52}},
			},
			lamps: []lamp{
				{azimuth: -25, elevation: 45, width: 2.4, height: 2.4, color: sun, soft: 0.6, round: true},
				{azimuth: -25, elevation: 45, width: 70, height: 70, color: halo, soft: 1, round: true},
			},
		}
	case Neutral:
		// White light from all round, so that a colour shows as itself, with just enough from above to show form.
		s := set{backdrop: []stop{{-1, grey(0.55)}, {0, grey(0.66)}, {1, grey(0.95)}}}
		for _, azimuth := range []float64{-15, 75, 165, -105} {
			panel := lamp{azimuth: azimuth, elevation: 32, width: 40, height: 36, color: grey(1.3), soft: 0.5}
			s.lamps = append(s.lamps, panel)
		}
		return s
	default:
		return set{backdrop: []stop{{height: -1}, {height: 1}}}
	}
}

// Make computes the environment.
func (b Builtin) Make(team parallel.Team) (*Environment, error) {
	s, size := b.set(), image.Pt(blurs[1].width, blurs[1].width/2)
	around := make([][2]float64, size.X)
	for x := range around {
		around[x][1], around[x][0] = longitude(x, size.X)
	}
	panels := make([]panel, len(s.lamps))
	for i, l := range s.lamps {
		panels[i] = l.panel()
	}
	return New(team, size, func(y int, radiance [][3]float32) {
		radius, height := latitude(y, size.Y)
		behind := s.backdropAt(height).Narrow()
		for x := range radiance {
			radiance[x] = behind
		}
		for i := range panels {
			panels[i].shine(radiance, around, radius, height)
		}
	})
}

func (s set) backdropAt(height float64) camtrans.Vec3 {
	i := 1
	for s.backdrop[i].height < height {
		i++
	}
	low, high := s.backdrop[i-1], s.backdrop[i]
	return low.color.Add(high.color.Sub(low.color).Scale(ease((height - low.height) / (high.height - low.height))))
}

// ease rises smoothly from 0 to 1.
func ease(t float64) float64 {
	if t <= 0 {
		return 0
	} else if t >= 1 {
		return 1
	}
	return float64(float64(t*t) * (3 - float64(2*t)))
}

// panel is a lamp as vectors. A direction d meets it at (d·right, d·up) / d·centre, with its edges at -1 and 1.
type panel struct {
	lamp
	centre, right, up camtrans.Vec3
	// nearest is the least d·centre of any direction that meets it.
	nearest float64
}

func (l lamp) panel() panel {
	sinA, cosA := exact.SinCos(l.azimuth)
	sinE, cosE := exact.SinCos(l.elevation)
	centre, right := camtrans.Vec3{float64(sinA * cosE), sinE, float64(cosA * cosE)}, camtrans.Vec3{cosA, 0, -sinA}
	corner := camtrans.Vec3{exact.Tan(l.width / 2), exact.Tan(l.height / 2), 1}
	return panel{l, centre, right.Scale(1 / corner[0]), centre.Cross(right).Scale(1 / corner[1]), 1 / corner.Length()}
}

// shine adds the panel to a row, which is a circle of the given radius at the given height.
func (p *panel) shine(radiance [][3]float32, around [][2]float64, radius, height float64) {
	x, z, least := float64(p.centre[0]*radius), float64(p.centre[2]*radius), p.nearest-float64(p.centre[1]*height)
	for i, a := range around {
		if float64(a[0]*x)+float64(a[1]*z) < least {
			continue
		}
		d := camtrans.Vec3{float64(a[0] * radius), height, float64(a[1] * radius)}
		depth := d.Dot(p.centre)
		u, v := math.Abs(d.Dot(p.right)/depth), math.Abs(d.Dot(p.up)/depth)
		if p.round {
			u, v = math.Sqrt(float64(u*u)+float64(v*v)), 0
		}
		share := float64(ease((1-u)/p.soft) * ease((1-v)/p.soft))
		for c := range 3 {
			radiance[i][c] += float32(share * p.color[c])
		}
	}
}
