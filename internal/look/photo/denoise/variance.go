package denoise

import (
	"math"

	"softrender/internal/kernel"
	"softrender/internal/look/photo/vec"
	"softrender/internal/sys/parallel"
)

// steadyVariances averages each variance with those near it, since one point's own is itself mostly noise.
// It does so for the contacts too.
func (f *Filter) steadyVariances(team parallel.Team, p *Points, count int) error {
	own, mean, wider := f.spare.Diffuse, f.spare.Specular, f.spare.Slopes
	contacts, steadier := f.fine.Diffuse, f.fine.Specular
	measure := func(from, to int) {
		for i := from; i < to; i++ {
			contacts[i][0], contacts[i][1] = p.Contacts[i][0], 0
			own[i][0], own[i][2] = p.Diffuse[i][3], p.stray(p.Diffuse, i)
			own[i][1], own[i][3] = p.Specular[i][3], p.stray(p.Specular, i)
		}
	}
	// A stray sample gets a variance that fits it, which is what lets it be spread. Where nothing near is noisy,
	// a point that stands out is a highlight.
	steady := func(near, own, stray float32) float32 { return near + float32(own/4) + vec.Clamp(stray, 0, 64*near) }
	store := func(from, to int) {
		for i := from; i < to; i++ {
			diffuse, specular := p.around(mean, i)
			p.Diffuse[i][3] = steady(diffuse, own[i][0], own[i][2])
			p.Specular[i][3] = steady(specular, own[i][1], own[i][3])
			p.Contacts[i][0], _ = p.around(contacts, i)
		}
	}
	return inTurn(team, count, measure, p.blur(own, mean), p.blur(mean, wider), p.blur(wider, mean),
		p.blur(contacts, steadier), p.blur(steadier, contacts), store)
}

// stray is the square of how far a point is brighter or darker than all of its neighbours, as no edge is.
func (p *Points) stray(lights []kernel.Quad, i int) float32 {
	own, linked := lights[i][0]+lights[i][1]+lights[i][2], false
	least, most := float32(math.MaxFloat32), float32(0)
	for _, link := range &p.Links[i] {
		if other := &lights[link]; link != 0 {
			sum := other[0] + other[1] + other[2]
			least, most, linked = min(least, sum), max(most, sum), true
		}
	}
	if !linked {
		return 0
	}
	beyond := max(own-most, least-own, 0)
	return beyond * beyond / 9
}

// around is the mean of the first two values over a point and its neighbours. Those of point 0 are 0.
func (p *Points) around(values []kernel.Quad, i int) (first, second float32) {
	first, second = values[i][0], values[i][1]
	count := int32(1)
	for _, link := range &p.Links[i] {
		first, second, count = first+values[link][0], second+values[link][1], count+min(link, 1)
	}
	return first / float32(count), second / float32(count)
}

func (p *Points) blur(in, out []kernel.Quad) func(from, to int) {
	return func(from, to int) {
		for i := from; i < to; i++ {
			out[i][0], out[i][1] = p.around(in, i)
		}
	}
}

// restoreDetail is a local Wiener filter (Lee, 1980) on the difference between the first pass and the last.
func (f *Filter) restoreDetail(team parallel.Team, p *Points, count int, doubt float32) error {
	energy, mean, fine := f.spare.Diffuse, f.spare.Specular, &f.fine
	return inTurn(team, count, func(from, to int) {
		for i := from; i < to; i++ {
			slope, normal := vec.OfQuad(&fine.Slopes[i]).Sub(vec.OfQuad(&p.Slopes[i])), vec.OfQuad(&p.Guides[i])
			diffuse := slope.Dot(normal) + fine.Slopes[i][3] - p.Slopes[i][3]
			specular := vec.OfQuad(&fine.Specular[i]).Sub(vec.OfQuad(&p.Specular[i]))
			energy[i][0] = vec.Clamp(diffuse*diffuse/fine.Diffuse[i][3], 0, 8*doubt)
			energy[i][1] = vec.Clamp(specular.Dot(specular)/(3*fine.Specular[i][3]), 0, 8*doubt)
		}
	}, p.blur(energy, mean), func(from, to int) {
		for i := from; i < to; i++ {
			diffuse, specular := p.around(mean, i)
			diffuse, specular = vec.Clamp(1-doubt/diffuse, 0, 1), vec.Clamp(1-doubt/specular, 0, 1)
			mix(&p.Diffuse[i], &fine.Diffuse[i], diffuse)
			mix(&p.Slopes[i], &fine.Slopes[i], diffuse)
			mix(&p.Specular[i], &fine.Specular[i], specular)
		}
	})
}

func mix(into, other *kernel.Quad, share float32) {
	for i := 0; share > 0 && i < len(into); i++ {
		into[i] += float32((other[i] - into[i]) * share)
	}
}
