package gltf

import (
	"encoding/json"

	"softrender/internal/mesh"
)

// isNeutral reports whether one of the physical extensions leaves a material as it would be without it. Exporters write
// many so. A texture only multiplies its factor, so it changes nothing beside a factor of 0.
func isNeutral(text json.RawMessage) bool {
	var p physical
	if json.Unmarshal(text, &p) != nil {
		return false
	}
	const unbounded = 2 // any limit above 1 will do
	return valueOr(p.IOR, mesh.DefaultIOR) == mesh.DefaultIOR &&
		valueOr(p.SpecularFactor, 1) == 1 && p.SpecularColorFactor.rgb(1, unbounded) == [3]float32{1, 1, 1} &&
		p.SpecularTexture == nil && p.SpecularColorTexture == nil &&
		p.SheenColorFactor.rgb(0, 1) == [3]float32{} &&
		max(p.ClearcoatFactor, p.IridescenceFactor, p.AnisotropyStrength, p.DiffuseTransmissionFactor) <= 0 &&
		max(p.ThicknessFactor, p.Dispersion) <= 0
}
