package render

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"slices"

	"softrender/internal/exact/srgb"
	"softrender/internal/mesh"
	"softrender/internal/texture"
)

// Material is a surface in glTF's metallic-roughness terms. The zero Material is white, opaque and satin.
type Material struct {
	// Color multiplies Texture. The surface is see-through where the alpha of either is below full.
	Color   color.Color
	Texture image.Image
	// Metallic and Roughness are from 0 to 1. Roughness is 0.55 by default.
	Metallic  float64
	Roughness *float64
	// Emissive is light that the surface gives off.
	Emissive color.Color
	// Unlit shows the colour as it is.
	Unlit bool
	Layers
}

// materialSet converts each material once, so that meshes that share one share its texture.
type materialSet map[*Material]*mesh.Material

// convert returns nil for the default surface. Vertex colours matter for their alpha alone.
func (s materialSet) convert(m *Material, vertexColors []color.NRGBA) (*mesh.Material, error) {
	sheer := slices.ContainsFunc(vertexColors, func(c color.NRGBA) bool { return c.A < 0xff })
	if m == nil && !sheer {
		return nil, nil
	}
	if s[m] == nil {
		converted, err := cmp.Or(m, new(Material)).inner()
		if err != nil {
			return nil, err
		}
		s[m] = converted
	}
	if !sheer {
		return s[m], nil
	}
	blended := *s[m].WithTrueCoverage()
	blended.Alpha = mesh.Blend
	blended.StandInForGlass()
	return &blended, nil
}

func (m *Material) inner() (*mesh.Material, error) {
	roughness := valueOr(m.Roughness, mesh.DefaultRoughness)
	if !(m.Metallic >= 0 && m.Metallic <= 1 && roughness >= 0 && roughness <= 1) {
		return nil, fmt.Errorf("a material's Metallic (%g) and Roughness (%g) must be from 0 to 1", m.Metallic, roughness)
	}
	physical, err := m.Layers.inner()
	if err != nil {
		return nil, err
	}
	out := mesh.NewMaterial("")
	out.Physical = physical
	emissive := srgb.Linear(colorOr(m.Emissive, color.NRGBA{}))
	out.BaseColor, out.Emissive = srgb.Linear(colorOr(m.Color, white)), [3]float32(emissive[:3])
	out.Metallic, out.Roughness, out.Unlit = float32(m.Metallic), float32(roughness), m.Unlit
	if m.Texture != nil {
		size := m.Texture.Bounds().Size()
		if min(size.X, size.Y) < 1 || max(size.X, size.Y) > texture.MaxSide {
			return nil, fmt.Errorf("a texture of %dx%d is not within 1 to %d a side", size.X, size.Y, texture.MaxSide)
		}
		out.BaseMap = mesh.NewMap(texture.New(copyOf(m.Texture)))
	}
	if out.BaseColor[3] < 1 || out.BaseMap != nil && !out.BaseMap.Image.Opaque() {
		out.Alpha = mesh.Blend
	}
	out.StandInForGlass()
	return out, nil
}

func copyOf(picture image.Image) *image.NRGBA {
	bounds := picture.Bounds()
	pixels := image.NewNRGBA(image.Rectangle{Max: bounds.Size()})
	straight, isStraight := picture.(*image.NRGBA)
	if !isStraight {
		draw.Draw(pixels, pixels.Rect, picture, bounds.Min, draw.Src)
		return pixels
	}
	// Package draw would premultiply, which rounds the colours of see-through texels.
	for y := range bounds.Dy() {
		copy(pixels.Pix[y*pixels.Stride:][:pixels.Stride], straight.Pix[y*straight.Stride:])
	}
	return pixels
}
