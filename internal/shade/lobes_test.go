package shade

import (
	"fmt"
	"math"
	"math/cmplx"
	"testing"

	"softrender/internal/kernel"
	"softrender/internal/mesh"
)

// The functions here are the specifications' formulas in float64, with the normal along z. Each is a BRDF times the
// cosine of the light.

func squared(x float64) float64 { return x * x }

func specGGX(v, l vec, alphaX, alphaY, f0 float64) float64 {
	if l[2] <= 0 {
		return 0
	}
	h := v.Add(l).Unit()
	d := 1 / (math.Pi * alphaX * alphaY * squared(squared(h[0]/alphaX)+squared(h[1]/alphaY)+squared(h[2])))
	lambda := func(w vec) float64 { return (vec{alphaX * w[0], alphaY * w[1], w[2]}.Length()/w[2] - 1) / 2 }
	return (f0 + (1-f0)*math.Pow(1-v.Dot(h), 5)) * d / (1 + lambda(v) + lambda(l)) / (4 * v[2])
}

func specSheen(v, l vec, alpha float64) float64 {
	if l[2] <= 0 {
		return 0
	}
	fit := func(x float64) float64 {
		mix := func(rough, smooth float64) float64 { return rough + (smooth-rough)*(1-alpha)*(1-alpha) }
		return mix(21.5473, 25.3245)/(1+mix(3.82987, 3.32435)*math.Pow(x, mix(0.19823, 0.16801))) +
			mix(-1.97760, -1.27393)*x + mix(-4.32054, -4.85967)
	}
	lambda := func(cos float64) float64 {
		if cos < 0.5 {
			return math.Exp(fit(cos))
		}
		return math.Exp(2*fit(0.5) - fit(1-cos))
	}
	nh := v.Add(l).Unit()[2]
	d := (2 + 1/alpha) * math.Pow(1-nh*nh, 0.5/alpha) / (2 * math.Pi)
	return d / (1 + lambda(v[2]) + lambda(l[2])) / (4 * v[2])
}

func integral(f func(l vec) float64) float64 {
	return overSphere(100, func(l vec) vec { return vec{f(l)} })[0]
}

// glossWithBounces returns a GGX lobe with its further bounces, and its albedo.
func glossWithBounces(v vec, alpha, f0 float64) (lobe func(l vec) float64, albedo float64) {
	lost := 1 - integral(func(l vec) float64 { return specGGX(v, l, alpha, alpha, 1) })
	lobe = func(l vec) float64 { return specGGX(v, l, alpha, alpha, f0) / (1 - (f0+(1-f0)/21)*lost) }
	return lobe, integral(lobe)
}

// Each case is a material of the given grey, and the same built from the formulas above.
var lobeCases = []struct {
	name   string
	change func(m *mesh.Material)
	spec   func(v vec, alpha float64) func(l vec) float64
}{
	{"metal", func(m *mesh.Material) { m.Metallic = 1 }, func(v vec, alpha float64) func(vec) float64 {
		lobe, _ := glossWithBounces(v, alpha, caseGrey)
		return lobe
	}},
	{"ior", func(m *mesh.Material) { m.IOR = 2 }, func(v vec, alpha float64) func(vec) float64 {
		lobe, albedo := glossWithBounces(v, alpha, 1.0/9)
		return func(l vec) float64 { return lobe(l) + (1-albedo)*lambert(l) }
	}},
	{"specular colour", func(m *mesh.Material) { m.SpecularColor = [3]float32{5, 5, 5} },
		func(v vec, alpha float64) func(vec) float64 {
			lobe, albedo := glossWithBounces(v, alpha, 0.2)
			return func(l vec) float64 { return lobe(l) + (1-albedo)*lambert(l) }
		}},
	{"clearcoat", func(m *mesh.Material) { m.Specular, m.Clearcoat = 0, 0.8 },
		func(v vec, alpha float64) func(vec) float64 {
			lobe, albedo := glossWithBounces(v, alpha, 0.04)
			return func(l vec) float64 { return 0.8*lobe(l) + (1-0.8*albedo)*lambert(l) }
		}},
	{"sheen", func(m *mesh.Material) { m.Specular, m.SheenColor = 0, [3]float32{0.9, 0.9, 0.9} },
		func(v vec, alpha float64) func(vec) float64 {
			lobe := func(l vec) float64 { return 0.9 * specSheen(v, l, alpha) }
			albedo := integral(lobe)
			return func(l vec) float64 { return lobe(l) + (1-albedo)*lambert(l) }
		}},
	{"diffuse transmission", func(m *mesh.Material) { m.Specular, m.DiffuseTransmission = 0, 0.25 },
		func(vec, float64) func(vec) float64 {
			return func(l vec) float64 { return 0.75*lambert(l) + 0.25*max(-l[2], 0)/math.Pi }
		}},
	{"transmission", func(m *mesh.Material) { m.Specular, m.Transmission = 0, 1 },
		func(v vec, alpha float64) func(vec) float64 {
			lobe, _ := glossWithBounces(v, alpha, 1)
			return func(l vec) float64 { return caseGrey * lobe(vec{l[0], l[1], -l[2]}) }
		}},
}

