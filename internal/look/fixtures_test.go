package look

import (
	"bytes"
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/pipeline"
	"softrender/internal/shade"
	"softrender/internal/sys/parallel"
	"softrender/internal/texture"
)

type vec = camtrans.Vec3

var (
	white = color.NRGBA{255, 255, 255, 255}
	black = color.NRGBA{A: 255}
)

// sheet is a grid of columns x rows quads, over a surface that at maps from 0..1 squared.
func sheet(columns, rows int, material *mesh.Material, at func(u, v float64) vec) *mesh.Mesh {
	m := &mesh.Mesh{}
	for row := range rows + 1 {
		for column := range columns + 1 {
			u, v := float64(column)/float64(columns), float64(row)/float64(rows)
			m.Positions = append(m.Positions, at(u, v).Narrow())
			m.UVs[0].Values = append(m.UVs[0].Values, [2]float32{float32(u), float32(1 - v)})
			if i, up := uint32(len(m.Positions)-1), uint32(columns+1); row > 0 && column > 0 {
				m.Triangles = append(m.Triangles, [3]uint32{i - up - 1, i - up, i}, [3]uint32{i - up - 1, i, i - 1})
			}
		}
	}
	m.TriangleParts = []mesh.Part{{End: len(m.Triangles), Material: material}}
	return m
}

// quad spans centre ± right ± up, and faces along right × up.
func quad(material *mesh.Material, centre, right, up vec) *mesh.Mesh {
	return sheet(1, 1, material, func(u, v float64) vec {
		return centre.Add(right.Scale(2*u - 1)).Add(up.Scale(2*v - 1))
	})
}

func ball(material *mesh.Material, centre vec, radius float64, segments int) *mesh.Mesh {
	var normals [][3]float32
	m := sheet(2*segments, segments, material, func(u, v float64) vec {
		ring := math.Sin(math.Pi * v)
		n := vec{ring * math.Sin(2*math.Pi*u), -math.Cos(math.Pi * v), ring * math.Cos(2*math.Pi*u)}
		normals = append(normals, n.Narrow())
		return centre.Add(n.Scale(radius))
	})
	m.Normals.Values = normals
	return m
}

func paint(r, g, b, alpha float32) *mesh.Material {
	material := mesh.NewMaterial("")
	material.BaseColor = [4]float32{r, g, b, alpha}
	if alpha < 1 {
		material.Alpha = mesh.Blend
	}
	return material
}

func noiseMap(side int) *mesh.Map {
	random, pixels := rand.New(rand.NewPCG(1, 2)), image.NewNRGBA(image.Rect(0, 0, side, side))
	for i := range pixels.Pix {
		pixels.Pix[i] = uint8(random.IntN(256))
	}
	return mesh.NewMap(texture.New(pixels))
}

// frameOf shows -1..1 of x and y from +z, orthographically and unlit.
func frameOf(side int, meshes ...*mesh.Mesh) *Frame {
	model := &mesh.Model{}
	for i, m := range meshes {
		model.Instances = append(model.Instances, mesh.Instance{Mesh: m, Matrix: camtrans.Identity(), Object: i})
	}
	return &Frame{
		Model: model, Transform: camtrans.Identity(), Up: vec{0, 1, 0},
		Camera: camtrans.Camera{
			Pose: poseAlong(vec{0, 0, 5}, vec{0, 0, -1}), Lens: camtrans.Orthographic(2, 1, 0.1, 10),
		},
		Width: side, Height: side, Viewport: image.Rect(0, 0, side, side), Samples: 1,
		Look: Look{Shading: shade.Unlit, Color: DefaultColor, EdgeColor: black},
	}
}

func (f *Frame) lookFrom(eye vec, fov float64) {
	f.Camera = camtrans.Camera{
		Pose: poseAlong(eye, eye.Negated()),
		Lens: camtrans.Perspective(fov, float64(f.Width)/float64(f.Height), 0.1, 100),
	}
}

// pixelOf returns where a point in the world is drawn.
func (f *Frame) pixelOf(p vec) (x, y int) {
	at := camtrans.Viewport(0, 0, float64(f.Width), float64(f.Height)).Mul(f.Camera.Projection()).Mul(f.Camera.View()).
		Point(p)
	return int(at[0]), int(at[1])
}

func drawWith(r *Renderer, team parallel.Team, f *Frame) (*image.NRGBA, pipeline.Stats, error) {
	picture := new(image.NRGBA)
	stats, err := r.Draw(team, f, picture)
	return picture, stats, err
}

func draw(t testing.TB, f *Frame) *image.NRGBA {
	t.Helper()
	picture, _, err := drawWith(NewRenderer(nil), parallel.NewTeam(t.Context(), 2), f)
	if err != nil {
		t.Fatal(err)
	}
	return picture
}

func samePicture(a, b *image.NRGBA) bool { return bytes.Equal(a.Pix, b.Pix) }

func encoded(linear float64) float64 {
	if linear <= 0.0031308 {
		return 255 * 12.92 * linear
	}
	return 255 * (1.055*math.Pow(min(linear, 1), 1/2.4) - 0.055)
}

// expectLinear checks a pixel against a colour in linear light, to within rounding.
func expectLinear(t *testing.T, what string, got color.NRGBA, want vec) {
	t.Helper()
	for i, level := range []uint8{got.R, got.G, got.B} {
		if math.Abs(float64(level)-encoded(want[i])) > 0.6 {
			t.Errorf("%s: got %v, want %.1f %.1f %.1f", what, got, encoded(want[0]), encoded(want[1]), encoded(want[2]))
			return
		}
	}
}

// everything is a frame that takes every path through the pipeline.
func everything() *Frame {
	textured, leaves := paint(1, 1, 1, 1), paint(0.2, 0.8, 0.2, 1)
	textured.BaseMap = noiseMap(64)
	textured.NormalMap = noiseMap(16)
	textured.RoughnessMap = noiseMap(9)
	textured.Metallic = 0.5
	leaves.Alpha, leaves.OpacityMap = mesh.Cutout, noiseMap(8)
	strokes := ball(nil, vec{0, 1, 0}, 0.4, 4)
	strokes.Lines, strokes.LineParts = [][2]uint32{{0, 20}, {11, 30}}, []mesh.Part{{End: 2}}
	strokes.Points, strokes.PointParts = []uint32{12, 13, 22}, []mesh.Part{{End: 3}}
	strokes.Colors.Values = slices.Repeat([][4]float32{{1, 0, 0, 1}, {0, 0, 1, 1}, {0, 1, 1, 1}},
		len(strokes.Positions)/3)
	f := frameOf(150, strokes,
		ball(textured, vec{-0.5, 0, 0}, 0.6, 40), ball(paint(1, 0.5, 0, 0.4), vec{0.3, 0, 0.4}, 0.5, 8),
		quad(leaves, vec{0.6, 0.5, -0.2}, vec{0.5, 0, 0.2}, vec{0, 0.5, 0}),
		quad(textured, vec{0, -0.6, 0}, vec{0.7, 0, 0}, vec{0, 0, -4}))
	f.lookFrom(vec{1, 1, 3}, 50)
	f.Samples, f.Shading = 8, shade.Studio
	f.Shadows, f.Ground, f.AO, f.Edges = true, true, true, true
	return f
}
