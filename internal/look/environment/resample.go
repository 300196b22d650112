package environment

import (
	"image"
	"math"
	"sync"
	"unsafe"

	"softrender/internal/exact"
	"softrender/internal/kernel"
	"softrender/internal/sys/alloc"
	"softrender/internal/sys/parallel"
)

// source is an equirectangular picture that is read a row at a time, so that a large one is never held as floats.
type source struct {
	size image.Point
	row  func(y int, radiance [][3]float32)
}

// plane is an equirectangular picture in memory, twice as wide as it is high.
type plane struct {
	width  int
	texels [][3]float32
}

func newPlane(width int) plane { return plane{width, alloc.Make[[3]float32](width * width / 2)} }

func (p plane) height() int            { return p.width / 2 }
func (p plane) size() image.Point      { return image.Pt(p.width, p.height()) }
func (p plane) row(y int) [][3]float32 { return p.texels[y*p.width:][:p.width] }

func (p plane) source() source {
	return source{p.size(), func(y int, radiance [][3]float32) { copy(radiance, p.row(y)) }}
}

// latitude gives the sine and cosine of the angle from straight up to the middle of a row.
// A texel's solid angle is proportional to the sine.
func latitude(y, height int) (sin, cos float64) {
	return exact.SinCos(float64(180*y+90) / float64(height))
}

// longitude gives the z and x of the horizontal direction to the middle of a column.
func longitude(x, width int) (sin, cos float64) {
	return exact.SinCos(float64(360*x+180)/float64(width) - 180)
}

// tap is one of the texels that a filter weighs.
type tap struct {
	index  int
	weight float32
}

func normalise(taps []tap) {
	var sum float32
	for _, t := range taps {
		sum += t.weight
	}
	for i := range taps {
		taps[i].weight /= sum
	}
}

// tent appends the taps with which texel i of to reads an axis of from texels. The filter is as wide as two of the
// larger texels, so a sun keeps both its energy and its place. Indices may lie outside the axis.
func tent(taps []tap, i, from, to int) []tap {
	centre, radius := float64((2*i+1)*from-to)/float64(2*to), max(float64(from)/float64(to), 1)
	for j := int(math.Floor(centre-radius)) + 1; float64(j) < centre+radius; j++ {
		taps = append(taps, tap{j, float32(radius - math.Abs(float64(j)-centre))})
	}
	return taps
}

// kernels are the fastest. Which they are changes no bit.
var kernels = sync.OnceValue(kernel.Best)

func floatsOf(texels [][3]float32) []float32 { return unsafe.Slice(&texels[0][0], 3*len(texels)) }

// accumulate adds weight times from to sum.
func accumulate(sum, from [][3]float32, weight *float32) {
	out, in := floatsOf(sum), floatsOf(from[:len(sum)])
	for ; len(out) >= len(kernel.Floats{}); out, in = out[kernel.Batch:], in[kernel.Batch:] {
		kernels().AddScaled(weight, (*kernel.Floats)(in), (*kernel.Floats)(out), kernel.Batch)
	}
	for i := range out {
		out[i] += float32(in[i] * *weight)
	}
}

// rowTaps returns the rows that row y of a picture of the given height reads.
func (s source) rowTaps(taps []tap, y, height int) []tap {
	taps = tent(taps, y, s.size.Y, height)
	for i := range taps {
		t := &taps[i]
		if t.index < 0 || t.index >= s.size.Y {
			t.index, t.weight = min(max(t.index, 0), s.size.Y-1), 0
		} else if height < s.size.Y {
			area, _ := latitude(t.index, s.size.Y)
			t.weight = float32(t.weight * float32(area))
		}
	}
	normalise(taps)
	return taps
}

// resample hands each row of the picture at another size to put, from several goroutines.
func (s source) resample(team parallel.Team, size image.Point, put func(y int, radiance [][3]float32)) error {
	if size == s.size {
		return team.Ranges(size.Y, rowsAtOnce, func(_, from, to int) {
			row := make([][3]float32, size.X)
			for y := from; y < to; y++ {
				s.row(y, row)
				put(y, row)
			}
		})
	}
	var all []tap
	columns := make([][]tap, size.X)
	for x := range columns {
		start := len(all)
		all = tent(all, x, s.size.X, size.X)
		columns[x] = all[start:]
		normalise(columns[x])
		for i := range columns[x] {
			columns[x][i].index = (columns[x][i].index + s.size.X) % s.size.X
		}
	}
	return team.Ranges(size.Y, rowsAtOnce, func(_, from, to int) {
		read, sum, out := make([][3]float32, s.size.X), make([][3]float32, s.size.X), make([][3]float32, size.X)
		var rows []tap
		for y := from; y < to; y++ {
			clear(sum)
			rows = s.rowTaps(rows[:0], y, size.Y)
			for i := range rows {
				s.row(rows[i].index, read)
				accumulate(sum, read, &rows[i].weight)
			}
			for x, taps := range columns {
				var r, g, b float32
				for _, t := range taps {
					c := &sum[t.index]
					r, g, b = r+float32(t.weight*c[0]), g+float32(t.weight*c[1]), b+float32(t.weight*c[2])
				}
				out[x][0], out[x][1], out[x][2] = r, g, b
			}
			put(y, out)
		}
	})
}

// resized returns the picture at another width. If the team stops, it is incomplete.
func (s source) resized(team parallel.Team, width int) plane {
	p := newPlane(width)
	_ = s.resample(team, p.size(), func(y int, radiance [][3]float32) { copy(p.row(y), radiance) })
	return p
}
