package scene

import (
	"math"

	"softrender/internal/app/literal"
	"softrender/internal/exact/srgb"
	"softrender/internal/mesh"
)

// physicalKey is a key of a material that only the physically based shadings draw.
type physicalKey struct {
	name string
	set  func(e entry, p *mesh.Physical) error
}

// physicalKeys are in the order in which messages list them.
var physicalKeys = []physicalKey{
	{"ior", numberKey(1, mesh.MaxIOR, func(p *mesh.Physical) *float32 { return &p.IOR })},
	{"specular", numberKey(0, 1, func(p *mesh.Physical) *float32 { return &p.Specular })},
	{"specular-color", colorKey(func(p *mesh.Physical) *[3]float32 { return &p.SpecularColor })},
	{"clearcoat", numberKey(0, 1, func(p *mesh.Physical) *float32 { return &p.Clearcoat })},
	{"clearcoat-roughness", numberKey(0, 1, func(p *mesh.Physical) *float32 { return &p.ClearcoatRoughness })},
	{"sheen", colorKey(func(p *mesh.Physical) *[3]float32 { return &p.SheenColor })},
	{"sheen-roughness", numberKey(0, 1, func(p *mesh.Physical) *float32 { return &p.SheenRoughness })},
	{"iridescence", numberKey(0, 1, func(p *mesh.Physical) *float32 { return &p.Iridescence })},
	{"iridescence-ior", numberKey(1, mesh.MaxIOR, func(p *mesh.Physical) *float32 { return &p.IridescenceIOR })},
	{"iridescence-thickness", numberKey(0, 1e6, func(p *mesh.Physical) *float32 { return &p.IridescenceThickness[1] })},
	{"anisotropy", numberKey(0, 1, func(p *mesh.Physical) *float32 { return &p.Anisotropy })},
	{"anisotropy-rotation", setAnisotropyRotation},
	{"transmission", numberKey(0, 1, func(p *mesh.Physical) *float32 { return &p.Transmission })},
	{"thickness", numberKey(0, mesh.MaxLength, func(p *mesh.Physical) *float32 { return &p.Thickness })},
	{"attenuation-color", colorKey(func(p *mesh.Physical) *[3]float32 { return &p.AttenuationColor })},
	{"attenuation-distance", numberKey(0, mesh.MaxLength, func(p *mesh.Physical) *float32 {
		return &p.AttenuationDistance
	})},
	{"dispersion", numberKey(0, mesh.MaxDispersion, func(p *mesh.Physical) *float32 { return &p.Dispersion })},
	{"diffuse-transmission", numberKey(0, 1, func(p *mesh.Physical) *float32 { return &p.DiffuseTransmission })},
	{"diffuse-transmission-color", colorKey(func(p *mesh.Physical) *[3]float32 { return &p.DiffuseTransmissionColor })},
}

func numberKey(low, high float64, place func(*mesh.Physical) *float32) func(entry, *mesh.Physical) error {
	return func(e entry, p *mesh.Physical) error {
		value, err := read(e, func(text string) (float64, error) { return literal.Between(text, low, high) })
		*place(p) = float32(value)
		return err
	}
}

func colorKey(place func(*mesh.Physical) *[3]float32) func(entry, *mesh.Physical) error {
	return func(e entry, p *mesh.Physical) error {
		value, err := read(e, literal.Color)
		linear := srgb.Linear(value)
		*place(p) = [3]float32(linear[:])
		return err
	}
}

func setAnisotropyRotation(e entry, p *mesh.Physical) error {
	degrees, err := read(e, func(text string) (float64, error) { return literal.Between(text, -360, 360) })
	p.AnisotropyRotation = float32(degrees * (math.Pi / 180))
	return err
}

// setPhysical takes any key that the rest of a material does not know.
func setPhysical(e entry, p *mesh.Physical) error {
	known := append([]string(nil), materialKeys...)
	for _, key := range physicalKeys {
		if key.name == e.key {
			return key.set(e, p)
		}
		known = append(known, key.name)
	}
	return e.unknown(known)
}
