package look

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/pipeline"
	"softrender/internal/shade"
	"softrender/internal/texture"
)

type testLight struct {
	direction vec
	intensity float64
}

var documentedLights = []testLight{
	{vec{-0.6, 0.64, 0.48}, 0.92}, {vec{0.8, -0.05, 0.598}, 0.13}, {vec{0.45, 0.55, -0.703}, 0.36},
}

// studioByTheManual is docs/lighting.md in float64, for a surface seen from +z.
func studioByTheManual(m *mesh.Material, n vec, lights []testLight, stops float64) vec {
	smooth := func(x float64) float64 { x = min(max(x, 0), 1); return x * x * (3 - 2*x) }
	view, roughness, metallic := vec{0, 0, 1}, float64(m.Roughness), float64(m.Metallic)
	r, blur := n.Scale(2*n[2]).Sub(view), 0.05+2.4*roughness*roughness
	mirrored := 0.18 + 0.46*smooth(0.5+0.35*(r[1]+0.2)/blur) + 0.08*r[1] + 0.2*max(r[2], 0)
	for _, box := range [][5]float64{
		{-0.6, 0.64, 0.48, 0.88, 1.3}, {0.8, -0.05, 0.598, 0.92, 0.6}, {-0.9, 0.1, -0.424, 0.92, 0.7},
	} {
		mirrored += box[4] * smooth(0.5+(r.Dot(vec(box[:3]))-box[3])/blur) / (0.85 + 3*blur)
	}
	var c vec
	nv := 0.25 + 0.75*n[2]
	for i := range c {
		base := float64(m.BaseColor[i])
		diffuse, f0 := base*(1-metallic), 0.04*(1-metallic)+base*metallic
		c[i] = float64(m.Emissive[i]) + diffuse*(0.25+0.06*n[1]+0.14*n[2]) +
			mirrored*(f0+(max(1-roughness, f0)-f0)*math.Pow(1-nv, 5))
		for _, light := range lights {
			l := light.direction.Unit()
			h, nl, alpha := l.Add(view).Unit(), max(n.Dot(l), 0), roughness*roughness
			width := alpha*alpha + 0.012
			distribution := width / (math.Pi * math.Pow(1+math.Pow(n.Dot(h), 2)*(width-1), 2))
			visibility := 0.5 / (2*nl*nv*(1-alpha) + (nl+nv)*alpha + 1e-300)
			fresnel := f0 + (1-f0)*math.Pow(1-h[2], 5)
			c[i] += math.Pi * light.intensity * nl * (diffuse/math.Pi + fresnel*distribution*visibility)
		}
	}
	return pbrNeutral(c.Scale(math.Exp2(stops)))
}

func pbrNeutral(c vec) vec {
	offset := 0.04
	if least := min(c[0], c[1], c[2]); least < 0.08 {
		offset = least - 6.25*least*least
	}
	c = c.Sub(vec{offset, offset, offset})
	peak := max(c[0], c[1], c[2])
	if peak < 0.76 {
		return c
	}
	newPeak := 1 - 0.24*0.24/(peak+0.24-0.76)
	return c.Scale(newPeak/peak).Lerp(vec{newPeak, newPeak, newPeak}, 1-1/(0.15*(peak-newPeak)+1))
}

// facing is a square round the origin with the normal n.
func facing(material *mesh.Material, n vec) *mesh.Mesh {
	right := vec{0, 1, 0}.Cross(n).Unit()
	return quad(material, vec{}, right.Scale(2), n.Cross(right).Scale(2))
}

func TestLightingFollowsItsFormulas(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 60 {
		n := vec{random.NormFloat64(), random.NormFloat64(), 0.3 + random.Float64()}.Unit()
		m := paint(random.Float32(), random.Float32(), random.Float32(), 1)
		m.Roughness, m.Metallic, m.Emissive[0] = float32(i%7)/6, float32(i%3)/2, float32(i%4)/8
		// Half of the squares are seen from behind, and are lit all the same.
		f := frameOf(5, facing(m, n.Scale(float64(i%2*2-1))))
		centre := func(shading shade.Mode) color.NRGBA { f.Shading = shading; return draw(t, f).NRGBAAt(2, 2) }
		base := camtrans.Widen([3]float32(m.BaseColor[:]))
		expectLinear(t, "unlit", centre(shade.Unlit), base)
		expectLinear(t, "lambert", centre(shade.Lambert), base.Scale(0.2+0.8*n[2]))
		expectLinear(t, "studio", centre(shade.Studio), studioByTheManual(m, n, documentedLights, 0))
		got := centre(shade.Normal)
		if math.Abs(float64(got.R)-127.5*(n[0]+1)) > 0.6 || math.Abs(float64(got.B)-127.5*(n[2]+1)) > 0.6 {
			t.Errorf("the normal %v shows as %v", n, got)
		}

		own := testLight{vec{random.NormFloat64(), random.NormFloat64(), 1}, 2 * random.Float64()}
		f.Exposure = random.NormFloat64()
		f.Lights = []Light{{Vector: own.direction.Scale(7), Point: i%5 == 0, Color: white, Intensity: own.intensity}}
		expectLinear(t, "own light", centre(shade.Studio), studioByTheManual(m, n, []testLight{own}, f.Exposure))
	}
}

