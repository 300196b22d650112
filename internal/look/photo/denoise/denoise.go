// Package denoise smooths traced light along the surfaces that it falls on.
//
// It works on points, each a piece of one surface in one pixel, that are linked to the four beside them. Every pass
// averages a point with the eight round it and then doubles the links, so the filter widens but never jumps a gap or
// turns a corner. A neighbour counts as far as its difference could be noise, so the edge of a shadow stays.
package denoise

import (
	"softrender/internal/kernel"
	"softrender/internal/sys/alloc"
	"softrender/internal/sys/parallel"
)

// Points have the fields of kernel.Neighbourhood and kernel.Signal. Point 0 stands for none.
type Points struct {
	Guides, Diffuse, Slopes, Specular []kernel.Quad
	Links                             [][4]int32
}

// Resize makes room for count points, whose values are arbitrary but for those of point 0.
func (p *Points) Resize(count int) (err error) {
	for _, list := range []*[]kernel.Quad{&p.Diffuse, &p.Slopes, &p.Specular} {
		if *list, err = alloc.TryReuse(*list, count+kernel.Spare, "the traced light"); err != nil {
			return err
		}
		(*list)[0] = kernel.Quad{}
	}
	if p.Links, err = alloc.TryReuse(p.Links, count+kernel.Spare, "the traced light"); err == nil {
		p.Links[0] = [4]int32{}
	}
	return err
}

// Filter keeps its buffers, so reuse it.
type Filter struct {
	spare   Points
	workers []*kernel.Neighbourhood
}

// Strength says how far a filter goes.
type Strength struct {
	// Passes reach 2^Passes - 1 pixels.
	Passes int
	// Tolerance is kernel.Neighbourhood's.
	Tolerance float32
}

const pointsAtOnce = 16 * kernel.Batch

// Run filters the first count points. It uses up their links.
func (f *Filter) Run(team parallel.Team, kernels *kernel.Set, p *Points, count int, strength Strength) error {
	if err := f.spare.Resize(count); err != nil {
		return err
	}
	for len(f.workers) < team.Workers() {
		f.workers = append(f.workers, new(kernel.Neighbourhood))
	}
	if err := f.steadyVariances(team, p, count); err != nil {
		return err
	}
	for range strength.Passes {
		to := &f.spare
		err := team.Ranges(count, pointsAtOnce, func(worker, from, end int) {
			h := f.workers[worker]
			h.Links, h.Guides, h.Tolerance = p.Links, p.Guides, strength.Tolerance
			diffuse, specular := &kernel.Signal{Light: p.Diffuse, Slopes: p.Slopes}, &kernel.Signal{Light: p.Specular}
			for ; from < end; from += kernel.Batch {
				n := min(end-from, kernel.Batch)
				h.First, h.Farther = int32(from), to.Links[from:]
				diffuse.NewLight, diffuse.NewSlopes, specular.NewLight = to.Diffuse[from:], to.Slopes[from:], to.Specular[from:]
				kernels.FindNeighbours(h, n)
				kernels.SmoothDiffuse(h, diffuse, n)
				kernels.SmoothSpecular(h, specular, n)
			}
		})
		if err != nil {
			return err
		}
		to.Guides = p.Guides
		*p, *to = *to, *p
		to.Guides = nil
	}
	return nil
}

// steadyVariances averages each variance with those near it, since one point's own is itself mostly noise.
// A negative variance is unknown, and is taken from how the point differs from its neighbours.
func (f *Filter) steadyVariances(team parallel.Team, p *Points, count int) error {
	own, mean := f.spare.Diffuse, f.spare.Specular
	steps := []func(i int){
		func(i int) { own[i][0], own[i][1] = p.variance(p.Diffuse, i), p.variance(p.Specular, i) },
		func(i int) { mean[i][0], mean[i][1] = p.around(own, i) },
		func(i int) {
			diffuse, specular := p.around(mean, i)
			// A bright stray sample has a variance that fits it, and that is what lets it be spread.
			p.Diffuse[i][3], p.Specular[i][3] = diffuse+float32(own[i][0]/4), specular+float32(own[i][1]/4)
		},
	}
	for _, step := range steps {
		err := team.Ranges(count, pointsAtOnce, func(_, from, to int) {
			for i := from; i < to; i++ {
				step(i)
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *Points) variance(lights []kernel.Quad, i int) float32 {
	own := &lights[i]
	if own[3] >= 0 {
		return own[3]
	}
	var sum, count float32
	for _, link := range &p.Links[i] {
		if link != 0 {
			r, g, b := lights[link][0]-own[0], lights[link][1]-own[1], lights[link][2]-own[2]
			sum, count = sum+float32(r*r)+float32(g*g)+float32(b*b), count+6
		}
	}
	return sum / max(count, 1)
}

// around is the mean of two values over a point and its neighbours.
func (p *Points) around(values []kernel.Quad, i int) (first, second float32) {
	first, second, count := values[i][0], values[i][1], float32(1)
	for _, link := range &p.Links[i] {
		if link != 0 {
			first, second, count = first+values[link][0], second+values[link][1], count+1
		}
	}
	return first / count, second / count
}
