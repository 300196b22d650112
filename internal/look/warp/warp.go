// Package warp moves finished pixels: through a lens with skew or distortion, and over a photograph.
//
// The rasterizer draws straight edges only. So for such a lens it draws a finer pinhole picture, the source, which is
// just wide enough to hold every ray of the real one. Each real pixel is then the average of its footprint there.
// Nothing of this depends on how the source was shaded.
package warp

import (
	"image"
	"math"
	"sync/atomic"

	"softrender/internal/camtrans"
	"softrender/internal/pipeline"
	"softrender/internal/sys/alloc"
	"softrender/internal/sys/fault"
	"softrender/internal/sys/parallel"
)

// The source has at most mostGrowth times the picture's pixels, within the two bounds. A wide lens gets fewer
// source pixels to each of its own for that, and is refused if those fall below leastDensity.
const (
	mostGrowth              = 24
	leastBudget, mostBudget = 1 << 22, 1 << 27
	leastDensity            = 0.7
)

const rowsAtOnce = 16

// Map says where each pixel of a picture lies in its source. The zero Map is ready for Update.
type Map struct {
	// Area is the part of the picture that the lens fills.
	Area image.Rectangle

	lens     camtrans.Lens
	viewport image.Rectangle
	// rays has the place of each pixel's centre as a pinhole would draw it. It has a row
	// and a column more than Area, so that every pixel has a neighbour to measure its footprint by.
	rays [][2]float32
	// low and high bound what the source covers, in the pinhole's pixels.
	low, high [2]float64
	// narrowest is the least width of a footprint.
	narrowest float64
}

// Update makes the map for a lens, unless it is that already.
func (m *Map) Update(team parallel.Team, lens camtrans.Lens, viewport, area image.Rectangle) (err error) {
	if lens = withoutPlanes(lens); lens == m.lens && viewport == m.viewport && area == m.Area {
		return nil
	}
	m.lens, m.viewport, m.Area = camtrans.Lens{}, viewport, area
	if m.rays, err = alloc.TryReuse(m.rays, (area.Dx()+1)*(area.Dy()+1), "the lens's distortion"); err != nil {
		return err
	}
	if err := m.trace(team, lens); err != nil {
		return err
	}
	m.measure()
	m.lens = lens
	return nil
}

// withoutPlanes also rounds the edges a little, so that cameras which differ only in their planes share a map.
func withoutPlanes(l camtrans.Lens) camtrans.Lens {
	l = l.WithPlanes(1, 2)
	for _, edge := range []*float64{&l.Left, &l.Right, &l.Bottom, &l.Top, &l.Shear} {
		const dropped = 1<<16 - 1
		*edge = math.Float64frombits((math.Float64bits(*edge) + dropped/2) &^ dropped)
	}
	return l
}

func (m *Map) trace(team parallel.Team, lens camtrans.Lens) error {
	k, inverse, stride := lens.Intrinsics(m.viewport), lens.Undistorter(), m.Area.Dx()+1
	var failed atomic.Bool
	err := team.Ranges(m.Area.Dy()+1, rowsAtOnce, func(_, from, to int) {
		for row := from; row < to && !failed.Load(); row++ {
			search, atY := inverse, (float64(m.Area.Min.Y+row)-k.CY)/k.FY
			for column := range stride {
				x, y, ok := search.Ray((float64(m.Area.Min.X+column)-k.CX)/k.FX, atY)
				x, y = float64(x*k.FX)+k.CX+camtrans.PixelCentre, float64(y*k.FY)+k.CY+camtrans.PixelCentre
				if !ok || !(max(math.Abs(x), math.Abs(y)) < 1e30) {
					failed.Store(true)
					return
				}
				m.rays[row*stride+column] = [2]float32{float32(x), float32(y)}
			}
		}
	})
	switch {
	case err != nil || !failed.Load():
		return err
	case lens.Distortion.Fisheye && !inverse.Folds:
		return fault.Errorf(fault.ErrOptions, "the fisheye sees more than %d degrees from its axis, "+
			"which is the most that can be drawn; crop the picture", camtrans.WidestRay)
	}
	return fault.Errorf(fault.ErrOptions, "the camera's distortion cannot be inverted: it folds back on itself "+
		"before the edge of the picture, so some pixels have no ray; check the coefficients and their order")
}

