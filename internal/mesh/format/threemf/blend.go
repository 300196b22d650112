package threemf

import "softrender/internal/exact/srgb"

// blendMethod says how a layer joins those below it. The rules are those of the materials extension's chapter on
// multiproperties, in linear light with straight alpha.
type blendMethod uint8

const (
	// cover starts the colour, and is opaque whatever its alpha.
	cover blendMethod = iota
	// decal starts the colour and keeps its alpha, as the layer above a material does whatever its method.
	decal
	// substrate is a material. The other layers are blended without it, and then laid on it by their alpha.
	substrate
	mix
	multiply
)

// blender accumulates layers from the bottom up.
type blender struct {
	material, color [4]float32
	onMaterial      bool
}

func newBlender() blender { return blender{color: white} }

func (b *blender) add(method blendMethod, coat [4]float32) {
	switch method {
	case substrate:
		b.material, b.onMaterial, b.color[3] = coat, true, 0
	case cover:
		b.color, b.color[3] = coat, 1
	case decal:
		b.color = coat
	case mix:
		b.color = over(b.color, coat)
	case multiply:
		for i, factor := range coat {
			b.color[i] = float32(b.color[i] * factor)
		}
	}
}

func (b *blender) result() [4]float32 {
	result := b.color
	if b.onMaterial {
		result = over(b.material, b.color)
	}
	result[3] = 1
	return result
}

func over(below, coat [4]float32) [4]float32 {
	rest := 1 - coat[3]
	for i := range 3 {
		below[i] = float32(coat[i]*coat[3]) + float32(below[i]*rest)
	}
	below[3] = coat[3] + float32(below[3]*rest)
	return below
}

// encoded returns a colour in sRGB, which is where 3MF interpolates between corners.
func encoded(c [4]float32) [4]float32 {
	for i := range 3 {
		c[i] = float32(srgb.FromLinear(float64(c[i])))
	}
	return c
}

// gradient is the colours of a triangle's corners, encoded.
type gradient [3][4]float32

func (g *gradient) at(w weights) (linear [4]float32) {
	for i := range linear {
		linear[i] = float32(w.between(g[0][i], g[1][i], g[2][i]))
	}
	srgb.DecodeAll(linear[:3])
	return linear
}
