package mtl

import (
	"slices"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/imagery"
	"softrender/internal/mesh/format/source"
	"softrender/internal/texture"
)

// Surface is a material in two forms, which are the same one if it has no maps.
type Surface struct {
	// Textured is for faces with texture coordinates, and Plain for everything else.
	Textured, Plain *mesh.Material
}

// Surfaces converts definitions, loading their textures and no others. A nil one gives the zero Surface.
func (lib *Library) Surfaces(definitions []*Definition) []Surface {
	images := lib.loadImages(definitions)
	studio := imagery.NewStudio(lib.loader.Team)
	surfaces := make([]Surface, len(definitions))
	for i, d := range definitions {
		if d == nil {
			continue
		}
		plain := d.plain()
		surfaces[i] = Surface{plain, plain}
		if images[i] != [slots]*texture.Image{} {
			surfaces[i].Textured = d.textured(*plain, &images[i], studio)
		}
	}
	lib.showInvisible(definitions, surfaces)
	return surfaces
}

// loadImages returns each definition's image for each slot.
func (lib *Library) loadImages(definitions []*Definition) [][slots]*texture.Image {
	var (
		requests []source.ImageRequest
		targets  []**texture.Image
	)
	images := make([][slots]*texture.Image, len(definitions))
	for i, d := range definitions {
		if d == nil {
			continue
		}
		for s, m := range d.maps[:d.reliefSlot()+1] {
			if m != nil {
				requests = append(requests, source.ImageRequest{From: d.file, Name: m.name})
				targets = append(targets, &images[i][s])
			}
		}
	}
	for i, image := range lib.loader.Images(requests) {
		*targets[i] = image
	}
	return images
}

// reliefSlot is the one of the last three slots that is used.
func (d *Definition) reliefSlot() slot {
	s := normalSlot
	for s < displacementSlot && d.maps[s] == nil {
		s++
	}
	return s
}

// textured adds the maps to a copy of the plain material.
func (d *Definition) textured(m mesh.Material, images *[slots]*texture.Image, studio *imagery.Studio) *mesh.Material {
	use := func(s slot) *mesh.Map { return d.maps[s].use(images[s]) }
	if m.BaseMap = use(baseSlot); m.BaseMap != nil {
		// Exporters leave 0.64 or 0.8 beside a texture, which decoded as sRGB would halve its brightness.
		factor := [3]float64{1, 1, 1}
		if !isBlack(d.diffuse) && !d.fromBlender {
			factor = unitColor(*d.diffuse)
		}
		m.BaseColor = [4]float32{float32(factor[0]), float32(factor[1]), float32(factor[2]), m.BaseColor[3]}
	}
	if m.EmissiveMap = use(emissiveSlot); m.EmissiveMap != nil {
		if m.Emissive = d.glow(); isBlack(d.emissive) {
			m.Emissive = [3]float32{1, 1, 1}
		} else if d.fromBlender {
			// The map replaces the colour in Ke, but not the strength that was multiplied into it.
			strength := max(1, slices.Max(m.Emissive[:]))
			m.Emissive = [3]float32{strength, strength, strength}
		}
	}
	// In this format a map stands in place of its number.
	if m.RoughnessMap = use(roughnessSlot); m.RoughnessMap != nil {
		m.Roughness = 1
	}
	if m.MetallicMap = use(metallicSlot); m.MetallicMap != nil {
		m.Metallic = 1
	}
	if s := d.reliefSlot(); images[s] != nil {
		const steepest = 4
		m.NormalMap = d.maps[s].use(studio.Normals(images[s].AsData()))
		m.NormalScale = float32(min(max(d.maps[s].strength, -steepest), steepest))
	}
	d.addTransparency(&m, images, studio)
	if d.physical {
		d.addPhysicalMaps(&m, images, studio)
	}
	return &m
}

func (d *Definition) addTransparency(m *mesh.Material, images *[slots]*texture.Image, studio *imagery.Studio) {
	if d.fromBlender && images[opacitySlot] != nil {
		m.BaseColor[3], m.Alpha = 1, mesh.Opaque
	}
	// The modes are in rising order of what they can show.
	if base := images[baseSlot]; base != nil && d.fromBlender && images[opacitySlot] != base {
		if m.Alpha != mesh.Opaque || images[opacitySlot] != nil {
			m.BaseMap.Image = studio.WithoutAlpha(base)
		}
	} else if base != nil {
		m.Alpha = max(m.Alpha, studio.AlphaMode(base))
	}
	// A map_d that names the base texture only points at the alpha that is already there.
	if image := images[opacitySlot]; image != nil && image != images[baseSlot] {
		mask := studio.Mask(image.AsData(), d.maps[opacitySlot].channel)
		if mode := studio.AlphaMode(mask); mode != mesh.Opaque {
			m.OpacityMap, m.Alpha = d.maps[opacitySlot].use(mask), max(m.Alpha, mode)
		}
	}
}

// showInvisible handles exporters that write d 0 for opaque. It shows when the whole model would vanish.
func (lib *Library) showInvisible(definitions []*Definition, surfaces []Surface) {
	if slices.ContainsFunc(surfaces, func(s Surface) bool { return s.Plain == nil || s.Plain.BaseColor[3] > 0 }) {
		return
	}
	for i, s := range surfaces {
		lib.loader.Warn(definitions[i].file, 0, "material %q has d 0, like all the others, which would hide the model; drawn opaque", s.Plain.Name)
		for _, m := range []*mesh.Material{s.Plain, s.Textured} {
			m.BaseColor[3], m.Alpha = 1, mesh.Opaque
		}
	}
}