const caseGrey = 0.3

func lambert(l vec) float64 { return caseGrey * max(l[2], 0) / math.Pi }

var someLights = []vec{{0, 0, 1}, {-0.7, 0.1, 0.7}, {0.6, 0.3, 0.5}, {-0.9, 0.3, 0.2}, {0.2, 0.9, 0.3}, {-0.6, 0.1, -0.7}}

func TestLobesAgainstTheirIntegrals(t *testing.T) {
	for _, c := range lobeCases {
		for _, at := range [][2]float64{{0.4, 0.95}, {0.55, 0.25}, {0.9, 0.6}} {
			material := whiteWith(float32(at[0]), c.change)
			material.BaseColor = [4]float32{caseGrey, caseGrey, caseGrey, 1}
			m, what := newMeter(t, material, at[1]), fmt.Sprint(c.name, " at roughness and n·v ", at)
			spec := c.spec(m.view, at[0]*at[0])
			expectNear(t, what, m.inFurnace(), grey(integral(spec)), 0.004)
			for _, l := range someLights {
				want := spec(l.Unit())
				expectNear(t, fmt.Sprint(what, " lit from ", l), m.under(l.Unit()), grey(want), 0.015*want+1e-5)
			}
		}
	}
}

// The anisotropic lobe is scaled to keep its energy, so its shape is what must agree.
func TestAnisotropyHasTheSpecifiedShape(t *testing.T) {
	const alpha, stretched = 0.16, 0.16 + 0.84*0.64
	for rotation, alphas := range map[float32][2]float64{0: {stretched, alpha}, math.Pi / 2: {alpha, stretched}} {
		m := newMeter(t, whiteWith(0.4, func(m *mesh.Material) {
			m.Metallic, m.Anisotropy, m.AnisotropyRotation = 1, 0.8, rotation
		}), 0.7)
		spec := func(l vec) float64 { return specGGX(m.view, l, alphas[0], alphas[1], 1) }
		gain := overSphere(100, m.under)[0] / integral(spec)
		for _, l := range someLights {
			want := gain * spec(l.Unit())
			expectNear(t, fmt.Sprint("turned by ", rotation, ", lit from ", l), m.under(l.Unit()), grey(want), 0.002*want+1e-5)
		}
	}
}

