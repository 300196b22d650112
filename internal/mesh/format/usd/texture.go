package usd

import (
	"cmp"
	"strings"

	"softrender/internal/exact"
	"softrender/internal/texture"
)

func newTextureUse(file feed, name string) *textureUse {
	use := &textureUse{from: file.value.File, file: name, channel: allChannels, scale: ones, transform: unmoved}
	use.setColorSpace(file.colorSpace)
	return use
}

// setColorSpace takes any of the names that layers have for the two spaces, such as "lin_rec709" and "srgb_texture".
func (use *textureUse) setColorSpace(name string) {
	switch space := strings.ToLower(name); {
	case space == "raw" || space == "data" || strings.HasPrefix(space, "lin"):
		use.colorSpace = "raw"
	case strings.HasPrefix(space, "srgb"):
		use.colorSpace = "sRGB"
	}
}

// textureNode reads a UsdUVTexture or one of MaterialX's images. It is nil if that names no file.
func (p *prim) textureNode(output string) *textureUse {
	file := p.follow("inputs:file")
	name, _ := p.reader.decode(file.value.Value).(string)
	if name == "" {
		return nil
	}
	use := newTextureUse(file, name)
	use.channel = channelNamed(output)
	use.scale, use.bias = p.inputVector("scale", ones), p.inputVector("bias", [4]float64{})
	use.setColorSpace(p.inputText("sourceColorSpace"))
	for axis, mode := range [2]string{p.inputText("wrapS", "uaddressmode"), p.inputText("wrapT", "vaddressmode")} {
		switch mode {
		case "clamp", "black", "constant":
			use.wrap[axis] = texture.Clamp
		case "mirror":
			use.wrap[axis] = texture.Mirror
		}
	}
	offset := p.inputVector("uvoffset", [4]float64{})
	use.transform = placing(p.inputVector("uvtiling", ones), 0, [4]float64{-offset[0], -offset[1]})
	use.traceCoordinates(cmp.Or(p.follow("inputs:st").shader, p.follow("inputs:texcoord").shader))
	return use
}

// traceCoordinates goes back from a texture through the nodes that move its coordinates, to the primvar.
func (use *textureUse) traceCoordinates(node *prim) {
	for steps := 0; node != nil && steps < longestChain; steps++ {
		next := "in"
		switch id := strings.TrimPrefix(node.text("info:id"), "ND_"); {
		case id == "UsdTransform2d":
			var zero [4]float64
			moved := placing(node.inputVector("scale", ones), node.inputVector("rotation", zero)[0],
				node.inputVector("translation", zero))
			use.transform = use.transform.after(moved)
		case strings.HasPrefix(id, "multiply_"):
			use.transform, next = use.transform.after(placing(node.inputVector("in2", ones), 0, [4]float64{})), "in1"
		case strings.HasPrefix(id, "UsdPrimvarReader"), strings.HasPrefix(id, "geompropvalue"),
			strings.HasPrefix(id, "texcoord_"):
			use.uvName = node.inputText("varname", "geomprop")
			return
		default:
			node.reader.warn("the shader %s is a %q, which is not evaluated", node.Path, id)
		}
		node = node.follow("inputs:" + next).shader
	}
}

// uvTransform takes (u, v, 1) to other coordinates.
type uvTransform [2][3]float64

var unmoved = uvTransform{{1, 0, 0}, {0, 1, 0}}

// placing scales, then turns anticlockwise by an angle in degrees, then moves.
func placing(scale [4]float64, degrees float64, offset [4]float64) uvTransform {
	sin, cos := exact.SinCos(degrees)
	return uvTransform{{cos * scale[0], -sin * scale[1], offset[0]}, {sin * scale[0], cos * scale[1], offset[1]}}
}

func (t uvTransform) after(first uvTransform) (both uvTransform) {
	for i, row := range t {
		for j := range row {
			both[i][j] = float64(row[0]*first[0][j]) + float64(row[1]*first[1][j])
		}
		both[i][2] += row[2]
	}
	return both
}

// fromTop returns the transform for our coordinates, whose v runs down from the top where USD's runs up.
func (t uvTransform) fromTop() (rows [2][3]float32) {
	const largest = 1e18 // its square is still a float32
	flip := uvTransform{{1, 0, 0}, {0, -1, 1}}
	for i, row := range flip.after(t).after(flip) {
		for j, value := range row {
			rows[i][j] = bounded(value, largest) - bounded(-value, largest)
		}
	}
	return rows
}
