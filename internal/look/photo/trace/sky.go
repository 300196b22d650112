package trace

import (
	"image"
	"math"

	"softrender/internal/exact"
	"softrender/internal/kernel"
	"softrender/internal/look/environment"
	"softrender/internal/look/photo/vec"
	"softrender/internal/sys/parallel"
)

// Sky is an environment with directions drawn from its bright parts.
//
// The draws are made once, evenly along a curve through the picture that keeps neighbours together. So one even
// number picks an even spread of directions, with no search. Only the light above a floor is drawn: paths find the dim
// parts better by themselves (Karlík et al., "MIS Compensation", 2019), and an even sky needs no shadow ray at all.
type Sky struct {
	kernel.Sky
	// Source and plain are what is kept between pictures. The draws in plain are in the environment's own space.
	Source *environment.Environment
	plain  []kernel.Quad
	// above and below are the brightness of a white matte surface that faces up, and of one that faces down.
	above, below float32
}

const (
	skyDraws = 1 << 13
	// skyFloor is a share of the mean brightness.
	skyFloor = 1.001
	// leastPeak is the share of the light that must lie above the floor for any direction to be drawn.
	leastPeak = 0.02
	// The curve runs through blocks of texels, and through each block row by row.
	skyBlock = 8
)

// NewSky draws directions from an environment.
func NewSky(team parallel.Team, source *environment.Environment) (*Sky, error) {
	s, size := &Sky{Source: source}, source.Size()
	areas := make([]float64, size.Y)
	for y := range areas {
		_, above := exact.SinCos(float64(180*y) / float64(size.Y))
		_, below := exact.SinCos(float64(180*y+180) / float64(size.Y))
		areas[y] = float64((above - below) * (2 * math.Pi / float64(size.X)))
	}
	blocks := image.Pt((size.X+skyBlock-1)/skyBlock, (size.Y+skyBlock-1)/skyBlock)
	powers := make([]float64, blocks.X*blocks.Y)
	sum := func() (total float64) {
		_ = team.Ranges(size.Y, skyBlock, func(_, from, to int) {
			row := powers[from/skyBlock*blocks.X:][:blocks.X]
			clear(row)
			for y := from; y < to; y++ {
				texels := source.Texels(y)
				for x := range texels {
					row[x/skyBlock] += float64(s.excess(&texels[x]) * areas[y])
				}
			}
		})
		for _, power := range powers {
			total += power
		}
		return total
	}
	all := sum()
	s.weighHalves(powers, blocks)
	s.Floor = float32(all * (skyFloor / (4 * math.Pi)))
	peaks := sum()
	if !(peaks > leastPeak*all && peaks > 1e-20) {
		return s, team.Err()
	}
	s.PerBrightness = float32(1 / peaks)
	draws := spacing{step: peaks / skyDraws}
	eachAlongCurve(blocks, func(block image.Point) {
		if !draws.reaches(powers[block.Y*blocks.X+block.X]) {
			return
		}
		area := image.Rect(0, 0, skyBlock, skyBlock).Add(block.Mul(skyBlock)).Intersect(image.Rectangle{Max: size})
		for y := area.Min.Y; y < area.Max.Y; y++ {
			texels := source.Texels(y)
			for x := area.Min.X; x < area.Max.X; x++ {
				texel := &texels[x]
				draws.take(float64(s.excess(texel)*areas[y]), func(share float64) { s.draw(x, y, share, texel) })
			}
		}
	})
	s.Count = float32(len(s.plain) / 2)
	return s, team.Err()
}

// weighHalves takes the power of each block.
func (s *Sky) weighHalves(powers []float64, blocks image.Point) {
	height := s.Source.Size().Y
	for y := range blocks.Y {
		_, cos := exact.SinCos(float64(90*(y*skyBlock+min((y+1)*skyBlock, height))) / float64(height))
		sum := 0.0
		for _, power := range powers[y*blocks.X:][:blocks.X] {
			sum += power
		}
		s.above, s.below = s.above+float32(sum*max(cos, 0)/math.Pi), s.below+float32(sum*max(-cos, 0)/math.Pi)
	}
	if blocks.Y == 1 {
		s.above = float32(powers[0] * float64(blocks.X) / (4 * math.Pi))
		s.below = s.above
	}
}

