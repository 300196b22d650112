package render_test

import (
	"fmt"
	"image/color"
	"math"
	"testing"

	"softrender/internal/mesh"
)

// headOnRadiance is the studio of docs/lighting.md where the normal, the view and the light all lie along z.
// There the Fresnel term is F0, D is 1/(π·w) and V is 1/4.
func headOnRadiance(base, metallic, roughness, occlusion, light float64) float64 {
	ease := func(x float64) float64 {
		x = min(max(x, 0), 1)
		return x * x * (3 - 2*x)
	}
	alpha := roughness * roughness
	blur := 0.05 + 2.4*alpha
	room := 0.38 + 0.46*ease(0.5+0.07/blur)
	for _, box := range [][3]float64{{0.48, 0.88, 1.3}, {0.598, 0.92, 0.6}, {-0.424, 0.92, 0.7}} {
		room += box[2] * ease(0.5+(box[0]-box[1])/blur) / (0.85 + 3*blur)
	}
	diffuse, f0 := base*(1-metallic), 0.04*(1-metallic)+base*metallic
	return occlusion*(0.39*diffuse+room*f0) + (0.4+0.6*occlusion)*light*(diffuse+f0/(4*(alpha*alpha+0.012)))
}

// toneMapped is Khronos PBR Neutral between its toe and its shoulder, where it only subtracts 0.04.
func toneMapped(t *testing.T, radiance xyz) linearRGBA {
	t.Helper()
	if min(radiance[0], radiance[1], radiance[2]) < 0.08 || max(radiance[0], radiance[1], radiance[2]) > 0.8 {
		t.Fatalf("%v is off the straight part of the tone map", radiance)
	}
	return linearRGBA{radiance[0] - 0.04, radiance[1] - 0.04, radiance[2] - 0.04, 1}
}

func TestLitMaterialFollowsItsFactorsAndMaps(t *testing.T) {
	// Every channel differs, so that reading the wrong one, or decoding it as sRGB, shows.
	packed := solidMap(102, 153, 51, 230)
	glow := xyz{0.3 * linearOf(200), 0.2 * linearOf(128), 0.4 * linearOf(90)}
	for name, c := range map[string]struct {
		change                         func(m *mesh.Material)
		metallic, roughness, occlusion float64
		emitted                        xyz
	}{
		"factors":       {func(*mesh.Material) {}, 0.7, 0.9, 1, xyz{}},
		"metallic map":  {func(m *mesh.Material) { m.MetallicMap = packed }, 0.14, 0.9, 1, xyz{}},
		"roughness map": {func(m *mesh.Material) { m.RoughnessMap = packed }, 0.7, 0.54, 1, xyz{}},
		"occlusion map": {func(m *mesh.Material) { m.OcclusionMap = packed }, 0.7, 0.9, 0.4, xyz{}},
		"occlusion strength": {
			func(m *mesh.Material) { m.OcclusionMap, m.OcclusionStrength = packed, 0.25 }, 0.7, 0.9, 0.85, xyz{},
		},
		"strength without a map": {func(m *mesh.Material) { m.OcclusionStrength = 0.25 }, 0.7, 0.9, 1, xyz{}},
		"one map for three": {
			func(m *mesh.Material) { m.OcclusionMap, m.RoughnessMap, m.MetallicMap = packed, packed, packed },
			0.14, 0.54, 0.4, xyz{},
		},
		"three maps": {
			func(m *mesh.Material) {
				m.OcclusionMap, m.RoughnessMap, m.MetallicMap = solidMap(204, 0, 0, 0), packed, solidMap(0, 0, 102, 0)
			},
			0.28, 0.54, 0.8, xyz{},
		},
		"emissive": {func(m *mesh.Material) { m.Emissive = [3]float32{0.3, 0, 0.1} }, 0.7, 0.9, 1, xyz{0.3, 0, 0.1}},
		"emissive map, which occlusion does not dim": {
			func(m *mesh.Material) {
				m.Emissive, m.EmissiveMap, m.OcclusionMap = [3]float32{0.3, 0.2, 0.4}, solidMap(200, 128, 90, 9), packed
			},
			0.7, 0.9, 0.4, glow,
		},
		"one image as colour and as data": {
			func(m *mesh.Material) {
				m.Emissive, m.EmissiveMap, m.OcclusionMap = [3]float32{1, 0, 0}, packed, packed
			},
			0.7, 0.9, 0.4, xyz{linearOf(102), 0, 0},
		},
	} {
		t.Run(name, func(t *testing.T) {
			material := tinted(0.5, 0.4, 0.3, 1)
			material.Metallic, material.Roughness = 0.7, 0.9
			c.change(material)
			p := studioProbe(fullPanel(material, 0))
			p.lights = []probeLight{{vector: xyz{0, 0, 1}, intensity: 0.4}}
			radiance := c.emitted
			for i := range radiance {
				radiance[i] += headOnRadiance(float64(material.BaseColor[i]), c.metallic, c.roughness, c.occlusion, 0.4)
			}
			wantLinear(t, name, p.centre(t), toneMapped(t, radiance))
		})
	}
}

