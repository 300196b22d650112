package usd

import (
	"image"
	"image/color"

	"softrender/internal/exact/srgb"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/source"
	"softrender/internal/texture"
	"softrender/internal/texture/bake"
)

// bakeKey says how to make an image of another. Each channel is read from one of the other's, decoded if that is
// sRGB, scaled, biased, and encoded if the slot wants sRGB.
type bakeKey struct {
	image            *texture.Image
	from             [4]int
	scale, bias      [4]float32
	decodes, encodes bool
	// only is the one channel that the slot reads, or allChannels.
	only   int
	opaque bool
}

// recipeFor leaves as much as it can to the factors, so that most images are used as they are.
func recipeFor(use *textureUse, im *texture.Image, slot mesh.Slot) (key bakeKey, factors [4]float64) {
	const largest = 1e6
	signed := func(value float64) float32 { return bounded(value, largest) - bounded(-value, largest) }
	kind := slot.Channel()
	key = bakeKey{
		image: im, from: [4]int{0, 1, 2, 3}, scale: [4]float32{1, 1, 1, 1},
		only: allChannels, encodes: kind == mesh.Color,
	}
	// Colour is sRGB and all else plain data, unless the file says otherwise. Normals are data whatever it says.
	key.decodes = kind != mesh.Vector && use.colorSpace == "sRGB" || key.encodes && use.colorSpace != "raw"
	if !key.decodes {
		key.image = im.AsData()
	}
	targets := []int{0, 1, 2}
	if kind <= mesh.Alpha {
		key.only, targets = int(kind), []int{int(kind)}
	}
	factors = ones
	for i, target := range targets {
		from := i
		if use.channel != allChannels && kind != mesh.Vector {
			from = use.channel
		}
		scale, bias := use.scale[from], use.bias[from]
		switch key.from[target] = from; {
		case kind == mesh.Vector && use.bias == [4]float64{}:
			// Without a bias no normal could lean left, so the usual encoding is meant.
		case kind == mesh.Vector:
			key.scale[target], key.bias[target] = signed(scale/2), signed((bias+1)/2)
		case bias == 0 && slot != mesh.OcclusionSlot && (scale <= 1 || slot == mesh.EmissiveSlot):
			factors[i] = scale
		default:
			key.scale[target], key.bias[target] = signed(scale), signed(bias)
		}
	}
	return key, factors
}

// isPlain reports whether the slot can read the image as it is.
func (k bakeKey) isPlain(slot mesh.Slot) bool {
	if k.scale != [4]float32{1, 1, 1, 1} || k.bias != [4]float32{} {
		return false
	}
	if k.only == allChannels {
		return k.from == [4]int{0, 1, 2, 3} && k.decodes == (slot.Channel() == mesh.Color)
	}
	from := k.from[k.only]
	return (!k.decodes || from == 3) && (from == k.only || max(from, k.only) < 3 &&
		equalChannels(k.image.Pixels, from, k.only))
}

func equalChannels(pixels *image.NRGBA, a, b int) bool {
	for y := range pixels.Rect.Dy() {
		row := pixels.Pix[y*pixels.Stride:][:4*pixels.Rect.Dx()]
		for i := 0; i < len(row); i += 4 {
			if row[i+a] != row[i+b] {
				return false
			}
		}
	}
	return true
}

// linear returns what one of the new image's channels stands for, given the level that it is read from.
func (k bakeKey) linear(channel int, level uint8) float32 {
	value := float32(level) / 255
	if k.decodes && k.from[channel] != 3 {
		value = srgb.Table()[level]
	}
	return fraction(float64(float32(value*k.scale[channel]) + k.bias[channel]))
}

// corner returns the factors that stand for the texel at the origin of the UVs.
func (k bakeKey) corner(slot mesh.Slot, factors [4]float64) [4]float64 {
	pixels := k.image.Pixels
	texel := pixels.Pix[(pixels.Rect.Dy()-1)*pixels.Stride:]
	for i := range 3 {
		channel := i
		if slot.Channel() <= mesh.Alpha {
			channel = k.only
		}
		factors[i] *= float64(k.linear(channel, texel[k.from[channel]]))
	}
	return factors
}

// bake returns nil past the limit on pixels, which fails the load.
func (s *studio) bake(key bakeKey) *texture.Image {
	if made, found := s.baked[key]; found {
		return made
	}
	size := bake.Size(key.image)
	if !s.reservePixels(size) {
		return nil
	}
	var levels [4][256]uint8
	for channel := range levels {
		for level := range levels[channel] {
			value := key.linear(channel, uint8(level))
			switch {
			case channel == 3 && key.opaque:
				value = 1
			case channel < 3 && key.encodes:
				value = float32(srgb.FromLinear(float64(value)))
			}
			levels[channel][level] = bake.Level(value)
		}
	}
	pixels, from := key.image.Pixels, key.from
	s.baked[key] = bake.Image(s.loader.Team, size, func(x, y int) color.NRGBA {
		t := pixels.Pix[y*pixels.Stride+4*x:]
		return color.NRGBA{
			R: levels[0][t[from[0]]], G: levels[1][t[from[1]]], B: levels[2][t[from[2]]], A: levels[3][t[from[3]]],
		}
	})
	return s.baked[key]
}

func (s *studio) reservePixels(size image.Point) bool {
	pixels, limit := int64(size.X)*int64(size.Y), s.loader.Limits.TexturePixels
	if s.bakedPixels += pixels; s.bakedPixels > limit {
		s.stage.Fail(s.file.Fault(source.OverLimit(source.MaxTexturePixels,
			"converting its textures takes more than the limit of %d pixels", limit)))
	}
	s.stage.Fail(s.loader.CheckMemory(s.file, "the textures", 4*pixels))
	return s.stage.Err() == nil
}