// airy is the colour that a film reflects head-on: the sum of all its reflected waves at each wavelength, weighed by
// the fits to the CIE's curves of Wyman, Sloan and Shirley (2013).
func airy(film, base, thickness float64) vec {
	top, bottom := complex((1-film)/(1+film), 0), complex((film-base)/(film+base), 0)
	var xyz, white vec
	for nm := 380.0; nm < 780; nm++ {
		bell := func(centre, below, above float64) float64 {
			if nm > centre {
				below = above
			}
			return math.Exp(-squared((nm-centre)/below) / 2)
		}
		eye := vec{
			1.056*bell(599.8, 37.9, 31) + 0.362*bell(442, 16, 26.7) - 0.065*bell(501.1, 20.4, 26.2),
			0.821*bell(568.8, 46.9, 40.5) + 0.286*bell(530.9, 16.3, 31.1),
			1.217*bell(437, 11.8, 36) + 0.681*bell(459, 26, 13.8),
		}
		wave := bottom * cmplx.Rect(1, 4*math.Pi*film*thickness/nm)
		xyz, white = xyz.Add(eye.Scale(math.Pow(cmplx.Abs((top+wave)/(1+top*wave)), 2))), white.Add(eye)
	}
	mean := xyz[1] / white[1]
	// Grey stays grey, so only the departure from it is converted.
	xyz = xyz.Sub(white.Scale(mean)).Scale(1 / white[1])
	return grey(mean).Add(vec{
		xyz.Dot(vec{3.2406, -1.5372, -0.4986}), xyz.Dot(vec{-0.9689, 1.8758, 0.0415}), xyz.Dot(vec{0.0557, -0.2040, 1.057}),
	})
}

func TestIridescenceAgainstTheSpectrum(t *testing.T) {
	for _, indices := range [][2]float32{{1.3, 1.5}, {2, 1.5}, {1.4, 2.2}} {
		for thickness := float32(100); thickness <= 700; thickness += 75 {
			m := newMeter(t, whiteWith(0, func(m *mesh.Material) {
				m.BaseColor, m.Iridescence = [4]float32{3: 1}, 1
				m.IridescenceIOR, m.IOR, m.IridescenceThickness[1] = indices[0], indices[1], thickness
			}), 1)
			want := airy(float64(indices[0]), float64(indices[1]), float64(thickness))
			expectNear(t, fmt.Sprint(indices, thickness), m.inFurnace(), vec{max(want[0], 0), max(want[1], 0), max(want[2], 0)}, 0.025)
		}
	}
}

func TestVolumesAbsorbByBeersLaw(t *testing.T) {
	for _, change := range []func(*mesh.Material){
		func(m *mesh.Material) { m.Transmission = 1 }, func(m *mesh.Material) { m.DiffuseTransmission = 1 },
	} {
		m := whiteWith(0, change)
		m.Specular, m.Thickness, m.AttenuationDistance, m.AttenuationColor = 0, 3, 2, [3]float32{1, 0.25, 0}
		expectNear(t, "after one and a half distances", newMeter(t, m, 1).inFurnace(), vec{1, 0.125, 0}, 1e-4)
	}
}

func TestACoatDimsEmission(t *testing.T) {
	m := newMeter(t, whiteWith(0, func(m *mesh.Material) { m.Emissive, m.Clearcoat = [3]float32{2, 1, 0}, 1 }), 1)
	expectNear(t, "emission", m.read(), vec{2, 1, 0}.Scale(0.96), 0.002)
}

func TestToneMaps(t *testing.T) {
	// Neutral's values follow from its definition. Middle grey is 0.2145 in AgX: the curve at 10/16.5, to the power
	// 2.2. In ACES it is the fit at 0.18/0.6.
	for _, c := range []struct {
		toneMap     ToneMap
		light, want vec
	}{
		{Neutral, vec{0.5, 0.3, 0.1}, vec{0.46, 0.26, 0.06}},
		{Neutral, grey(2.04), grey(1 - 0.0576/1.48)},
		{AgX, grey(0.18), grey(0.2145)},
		{AgX, grey(0), grey(0)},
		{ACES, grey(0.18), grey(0.2131)},
		{ACES, grey(1000), grey(1)},
		{NoToneMap, vec{3, 0.4, -1}, vec{1, 0.4, 0}},
	} {
		light, color, exposure := new([3]kernel.Floats), new(kernel.Colors), float32(4)
		for i := range light {
			light[i][0] = float32(c.light[i] / 4)
		}
		c.toneMap.Apply(kernel.Best(), &exposure, light, color, 1)
		got := vec{float64(color[0][0]), float64(color[1][0]), float64(color[2][0])}
		expectNear(t, fmt.Sprint(ToneMapNames()[c.toneMap], c.light), got, c.want, 0.001)
	}
}
