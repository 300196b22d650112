package render_test

import (
	"image"
	"image/color"
	"math"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/texture"
)

type (
	xyz = camtrans.Vec3
	// linearRGBA is a colour in linear light, with straight alpha.
	linearRGBA = [4]float64
)

var (
	probeWhite = color.NRGBA{255, 255, 255, 255}
	probeBlack = color.NRGBA{A: 255}
)

func probeOf(side int, meshes ...*mesh.Mesh) probe {
	p := probe{side: side}
	for _, m := range meshes {
		p.instances = append(p.instances, mesh.Instance{Mesh: m, Matrix: camtrans.Identity()})
	}
	return p
}

// studioProbe shows meshes under the studio's lights.
func studioProbe(meshes ...*mesh.Mesh) probe {
	p := probeOf(5, meshes...)
	p.shading = "studio"
	return p
}

func (p probe) centre(t *testing.T) color.NRGBA {
	t.Helper()
	return p.picture(t).NRGBAAt(p.side/2, p.side/2)
}

// ray returns the line of sight through a pixel's centre. One step of direction is one unit of depth.
func (p probe) ray(x, y int) (origin, direction xyz) {
	camera := p.camera()
	across := camera.U.Scale(float64(2*x+1)/float64(p.side) - 1).Add(camera.V.Scale(1 - float64(2*y+1)/float64(p.side)))
	if p.fov == 0 {
		return camera.Eye.Add(across), camera.W.Negated()
	}
	return camera.Eye, across.Scale(math.Tan(p.fov * math.Pi / 360)).Sub(camera.W)
}

// onPlane returns where a pixel sees the plane through the origin that is square to an axis, and how deep that is.
func (p probe) onPlane(x, y, axis int) (point xyz, depth float64) {
	origin, direction := p.ray(x, y)
	depth = -origin[axis] / direction[axis]
	return origin.Add(direction.Scale(depth)), depth
}

// pixelOf returns the pixel that shows a point.
func (p probe) pixelOf(point xyz) (x, y int) {
	camera := p.camera()
	offset, half := point.Sub(camera.Eye), 1.0
	if p.fov != 0 {
		half = -offset.Dot(camera.W) * math.Tan(p.fov*math.Pi/360)
	}
	scale := float64(p.side) / 2
	return int((1 + offset.Dot(camera.U)/half) * scale), int((1 - offset.Dot(camera.V)/half) * scale)
}

// panel spans centre ± right ± up and faces along right × up. Its corners run anticlockwise from the
// bottom left, and an image lies on it upright.
func panel(material *mesh.Material, centre, right, up xyz) *mesh.Mesh {
	m := &mesh.Mesh{
		Triangles:     [][3]uint32{{0, 1, 2}, {0, 2, 3}},
		TriangleParts: []mesh.Part{{End: 2, Material: material}},
	}
	for _, corner := range [][2]float64{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}} {
		m.Positions = append(m.Positions, centre.Add(right.Scale(corner[0])).Add(up.Scale(corner[1])).Narrow())
	}
	m.UVs[0].Values = [][2]float32{{0, 1}, {1, 1}, {1, 0}, {0, 0}}
	return m
}

// fullPanel fills the default picture exactly, at the given z.
func fullPanel(material *mesh.Material, z float64) *mesh.Mesh {
	return panel(material, xyz{0, 0, z}, xyz{1, 0, 0}, xyz{0, 1, 0})
}

// tiltedPanel passes through the origin with the given normal.
func tiltedPanel(material *mesh.Material, normal xyz) *mesh.Mesh {
	right := xyz{0, 1, 0}.Cross(normal).Unit()
	return panel(material, xyz{}, right, normal.Unit().Cross(right))
}

// tinted is blended if its alpha is below 1.
func tinted(r, g, b, alpha float32) *mesh.Material {
	material := mesh.NewMaterial("")
	material.BaseColor = [4]float32{r, g, b, alpha}
	if alpha < 1 {
		material.Alpha = mesh.Blend
	}
	return material
}

func mapOf(width, height int, texel func(x, y int) color.NRGBA) *mesh.Map {
	pixels := image.NewNRGBA(image.Rect(0, 0, width, height))
	for i := range width * height {
		pixels.SetNRGBA(i%width, i/width, texel(i%width, i/width))
	}
	return mesh.NewMap(texture.New(pixels))
}

func solidMap(r, g, b, a uint8) *mesh.Map {
	return mapOf(1, 1, func(_, _ int) color.NRGBA { return color.NRGBA{r, g, b, a} })
}

// linearOf and levelOf are the transfer functions of IEC 61966-2-1, apart from the renderer's own.
func linearOf(level uint8) float64 {
	x := float64(level) / 255
	if x <= 0.04045 {
		return x / 12.92
	}
	return math.Pow((x+0.055)/1.055, 2.4)
}

func levelOf(linear float64) float64 {
	if linear <= 0.0031308 {
		return 255 * 12.92 * linear
	}
	return 255 * (1.055*math.Pow(min(linear, 1), 1/2.4) - 0.055)
}

func linearColor(c color.NRGBA) linearRGBA {
	return linearRGBA{linearOf(c.R), linearOf(c.G), linearOf(c.B), float64(c.A) / 255}
}

// wantLinear allows one level: half for rounding to a byte, and half for the renderer's fixed-point steps.
func wantLinear(t *testing.T, what any, got color.NRGBA, want linearRGBA) {
	t.Helper()
	levels := [4]float64{levelOf(want[0]), levelOf(want[1]), levelOf(want[2]), 255 * want[3]}
	for i, level := range []uint8{got.R, got.G, got.B, got.A} {
		if !(math.Abs(float64(level)-levels[i]) <= 1.001) {
			t.Fatalf("%v: got %v, want %.1f", what, got, levels)
		}
	}
}

// wantPixels checks every pixel for which want has an answer, and that there are some.
func wantPixels(t *testing.T, p probe, want func(x, y int) (linearRGBA, bool)) {
	t.Helper()
	picture, checked := p.picture(t), 0
	for i := range p.side * p.side {
		at := image.Pt(i%p.side, i/p.side)
		if expected, known := want(at.X, at.Y); known {
			checked++
			wantLinear(t, at, picture.NRGBAAt(at.X, at.Y), expected)
		}
	}
	if checked < p.side {
		t.Fatalf("only %d pixels were checked", checked)
	}
}

// wantEquivalent checks that a probe's centre is that of its equivalent, which must in turn differ clearly
// from a picture without the feature, or else the comparison would prove nothing.
func wantEquivalent(t *testing.T, p, equivalent, without probe) {
	t.Helper()
	want, other := equivalent.centre(t), without.centre(t)
	wantLinear(t, "against its equivalent", p.centre(t), linearColor(want))
	apart := func(a, b uint8) uint8 { return max(a, b) - min(a, b) }
	if max(apart(want.R, other.R), apart(want.G, other.G), apart(want.B, other.B)) < 4 {
		t.Fatalf("the feature hardly shows: %v with it and %v without", want, other)
	}
}
