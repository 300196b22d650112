package photo_test

import (
	"image"
	"image/color"
	"math"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/exact"
	"softrender/internal/exact/srgb"
	"softrender/internal/look"
	"softrender/internal/look/environment"
	"softrender/internal/mesh"
	"softrender/internal/shade"
	"softrender/internal/sys/parallel"
)

type vector = camtrans.Vec3

// matte is Lambert's surface, with no gloss at all.
func matte(albedo float32) *mesh.Material {
	m := mesh.NewMaterial("")
	m.BaseColor, m.Specular = [4]float32{albedo, albedo, albedo, 1}, 0
	return m
}

func glowing(albedo, radiance float32) *mesh.Material {
	m := matte(albedo)
	m.Emissive = [3]float32{radiance, radiance, radiance}
	return m
}

func metal(albedo, roughness float32) *mesh.Material {
	m := matte(albedo)
	m.Metallic, m.Roughness = 1, roughness
	return m
}

func glass(ior float32) *mesh.Material {
	m := mesh.NewMaterial("")
	m.Roughness, m.Transmission, m.Thickness, m.IOR = 0, 1, 1, ior
	return m
}

// grid makes a mesh of quadrilaterals from a function of two numbers from 0 to 1.
func grid(material *mesh.Material, across, down int, at func(u, v float64) vector) *mesh.Mesh {
	m := new(mesh.Mesh)
	for y := range down + 1 {
		for x := range across + 1 {
			u, v := float64(x)/float64(across), float64(y)/float64(down)
			m.Positions = append(m.Positions, at(u, v).Narrow())
			m.UVs[0].Values = append(m.UVs[0].Values, [2]float32{float32(u), float32(v)})
			if a, b := uint32(len(m.Positions)-1), uint32(len(m.Positions)+across); x < across && y < down {
				m.Triangles = append(m.Triangles, [3]uint32{a, a + 1, b + 1}, [3]uint32{a, b + 1, b})
			}
		}
	}
	m.TriangleParts = []mesh.Part{{End: len(m.Triangles), Material: material}}
	return m
}

// plate is a level rectangle.
func plate(material *mesh.Material, centre vector, halfX, halfZ float64) *mesh.Mesh {
	return grid(material, 1, 1, func(u, v float64) vector {
		return centre.Add(vector{halfX * (2*u - 1), 0, halfZ * (1 - 2*v)})
	})
}

func disc(material *mesh.Material, centre vector, radius float64) *mesh.Mesh {
	return grid(material, 96, 1, func(u, v float64) vector {
		sin, cos := exact.SinCos(360 * u)
		return centre.Add(vector{cos, 0, sin}.Scale(radius * v))
	})
}

func ball(material *mesh.Material, centre vector, radius float64, steps int) *mesh.Mesh {
	direction := func(u, v float64) vector {
		sin, cos := exact.SinCos(360 * u)
		out, up := exact.SinCos(180 * v)
		return vector{cos * out, up, sin * out}
	}
	m := grid(material, 2*steps, steps, func(u, v float64) vector { return centre.Add(direction(u, v).Scale(radius)) })
	m.Normals.Values = grid(nil, 2*steps, steps, direction).Positions
	return m
}

// box has its faces outwards.
func box(material *mesh.Material, centre, half vector) *mesh.Mesh {
	m := &mesh.Mesh{TriangleParts: []mesh.Part{{End: 12, Material: material}}}
	for _, corner := range (camtrans.Box{Min: centre.Sub(half), Max: centre.Add(half)}).Corners() {
		m.Positions = append(m.Positions, corner.Narrow())
	}
	for axis := range 3 {
		own, s, t := uint32(1)<<axis, uint32(1)<<((axis+1)%3), uint32(1)<<((axis+2)%3)
		m.Triangles = append(m.Triangles, [3]uint32{0, t, s | t}, [3]uint32{0, s | t, s},
			[3]uint32{own, own | s, 7}, [3]uint32{own, 7, own | t})
	}
	return m
}

func insideOut(m *mesh.Mesh) *mesh.Mesh {
	for i, t := range m.Triangles {
		m.Triangles[i] = [3]uint32{t[0], t[2], t[1]}
	}
	return m
}

