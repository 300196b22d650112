package shade

import (
	"image"
	"math"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/kernel"
	"softrender/internal/mesh"
	"softrender/internal/sys/parallel"
	"softrender/internal/texture"
)

type vec = camtrans.Vec3

// meter shades one fragment of a material, seen along -z, and reads the light that it sends to the camera.
// Directions are given in the surface's own frame, with the tangent along x and the normal along z.
type meter struct {
	shader   *Shader
	uniforms Uniforms
	batch    Batch
	toView   camtrans.Mat4
	view     vec
}

// newMeter tilts the surface about its y axis until n·v is facing. The environment is black.
func newMeter(t *testing.T, source *mesh.Material, facing float64) *meter {
	t.Helper()
	material, err := NewMaterial(parallel.Team{}, source, PBR)
	if err != nil {
		t.Fatal(err)
	}
	sin := math.Sqrt(1 - facing*facing)
	tangent, normal := vec{facing, 0, sin}, vec{-sin, 0, facing}
	n, g := normal.Narrow(), [4]float32{float32(facing), 0, float32(sin), 1}
	m := &mesh.Mesh{Positions: [][3]float32{{-1, -1, 0}, {2, -1, 0}, {-1, 2, 0}}, Triangles: [][3]uint32{{0, 1, 2}}}
	m.Normals.Values, m.Tangents.Values = [][3]float32{n, n, n}, [][4]float32{g, g, g}
	m.UVs[0].Values = make([][2]float32, 3)
	identity := [3]kernel.Row{{1}, {1: 1}, {2: 1}}
	instance := &Instance{Mesh: m, ToView: identity, Normals: identity, Tangents: identity, Placement: kernel.Placement{
		Positions: m.Positions, X: kernel.Row{1}, Y: kernel.Row{1: -1}, W: kernel.Row{3: 1}, Scale: 1, Handedness: 1,
	}}

	// Glass has nothing behind it but the environment.
	nothing, err := texture.New(image.NewNRGBA(image.Rect(0, 0, 1, 1))).Sampler(parallel.Team{}, texture.Layout{})
	if err != nil {
		t.Fatal(err)
	}
	even := &kernel.EnvironmentMap{Texels: make([][2]uint32, 16), Turn: identity}
	for i := range even.Texels {
		even.Texels[i][0], even.Texels[i][1] = kernel.PackRadiance(1, 1, 1)
		even.Sizes[i] = 1 | 1<<16
	}
	return &meter{
		shader: NewShader(kernel.Best()),
		uniforms: Uniforms{Mode: PBR, Exposure: 1, Physical: Physical{
			Environment: even, EnvironmentVisible: true, Unit: 1, Backdrop: &Backdrop{Picture: nothing},
		}},
		batch:  Batch{Instance: instance, Material: material, Codes: []int32{0}, IDs: []int32{0}},
		toView: camtrans.FromColumns(tangent, vec{0, 1, 0}, normal, vec{}), view: vec{sin, 0, facing},
	}
}

func (m *meter) read() (light vec) {
	m.shader.Shade(&m.uniforms, m.batch)
	for i := range light {
		light[i] = float64(m.shader.surface.Radiance[i][0])
	}
	return light
}

// inFurnace reads the surface in an environment of 1.
func (m *meter) inFurnace() vec {
	m.uniforms.Environment.Intensity, m.uniforms.Lights = 1, nil
	return m.read()
}

// under reads the BSDF times the cosine, for one direction to the light.
func (m *meter) under(toLight vec) vec {
	light := kernel.Light{Color: [3]float32{1 / math.Pi, 1 / math.Pi, 1 / math.Pi}}
	light.Vector = m.toView.Direction(toLight).Narrow()
	m.uniforms.Environment.Intensity, m.uniforms.Lights = 0, []Light{{Light: light}}
	return m.read()
}

// overSphere integrates a function that is the same on both sides of the plane y = 0, by the midpoint rule.
func overSphere(steps int, f func(direction vec) vec) (sum vec) {
	step := math.Pi / float64(steps)
	for i := range steps {
		ring, z := math.Sincos((float64(i) + 0.5) * step)
		for j := range steps {
			y, x := math.Sincos((float64(j) + 0.5) * step)
			sum = sum.Add(f(vec{ring * x, ring * y, z}).Scale(2 * ring * step * step))
		}
	}
	return sum
}

func grey(x float64) vec { return vec{x, x, x} }

func expectNear(t *testing.T, what any, got, want vec, within float64) {
	t.Helper()
	for i := range got {
		if !(math.Abs(got[i]-want[i]) <= within) {
			t.Errorf("%v: got %.4f, want %.4f within %.4f", what, got, want, within)
			return
		}
	}
}

func whiteWith(roughness float32, change func(m *mesh.Material)) *mesh.Material {
	m := mesh.NewMaterial("")
	m.Roughness, m.ClearcoatRoughness, m.SheenRoughness = roughness, roughness, roughness
	change(m)
	return m
}
