package usd

import (
	"cmp"
	"strings"

	"softrender/internal/mesh/format/source"
	"softrender/internal/mesh/format/usd/compose"
	"softrender/internal/mesh/format/usd/layer"
	"softrender/internal/texture"
)

// longestChain bounds the connections and nodes that are followed from one input, which may lead round in a circle.
const longestChain = 32

// feed is what an input or output is given: a shader's output, a value, or both if the value is to stand in.
type feed struct {
	shader *prim
	output string
	value  compose.Attribute
	// colorSpace is the metadata on the attribute that has the value.
	colorSpace string
}

// follow traces connections through node graphs and interface inputs. The value furthest along counts.
func (p *prim) follow(name string) (f feed) {
	for range longestChain {
		if value := p.Attribute(name); value.Value != nil {
			f.value = value
			f.colorSpace, _ = p.PropertyField(name, "colorSpace").(string)
		}
		targets := p.Targets(name)
		if len(targets) == 0 {
			break
		}
		var path string
		path, name, _ = strings.Cut(targets[0], ".")
		if p = p.find(path); p == nil {
			break
		}
		output, isOutput := strings.CutPrefix(name, "outputs:")
		if isOutput && p.TypeName != "NodeGraph" && p.TypeName != "Material" {
			f.shader, f.output = p, output
			break
		}
	}
	return f
}

func (p *prim) inputText(names ...string) string {
	for _, name := range names {
		if text, _ := p.reader.decode(p.follow("inputs:" + name).value.Value).(string); text != "" {
			return text
		}
	}
	return ""
}

func (p *prim) inputVector(name string, otherwise [4]float64) [4]float64 {
	if n := p.reader.numbers(p.follow("inputs:" + name).value.Value); n.Len() > 0 {
		return n.Vec4(0)
	}
	return otherwise
}

// input is one property of a surface. Its value stands in if its texture or its primvar cannot be had.
type input struct {
	value   [4]float64
	given   bool
	texture *textureUse
	primvar string
}

// textureUse is an image, how it is laid on, and what is made of its texels: each is scaled and then biased.
type textureUse struct {
	from *source.File
	file string
	// channel is the one that is read, or allChannels.
	channel     int
	scale, bias [4]float64
	// colorSpace is "raw", "sRGB", or anything else to leave it to the input's kind.
	colorSpace string
	wrap       [2]texture.Wrap
	uvName     string
	transform  uvTransform
}

const allChannels = -1

var ones = [4]float64{1, 1, 1, 1}

// input reads what feeds one of a shader's inputs.
func (p *prim) input(name string, depth int) input {
	f := p.follow("inputs:" + name)
	var in input
	switch value := p.reader.decode(f.value.Value).(type) {
	case layer.Numbers:
		if in.given = value.Len() > 0; in.given {
			in.value = value.Vec4(0)
		}
	case string:
		// MDL's materials take a file where the others take a node.
		if value != "" {
			in.texture = newTextureUse(f, value)
		}
	}
	if f.shader == nil || depth > longestChain {
		return in
	}
	return f.shader.evaluate(f.output, in, depth+1)
}

// evaluate reads one of a node's outputs. own is what the input that it feeds has by itself.
func (p *prim) evaluate(output string, own input, depth int) input {
	id := strings.TrimPrefix(p.text("info:id"), "ND_")
	is := func(prefix string) bool { return strings.HasPrefix(id, prefix) }
	orFallback := func(name string) {
		if fallback := p.input(name, depth); fallback.given {
			own.value, own.given = fallback.value, true
		}
	}
	switch {
	case is("UsdUVTexture"), is("image_"), is("tiledimage_"), is("gltf_image"), is("gltf_colorimage"),
		is("gltf_normalmap"),
		is("RealityKitTexture2D"):
		orFallback("default")
		if own.texture = p.textureNode(output); own.texture == nil {
			orFallback("fallback")
		}
	case is("UsdPrimvarReader"), is("geompropvalue"):
		orFallback("fallback")
		own.primvar = p.inputText("varname", "geomprop")
	case is("geomcolor"):
		own.primvar = "displayColor"
	case is("constant_"):
		return p.input("value", depth)
	case is("convert_"), is("dot_"), is("normalmap"), is("normal_map_decode"):
		return p.input("in", depth)
	case is("separate"), is("extract_"), is("swizzle_"):
		return p.input("in", depth).channel(p.pickedChannel(output))
	case is("multiply_"):
		depth += longestChain / 8 // each product doubles the work
		return p.input("in1", depth).times(p.input("in2", depth))
	default:
		p.reader.warn("the shader %s is a %q, which is not evaluated", p.Path,
			cmp.Or(id, p.text("info:mdl:sourceAsset")))
	}
	return own
}

// pickedChannel returns the channel that a node which takes a vector apart gives at an output.
func (p *prim) pickedChannel(output string) int {
	letters := cmp.Or(p.inputText("channels"), strings.TrimPrefix(output, "out"))
	if letters == "" {
		return int(bounded(p.inputVector("index", [4]float64{})[0], 3))
	}
	return channelNamed(letters)
}

func channelNamed(letter string) int {
	if at := strings.Index("rgbaxyzw", letter); len(letter) == 1 && at >= 0 {
		return at % 4
	}
	return allChannels
}

func (in input) channel(channel int) input {
	if channel != allChannels {
		in.value = [4]float64{in.value[channel], in.value[channel], in.value[channel], in.value[channel]}
		if in.texture != nil && in.texture.channel == allChannels {
			in.texture.channel = channel
		}
	}
	return in
}

// times multiplies two inputs. Of two textures, only the first is kept.
func (in input) times(other input) input {
	if in.texture == nil && other.texture != nil || in.texture == nil && in.primvar == "" && !in.given {
		in, other = other, in
	}
	for i := 0; other.given && other.texture == nil && i < 4; i++ {
		if in.value[i] *= other.value[i]; in.texture != nil {
			in.texture.scale[i] *= other.value[i]
			in.texture.bias[i] *= other.value[i]
		}
	}
	return in
}