func modelOf(meshes ...*mesh.Mesh) *mesh.Model {
	model := &mesh.Model{Objects: []string{"all"}}
	for _, m := range meshes {
		model.Instances = append(model.Instances, mesh.Instance{Mesh: m, Matrix: camtrans.Identity()})
	}
	return model
}

func paintedSky(tb testing.TB, size image.Point, radiance func(x, y int) float32) environment.Setting {
	tb.Helper()
	source, err := environment.New(parallel.Team{}, size, func(y int, row [][3]float32) {
		for x := range row {
			row[x] = [3]float32{radiance(x, y), radiance(x, y), radiance(x, y)}
		}
	})
	if err != nil {
		tb.Fatal(err)
	}
	return environment.Setting{Source: source, Intensity: 1}
}

func evenSky(tb testing.TB, radiance float32) environment.Setting {
	tb.Helper()
	return paintedSky(tb, image.Pt(16, 16), func(_, _ int) float32 { return radiance })
}

// sunnySky has a sun of one texel, 45 degrees up, in a dim sky.
func sunnySky(tb testing.TB) environment.Setting {
	tb.Helper()
	return paintedSky(tb, image.Pt(128, 66), func(x, y int) float32 {
		if x == 80 && y == 16 {
			return 1500
		}
		return 0.1
	})
}

// frameOf looks at a target through an orthographic lens that sees a square of the given side.
func frameOf(model *mesh.Model, sky environment.Setting, eye, target vector, side float64, pixels int) *look.Frame {
	pose, ok := camtrans.LookAlong(eye, target.Sub(eye), vector{1: 1})
	if !ok {
		pose, _ = camtrans.LookAlong(eye, target.Sub(eye), vector{2: -1})
	}
	distance := target.Sub(eye).Length()
	return &look.Frame{
		Model: model, Transform: camtrans.Identity(), Up: vector{1: 1},
		Camera: camtrans.Camera{Pose: pose, Lens: camtrans.Orthographic(side, 1, distance/100, distance*100)},
		Width:  pixels, Height: pixels, Viewport: image.Rect(0, 0, pixels, pixels), Samples: 8,
		Look: look.Look{Shading: shade.Photo, ToneMap: shade.NoToneMap, Environment: sky, Color: look.DefaultColor,
			Anisotropy: 1},
	}
}

func draw(tb testing.TB, f *look.Frame) *image.NRGBA {
	tb.Helper()
	picture := new(image.NRGBA)
	if _, err := look.NewRenderer(nil).Draw(parallel.NewTeam(tb.Context(), 2), f, picture); err != nil {
		tb.Fatal(err)
	}
	return picture
}

// lightIn returns the least, the mean and the greatest linear value of one channel in a part of a picture.
func lightIn(picture *image.NRGBA, area image.Rectangle, channel int) (least, mean, most float64) {
	least = math.Inf(1)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			light := float64(srgb.Linear(picture.NRGBAAt(x, y))[channel])
			least, mean, most = min(least, light), mean+light/float64(area.Dx()*area.Dy()), max(most, light)
		}
	}
	return least, mean, most
}

// expectLight holds a picture's mean green to within a share of a value, and each pixel to eight times that.
func expectLight(t *testing.T, name string, picture *image.NRGBA, want, share float64) {
	t.Helper()
	least, mean, most := lightIn(picture, picture.Rect, 1)
	if math.Abs(mean-want) > share*want || want-least > 8*share*want || most-want > 8*share*want {
		t.Errorf("%s: the light is %.4f (%.4f to %.4f), want %.4f", name, mean, least, most, want)
	}
}

// levelsApart is the mean and the greatest difference of two pictures' bytes.
func levelsApart(a, b *image.NRGBA) (mean float64, most int) {
	for i := range a.Pix {
		apart := max(int(a.Pix[i])-int(b.Pix[i]), int(b.Pix[i])-int(a.Pix[i]))
		mean, most = mean+float64(apart)/float64(len(a.Pix)), max(most, apart)
	}
	return mean, most
}

var white = color.NRGBA{R: 255, G: 255, B: 255, A: 255}
