package look

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/kernel"
	"softrender/internal/look/environment"
	"softrender/internal/mesh"
	"softrender/internal/shade"
	"softrender/internal/sys/parallel"
	"softrender/internal/texture"
)

// skyOf makes an environment from its radiance in each direction.
func skyOf(t testing.TB, radiance func(direction vec) float64) environment.Setting {
	t.Helper()
	size := image.Pt(64, 32)
	sky, err := environment.New(parallel.Team{}, size, func(y int, row [][3]float32) {
		ring, height := math.Sincos(math.Pi * (float64(y) + 0.5) / float64(size.Y))
		for x := range row {
			sin, cos := math.Sincos(2 * math.Pi * ((float64(x)+0.5)/float64(size.X) - 0.5))
			value := float32(radiance(vec{ring * cos, height, ring * sin}))
			row[x] = [3]float32{value, value, value}
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	return environment.Setting{Source: sky, Intensity: 1}
}

// evenSky is shared, as prefiltering takes a while under emulation.
var evenSky environment.Setting

// pbrFrame is frameOf under pbr with no tone map, in an even environment of the given radiance.
func pbrFrame(t testing.TB, side int, radiance float64, meshes ...*mesh.Mesh) *Frame {
	t.Helper()
	if evenSky.Source == nil {
		evenSky = skyOf(t, func(vec) float64 { return 1 })
	}
	f := frameOf(side, meshes...)
	f.Shading, f.ToneMap, f.Anisotropy, f.Environment = shade.PBR, shade.NoToneMap, shade.MaxAnisotropy, evenSky
	f.Environment.Intensity = radiance
	return f
}

// chalk is a white surface with no gloss at all.
func chalk() *mesh.Material {
	m := paint(1, 1, 1, 1)
	m.Specular = 0
	return m
}

func wall(material *mesh.Material, z float64) *mesh.Mesh {
	return quad(material, vec{0, 0, z}, vec{1, 0, 0}, vec{0, 1, 0})
}

func imageMap(width, height int, texel func(x, y int) color.NRGBA) *mesh.Map {
	pixels := image.NewNRGBA(image.Rect(0, 0, width, height))
	for i := range width * height {
		pixels.SetNRGBA(i%width, i/width, texel(i%width, i/width))
	}
	return mesh.NewMap(texture.New(pixels))
}

func evenly(x float64) vec { return vec{x, x, x} }

func TestTheModelsLights(t *testing.T) {
	above := mesh.Light{Position: vec{0, 0, 2}, Direction: vec{0, 0, -1}, Color: [3]float32{1, 1, 1}, Intensity: math.Pi}
	point := func(x float64) float64 { return 2 / math.Pow(4+x*x, 1.5) }
	for name, c := range map[string]struct {
		change func(l *mesh.Light)
		want   func(x float64) float64
	}{
		"directional": {
			func(l *mesh.Light) { l.Direction = vec{0.8, 0, -0.6} }, func(float64) float64 { return 0.6 },
		},
		"point": {func(l *mesh.Light) { l.Kind = mesh.Point }, point},
		"range": {
			func(l *mesh.Light) { l.Kind, l.Range = mesh.Point, 2.15 },
			func(x float64) float64 { return point(x) * max(1-math.Pow(math.Hypot(x, 2)/2.15, 4), 0) },
		},
		"spot": {
			func(l *mesh.Light) { l.Kind, l.InnerCone, l.OuterCone = mesh.Spot, 0.1, 0.4 },
			func(x float64) float64 {
				share := (2/math.Hypot(x, 2) - math.Cos(0.4)) / (math.Cos(0.1) - math.Cos(0.4))
				return point(x) * math.Pow(min(max(share, 0), 1), 2)
			},
		},
	} {
		// A model that is scaled and turned, with its camera, looks the same.
		for _, scale := range []float64{1, 0.001} {
			f, light := pbrFrame(t, 9, 0, wall(chalk(), 0)), above
			c.change(&light)
			f.Model.Lights = []mesh.Light{light}
			if scale != 1 {
				f.Transform = camtrans.Rotation(vec{0, 1, 0}, 90).Mul(camtrans.Scaling(evenly(scale)))
				f.Camera.Pose, f.Camera.Lens = poseAlong(vec{1, 0, 0}, vec{-1, 0, 0}), camtrans.Orthographic(2*scale, 1, 0.1, 2)
			}
			picture := draw(t, f)
			for x := range 9 {
				expectLinear(t, fmt.Sprint(name, scale, x), picture.NRGBAAt(x, 4), evenly(c.want(float64(x-4)/4.5)))
			}
		}
	}
}

func TestTheUsersLightsReplaceTheModels(t *testing.T) {
	f := pbrFrame(t, 3, 0.125, wall(chalk(), 0))
	f.Model.Lights = []mesh.Light{{Direction: vec{0, 0, -1}, Color: [3]float32{1, 0, 0}, Intensity: 9}}
	f.Lights, f.Exposure = []Light{{Vector: vec{0, 0, 1}, Color: white, Intensity: 0.25}}, 1
	expectLinear(t, "the light and the environment, doubled", draw(t, f).NRGBAAt(1, 1), evenly(0.75))
}

// The prefiltered environment takes the view to lie along the normal, so this holds it to the true integral head-on.
func TestRoughMetalAgainstTheIntegralOfItsEnvironment(t *testing.T) {
	radiance := func(d vec) float64 { return 0.1 + 0.8*math.Pow(max(d.Dot(vec{0.36, 0.48, 0.8}), 0), 4) }
	sky := skyOf(t, radiance)
	for _, roughness := range []float64{0.2, 0.45, 0.7, 1} {
		var once, albedo, irradiance float64
		const steps = 200
		for i := range steps {
			sin, cos := math.Sincos(math.Pi / 2 * (float64(i) + 0.5) / steps)
			width := math.Pow(roughness, 4)
			peak := (1+cos)/2*(width-1) + 1
			d := width / (math.Pi * peak * peak)
			lobe, ring := d*cos/2/(cos+math.Sqrt(width+(1-width)*cos*cos)), sin*math.Pi*math.Pi/steps/32
			for j := range 32 {
				y, x := math.Sincos(2 * math.Pi * float64(j) / 32)
				light := radiance(vec{sin * x, sin * y, cos})
				once, albedo, irradiance = once+lobe*light*ring, albedo+lobe*ring, irradiance+cos*light*ring/math.Pi
			}
		}
		metal := paint(1, 1, 1, 1)
		metal.Metallic, metal.Roughness = 1, float32(roughness)
		f := pbrFrame(t, 3, 1, wall(metal, 0))
		f.Environment = sky
		if got, want := float64(draw(t, f).NRGBAAt(1, 1).G), encoded(once+(1-albedo)*irradiance); math.Abs(got-want) > 3 {
			t.Errorf("roughness %v: level %v, want %.1f", roughness, got, want)
		}
	}
}

func TestShadowsAndOcclusionUnderPBR(t *testing.T) {
	sunny := skyOf(t, func(d vec) float64 { return 0.1 + 8*math.Pow(max(d.Dot(vec{0.6, 0, 0.8}), 0), 40) })
	glass := chalk()
	glass.Transmission = 1
	for name, c := range map[string]struct {
		blocker *mesh.Material
		change  func(f *Frame)
		darkens bool
	}{
		"the environment's shadow": {chalk(), func(f *Frame) { f.Environment = sunny }, true},
		"clear glass":              {glass, func(f *Frame) { f.Environment = sunny }, false},
		"the user's light": {chalk(), func(f *Frame) {
			f.Lights = []Light{{Vector: vec{0.6, 0, 0.8}, Color: white, Intensity: 1}}
		}, true},
		"the model's light": {chalk(), func(f *Frame) {
			f.Model.Lights = []mesh.Light{{Kind: mesh.Point, Position: vec{3, 0, 4}, Color: [3]float32{1, 1, 1}, Intensity: 60}}
		}, true},
	} {
		f := pbrFrame(t, 32, 0, wall(chalk(), 0), quad(c.blocker, vec{0.6, 0, 0.8}, vec{0.25, 0, 0}, vec{0, 0.25, 0}))
		c.change(f)
		open := draw(t, f)
		f.Shadows = true
		shadowed := draw(t, f)
		if darkens := shadowed.NRGBAAt(16, 16).G < open.NRGBAAt(16, 16).G/4*3; darkens != c.darkens {
			t.Errorf("%s: %v became %v", name, open.NRGBAAt(16, 16), shadowed.NRGBAAt(16, 16))
		}
		if shadowed.NRGBAAt(4, 4) != open.NRGBAAt(4, 4) {
			t.Errorf("%s: beside the shadow, %v became %v", name, open.NRGBAAt(4, 4), shadowed.NRGBAAt(4, 4))
		}
	}

	f := pbrFrame(t, 128, 0.5, sheet(2, 1, chalk(), func(u, v float64) vec { return vec{2*u - 1, 2*v - 1, math.Abs(4*u - 2)} }))
	f.AO = true
	picture := draw(t, f)
	expectLinear(t, "far from the crease", picture.NRGBAAt(20, 64), evenly(0.5))
	if crease := picture.NRGBAAt(63, 64); float64(crease.G) > encoded(0.4) {
		t.Errorf("the crease is %v", crease)
	}
}

// layered has every layer, each strong enough to show.
func layered() *mesh.Material {
	m := paint(0.8, 0.5, 0.3, 1)
	m.Metallic, m.Roughness, m.IOR, m.SpecularColor = 0.3, 0.4, 2, [3]float32{1, 1, 1}
	m.Clearcoat, m.ClearcoatRoughness, m.SheenColor, m.SheenRoughness = 1, 0.5, [3]float32{0.7, 0.7, 0.7}, 0.8
	m.Iridescence, m.IridescenceThickness, m.Anisotropy = 0.5, [2]float32{0, 400}, 0.9
	m.Transmission, m.Thickness, m.Dispersion, m.DiffuseTransmission = 0.5, 0.5, 2, 0.8
	m.AttenuationColor, m.AttenuationDistance = [3]float32{0.2, 0.5, 0.9}, 0.5
	return m
}

func mostApart(a, b *image.NRGBA) (most uint8) {
	for i := range a.Pix {
		most = max(most, max(a.Pix[i], b.Pix[i])-min(a.Pix[i], b.Pix[i]))
	}
	return most
}

func TestEachMapActsAsItsFactor(t *testing.T) {
	const share, tint = 0.2, 0.0331 // level 51 as data, and as sRGB
	picture := func(m *mesh.Material) *image.NRGBA {
		f := pbrFrame(t, 24, 0.3, ball(m, vec{}, 0.9, 12), wall(chalk(), -1))
		f.Lights = []Light{{Vector: vec{0.5, 0.3, 0.8}, Color: white, Intensity: 0.6}}
		return draw(t, f)
	}
	plain := picture(layered())
	for slot, c := range map[mesh.Slot]struct {
		texel  color.NRGBA
		factor func(m *mesh.Material)
	}{
		mesh.SpecularSlot:             {color.NRGBA{A: 51}, func(m *mesh.Material) { m.Specular *= share }},
		mesh.SpecularColorSlot:        {color.NRGBA{51, 255, 255, 0}, func(m *mesh.Material) { m.SpecularColor[0] *= tint }},
		mesh.ClearcoatSlot:            {color.NRGBA{R: 51}, func(m *mesh.Material) { m.Clearcoat *= share }},
		mesh.ClearcoatRoughnessSlot:   {color.NRGBA{G: 51}, func(m *mesh.Material) { m.ClearcoatRoughness *= share }},
		mesh.SheenColorSlot:           {color.NRGBA{255, 51, 255, 0}, func(m *mesh.Material) { m.SheenColor[1] *= tint }},
		mesh.SheenRoughnessSlot:       {color.NRGBA{A: 51}, func(m *mesh.Material) { m.SheenRoughness *= share }},
		mesh.IridescenceSlot:          {color.NRGBA{R: 51}, func(m *mesh.Material) { m.Iridescence *= share }},
		mesh.IridescenceThicknessSlot: {color.NRGBA{G: 51}, func(m *mesh.Material) { m.IridescenceThickness[1] *= share }},
		mesh.TransmissionSlot:         {color.NRGBA{R: 51}, func(m *mesh.Material) { m.Transmission *= share }},
		mesh.ThicknessSlot:            {color.NRGBA{G: 51}, func(m *mesh.Material) { m.Thickness *= share }},
		mesh.DiffuseTransmissionSlot:  {color.NRGBA{A: 51}, func(m *mesh.Material) { m.DiffuseTransmission *= share }},
		mesh.DiffuseTransmissionColorSlot: {color.NRGBA{255, 255, 51, 0}, func(m *mesh.Material) {
			m.DiffuseTransmissionColor[2] *= tint
		}},
		mesh.AnisotropySlot: {color.NRGBA{255, 255, 204, 0}, func(m *mesh.Material) {
			m.Anisotropy, m.AnisotropyRotation = m.Anisotropy*0.8, math.Pi/4
		}},
	} {
		mapped, scaled := layered(), layered()
		mapped.SetMap(slot, imageMap(1, 1, func(_, _ int) color.NRGBA { return c.texel }))
		c.factor(scaled)
		got := picture(mapped)
		if off, effect := mostApart(got, picture(scaled)), mostApart(got, plain); off > 1 || effect < 4 {
			t.Errorf("slot %d: %d levels from its factor's picture, and %d from that without it", slot, off, effect)
		}
	}
}

func TestTheCoatHasItsOwnNormals(t *testing.T) {
	tilt := imageMap(1, 1, func(_, _ int) color.NRGBA { return color.NRGBA{204, 128, 230, 255} }) // (0.6, 0, 0.8)
	// Only a mirror so tilted sees this light, at twice the angle.
	sky := skyOf(t, func(d vec) float64 { return 10 * max(math.Copysign(1, d[0]-0.8), 0) })
	for _, slot := range []mesh.Slot{mesh.NormalSlot, mesh.ClearcoatNormalSlot} {
		m := paint(0, 0, 0, 1)
		m.Specular, m.Clearcoat = 0, 1
		m.SetMap(slot, tilt)
		f := pbrFrame(t, 3, 1, wall(m, 0))
		f.Environment = sky
		want := map[mesh.Slot]float64{mesh.ClearcoatNormalSlot: 10 * (0.04 + 0.96*math.Pow(0.2, 5))}[slot]
		expectLinear(t, fmt.Sprint("slot ", slot), draw(t, f).NRGBAAt(1, 1), evenly(want))
	}
}

// everythingPhysical is everything, with every layer and two kinds of glass.
func everythingPhysical(t testing.TB) *Frame {
	f, lit := everything(), pbrFrame(t, 1, 0.5)
	f.Shading, f.Anisotropy, f.Environment = lit.Shading, lit.Anisotropy, lit.Environment
	mapped := layered()
	for slot := mesh.NormalSlot; slot < mesh.SlotCount; slot++ {
		mapped.SetMap(slot, noiseMap(4+int(slot)))
	}
	for i, m := range []*mesh.Material{mapped, layered()} {
		sphere := ball(m, vec{0.2 * float64(i), 0.4, 0.3 + 0.7*float64(i)}, 0.4, 10)
		f.Model.Instances = append(f.Model.Instances, mesh.Instance{Mesh: sphere, Matrix: camtrans.Identity()})
	}
	f.Model.Lights = []mesh.Light{{
		Kind: mesh.Spot, Position: vec{0, 5, 3}, Direction: vec{0, -0.8, -0.6}, Color: [3]float32{1, 1, 1},
		Intensity: 60, OuterCone: 0.3,
	}}
	return f
}

func TestPBRIsTheSameForAllKernelsAndTeams(t *testing.T) {
	f := everythingPhysical(t)
	want := draw(t, f)
	for i, set := range kernel.Available() {
		r := NewRenderer(set)
		for range 2 { // the second time with used buffers
			got, _, err := drawWith(r, parallel.NewTeam(t.Context(), 1+2*i), f)
			if err != nil || !samePicture(got, want) {
				t.Errorf("%s draws another picture (%v)", set.Name, err)
			}
		}
	}
}
