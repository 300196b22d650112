package scene

import (
	"image/color"

	"softrender/internal/app/literal"
	"softrender/internal/exact/srgb"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/source"
)

var materialKeys = []string{"color", "opacity", "metallic", "roughness", "emissive", "unlit", "texture"}

// material replaces the materials of an object and of its children.
type material struct {
	color, emissive              color.NRGBA
	opacity, metallic, roughness float64
	unlit                        bool
	texture                      string
	physical                     mesh.Physical
}

// parseMaterial joins an object's color and material keys, either of which may be nil.
// The color wins, so that objects can share a material and differ in colour.
func parseMaterial(colorKey, materialKey *entry) (*material, error) {
	var entries []entry
	if materialKey != nil {
		if materialKey.value.kind != mapNode {
			return nil, fault(materialKey.line, "material: takes keys such as color, metallic and roughness")
		}
		entries = append(entries, materialKey.value.entries...)
	}
	if colorKey != nil {
		entries = append(entries, *colorKey)
	}
	if entries == nil {
		return nil, nil
	}
	m := &material{color: color.NRGBA{R: 255, G: 255, B: 255, A: 255}, opacity: 1, roughness: mesh.DefaultRoughness}
	m.physical = mesh.DefaultPhysical()
	for _, e := range entries {
		if err := m.set(e); err != nil {
			return nil, err
		}
	}
	return m, nil
}

func (m *material) set(e entry) (err error) {
	share := func(text string) (float64, error) { return literal.Between(text, 0, 1) }
	switch e.key {
	case "color":
		m.color, err = read(e, literal.Color)
	case "emissive":
		m.emissive, err = read(e, literal.Color)
	case "opacity":
		m.opacity, err = read(e, share)
	case "metallic":
		m.metallic, err = read(e, share)
	case "roughness":
		m.roughness, err = read(e, share)
	case "unlit":
		m.unlit, err = read(e, literal.Switch)
	case "texture":
		m.texture, err = read(e, asText)
	default:
		err = setPhysical(e, &m.physical)
	}
	return err
}

// load makes the material that the pipeline draws.
func (m *material) load(l *source.Loader, scene *source.File, name string) *mesh.Material {
	out := mesh.NewMaterial(name)
	out.BaseColor = srgb.Linear(m.color)
	if out.BaseColor[3] *= float32(m.opacity); out.BaseColor[3] < 1 {
		out.Alpha = mesh.Blend
	}
	emissive := srgb.Linear(m.emissive)
	out.Emissive = [3]float32(emissive[:3])
	out.Metallic, out.Roughness, out.Unlit = float32(m.metallic), float32(m.roughness), m.unlit
	out.Physical = m.physical
	out.StandInForGlass()
	if m.texture != "" {
		if image := l.Image(scene, m.texture); image != nil {
			out.BaseMap = mesh.NewMap(image)
		}
	}
	return out
}
