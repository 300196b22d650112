package palette

import (
	"cmp"
	"math"
	"slices"

	"softrender/internal/sys/parallel"
)

const (
	sampleChunk = 1 << 14
	// refinements is the number of k-means rounds after the first division; more gain little.
	refinements = 4
	// refinedSamples bounds the colours that those rounds look at.
	refinedSamples = 1 << 17
)

// sample is a colour and the number of pixels that have it.
type sample struct {
	rgb   [3]byte
	count uint32
}

func (s sample) color() color { return color{int(s.rgb[0]), int(s.rgb[1]), int(s.rgb[2])} }

// weight grows more slowly than the count, so that a small, distinct detail gets its own colour.
func (s sample) weight() int64 { return int64(math.Sqrt(float64(s.count) * 16)) }

// cluster adds up samples.
type cluster struct {
	weight       int64
	sum, squares [3]int64
	pixels       int64
	commonest    sample
}

func (c *cluster) add(s sample) {
	weight := s.weight()
	c.weight += weight
	c.pixels += int64(s.count)
	for k, level := range s.color() {
		c.sum[k] += weight * int64(level)
		c.squares[k] += weight * int64(level*level)
	}
	if s.count > c.commonest.count {
		c.commonest = s
	}
}

// center is the mean, unless one colour has most of the pixels: a plain background stays exact.
func (c *cluster) center() (mean color) {
	if 2*int64(c.commonest.count) > c.pixels {
		return c.commonest.color()
	}
	for k := range mean {
		mean[k] = int((c.sum[k] + c.weight/2) / c.weight)
	}
	return mean
}

// box is a set of samples and the channel along which they spread most.
type box struct {
	cluster
	samples []sample
	channel int
	// spread is the weighted squared error along that channel, about the mean rounded down.
	spread int64
}

func newBox(samples []sample) box {
	b := box{samples: samples}
	for _, s := range samples {
		b.add(s)
	}
	for k := range 3 {
		mean := b.sum[k] / b.weight
		if spread := (b.squares[k] - 2*mean*b.sum[k] + mean*mean*b.weight) * int64(channelWeights[k]); spread > b.spread {
			b.channel, b.spread = k, spread
		}
	}
	return b
}

// halves divides the box at its mean. With any spread, neither side is empty.
func (b *box) halves() (low, high box) {
	mean, n := b.sum[b.channel]/b.weight, 0
	for i, s := range b.samples {
		if int64(s.rgb[b.channel]) <= mean {
			b.samples[i], b.samples[n] = b.samples[n], s
			n++
		}
	}
	return newBox(b.samples[:n]), newBox(b.samples[n:])
}

// choose picks up to n colours by dividing the box of greatest error again and again,
// and then moving each colour to the centre of the samples nearest to it. It reorders samples.
func choose(team parallel.Team, samples []sample, n int) colorSet {
	if len(samples) == 0 {
		return nil
	}
	boxes := []box{newBox(samples)}
	for len(boxes) < min(n, len(samples)) {
		widest := 0
		for i := range boxes {
			if boxes[i].spread > boxes[widest].spread {
				widest = i
			}
		}
		low, high := boxes[widest].halves()
		boxes[widest] = low
		boxes = append(boxes, high)
	}
	set := make(colorSet, len(boxes))
	for i := range boxes {
		set[i] = boxes[i].center()
	}
	set.sort()
	samples = thinned(samples)
	for range refinements {
		set.refine(team, samples)
	}
	return set
}

// thinned keeps the commonest samples, if there are too many to refine with.
func thinned(samples []sample) []sample {
	if len(samples) <= refinedSamples {
		return samples
	}
	slices.SortStableFunc(samples, func(a, b sample) int { return cmp.Compare(b.count, a.count) })
	return samples[:refinedSamples]
}

func (set colorSet) refine(team parallel.Team, samples []sample) {
	nearest := make([]byte, len(samples))
	_ = team.Ranges(len(samples), sampleChunk, func(_, from, to int) {
		for i := from; i < to; i++ {
			nearest[i] = byte(set.nearest(samples[i].color()))
		}
	})
	clusters := make([]cluster, len(set))
	for i, s := range samples {
		clusters[nearest[i]].add(s)
	}
	for i := range clusters {
		if clusters[i].weight > 0 {
			set[i] = clusters[i].center()
		}
	}
	set.sort()
}