func radianceOf(texel *[2]uint32) vec.V {
	r, g, b := kernel.UnpackRadiance(texel)
	return vec.V{X: r, Y: g, Z: b}
}

// excess is a texel's brightness above the floor.
func (s *Sky) excess(texel *[2]uint32) float64 {
	excess := radianceOf(texel).Brightness() - s.Floor
	return float64(excess+vec.Abs(excess)) / 2
}

// draw adds a direction that lies a share of the way across a texel.
func (s *Sky) draw(x, y int, share float64, texel *[2]uint32) {
	const goldenRatio = 0.6180339887498949
	size := s.Source.Size()
	_, down := math.Modf(float64(float64(len(s.plain)/2) * goldenRatio))
	radius, height := exact.SinCos(180 * (float64(y) + down) / float64(size.Y))
	sin, cos := exact.SinCos(360*(float64(x)+share)/float64(size.X) - 180)
	density := float32(s.excess(texel)) * s.PerBrightness
	light := radianceOf(texel).Scale(1 / density)
	s.plain = append(s.plain,
		kernel.Quad{float32(radius * cos), float32(height), float32(radius * sin), density},
		kernel.Quad{light.X, light.Y, light.Z})
}

// Place gives the sky a picture's rotation and intensity.
func (s *Sky) Place(m *kernel.EnvironmentMap) {
	s.EnvironmentMap, s.Draws = *m, append(s.Draws[:0], s.plain...)
	var back [3]kernel.Row
	for i := range 9 {
		back[i/3][i%3] = m.Turn[i%3][i/3]
	}
	for i := 0; i < len(s.Draws); i += 2 {
		vec.OfQuad(&s.Draws[i]).Turned(&back).PutQuad(&s.Draws[i], s.Draws[i][3])
		vec.OfQuad(&s.Draws[i+1]).Scale(m.Intensity).PutQuad(&s.Draws[i+1], 0)
	}
}

// spacing puts marks at even steps along a row of weights.
type spacing struct {
	step float64
	// passed is the weight so far, and marks the number of marks in it.
	passed float64
	marks  int
}

func (s *spacing) next() float64 { return float64((float64(s.marks) + 0.5) * s.step) }

// reaches reports whether a mark lies in the next weight, and passes over it if none does.
func (s *spacing) reaches(weight float64) bool {
	if s.passed+weight > s.next() {
		return true
	}
	s.passed += weight
	return false
}

// take passes a weight, and calls mark with the share of it that lies before each of its marks.
func (s *spacing) take(weight float64, mark func(share float64)) {
	for ; s.passed+weight > s.next(); s.marks++ {
		mark((s.next() - s.passed) / weight)
	}
	s.passed += weight
}

// eachAlongCurve visits the cells of a grid in the order of Hilbert's curve.
func eachAlongCurve(size image.Point, visit func(image.Point)) {
	// A square is given by the cell where the curve enters it, the step towards the one where it leaves, and the other
	// step.
	var walk func(start, along, across image.Point, side int)
	walk = func(start, along, across image.Point, side int) {
		end := start.Add(along.Add(across).Mul(side - 1))
		if min(start.X, end.X) >= size.X || min(start.Y, end.Y) >= size.Y {
			return
		}
		if side == 1 {
			visit(start)
			return
		}
		half := side / 2
		walk(start, across, along, half)
		walk(start.Add(across.Mul(half)), along, across, half)
		walk(start.Add(across.Add(along).Mul(half)), along, across, half)
		walk(start.Add(across.Mul(half-1)).Add(along.Mul(side-1)), across.Mul(-1), along.Mul(-1), half)
	}
	side := 1
	for side < max(size.X, size.Y) {
		side *= 2
	}
	walk(image.Point{}, image.Pt(1, 0), image.Pt(0, 1), side)
}
