package gltf

import (
	"cmp"
	"image/color"

	"softrender/internal/exact/srgb"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/texture/bake"
)

// specularGloss is KHR_materials_pbrSpecularGlossiness.
type specularGloss struct {
	DiffuseFactor, SpecularFactor             numbers
	GlossinessFactor                          *float32
	DiffuseTexture, SpecularGlossinessTexture *textureUse
}

const dielectric = assemble.Dielectric

// glossRecipe is a specular-glossiness surface. Glossiness is the specular colour's alpha.
type glossRecipe struct {
	diffuse, specular       [4]float32
	diffuseMap, specularMap mesh.Map
}

// convertSpecularGloss sets the base colour, metalness and roughness that look the same.
func (c *converter) convertSpecularGloss(u *usedMaterial) error {
	m, stored := u.converted, u.specularGloss
	diffuseMap, specularMap := c.mapOf(u, stored.DiffuseTexture), c.mapOf(u, stored.SpecularGlossinessTexture)
	if diffuseMap != nil && specularMap != nil && (diffuseMap.UVSet != specularMap.UVSet || diffuseMap.Transform != specularMap.Transform) {
		c.warn("material %q lays out its diffuse and specular textures differently; drawn without the specular one", m.Name)
		specularMap = nil
	}
	recipe := glossRecipe{stored.DiffuseFactor.rgba(), stored.SpecularFactor.rgba(), valueOr(diffuseMap, mesh.Map{}), valueOr(specularMap, mesh.Map{})}
	recipe.specular[3] = fraction(valueOr(stored.GlossinessFactor, 1))
	if stored.SpecularGlossinessTexture != nil && specularMap == nil {
		// Its factors are usually 1, and would make a white mirror of the surface.
		recipe.specular = [4]float32{dielectric, dielectric, dielectric, 1 - mesh.DefaultRoughness}
	}

	m.BaseColor, m.Metallic = assemble.ToMetallic(recipe.diffuse, recipe.specular)
	m.Roughness, m.BaseMap = 1-recipe.specular[3], diffuseMap
	if u.physical != nil && specularMap == nil && m.Metallic == 0 {
		// No metalness gives less than a non-metal's 4%, but KHR_materials_specular does.
		for i := range m.SpecularColor {
			m.SpecularColor[i] = recipe.specular[i] / dielectric
		}
	}
	// A non-metal's base colour is in proportion to its diffuse colour, so that texture serves as it is.
	if specularMap == nil && (diffuseMap == nil || assemble.Brightness(recipe.specular) <= dielectric*1.001) {
		return nil
	}
	size := bake.Size(recipe.diffuseMap.Image, recipe.specularMap.Image)
	made, err := c.bake(recipe, size, func() [2]*mesh.Map { return c.bakeMetallic(&recipe, *cmp.Or(diffuseMap, specularMap)) })
	m.BaseColor, m.Metallic, m.Roughness = [4]float32{1, 1, 1, 1}, 1, 1
	m.BaseMap, m.MetallicMap, m.RoughnessMap = made[0], made[1], made[1]
	return err
}

// bakeMetallic returns a base colour map and a metallic-roughness map.
func (c *converter) bakeMetallic(recipe *glossRecipe, layout mesh.Map) [2]*mesh.Map {
	size := bake.Size(recipe.diffuseMap.Image, recipe.specularMap.Image)
	finishes := make([][2]uint8, size.X*size.Y)
	base := bake.Image(c.loader.Team, size, func(x, y int) color.NRGBA {
		diffuse := product(recipe.diffuse, srgb.Linear(bake.Stretched(recipe.diffuseMap.Image, size, x, y)))
		specular := product(recipe.specular, srgb.Linear(bake.Stretched(recipe.specularMap.Image, size, x, y)))
		base, metallic := assemble.ToMetallic(diffuse, specular)
		finishes[y*size.X+x] = [2]uint8{bake.Level(1 - specular[3]), bake.Level(metallic)}
		return bake.Encode(base)
	})
	finish := bake.Image(c.loader.Team, size, func(x, y int) color.NRGBA {
		texel := finishes[y*size.X+x]
		return color.NRGBA{R: 255, G: texel[0], B: texel[1], A: 255}
	})
	return [2]*mesh.Map{showing(layout, base), showing(layout, finish)}
}

func product(a, b [4]float32) [4]float32 {
	return [4]float32{float32(a[0] * b[0]), float32(a[1] * b[1]), float32(a[2] * b[2]), float32(a[3] * b[3])}
}
