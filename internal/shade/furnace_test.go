package shade

import (
	"fmt"
	"testing"

	"softrender/internal/mesh"
)

var allWhite = [3]float32{1, 1, 1}

// lossless are materials that absorb nothing, one for each lobe. Lit by single lights, they keep their energy to
// within the share given.
var lossless = []struct {
	name     string
	byLights float64
	change   func(m *mesh.Material)
}{
	{"diffuse", 0.001, func(m *mesh.Material) { m.Specular = 0 }},
	{"plastic", 0.005, func(*mesh.Material) {}},
	{"dense plastic", 0.005, func(m *mesh.Material) { m.IOR = 2.5 }},
	{"metal", 0.01, func(m *mesh.Material) { m.Metallic = 1 }},
	{"half metal", 0.01, func(m *mesh.Material) { m.Metallic = 0.5 }},
	{"clearcoat", 0.005, func(m *mesh.Material) { m.Clearcoat = 1 }},
	{"sheen", 0.01, func(m *mesh.Material) { m.SheenColor = allWhite }},
	{"iridescent metal", 0.01, func(m *mesh.Material) { m.Metallic, m.Iridescence = 1, 1 }},
	{"anisotropy", 0.13, func(m *mesh.Material) { m.Metallic, m.Anisotropy = 1, 0.7 }},
	{"diffuse transmission", 0.005, func(m *mesh.Material) { m.DiffuseTransmission = 0.6 }},
	{"transmission", 0.01, func(m *mesh.Material) { m.Transmission = 1 }},
	{"volume", 0.01, func(m *mesh.Material) { m.Transmission, m.Thickness, m.Dispersion = 1, 1, 5 }},
	{"all layers", 0.01, func(m *mesh.Material) {
		m.Metallic, m.Clearcoat, m.SheenColor, m.Transmission, m.DiffuseTransmission = 0.3, 0.7, allWhite, 0.4, 0.5
	}},
}

func TestWhiteFurnace(t *testing.T) {
	for _, lobe := range lossless {
		for _, roughness := range []float32{0, 0.1, 0.35, 0.7, 1} {
			for _, facing := range []float64{1, 0.7, 0.3, 0.05} {
				got := newMeter(t, whiteWith(roughness, lobe.change), facing).inFurnace()
				expectNear(t, fmt.Sprint(lobe.name, " at roughness ", roughness, ", n·v ", facing), got, grey(1), 0.002)
			}
		}
	}
}

// The environment's furnace holds whatever the albedo tables say. This one is made of single lights, and holds only
// if the tables are the integrals of the lobes.
func TestWhiteFurnaceOfLights(t *testing.T) {
	for _, lobe := range lossless {
		for _, at := range [][2]float64{{0.45, 0.9}, {0.7, 0.3}, {1, 0.6}} {
			m := newMeter(t, whiteWith(float32(at[0]), lobe.change), at[1])
			expectNear(t, fmt.Sprint(lobe.name, " at roughness and n·v ", at), overSphere(48, m.under), grey(1), lobe.byLights)
		}
	}
}

func TestAFilmOverPlasticMakesNoLight(t *testing.T) {
	for thickness := float32(50); thickness < 900; thickness += 70 {
		got := newMeter(t, whiteWith(0.3, func(m *mesh.Material) {
			m.Iridescence, m.IridescenceIOR, m.IridescenceThickness[1] = 1, 2, thickness
		}), 0.8).inFurnace()
		expectNear(t, thickness, grey(max(got[0], got[1], got[2])), grey(1), 0.002)
	}
}
