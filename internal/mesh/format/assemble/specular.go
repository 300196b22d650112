package assemble

import "math"

// Dielectric is what a non-metal reflects head-on.
const Dielectric = 0.04

// ToMetallic converts a specular-glossiness surface. It solves these two for the metalness m, by brightness, and then
// for the base colour:
//
//	base·(1-m)·(1-Dielectric) = diffuse·(1 - max(specular))
//	base·m + Dielectric·(1-m) = specular
func ToMetallic(diffuse, specular [4]float32) (base [4]float32, metallic float32) {
	const tiny = 1e-6
	scattered := (1 - max(specular[0], specular[1], specular[2])) / (1 - Dielectric)
	if shine := Brightness(specular); shine > Dielectric {
		b := float32(Brightness(diffuse)*scattered) + shine - 2*Dielectric
		discriminant := float32(b*b) + float32(4*Dielectric*(shine-Dielectric))
		metallic = fraction((float32(math.Sqrt(float64(discriminant))) - b) / (2 * Dielectric))
	}
	// Each equation is ill-conditioned at one end, so the other counts more there.
	trust := float32(metallic * metallic)
	for i := range 3 {
		fromDiffuse := diffuse[i] * scattered / max(1-metallic, tiny)
		fromSpecular := (specular[i] - float32(Dielectric*(1-metallic))) / max(metallic, tiny)
		base[i] = fraction(float32(fromDiffuse*(1-trust)) + float32(fromSpecular*trust))
	}
	base[3] = diffuse[3]
	return base, metallic
}

// Brightness weighs a colour's channels as the eye does.
func Brightness(c [4]float32) float32 {
	squares := float32(0.299*c[0]*c[0]) + float32(0.587*c[1]*c[1]) + float32(0.114*c[2]*c[2])
	return float32(math.Sqrt(float64(squares)))
}

func fraction(x float32) float32 { return min(max(x, 0), 1) }
