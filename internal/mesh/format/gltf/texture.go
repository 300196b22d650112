package gltf

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"slices"

	"softrender/internal/exact"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/source"
	"softrender/internal/texture"
)

// The sampler values that differ from the defaults.
const (
	filterNearest          = 9728
	filterLinear           = 9729
	nearestInNearestMipmap = 9984
	linearInNearestMipmap  = 9985
	nearestInMixedMipmaps  = 9986
	wrapClamp              = 33071
	wrapMirror             = 33648
)

// converter turns glTF's materials into the model's.
type converter struct {
	*reader
	// images holds each texture's image, or nil if it cannot be had.
	images map[integer]*texture.Image
	// baked holds the maps made for a recipe, which materials often share.
	baked       map[any][2]*mesh.Map
	bakedPixels int64
}

// decodeImages decodes, in parallel, every image that the given materials show.
func (c *converter) decodeImages(materials []integer) error {
	var (
		textures []integer
		requests []source.ImageRequest
		byImage  = map[integer]source.ImageRequest{}
	)
	c.images = map[integer]*texture.Image{}
	for _, index := range materials {
		for _, use := range c.materials[index].textures() {
			if _, seen := c.images[*use.Index]; seen {
				continue
			}
			c.images[*use.Index] = nil
			request, err := c.requestFor(*use.Index, byImage)
			if err != nil {
				c.warn("texture %d is not read (%v); drawn without it", *use.Index, err)
				continue
			}
			textures, requests = append(textures, *use.Index), append(requests, request)
		}
	}
	for i, decoded := range c.loader.Images(requests) {
		c.images[textures[i]] = decoded
	}
	return c.loader.Err()
}

// requestFor finds the bytes or the file of a texture's image, once for each image.
func (c *converter) requestFor(index integer, byImage map[integer]source.ImageRequest) (source.ImageRequest, error) {
	t, err := lookUp(c.doc.Textures, "texture", index)
	if err != nil {
		return source.ImageRequest{}, err
	}
	chosen := cmp.Or(t.Extensions.WebP.Source, t.Source)
	if !given(chosen) {
		// KTX2 is lossy, so a fallback image is preferred to it.
		chosen = t.Extensions.Basis.Source
	}
	if !given(chosen) {
		return source.ImageRequest{}, errNoImage
	}
	request, found := byImage[*chosen]
	if !found {
		if request, err = c.imageRequest(*chosen); err == nil {
			byImage[*chosen] = request
		}
	}
	return request, err
}

var errNoImage = errors.New("it has no image in a supported format")

func (c *converter) imageRequest(index integer) (source.ImageRequest, error) {
	request := source.ImageRequest{From: c.file}
	stored, err := lookUp(c.doc.Images, "image", index)
	if err != nil {
		return request, err
	}
	request.Name = cmp.Or(string(stored.Name), fmt.Sprintf("image %d", index))
	switch {
	case given(stored.BufferView):
		request.Data, _, err = c.view(*stored.BufferView)
	case isDataURI(stored.URI):
		request.Data, err = c.payloads.decode(stored.URI)
	case stored.URI != "":
		request.Name = sideName(stored.URI)
		return request, nil
	}
	if err == nil && len(request.Data) == 0 {
		err = errNoImage
	}
	return request, err
}

func (use *textureUse) uvSet() integer {
	return valueOr(use.Extensions.Transform.TexCoord, use.TexCoord)
}

// mapOf returns nil for a texture that is absent, not shown or unreadable.
func (c *converter) mapOf(u *usedMaterial, use *textureUse) *mesh.Map {
	if !slices.Contains(u.textures(), use) || c.images[*use.Index] == nil {
		return nil
	}
	m := mesh.NewMap(c.images[*use.Index])
	if m.UVSet = slices.Index(u.uvSets, use.uvSet()); m.UVSet < 0 {
		c.warn("material %q uses more than two sets of UVs; drawn without its texture %d", u.converted.Name, *use.Index)
		return nil
	}
	m.Transform = use.transform()
	if s, err := lookUp(c.doc.Samplers, "sampler", valueOr(c.doc.Textures[*use.Index].Sampler, -1)); err == nil {
		m.WrapU, m.WrapV, m.Nearest = wrapOf(s.WrapS), wrapOf(s.WrapT), s.MagFilter == filterNearest
		m.NearestMinified, m.Mipmaps = s.minification()
	}
	return m
}

// transform scales, then turns, then offsets. With v pointing down, the turn is anticlockwise.
func (use *textureUse) transform() [2][3]float32 {
	const largest = 1e18 // its square is still a float32
	t := &use.Extensions.Transform
	sin, cos := exact.SinCos(float64(float64(t.Rotation) * degreesPerRadian))
	scale, offset := t.Scale.vec3(1), t.Offset.vec3(0)
	var rows [2][3]float32
	for i, row := range [2][3]float64{
		{cos * scale[0], sin * scale[1], offset[0]},
		{0 - float64(sin*scale[0]), cos * scale[1], offset[1]},
	} {
		for j, value := range row {
			rows[i][j] = float32(min(max(value, -largest), largest))
		}
	}
	return rows
}

func (s *sampler) minification() (nearest bool, levels mesh.Mipmaps) {
	switch s.MinFilter {
	case filterNearest:
		return true, mesh.NoMipmaps
	case filterLinear:
		return false, mesh.NoMipmaps
	case nearestInNearestMipmap:
		return true, mesh.NearestMipmap
	case linearInNearestMipmap:
		return false, mesh.NearestMipmap
	case nearestInMixedMipmaps:
		// This is OpenGL's default, which exporters write unasked. Only beside nearest magnification is it meant.
		return s.MagFilter == filterNearest, mesh.MixedMipmaps
	}
	return false, mesh.MixedMipmaps
}

func wrapOf(mode integer) texture.Wrap {
	switch mode {
	case wrapClamp:
		return texture.Clamp
	case wrapMirror:
		return texture.Mirror
	}
	return texture.Repeat
}

// bake returns the maps for a recipe, making them only once and within the limit on pixels.
func (c *converter) bake(recipe any, size image.Point, makeMaps func() [2]*mesh.Map) ([2]*mesh.Map, error) {
	if made, ok := c.baked[recipe]; ok {
		return made, nil
	}
	if c.bakedPixels += 2 * int64(size.X) * int64(size.Y); c.bakedPixels > c.loader.Limits.TexturePixels {
		return [2]*mesh.Map{}, source.OverLimit(source.MaxTexturePixels, "converting its textures takes more than the limit of %d pixels",
			c.loader.Limits.TexturePixels)
	}
	c.baked[recipe] = makeMaps()
	return c.baked[recipe], nil
}

// showing returns a map that lays im over a surface just as m lays its own image.
func showing(m mesh.Map, im *texture.Image) *mesh.Map {
	m.Image = im
	return &m
}
