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
	// Light changes fast where contact does, so there the filter runs along a corner and not away from it.
	const unlikeContact = 0.14
	contactOf := func(point integer) float { return lanes.Gather(k, &h.Contacts, point, 1)[0].Float() }
	contact := contactOf(ownPoint(k, h))
	list := func(tap int, point integer) {
		k.Store(&h.Alike[tap], complement(contactOf(point).Sub(contact).Times(1/unlikeContact).Squared()).Max(num(0)))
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

// smoothLight is one pass of the à-trous filter of Schied et al., "Spatiotemporal Variance-Guided Filtering" (2017).
// Two points weigh each other alike, so the light of a bright sample is spread and not lost.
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
		for tap := range h.Taps {
			point := k.LoadInt(&h.Taps[tap], 0)
			light, noise := gatherQuad(k, &s.Light, point)
			change := light.sub(own)
			difference := change.dot(change).Times(1.0 / 3)
			var otherSlope vec
			var otherLevel float
			if diffuse {
				// Brightness is compared under the lane's own normal, and the rest of the colour as it is.
				otherSlope, otherLevel = gatherQuad(k, &s.Slopes, point)
				tint := difference.Sub(change[0].Add(change[1]).Add(change[2]).Squared().Times(1.0 / 9)).Max(num(0))
				difference = otherSlope.dot(normal).Add(otherLevel).Sub(ownBrightness).Squared().Add(tint)
			}
			unlike := difference.Div(noise.Add(ownVariance).Mul(k.Uniform(&h.Tolerance)).Max(num(1e-30)))
			weight := complement(k.Load(&h.Apart[tap]).Mul(sharpness)).Max(num(0)).Div(unlike.Min(num(1e9)).Plus(1))
			// After the other factors, these come to about 1/2 and 1/4, which take out a chequered error whole.
			weight = weight.Squared().Times([]float32{0.6, 0.36}[tap/4])
			if diffuse {
				weight = weight.Mul(k.Load(&h.Alike[tap]))
			}
			sum, total = sum.add(light.scale(weight)), total.Add(weight)
			variance = variance.Add(noise.Mul(weight.Squared()))
			if diffuse {
				slope, level = slope.add(otherSlope.scale(weight)), level.Add(otherLevel.Mul(weight))
			}
		}
		over := num(1).Div(total)
		storeQuad(k, &s.NewLight, sum.scale(over), variance.Mul(over.Squared()))
		if diffuse {
			storeQuad(k, &s.NewSlopes, slope.scale(over), level.Mul(over))
		}
	}
}
