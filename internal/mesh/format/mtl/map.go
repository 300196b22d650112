package mtl

import (
	"strings"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/scan"
	"softrender/internal/texture"
)

// textureMap is a map statement: a file name with options before or after it.
type textureMap struct {
	name          string
	scale, offset [3]float64
	strength      float64
	clamp         bool
	// channel is the letter after -imfchan, if any.
	channel string
}

// parseMap returns nil for a statement without a file name.
func parseMap(text string) *textureMap {
	m := &textureMap{scale: [3]float64{1, 1, 1}, strength: 1}
	text = PlainName(text)
	// The name is cut out of the text rather than put together, as it may hold any run of blanks.
	from, to := -1, 0
	for rest := text; ; {
		word, after := nextWord(rest)
		if word == "" {
			break
		}
		if left, isOption := m.option(strings.ToLower(word), after); isOption {
			rest = left
			continue
		}
		if rest, to = after, len(text)-len(after); from < 0 {
			from = to - len(word)
		}
	}
	if from < 0 {
		return nil
	}
	if m.name = PlainName(text[from:to]); m.name == "." {
		return nil // Blender's name for an image that was never saved
	}
	return m
}

func nextWord(text string) (word, rest string) {
	text = strings.TrimLeft(text, " \t")
	if end := strings.IndexAny(text, " \t"); end >= 0 {
		return text[:end], text[end:]
	}
	return text, ""
}

// option applies the option called name, if there is one, and returns the text after its values.
func (m *textureMap) option(name, text string) (rest string, isOption bool) {
	var unused [3]float64
	word, rest := nextWord(text)
	switch name {
	case "-s":
		rest = readValues(text, m.scale[:])
	case "-o":
		rest = readValues(text, m.offset[:])
	case "-bm":
		strength := []float64{m.strength}
		rest = readValues(text, strength)
		m.strength = strength[0]
	case "-t":
		rest = readValues(text, unused[:])
	case "-mm":
		rest = readValues(text, unused[:2])
	case "-clamp":
		m.clamp = strings.EqualFold(word, "on")
	case "-imfchan":
		m.channel = strings.ToLower(word)
	case "-blendu", "-blendv", "-boost", "-cc", "-colorspace", "-texres", "-type":
	default:
		return text, false
	}
	return rest, true
}

// readValues reads as many of the values as text gives.
func readValues(text string, values []float64) (rest string) {
	const largest = 1e9 // keeps products of these finite
	for i := range values {
		word, after := nextWord(text)
		value, ok := scan.ParseFloat(word)
		if !ok {
			break
		}
		if text = after; value >= -largest && value <= largest {
			values[i] = value
		}
	}
	return text
}

// use returns the map with the given image, or nil without one.
func (m *textureMap) use(image *texture.Image) *mesh.Map {
	if image == nil {
		return nil
	}
	use := mesh.NewMap(image)
	// The options act on a v that rises from the bottom; the mesh's is 1-v.
	use.Transform = [2][3]float32{
		{float32(m.scale[0]), 0, float32(m.offset[0])},
		{0, float32(m.scale[1]), float32(1 - m.scale[1] - m.offset[1])},
	}
	if m.clamp {
		use.WrapU, use.WrapV = texture.Clamp, texture.Clamp
	}
	return use
}
