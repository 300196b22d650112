package environment

import (
	"math"

	"softrender/internal/exact"
	"softrender/internal/kernel"
	"softrender/internal/sys/parallel"
)

// convolve returns the picture at a width that divides its own, with every texel weighed by a GGX lobe.
// The weights depend on two rows and the distance between two columns, so all the texels of a row share them.
// A row must fit in a kernel's column.
func (p plane) convolve(team parallel.Team, width int, alpha float64) plane {
	out, step := newPlane(width), p.width/width
	// apart is the cosine of the angle round the pole from an output column to each input column, starting opposite.
	apart, rows := make([]float64, p.width), make([][2]float64, p.height())
	for x := range apart {
		_, apart[x] = exact.SinCos(float64(360*x+180-180*step)/float64(p.width) - 180)
	}
	for y := range rows {
		rows[y][0], rows[y][1] = latitude(y, p.height())
	}
	_ = team.Each(out.height(), func(_, y int) {
		sin, cos := latitude(y, out.height())
		sum, total, weight := new(kernel.Floats), 0.0, new(float32)
		turned := make([][3]float32, 3*p.width)
		for from, row := range rows {
			texels := p.row(from)
			_ = append(append(append(turned[:0], texels[p.width/2:]...), texels...), texels[:p.width/2]...)
			for x, around := range apart {
				if facing := float64(float64(sin*row[0])*around) + float64(cos*row[1]); facing > 0 {
					share := float64(lobe(facing, alpha) * row[0])
					*weight, total = float32(share), total+share
					kernels().AddScaled(weight, (*kernel.Floats)(floatsOf(turned[x:])), sum, 3*p.width)
				}
			}
		}
		for i := range floatsOf(out.row(y)) {
			out.row(y)[i/3][i%3] = sum[i/3*3*step+i%3] / float32(total)
		}
	})
	return out
}

// lobe is proportional to D(h)·(n·l), where the normal is also the view and facing is n·l.
func lobe(facing, alpha float64) float64 {
	square := float64(alpha * alpha)
	peak := 1 + square - float64(facing*(1-square))
	return facing / float64(peak*peak)
}

const (
	// levelVariance is the square of a narrow level's alpha, in its own texels.
	levelVariance = 16 / (math.Pi * math.Pi)
	// resamplingVariance is the blur that shrinking a picture and reading it bilinearly add anyway.
	resamplingVariance = 0.42
)

// gaussian blurs the picture on the sphere, so that its deviation in the end is the alpha of the level of its width.
func (p plane) gaussian(team parallel.Team) plane {
	const reach, variance = 4, levelVariance - resamplingVariance
	out := newPlane(p.width)
	var bell [reach + 1]float64
	for i := range bell {
		bell[i] = exact.Exp(float64(-i*i) / (2 * variance))
	}
	// A row's radius is in texels of the equator.
	sines, perRadian := make([]float64, p.height()), float64(p.width)/(2*math.Pi)
	for y := range sines {
		sines[y], _ = latitude(y, p.height())
	}
	_ = team.Ranges(p.height(), rowsAtOnce, func(_, from, to int) {
		var taps []tap
		wrapped := make([][3]float32, 0, 2*p.width+4)
		for y := from; y < to; y++ {
			taps = taps[:0]
			for near := max(y-reach, 0); near <= min(y+reach, p.height()-1); near++ {
				// A row counts by its length, and by the share of it that the bell covers.
				radii := float64(float64(sines[y]*sines[near]) * float64(perRadian*perRadian))
				share := 1 / math.Sqrt(1+float64(radii*(2*math.Pi/variance)))
				taps = append(taps, tap{near, float32(float64(bell[max(near-y, y-near)]*sines[near]) * share)})
			}
			normalise(taps)
			for i := range taps {
				accumulate(out.row(y), p.row(taps[i].index), &taps[i].weight)
			}
			// Texels narrow towards the poles, so there the blur spans more of them. Three boxes make a bell.
			along := levelVariance/float64(sines[y]*sines[y]) - resamplingVariance
			for range 3 {
				boxBlur(out.row(y), wrapped, along/3)
			}
		}
	})
	return out
}

// boxBlur blurs a row that wraps round, at a cost that does not depend on the variance. The box has a part of a
// texel at each end, as in Gwosdek et al., "Theoretical Foundations of Gaussian Convolution by Extended Box Filtering".
func boxBlur(row, wrapped [][3]float32, variance float64) {
	radius, end := (len(row)-2)/2, 0.5 // the whole row, once
	if r := math.Floor(float64(0.5*math.Sqrt(float64(12*variance)+1)) - 0.5); r < float64(radius) {
		radius = int(r)
		end = float64(float64(2*radius+1)*(float64(radius*(radius+1))-float64(3*variance))) /
			float64(6*(variance-float64((radius+1)*(radius+1))))
	}
	wrapped = append(append(append(wrapped, row[len(row)-radius-1:]...), row...), row[:radius+1]...)
	scale := 1 / (float64(2*radius+1) + float64(2*end))
	// In float64, a sun that has left the box leaves nothing behind.
	var r, g, b float64
	for _, texel := range wrapped[1 : 2*radius+2] {
		r, g, b = r+float64(texel[0]), g+float64(texel[1]), b+float64(texel[2])
	}
	mean := func(sum float64, before, after float32) float32 {
		return float32(math.Abs(sum+float64(end*(float64(before)+float64(after)))) * scale)
	}
	befores, afters := wrapped[:len(row)+1], wrapped[2*radius+2:][:len(row)]
	for x := range row {
		out, before, first, after := &row[x], &befores[x], &befores[x+1], &afters[x]
		out[0] = mean(r, before[0], after[0])
		out[1] = mean(g, before[1], after[1])
		out[2] = mean(b, before[2], after[2])
		r += float64(after[0]) - float64(first[0])
		g += float64(after[1]) - float64(first[1])
		b += float64(after[2]) - float64(first[2])
	}
}