func (m *Map) measure() {
	low, high, narrowest := m.rays[0], m.rays[0], float32(1)
	for y := range m.Area.Dy() {
		for x := range m.Area.Dx() {
			centre, across, down := m.footprint(x, y)
			narrowest = min(narrowest, across[0], down[1])
			for axis, at := range centre {
				reach := float32((abs(across[axis]) + abs(down[axis])) / 2)
				low[axis], high[axis] = min(low[axis], at-reach), max(high[axis], at+reach)
			}
		}
	}
	for axis := range low {
		m.low[axis], m.high[axis] = math.Floor(float64(low[axis]))-1, math.Ceil(float64(high[axis]))+1
	}
	m.narrowest = float64(narrowest)
}

// footprint returns a pixel's centre and the steps to its neighbours. x and y count from the corner of Area.
func (m *Map) footprint(x, y int) (centre, across, down [2]float32) {
	stride := m.Area.Dx() + 1
	centre, right, below := m.rays[y*stride+x], m.rays[y*stride+x+1], m.rays[(y+1)*stride+x]
	return centre, [2]float32{right[0] - centre[0], right[1] - centre[1]},
		[2]float32{below[0] - centre[0], below[1] - centre[1]}
}

func abs(v float32) float32 { return max(v, -v) }

// Source is a pinhole picture that holds all the rays of a Map.
type Source struct {
	*Map
	Size image.Point
	// Scale is its pixels, on each axis, to one that the pinhole would have in the real picture.
	Scale [2]float64
}

// Source picks a source with so many pixels across each real one, or with as many as its budget allows.
func (m *Map) Source(density float64) (Source, error) {
	if m.narrowest < 0.9 {
		density /= max(m.narrowest, 0.5)
	}
	width, height := m.high[0]-m.low[0], m.high[1]-m.low[1]
	budget := min(max(mostGrowth*float64(m.Area.Dx())*float64(m.Area.Dy()), leastBudget), mostBudget)
	density = min(density, math.Sqrt(budget/float64(width*height)), pipeline.MaxSide/max(width, height))
	if !(density >= leastDensity) {
		return Source{}, fault.Errorf(fault.ErrOptions, "the camera's skew or distortion is too strong for a "+
			"picture of this size: the pinhole view that holds all its rays would be too large; crop or shrink it")
	}
	size := image.Pt(int(width*density), int(height*density))
	return Source{m, size, [2]float64{float64(size.X) / width, float64(size.Y) / height}}, nil
}

// Lens returns the pinhole lens of the source, with the given clip planes.
func (s *Source) Lens(near, far float64) camtrans.Lens {
	k := s.lens.Intrinsics(s.viewport)
	x := func(edge float64) float64 { return (edge - camtrans.PixelCentre - k.CX) / k.FX }
	y := func(edge float64) float64 { return (k.CY + camtrans.PixelCentre - edge) / k.FY }
	return camtrans.Lens{
		Orthographic: s.lens.Orthographic, Near: 1,
		Left: x(s.low[0]), Right: x(s.high[0]), Top: y(s.low[1]), Bottom: y(s.high[1]),
	}.WithPlanes(near, far)
}

// Centre returns where the centre of one of the picture's pixels lies in the source.
func (s *Source) Centre(x, y int) (float64, float64) {
	ray := s.rays[(y-s.Area.Min.Y)*(s.Area.Dx()+1)+x-s.Area.Min.X]
	return float64((float64(ray[0]) - s.low[0]) * s.Scale[0]), float64((float64(ray[1]) - s.low[1]) * s.Scale[1])
}
