// Package denoise smooths traced light along the surfaces that it falls on.
//
// It works on points, each a piece of one surface in one pixel, that are linked to the four beside them. Every pass
// averages a point with the eight round it and then doubles the links, so the filter widens but never jumps a gap or
// turns a corner. A neighbour counts as far as its difference could be noise. That still frays the edge of a sharp
// shadow, so in the end the first pass's result is put back wherever it differs from the last's by more than its noise
// explains.
package denoise

import (
	"cmp"

	"softrender/internal/kernel"
	"softrender/internal/sys/alloc"
	"softrender/internal/sys/parallel"
)

// Light has the fields of kernel.Signal, for every point.
type Light struct{ Diffuse, Slopes, Specular []kernel.Quad }

// Points have those of kernel.Neighbourhood too. Point 0 stands for none.
type Points struct {
	Light
	Guides   []kernel.Quad
	Links    [][4]int32
	Contacts [][1]float32
}

// Resize makes room for count points, whose values are arbitrary but for those of point 0.
func (p *Points) Resize(count int) error {
	return cmp.Or(
		resize(count, &p.Diffuse, &p.Slopes, &p.Specular, &p.Guides),
		resize(count, &p.Links),
		resize(count, &p.Contacts),
	)
}

func resize[T any](count int, lists ...*[]T) (err error) {
	for _, list := range lists {
		if *list, err = alloc.TryReuse(*list, count+kernel.Spare, "the traced light"); err != nil {
			return err
		}
		clear((*list)[:1])
	}
	return nil
}

// Filter keeps its buffers, so reuse it.
type Filter struct {
	// fine is the result of the first pass. Later ones go back and forth between spare and the points' own light.
	fine, spare Light
	farther     [2][][4]int32
	workers     []*kernel.Neighbourhood
}

// Strength says how far a filter goes.
type Strength struct {
	// Passes reach 2^Passes - 1 pixels. There are at least two.
	Passes int
	// Tolerance is half of kernel.Neighbourhood's in the first two passes. It doubles in each later one, or a smooth
	// slope would turn into steps.
	Tolerance float32
	// Detail is put back once its square is Doubt times its variance. With 0, none is.
	Doubt float32
}

// contactWeight is added to kernel.Neighbourhood's in each pass after the first. Light changes fast where contact does,
// so the wide passes take a difference there for a real one. Contact alone must never part two points: a slanting
// corner has few of equal contact on the filter's grid, and their noise would stay as dashes along it.
const contactWeight = 7

const pointsAtOnce = 16 * kernel.Batch

// Run filters the light of the first count points.
func (f *Filter) Run(team parallel.Team, kernels *kernel.Set, p *Points, count int, strength Strength) error {
	for _, l := range []*Light{&f.fine, &f.spare} {
		if err := resize(count, &l.Diffuse, &l.Slopes, &l.Specular); err != nil {
			return err
		}
	}
	if err := resize(count, &f.farther[0], &f.farther[1]); err != nil {
		return err
	}
	for len(f.workers) < team.Workers() {
		f.workers = append(f.workers, new(kernel.Neighbourhood))
	}
	if err := f.steadyVariances(team, p, count); err != nil {
		return err
	}
	from, links := p.Light, p.Links
	for pass := range strength.Passes {
		to, farther, tolerance := f.spare, f.farther[pass%2], strength.Tolerance*float32(int(1)<<max(pass, 1))
		if pass == 0 {
			to = f.fine
		}
		err := team.Ranges(count, pointsAtOnce, func(worker, first, end int) {
			h := f.workers[worker]
			h.Links, h.Guides, h.Contacts, h.Tolerance = links, p.Guides, p.Contacts, tolerance
			h.ContactWeight = contactWeight * float32(pass)
			diffuse := &kernel.Signal{Light: from.Diffuse, Slopes: from.Slopes}
			specular := &kernel.Signal{Light: from.Specular}
			for ; first < end; first += kernel.Batch {
				n := min(end-first, kernel.Batch)
				h.First, h.Farther = int32(first), farther[first:]
				diffuse.NewLight, diffuse.NewSlopes = to.Diffuse[first:], to.Slopes[first:]
				specular.NewLight = to.Specular[first:]
				kernels.FindNeighbours(h, n)
				kernels.SmoothDiffuse(h, diffuse, n)
				kernels.SmoothSpecular(h, specular, n)
			}
		})
		if err != nil {
			return err
		}
		if from, links = to, farther; pass > 0 {
			p.Light, f.spare = f.spare, p.Light
		}
	}
	if strength.Doubt == 0 {
		return nil
	}
	return f.restoreDetail(team, p, count, strength.Doubt)
}

// inTurn takes all the points through each step, before any takes the next.
func inTurn(team parallel.Team, count int, steps ...func(from, to int)) error {
	for _, step := range steps {
		if err := team.Ranges(count, pointsAtOnce, func(_, from, to int) { step(from, to) }); err != nil {
			return err
		}
	}
	return nil
}
