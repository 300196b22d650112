package main

import (
	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/lanes"
)

var denoiseKernels = []description{
	{"FindNeighbours", "follows each point's links, and doubles them for the next pass.", kernel.Batch, findNeighbours},
	{"SmoothDiffuse", "averages diffuse light with that of the neighbours like it.", kernel.Batch, smoothLight(true)},
	{"SmoothSpecular", "does so for reflected light.", kernel.Batch, smoothLight(false)},
}

func ownPoint(k *builder, h *kernel.Neighbourhood) integer {
	return k.Index().Add(k.UniformInt(&h.First))
}

func findNeighbours(k *builder) {
	h := lanes.Param[kernel.Neighbourhood](k, "h")
	normal, _ := gatherQuad(k, &h.Guides, ownPoint(k, h))
	contactOf := func(point integer) float { return lanes.Gather(k, &h.Contacts, point, 1)[0].Float() }
	contact := contactOf(ownPoint(k, h))
	list := func(tap int, point integer) {
		k.Store(&h.Wariness[tap], contactOf(point).Sub(contact).Mul(k.Uniform(&h.ContactWeight)).Squared().Plus(1))
		k.StoreInt(&h.Taps[tap], point)
		other, _ := gatherQuad(k, &h.Guides, point)
		k.Store(&h.Apart[tap], other.sub(normal).dot(other.sub(normal)))
	}
	// Each corner is reached by a step and a turn, so that all four sides count alike.
	turns := [4]int{kernel.LinkLeft: kernel.LinkUp, kernel.LinkUp: kernel.LinkRight,
		kernel.LinkRight: kernel.LinkDown, kernel.LinkDown: kernel.LinkLeft}
	var farther [4]lanes.Word
	for way, link := range lanes.Gather(k, &h.Links, ownPoint(k, h), 4) {
		onward := lanes.Gather(k, &h.Links, link.Int(), 4)
		farther[way] = onward[way]
		list(way, link.Int())
		list(4+way, onward[turns[way]].Int())
	}
	lanes.StoreRecords(k, &h.Farther, farther)
}

// neighbour is a tap of the filter. Only diffuse light has the fields from slope on.
type neighbour struct {
	light    vec
	variance float
	// facing falls from 1 to 0 as its normal turns away, and allowed is the squared difference that noise explains.
	facing, allowed, likeness float

	slope vec
	// rise is how much brighter it is under the lane's own normal, and tint the squared rest of the difference.
	level, rise, tint, wariness float
}

func likenessOf(facing, difference, allowed float) float {
	return facing.Div(difference.Div(allowed).Min(num(1e9)).Plus(1))
}

// likenessAcross judges two opposite neighbours by their mean. On an even slope of light each is unlike the point
// between them, which would keep its noise and fray a soft shadow, but their mean is like it.
func likenessAcross(a, b *neighbour) float {
	bend := a.rise.Add(b.rise).Squared().Add(a.tint).Add(b.tint)
	return likenessOf(a.facing.Min(b.facing), bend.Mul(a.wariness.Max(b.wariness)), a.allowed.Min(b.allowed))
}

// smoothLight is one pass of the à-trous filter of Schied et al., "Spatiotemporal Variance-Guided Filtering" (2017).
// But for likenessAcross, two points weigh each other alike, so the light of a bright sample is spread and not lost.
func smoothLight(diffuse bool) func(*builder) {
	return func(k *builder) {
		h, s := lanes.Param[kernel.Neighbourhood](k, "h"), lanes.Param[kernel.Signal](k, "s")
		normal, sharpness := gatherQuad(k, &h.Guides, ownPoint(k, h))
		own, ownVariance := gatherQuad(k, &s.Light, ownPoint(k, h))
		sum, variance, total := own, ownVariance, num(1)
		var slope vec
		var level, ownBrightness float
		if diffuse {
			slope, level = gatherQuad(k, &s.Slopes, ownPoint(k, h))
			ownBrightness, sharpness = slope.dot(normal).Add(level), num(1.5)
		}
		read := func(tap int) *neighbour {
			n, point := new(neighbour), k.LoadInt(&h.Taps[tap], 0)
			n.light, n.variance = gatherQuad(k, &s.Light, point)
			change := n.light.sub(own)
			difference := change.dot(change).Times(1.0 / 3)
			if diffuse {
				n.slope, n.level = gatherQuad(k, &s.Slopes, point)
				n.tint = difference.Sub(change[0].Add(change[1]).Add(change[2]).Squared().Times(1.0 / 9)).Max(num(0))
				n.rise, n.wariness = n.slope.dot(normal).Add(n.level).Sub(ownBrightness), k.Load(&h.Wariness[tap])
				difference = n.rise.Squared().Add(n.tint).Mul(n.wariness)
			}
			n.allowed = n.variance.Add(ownVariance).Mul(k.Uniform(&h.Tolerance)).Max(num(1e-30))
			n.facing = complement(k.Load(&h.Apart[tap]).Mul(sharpness)).Max(num(0))
			n.likeness = likenessOf(n.facing, difference, n.allowed)
			return n
		}
		for tap := 0; tap < len(h.Taps); tap += 2 {
			a, b := read(tap), read(tap+1)
			if diffuse {
				both := likenessAcross(a, b)
				a.likeness, b.likeness = a.likeness.Max(both), b.likeness.Max(both)
			}
			for _, n := range []*neighbour{a, b} {
				// After the other factors, these come to about 1/2 and 1/4, which take out a chequered error whole.
				weight := n.likeness.Squared().Times([]float32{0.6, 0.36}[tap/4])
				sum, total = sum.add(n.light.scale(weight)), total.Add(weight)
				variance = variance.Add(n.variance.Mul(weight.Squared()))
				if diffuse {
					slope, level = slope.add(n.slope.scale(weight)), level.Add(n.level.Mul(weight))
				}
			}
		}
		over := num(1).Div(total)
		storeQuad(k, &s.NewLight, sum.scale(over), variance.Mul(over.Squared()))
		if diffuse {
			storeQuad(k, &s.NewSlopes, slope.scale(over), level.Mul(over))
		}
	}
}