func TestNormalMapEqualsTiltedGeometry(t *testing.T) {
	pixels := image.NewNRGBA(image.Rect(0, 0, 1, 1))
	pixels.SetNRGBA(0, 0, color.NRGBA{60, 200, 210, 255})
	m := paint(0.5, 0.5, 0.5, 1)
	m.NormalMap = mesh.NewMap(texture.New(pixels))
	// The map's red follows the texture's right, and its green the texture's top, however that is laid on.
	for _, axes := range [][2]vec{{{1, 0, 0}, {0, 1, 0}}, {{0, 1, 0}, {-1, 0, 0}}} {
		for _, mirror := range []float64{1, -1} {
			f := frameOf(5, quad(m, vec{}, axes[0], axes[1]))
			f.Shading, f.Transform = shade.Studio, camtrans.Scaling(vec{mirror, 1, 1})
			n := f.Transform.Direction(axes[0].Scale(60/127.5 - 1).Add(axes[1].Scale(200/127.5 - 1)).
				Add(vec{0, 0, 210/127.5 - 1})).Unit()
			want := studioByTheManual(m, n, documentedLights, 0)
			expectLinear(t, fmt.Sprint("derived ", axes, mirror), draw(t, f).NRGBAAt(2, 2), want)
			tangent := [4]float32{float32(axes[0][0]), float32(axes[0][1]), 0, 1}
			f.Model.Instances[0].Mesh.Tangents.Values = [][4]float32{tangent, tangent, tangent, tangent}
			expectLinear(t, fmt.Sprint("given ", axes, mirror), draw(t, f).NRGBAAt(2, 2), want)
		}
	}
}

func TestShadowsFallWhereTheGeometrySaysAndNowhereElse(t *testing.T) {
	const radius = 0.25
	grey, centre := paint(0.5, 0.5, 0.5, 1), vec{-0.3, 0.2, 0.4}
	for _, light := range []Light{
		{Vector: vec{-1, 0.3, 0.7}}, {Vector: vec{-4, 1, 5}, Point: true}, {Vector: vec{-0.9, 0.5, 1}, Point: true},
	} {
		light.Color, light.Intensity = white, 1
		f := frameOf(120, quad(grey, vec{}, vec{1, 0, 0}, vec{0, 1, 0}), ball(grey, centre, radius, 40))
		f.Shading, f.Lights = shade.Studio, []Light{light}
		lit := draw(t, f)
		f.Shadows = true
		shadowed, inShadow := draw(t, f), 0
		for p, hit := range survey(t, f) {
			toLight := light.Vector.Unit()
			if light.Point {
				toLight = light.Vector.Sub(hit.Position).Unit()
			}
			miss := centre.Sub(hit.Position).Across(toLight).Length()
			got := shadowed.NRGBAAt(p.X, p.Y)
			switch {
			case hit.Object == 1 && miss < radius-0.04:
				inShadow++
				expectLinear(t, "in shadow", got, studioByTheManual(grey, vec{0, 0, 1}, nil, 0))
			case hit.Object == 1 && miss > radius+0.04, hit.Object == 2 && hit.Normal.Dot(toLight) > 0.25:
				if got != lit.NRGBAAt(p.X, p.Y) {
					t.Fatalf("light %v: acne at %v, %v for %v", light.Vector, p, got, lit.NRGBAAt(p.X, p.Y))
				}
			}
		}
		if inShadow < 100 {
			t.Errorf("light %v: only %d pixels in shadow", light.Vector, inShadow)
		}
	}
}