// bumpedPanel has a normal map of one texel, and returns that texel's vector too.
func bumpedPanel(scale float32) (*mesh.Mesh, xyz) {
	material := tinted(0.5, 0.5, 0.5, 1)
	material.NormalMap, material.NormalScale = solidMap(70, 200, 210, 255), scale
	return fullPanel(material, 0), xyz{(70/127.5 - 1) * float64(scale), (200/127.5 - 1) * float64(scale), 210/127.5 - 1}
}

func wantLitAsIfFacing(t *testing.T, p probe, normal xyz) {
	t.Helper()
	grey := tinted(0.5, 0.5, 0.5, 1)
	wantEquivalent(t, p, studioProbe(tiltedPanel(grey, normal)), studioProbe(fullPanel(grey, 0)))
}

func TestNormalScaleTiltsTheSurface(t *testing.T) {
	for _, scale := range []float32{1, 0.25, 2.5, -1} {
		m, normal := bumpedPanel(scale)
		t.Run(fmt.Sprint(scale), func(t *testing.T) { wantLitAsIfFacing(t, studioProbe(m), normal) })
	}
}

func TestTangentsTurnTheNormalMap(t *testing.T) {
	// None of these is what the UVs would give.
	for _, tangent := range [][4]float32{{1, 0, 0, -1}, {0, 1, 0, 1}, {-0.6, 0.8, 0, -1}} {
		m, n := bumpedPanel(1)
		m.Tangents.Values = allCorners(tangent)
		right := xyz{float64(tangent[0]), float64(tangent[1]), 0}
		up := xyz{0, 0, 1}.Cross(right).Scale(float64(tangent[3]))
		normal := right.Scale(n[0]).Add(up.Scale(n[1])).Add(xyz{0, 0, n[2]})
		t.Run(fmt.Sprint(tangent), func(t *testing.T) { wantLitAsIfFacing(t, studioProbe(m), normal) })
	}
}

func TestDerivedTangentsFollowTheNormalMapsUVSet(t *testing.T) {
	m, n := bumpedPanel(1)
	m.TriangleParts[0].Material.NormalMap.UVSet = 1
	m.UVs[1].Values = [][2]float32{{0, 0}, {1, 0}, {1, 1}, {0, 1}} // upside down
	wantLitAsIfFacing(t, studioProbe(m), xyz{n[0], -n[1], n[2]})
}

// glTF reverses the whole normal of a back face, so a bump on the front is a dent from behind.
func TestNormalMapIsReversedFromBehind(t *testing.T) {
	m, n := bumpedPanel(1)
	p := studioProbe(m)
	p.eye = xyz{0, 0, -5}
	wantLitAsIfFacing(t, p, xyz{n[0], -n[1], n[2]})
}

func TestFlatShadingIgnoresNormalsAndTheirMap(t *testing.T) {
	m, _ := bumpedPanel(1)
	m.Normals.Values = allCorners([3]float32{0.6, 0, 0.8})
	p := studioProbe(m)
	p.flat = true
	wantEquivalent(t, p, studioProbe(fullPanel(tinted(0.5, 0.5, 0.5, 1), 0)), studioProbe(m))
}

func TestVertexNormalsTakeTheInverseTranspose(t *testing.T) {
	m := fullPanel(tinted(0.5, 0.5, 0.5, 1), 0)
	m.Normals.Values = [][3]float32{{0, 0, 1}, {-0.48, 0.64, 0.6}}
	m.Normals.Corners = [][3]uint32{{1, 1, 1}, {1, 1, 1}}
	p := studioProbe(m)
	p.instances[0].Matrix[0][0] = 4
	normal := xyz{-0.48 / 4, 0.64, 0.6}.Unit()
	wantLitAsIfFacing(t, p, normal)

	// Normal shading is in world space, so it does not follow the camera.
	p.shading, p.eye = "normal", xyz{2, 1, 5}
	level := func(axis int) uint8 { return uint8(math.Round(127.5 * (normal[axis] + 1))) }
	wantLinear(t, "normal shading", p.centre(t), linearColor(color.NRGBA{level(0), level(1), level(2), 255}))
}
