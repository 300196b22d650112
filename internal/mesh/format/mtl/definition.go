package mtl

import (
	"cmp"
	"errors"
	"math"

	"softrender/internal/mesh/format/scan"
	"softrender/internal/mesh/format/source"
)

// Definition is one material as its file states it. What it leaves out is nil.
type Definition struct {
	name string
	file *source.File
	// fromBlender says that the statements have the meanings in blender.go, and linear that colours are not sRGB.
	fromBlender, linear bool
	// physical says that the statements for the physically based shadings are wanted.
	physical bool

	diffuse, ambient, specular, emissive, filter *[3]float64
	exponent, dissolve, transparency             *float64
	roughness, metallic, illum                   *float64
	ior, sheen, clearcoat, clearcoatRoughness    *float64
	anisotropy, anisotropyTurns                  *float64
	maps                                         [slots]*textureMap
}

// slot is a purpose for which a material may have a texture.
type slot int

const (
	baseSlot slot = iota
	emissiveSlot
	opacitySlot
	roughnessSlot
	metallicSlot
	// ambientSlot stands in for a missing baseSlot.
	ambientSlot
	// These six are for the physically based shadings.
	specularSlot
	sheenSlot
	clearcoatSlot
	clearcoatRoughnessSlot
	anisotropySlot
	anisotropyTurnsSlot
	// Each of the last three may hold normals or heights, whatever its keyword. The first present is used.
	normalSlot
	bumpSlot
	displacementSlot
	slots
)

// set reads the statement that keyword starts. Those that change nothing in a picture of ours are passed over.
func (d *Definition) set(keyword string, c *scan.Cursor) error {
	switch keyword {
	case "kd":
		return readColor(c, &d.diffuse)
	case "ks":
		return readColor(c, &d.specular)
	case "ke":
		return readColor(c, &d.emissive)
	case "ns":
		return readNumber(c, &d.exponent)
	case "d":
		if c.MoreWords() && string(c.Data[c.At:c.At+len("-halo")]) == "-halo" {
			c.Word()
		}
		return readNumber(c, &d.dissolve)
	case "tr":
		return readNumber(c, &d.transparency)
	case "pr":
		return readNumber(c, &d.roughness)
	case "pm":
		return readNumber(c, &d.metallic)
	case "illum":
		return readNumber(c, &d.illum)
	}
	if s, isMap := slotOf(keyword); isMap {
		d.maps[s] = parseMap(string(c.Rest()))
	} else if s, isMap := blenderSlot(keyword); isMap && d.fromBlender && d.maps[s] == nil {
		d.maps[s] = parseMap(string(c.Rest()))
	}
	// Most pictures do not depend on these, so a faulty one is not worth a warning.
	switch keyword {
	case "ka":
		_ = readColor(c, &d.ambient)
	case "tf":
		_ = readColor(c, &d.filter)
	case "ni":
		_ = readNumber(c, &d.ior)
	case "ps":
		_ = readNumber(c, &d.sheen)
	case "pc":
		_ = readNumber(c, &d.clearcoat)
	case "pcr":
		_ = readNumber(c, &d.clearcoatRoughness)
	case "aniso":
		_ = readNumber(c, &d.anisotropy)
	case "anisor":
		_ = readNumber(c, &d.anisotropyTurns)
	}
	return nil
}

// settle drops the maps that will not be drawn, once all statements are read.
func (d *Definition) settle() {
	// Some exporters name the colour texture only as the ambient one.
	d.maps[baseSlot], d.maps[ambientSlot] = cmp.Or(d.maps[baseSlot], d.maps[ambientSlot]), nil
	if !d.physical {
		clear(d.maps[specularSlot:normalSlot])
	}
}

func slotOf(keyword string) (s slot, isMap bool) {
	switch keyword {
	case "map_kd":
		return baseSlot, true
	case "map_ke", "map_emissive":
		return emissiveSlot, true
	case "map_d", "map_opacity":
		return opacitySlot, true
	case "map_pr":
		return roughnessSlot, true
	case "map_pm":
		return metallicSlot, true
	case "map_ka":
		return ambientSlot, true
	case "map_ps":
		return sheenSlot, true
	case "map_pc":
		return clearcoatSlot, true
	case "map_pcr":
		return clearcoatRoughnessSlot, true
	case "map_aniso":
		return anisotropySlot, true
	case "map_anisor":
		return anisotropyTurnsSlot, true
	case "norm", "map_norm", "map_normal", "map_kn":
		return normalSlot, true
	case "bump", "map_bump":
		return bumpSlot, true
	case "disp", "map_disp":
		return displacementSlot, true
	}
	return 0, false
}

var errNotFinite = errors.New("its value is not a finite number")

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat32 }

func readNumber(c *scan.Cursor, into **float64) error {
	value, ok := c.Float()
	switch {
	case !ok:
		return c.Expected("a number")
	case !isFinite(value):
		return errNotFinite
	}
	*into = &value
	return nil
}

// readColor takes one number for a grey, as the format allows.
func readColor(c *scan.Cursor, into **[3]float64) error {
	var color [3]float64
	switch n := c.Floats(color[:]); {
	case n == 1 && !c.MoreWords():
		color[1], color[2] = color[0], color[0]
	case n < len(color):
		return c.Expected("a number for red, green or blue")
	}
	if !isFinite(color[0]) || !isFinite(color[1]) || !isFinite(color[2]) {
		return errNotFinite
	}
	*into = &color
	return nil
}
