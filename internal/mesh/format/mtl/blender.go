package mtl

import (
	"bytes"
	"math"
	"slices"
)

// Blender writes its Principled BSDF into MTL's statements, and its importer reads them back the same way:
//
//	Kd, Ke           base colour and emission, in linear light
//	Ns, map_Ns       roughness r, as 1000(1-r)² in the number and as it is in the map
//	Ka, map_refl     metalness; Ka counts only under an illum that reflects, and older versions call the map refl
//	Ks, map_Ks       the specular level, of which 0.5 is the usual 4%
//	Tf               the weight of transmission, written only along with the PBR statements
//
// A map takes the place of its number instead of multiplying it, and only map_d makes a texture's alpha count.

// writtenByBlender looks for the exporter's own line among the comments that start a library.
func writtenByBlender(text []byte) bool {
	for line := range bytes.Lines(text) {
		line = bytes.TrimSpace(line)
		if len(line) > 0 && line[0] != '#' {
			break
		}
		// "# Blender3D" is from before version 2.5, which had neither linear colours nor roughness.
		if bytes.HasPrefix(line, []byte("# Blender ")) {
			return true
		}
	}
	return false
}

// blenderSlot gives the maps that mean something only in Blender's libraries.
func blenderSlot(keyword string) (s slot, isMap bool) {
	switch keyword {
	case "map_ns":
		return roughnessSlot, true
	case "map_refl", "refl":
		return metallicSlot, true
	case "map_ks":
		return specularSlot, true
	}
	return 0, false
}

func mean(color *[3]float64) float64 { return (unit(color[0]) + unit(color[1]) + unit(color[2])) / 3 }

func (d *Definition) hasIllum(models ...float64) bool {
	return d.illum != nil && slices.Contains(models, *d.illum)
}

func (d *Definition) blenderMetalness() float64 {
	if d.ambient == nil || !d.hasIllum(3, 5, 6, 7) {
		return 0
	}
	return mean(d.ambient)
}

func (d *Definition) blenderRoughness() float64 {
	// The shadings that are not physically based cannot switch a highlight off, so they get one too wide to see.
	if d.hasIllum(0, 1) || d.specular != nil && isBlack(d.specular) && d.metalness() == 0 {
		return matte
	}
	if d.exponent == nil {
		return 0.5
	}
	return 1 - math.Sqrt(unit(*d.exponent/1000))
}
