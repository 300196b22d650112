package main

import (
	"math"

	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/lanes"
)

// sensitivity is a Gaussian in the spectrum, by wavenumber. Four of them make up the CIE's X, Y and Z. The numbers
// are those of KHR_materials_iridescence, in metres.
type sensitivity struct {
	channel                  int
	height, centre, variance float64
}

var sensitivities = []sensitivity{
	{0, 5.4856e-13, 1.6810e6, 4.3278e9},
	{0, 9.7470e-14, 2.2399e6, 4.5282e9},
	{1, 4.4201e-13, 1.7953e6, 9.3046e9},
	{2, 5.2481e-13, 2.2084e6, 6.6121e9},
}

var xyzToRGB = [3][3]float32{
	{3.2404542, -1.5371385, -0.4985314},
	{-0.9692660, 1.8760108, 0.0415560},
	{0.0556434, -0.2040259, 1.0572252},
}

// interference is the colour of cos(2π·path/wavelength) over the whole spectrum, for a path in nanometres. That is
// the Fourier transform of the eye's sensitivity, and a Gaussian's is a Gaussian times a cosine.
func interference(path float) vec {
	const metres, white = 1e-9, 1.0685e-7
	xyz := constant(0, 0, 0)
	for _, g := range sensitivities {
		fade := exp2(path.Squared().Times(float32(-4 * math.Pi * math.Pi * metres * metres * math.Log2E * g.variance)))
		wave := cosTurns(path.Times(float32(g.centre * metres)))
		xyz[g.channel] = xyz[g.channel].Add(wave.Mul(fade).Times(float32(g.height * math.Sqrt(2*math.Pi*g.variance) / white)))
	}
	return xyz.converted(xyzToRGB)
}

// headOnBetween is the reflectance of the boundary between two indices of refraction.
func headOnBetween(a, b float) float { return a.Sub(b).Div(a.Add(b)).Squared() }

// thinFilm sums the light that bounces to and fro in a film, as its mean and the first two harmonics of its
// interference (Belcour and Barla, "A Practical Extension to Microfacet Theory for the Modeling of Varying
// Iridescence", 2017). The result holds for the camera's angle to the normal, so it replaces both ends of a curve.
func thinFilm(k *builder) {
	index, in := lanes.Param[float32](k, "ior"), lanes.Param[kernel.Layers](k, "in")
	s, l := lanes.Param[kernel.Surface](k, "s"), lanes.Param[kernel.Lobes](k, "l")
	ior, thickness := k.Uniform(index), k.Load(&in.FilmThickness)
	strength := num(0).Less(thickness).Float(k.Load(&in.Iridescence), num(0))
	outside := facingOf(loadVec(k, s.Normal[:]), loadVec(k, s.View[:]))
	inside := complement(complement(outside.Squared()).Div(ior.Squared())).Max(num(0)).Sqrt()
	top, grazing := headOnBetween(ior, num(1)).Mix(num(1), fifthPower(complement(outside))), fifthPower(complement(inside))
	passed := complement(top)
	path := ior.Mul(thickness).Mul(inside).Times(2)
	first, second := interference(path), interference(path.Times(2))

	for _, curve := range []*kernel.Fresnel{&l.NonMetal, &l.Metal} {
		for i := range 3 {
			f0 := k.Load(&curve.HeadOn[i])
			root := f0.Clamp(0, 0.9999).Sqrt()
			below := root.Plus(1).Div(complement(root))
			bottom := headOnBetween(below, ior).Mix(num(1), grazing)
			roundTrip := top.Mul(bottom).Clamp(1e-5, 0.9999)
			returned := passed.Squared().Mul(bottom).Div(complement(roundTrip))
			// A wave turns over at each boundary to a denser medium, which the top one always is.
			amplitude := roundTrip.Sqrt().Mul(sign(ior.Sub(below)))
			waves := first[i].Add(second[i].Mul(amplitude)).Mul(amplitude).Mul(returned.Sub(passed)).Times(2)
			film := top.Add(returned).Add(waves).Clamp(0, 1)
			k.Store(&curve.HeadOn[i], f0.Mix(film, strength))
			k.Store(&curve.Grazing[i], k.Load(&curve.Grazing[i]).Mix(film, strength))
		}
	}
}