func TestAmbientOcclusionDarkensCornersAlone(t *testing.T) {
	grey := paint(0.5, 0.5, 0.5, 1)
	f := frameOf(200, quad(grey, vec{0, 0, 1}, vec{1, 0, 0}, vec{0, 0, -1}),
		quad(grey, vec{0, 1, 0}, vec{1, 0, 0}, vec{0, 1, 0}))
	f.lookFrom(vec{0.5, 3, 3}, 40)
	f.Shading = shade.Studio
	open := draw(t, f)
	f.AO = true
	occluded := draw(t, f)
	for _, c := range []struct {
		at       vec
		darkened bool
	}{{vec{0, 0, 0.03}, true}, {vec{0, 0.03, 0}, true}, {vec{0, 0, 0.8}, false}, {vec{0.97, 0.8, 0}, false}} {
		x, y := f.pixelOf(c.at)
		drop := int(open.NRGBAAt(x, y).G) - int(occluded.NRGBAAt(x, y).G)
		if c.darkened && drop < 10 || !c.darkened && drop != 0 {
			t.Errorf("at %v the level drops by %d", c.at, drop)
		}
	}
}

func TestRecessesOfPlainSurfacesAreDarker(t *testing.T) {
	step := func(x, z float64) *mesh.Mesh { return quad(nil, vec{x, 0, z}, vec{0.5, 0, 0}, vec{0, 1, 0}) }
	f := frameOf(10, step(-0.5, 0), step(0.5, -0.5))
	f.Shading, f.Color = shade.Studio, white
	picture, m := draw(t, f), paint(1, 1, 1, 1)
	m.Roughness = pipeline.PlainRoughness
	expectLinear(t, "the top", picture.NRGBAAt(2, 5), studioByTheManual(m, vec{0, 0, 1}, documentedLights, 0))
	if top, floor := picture.NRGBAAt(2, 5), picture.NRGBAAt(7, 5); top.G-floor.G < 20 || floor.G > top.G {
		t.Errorf("the top is %v and the floor %v", top, floor)
	}
}

func TestGroundShadowLiesUnderTheModel(t *testing.T) {
	f := frameOf(200, ball(nil, vec{0, 0.5, 0}, 0.5, 20))
	f.lookFrom(vec{3, 1.5, 4}, 30)
	f.Ground = true
	picture := draw(t, f)
	alphaAt := func(distance float64) uint8 {
		c := picture.NRGBAAt(f.pixelOf(vec{0.6, 0, 0.8}.Scale(distance)))
		if c.R|c.G|c.B != 0 {
			t.Errorf("the shadow at %v has the colour %v", distance, c)
		}
		return c.A
	}
	near, middle, far := alphaAt(0.2), alphaAt(0.45), alphaAt(0.8)
	if near < 60 || middle >= near || middle == 0 || far != 0 {
		t.Errorf("alpha falls as %d, %d, %d", near, middle, far)
	}
	f.Background = white
	picture = draw(t, f)
	if !picture.Opaque() || picture.NRGBAAt(f.pixelOf(vec{0.12, 0, 0.16})).G > 200 {
		t.Error("on white, the shadow is missing or the picture is not opaque")
	}
	f.lookFrom(vec{3, -1.5, 4}, 30)
	fromBelow := draw(t, f)
	f.Ground = false
	if !samePicture(fromBelow, draw(t, f)) {
		t.Error("the ground shows from below")
	}
}

func TestEdgesAndWireframe(t *testing.T) {
	// A roof with one crease, and a ball whose far half is hidden.
	roof := sheet(2, 1, nil, func(u, v float64) vec { return vec{0.8*u - 0.9, v - 0.5, -math.Abs(u - 0.5)} })
	f := frameOf(200, roof, ball(nil, vec{0.5, 0, 0}, 0.4, 30))
	f.Color, f.LineWidth, f.Edges = white, 3, true
	picture := draw(t, f)
	dark := func(x, y float64) bool { return picture.NRGBAAt(f.pixelOf(vec{x, y, 0})) == black }
	if !dark(-0.5, 0.1) || !dark(-0.9, 0.1) || !dark(0.5+0.283, 0.283) || dark(-0.7, 0) || dark(0.5, 0) ||
		dark(0.7, 0.1) {
		t.Error("edges should be the crease, the border and the ball's outline")
	}
	f.Edges, f.Wireframe = false, true
	picture = draw(t, f)
	if !dark(-0.7, 0) || dark(-0.8, 0.3) {
		t.Error("the wireframe should show the roof's diagonal, and nothing between its lines")
	}
}
