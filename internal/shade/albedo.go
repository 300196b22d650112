package shade

import (
	"math"
	"sync"

	"softrender/internal/camtrans"
	"softrender/internal/exact"
	"softrender/internal/kernel"
)

// GlossAlbedo returns the directional albedo of the GGX lobe, split into the factors of Fresnel's F0 and F90.
var GlossAlbedo = sync.OnceValue(func() kernel.AlbedoTable {
	table, turns := make(kernel.AlbedoTable, kernel.AlbedoSide*kernel.AlbedoSide), halfCircle(6)
	for i := range table {
		facing, roughness := albedoAxes(i)
		table[i] = glossAlbedo(facing, float64(roughness*roughness), turns)
	}
	return table
})

// SheenAlbedo returns the directional albedo of the sheen lobe, and the base-2 logarithm of its shadowing term Λ.
var SheenAlbedo = sync.OnceValue(func() kernel.AlbedoTable {
	table, turns := make(kernel.AlbedoTable, kernel.AlbedoSide*kernel.AlbedoSide), halfCircle(12)
	for start := 0; start < len(table); start += kernel.AlbedoSide {
		_, roughness := albedoAxes(start)
		roughness = max(roughness, kernel.LeastSheenRoughness)
		fillSheenRow(table[start:][:kernel.AlbedoSide], float64(roughness*roughness), turns)
	}
	return table
})

// albedoAxes returns the n·v and the roughness of a table's entry.
func albedoAxes(index int) (facing, roughness float64) {
	const last = kernel.AlbedoSide - 1
	root := float64(index%kernel.AlbedoSide) / last
	return max(float64(root*root), kernel.LeastFacing), float64(index/kernel.AlbedoSide) / last
}

// halfCircle returns evenly spaced unit vectors in the xy plane. The lobes are the same on its other half.
func halfCircle(count int) []camtrans.Vec3 {
	turns := make([]camtrans.Vec3, count)
	for i := range turns {
		turns[i][1], turns[i][0] = exact.SinCos(180 * (float64(i) + 0.5) / float64(count))
	}
	return turns
}

func sineOf(cos float64) float64 { return math.Sqrt(max(1-float64(cos*cos), 0)) }

// glossAlbedo integrates over the microfacets that the camera sees, which are a spherical cap once the surface is
// stretched to an alpha of 1 (Dupuy and Benyoub, "Sampling Visible GGX Normals with Spherical Caps", 2023). All that
// is left of the lobe is then the share of their reflections that no other facet shadows. That falls only at the
// cap's rim, so the rings crowd there.
func glossAlbedo(facing, alpha float64, turns []camtrans.Vec3) [2]float32 {
	const rings = 24
	width := float64(alpha * alpha)
	masking := func(cos float64) float64 { return math.Sqrt(width + float64(float64(cos*cos)*(1-width))) }
	view := camtrans.Vec3{sineOf(facing), 0, facing}
	stretched, masked := camtrans.Vec3{float64(alpha * view[0]), 0, facing}.Unit(), masking(facing)
	var headOn, grazing float64
	for ring := range rings {
		root := (float64(ring) + 0.5) / rings
		z := float64(float64(root*root)*(1+stretched[2])) - stretched[2]
		radius := sineOf(z)
		for _, turn := range turns {
			h := turn.Scale(radius).Add(stretched)
			half := camtrans.Vec3{float64(alpha * h[0]), float64(alpha * h[1]), h[2] + z}
			half = half.Scale(1 / half.Length())
			vh := view.Dot(half)
			nl := float64(2*vh*half[2]) - facing
			if nl <= 0 {
				continue
			}
			lit := root * nl * (facing + masked) / (float64(facing*masking(nl)) + float64(nl*masked))
			c := 1 - vh
			schlick := float64(lit * c * c * c * c * c)
			headOn, grazing = headOn+lit-schlick, grazing+schlick
		}
	}
	weight := 2 / float64(rings*len(turns))
	return [2]float32{float32(headOn * weight), float32(grazing * weight)}
}

// sheenLogLambda is the natural logarithm of Estevez and Kulla's fit to Λ, as KHR_materials_sheen gives it.
func sheenLogLambda(cos, alpha float64) float64 {
	smooth := float64((1 - alpha) * (1 - alpha))
	curve := func(x float64) float64 {
		a, b := camtrans.Lerp(21.5473, 25.3245, smooth), camtrans.Lerp(3.82987, 3.32435, smooth)
		c, d := camtrans.Lerp(0.19823, 0.16801, smooth), camtrans.Lerp(-1.97760, -1.27393, smooth)
		return a/(1+float64(b*exact.Pow(x, c))) + float64(d*x) + camtrans.Lerp(-4.32054, -4.85967, smooth)
	}
	if cos < 0.5 {
		return curve(cos)
	}
	return float64(2*curve(0.5)) - curve(1-cos)
}

// fillSheenRow integrates over half vectors, in rings up to where the distribution has faded.
func fillSheenRow(row kernel.AlbedoTable, alpha float64, turns []camtrans.Vec3) {
	const rings, last = 24, kernel.AlbedoSide - 1
	var lambdas [kernel.AlbedoSide]float64
	for i := range row {
		facing, _ := albedoAxes(i)
		logarithm := sheenLogLambda(facing, alpha)
		row[i][1], lambdas[i] = float32(logarithm*math.Log2E), exact.Exp(logarithm)
	}
	step := min(4*math.Sqrt(alpha), 1) / rings
	var sums [kernel.AlbedoSide]float64
	for ring := range rings {
		nh := float64((float64(ring) + 0.5) * step)
		radius := sineOf(nh)
		fibres := float64((2 + 1/alpha) * exact.Pow(radius, 1/alpha))
		for i := range row {
			facing, _ := albedoAxes(i)
			across := float64(sineOf(facing) * radius)
			for _, turn := range turns {
				vh := float64(across*turn[0]) + float64(facing*nh)
				if nl := float64(2*vh*nh) - facing; nl > 0 {
					at := float64(math.Sqrt(nl) * last)
					left := min(int(at), last-1)
					lambda := camtrans.Lerp(lambdas[left], lambdas[left+1], at-float64(left))
					sums[i] += fibres * vh / (facing * (1 + lambdas[i] + lambda))
				}
			}
		}
	}
	for i, sum := range sums {
		row[i][0] = float32(sum * step / float64(len(turns)))
	}
}
