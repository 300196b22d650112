package fbx

import (
	"image/color"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/texture"
	"softrender/internal/texture/bake"
)

// mapOf lays an image as a texture says. Its transform acts on UVs that start at the bottom, and ours start at the top.
func mapOf(t *object, image *texture.Image, uvSet int) *mesh.Map {
	m := mesh.NewMap(image)
	m.UVSet = uvSet
	if t.number("WrapModeU", 0) == 1 {
		m.WrapU = texture.Clamp
	}
	if t.number("WrapModeV", 0) == 1 {
		m.WrapV = texture.Clamp
	}
	flip := camtrans.Translation(camtrans.Vec3{0, 1, 0}).Mul(camtrans.Scaling(camtrans.Vec3{1, -1, 1}))
	matrix := flip.Mul(camtrans.Translation(t.vector("Translation", 0))).
		Mul(euler(t.vector("Rotation", 0), rotationOrders[0]).About(t.vector("TextureRotationPivot", 0))).
		Mul(camtrans.Scaling(t.vector("Scaling", 1)).About(t.vector("TextureScalingPivot", 0)))
	if t.number("UVSwap", 0) != 0 {
		matrix = matrix.Mul(camtrans.Mat4{{0, 1, 0, 0}, {1, 0, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}})
	}
	matrix = matrix.Mul(flip)
	const largest = 1e18 // its square is still a float32
	for row := 0; row < 2 && matrix.IsFinite(); row++ {
		for i, column := range [3]int{0, 1, 3} {
			m.Transform[row][i] = float32(min(max(matrix[row][column], -largest), largest))
		}
	}
	return m
}

// addMaps puts a material's textures in it. In this format a texture stands in place of its number or colour.
func (r *reader) addMaps(u *material, images map[*object]*texture.Image) {
	m := u.converted
	image := func(p purpose) *texture.Image { return images[u.textures[p]] }
	use := func(p purpose, shown *texture.Image) *mesh.Map { return mapOf(u.textures[p], shown, u.uvSlots[p]) }
	if base := image(forColor); base != nil {
		m.BaseMap, m.Alpha = use(forColor, base), r.studio.AlphaMode(base)
		m.BaseColor = [4]float32{1, 1, 1, m.BaseColor[3]}
	} else if u.textures[forColor] != nil && [3]float32(m.BaseColor[:]) == [3]float32{} {
		m.BaseColor = [4]float32{0.6, 0.6, 0.6, m.BaseColor[3]} // black beside a texture is no colour to fall back on
	}
	if opacity := image(forOpacity); opacity != nil {
		m.BaseColor[3] = 1
		// A texture that is also the colour's only points at the alpha that is already there.
		mask := r.studio.Mask(opacity.AsData(), "")
		if opacity != image(forColor) && r.studio.AlphaMode(mask) != mesh.Opaque {
			m.OpacityMap, m.Alpha = use(forOpacity, mask), max(m.Alpha, r.studio.AlphaMode(mask))
		}
	}
	for _, p := range []purpose{forBumps, forNormals} {
		if image(p) != nil {
			m.NormalMap = use(p, r.studio.Normals(image(p).AsData()))
		}
	}
	if u.textures[forEmission] != nil {
		m.Emissive = [3]float32{} // with its texture missing, the whole surface would glow
	}
	if glow := image(forEmission); glow != nil {
		m.EmissiveMap = use(forEmission, glow)
		setEmission(m, camtrans.Vec3{1, 1, 1}, emissionStrength(u.material))
	}
	if gloss := image(forGlossiness); gloss != nil {
		m.RoughnessMap, m.Roughness = use(forGlossiness, r.inverted(gloss)), 1
	}
	if rough := image(forRoughness); rough != nil {
		m.RoughnessMap, m.Roughness = use(forRoughness, rough), 1
	}
	if metal := image(forMetalness); metal != nil {
		m.MetallicMap, m.Metallic = use(forMetalness, metal), 1
	}
	if occlusion := image(forOcclusion); occlusion != nil {
		m.OcclusionMap = use(forOcclusion, occlusion)
	}
}

// emissionStrength is the factor of an emissive texture.
func emissionStrength(material *object) float64 {
	if d := dialectOf(material); d != nil {
		return d.emissionStrength(material)
	}
	return material.number("EmissiveFactor", 1)
}

// inverted turns a map of glossiness into one of roughness.
func (r *reader) inverted(gloss *texture.Image) *texture.Image {
	if r.roughMaps[gloss] == nil {
		data := gloss.AsData()
		r.roughMaps[gloss] = bake.Image(r.loader.Team, bake.Size(data), func(x, y int) color.NRGBA {
			return color.NRGBA{G: 0xff - bake.Stretched(data, bake.Size(data), x, y).G, A: 0xff}
		})
	}
	return r.roughMaps[gloss]
}
