package main

import (
	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/lanes"
)

var toneMapKernels = []description{
	{"ToneMapNeutral", "exposes light, and fits it to the display by Khronos PBR Neutral.", kernel.Batch, toneMap(neutral)},
	{"ToneMapAgX", "is ToneMapNeutral with AgX.", kernel.Batch, toneMap(agx)},
	{"ToneMapACES", "is ToneMapNeutral with a fit to the ACES film curve.", kernel.Batch, toneMap(aces)},
	{"ToneMapNone", "exposes light, and limits each channel to 1.", kernel.Batch, toneMap(saturated)},
}

// toneMap describes a kernel from a curve, which takes linear sRGB to linear sRGB from 0 to 1.
func toneMap(curve func(vec) vec) func(*builder) {
	return func(k *builder) {
		k.Interleave()
		exposure, light := lanes.Param[float32](k, "exposure"), lanes.Param[[3]kernel.Floats](k, "light")
		color := lanes.Param[kernel.Colors](k, "color")
		exposed := each(func(i int) float { return k.Load(&light[i]).Mul(k.Uniform(exposure)).Clamp(0, 1e6) })
		storeVec(k, color[:], curve(exposed))
	}
}

func saturated(c vec) vec { return each(func(i int) float { return c[i].Clamp(0, 1) }) }

func neutral(c vec) vec {
	const knee, headroom, desaturation = 0.76, 0.24, 0.15
	least := c[0].Min(c[1]).Min(c[2]).Min(num(0.08))
	offset := least.Sub(least.Squared().Times(6.25))
	c = each(func(i int) float { return c[i].Sub(offset) })
	peak := c[0].Max(c[1]).Max(c[2]).Max(num(knee))
	newPeak := num(1).Sub(num(headroom * headroom).Div(peak.Plus(headroom - knee)))
	kept, scale := num(1).Div(peak.Sub(newPeak).Times(desaturation).Plus(1)), newPeak.Div(peak)
	return each(func(i int) float { return newPeak.Mix(c[i].Mul(scale), kept) })
}

// agx is Troy Sobotka's AgX in the form that web viewers use. Colours go to Rec. 2020 and are drawn towards white,
// so that bright ones fade instead of shifting in hue. Then 16.5 stops pass through an S-curve, of which the
// polynomial is Benjamin Wrensch's fit, to a display with a gamma of 2.2.
func agx(c vec) vec {
	const darkest, brightest = -12.47393, 4.026069
	c = c.converted([3][3]float32{{0.6274, 0.3293, 0.0433}, {0.0691, 0.9195, 0.0113}, {0.0164, 0.0880, 0.8956}})
	c = c.converted([3][3]float32{
		{0.8566272, 0.0951212, 0.0482516}, {0.1373190, 0.7612420, 0.1014390}, {0.1118982, 0.0767994, 0.8113024},
	})
	c = each(func(i int) float {
		stops := fineLog2(c[i]).Plus(-darkest).Times(1/(brightest-darkest)).Clamp(0, 1)
		return polynomial(stops, 15.5, -40.14, 31.96, -6.868, 0.4298, 0.1191, -0.00232)
	})
	c = c.converted([3][3]float32{
		{1.1271006, -0.1106066, -0.0164939}, {-0.1413298, 1.1578237, -0.0164939}, {-0.1413298, -0.1106066, 1.2519364},
	})
	c = each(func(i int) float { return exp2(fineLog2(c[i]).Times(2.2)) })
	return saturated(c.converted([3][3]float32{
		{1.6605, -0.5876, -0.0728}, {-0.1246, 1.1329, -0.0083}, {-0.0182, -0.1006, 1.1187},
	}))
}

// aces is Stephen Hill's fit to the ACES reference and output transforms. Web viewers brighten its input by 1/0.6,
// and so does this.
func aces(c vec) vec {
	c = c.scale(num(1 / 0.6)).converted([3][3]float32{
		{0.59719, 0.35458, 0.04823}, {0.07600, 0.90834, 0.01566}, {0.02840, 0.13383, 0.83777},
	})
	c = each(func(i int) float {
		return polynomial(c[i], 1, 0.0245786, -0.000090537).Div(polynomial(c[i], 0.983729, 0.4329510, 0.238081))
	})
	return saturated(c.converted([3][3]float32{
		{1.60475, -0.53108, -0.07367}, {-0.10208, 1.10813, -0.00605}, {-0.00327, -0.07276, 1.07602},
	}))
}
