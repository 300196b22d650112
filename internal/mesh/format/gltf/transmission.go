package gltf

import (
	"image/color"
	"strings"

	"softrender/internal/mesh"
	"softrender/internal/sys/fault"
	"softrender/internal/texture/bake"
)

// transmission is KHR_materials_transmission.
type transmission struct {
	TransmissionFactor  float32
	TransmissionTexture *textureUse
}

// glassRecipe is a surface whose transparency varies with a map.
type glassRecipe struct {
	clearness, metallic float32
	// varied holds transmission in red or, with byMetal, metalness in blue.
	varied  mesh.Map
	byMetal bool
}

// convertTransmission stands in for refraction with blending, in the shadings that have none. Metal lets nothing through.
func (c *converter) convertTransmission(u *usedMaterial) error {
	m := u.converted
	if u.physical == nil {
		c.warn("material %q uses KHR_materials_transmission; drawn as plain transparency, as refraction takes %s pbr",
			m.Name, fault.Setting("Shading"))
	}
	if err := c.ignoreAlpha(m); err != nil {
		return err
	}
	m.KeepCoverage()
	m.Alpha = mesh.Blend
	recipe := glassRecipe{clearness: mesh.Clearest * fraction(u.transmission.TransmissionFactor), metallic: m.Metallic}
	if varied := c.mapOf(u, u.transmission.TransmissionTexture); varied != nil {
		recipe.varied = *varied
	} else if m.MetallicMap != nil && m.Metallic > 0 {
		recipe.varied, recipe.byMetal = *m.MetallicMap, true
	}
	if m.MetallicMap != nil && !recipe.byMetal {
		recipe.metallic = 0 // the factor means little without its map
	}
	if recipe.varied.Image == nil {
		m.BaseColor[3] *= recipe.opacity(color.NRGBA{R: 255})
		return nil
	}
	size := bake.Size(recipe.varied.Image)
	made, err := c.bake(recipe, size, func() [2]*mesh.Map {
		return [2]*mesh.Map{showing(recipe.varied, bake.Image(c.loader.Team, size, func(x, y int) color.NRGBA {
			return color.NRGBA{A: bake.Level(recipe.opacity(recipe.varied.Image.Pixels.NRGBAAt(x, y)))}
		}))}
	})
	m.OpacityMap = made[0]
	return err
}

// isOpaqueGlass reports whether a material is blended only as a stand-in, and has no use for its own alpha.
func (u *usedMaterial) isOpaqueGlass() bool {
	mode := strings.ToUpper(u.AlphaMode)
	return u.transmission.TransmissionFactor > 0 && mode != "MASK" && mode != "BLEND"
}

// ignoreAlpha makes the base texture of an opaque material opaque, since blending would make its alpha count.
func (c *converter) ignoreAlpha(m *mesh.Material) error {
	if m.Alpha != mesh.Opaque || m.BaseMap == nil || m.BaseMap.Image.Opaque() {
		return nil
	}
	base := *m.BaseMap
	made, err := c.bake(base, bake.Size(base.Image), func() [2]*mesh.Map {
		return [2]*mesh.Map{showing(base, bake.Opaque(c.loader.Team, base.Image))}
	})
	m.BaseMap = made[0]
	return err
}

func (g *glassRecipe) opacity(texel color.NRGBA) float32 {
	clearness, metallic := g.clearness, g.metallic
	if g.byMetal {
		metallic = float32(metallic*float32(texel.B)) / 255
	} else {
		clearness = float32(clearness*float32(texel.R)) / 255
	}
	return 1 - float32(clearness*(1-metallic))
}
