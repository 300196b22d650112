package usd

import (
	"cmp"
	"strings"

	"softrender/internal/camtrans"
	"softrender/internal/exact"
	"softrender/internal/mesh/format/assemble"
)

// solid holds the measures of one of the schemas' simple shapes, which lie about the origin.
type solid struct {
	// axis is 0, 1 or 2: the one along which height runs, or which a plane faces.
	axis int
	// bottom and top are radii. A plane has half its width and half its length there.
	height, bottom, top float64
}

// solid reads a simple shape. The defaults are the schemas'.
func (p *prim) solid() solid {
	s := solid{axis: max(strings.Index("XYZ", cmp.Or(p.text("axis"), "Z")), 0)}
	switch p.TypeName {
	case "Cube":
		return solid{axis: 2, height: p.number("size", 2)}
	case "Sphere":
		return solid{axis: 2, bottom: p.number("radius", 1), top: p.number("radius", 1)}
	case "Plane":
		s.bottom, s.top = p.number("width", 2)/2, p.number("length", 2)/2
	case "Cone":
		s.height, s.bottom = p.number("height", 2), p.number("radius", 1)
	default:
		usual := 1.0
		if strings.HasPrefix(p.TypeName, "Capsule") {
			usual = 0.5
		}
		radius := p.number("radius", usual)
		s.height = p.number("height", 2*usual)
		s.bottom, s.top = p.number("radiusBottom", radius), p.number("radiusTop", radius)
	}
	return s
}

// The fineness of round shapes. Both counts put vertices on every axis, so that the bounds are exact.
const (
	segments     = 48
	quarterRings = 12
)

// ring is a point of an outline that is turned about the z axis, with the outline's normal there.
type ring struct{ radius, z, outwards, upwards float64 }

func (b *builder) buildSolid() {
	s, half := b.solid, b.solid.height/2
	switch b.kind {
	case "Cube":
		for axis := range 3 {
			b.addRectangle(axis, half, half, half, 1)
			b.addRectangle(axis, half, half, half, -1)
		}
	case "Plane":
		if s.axis == 2 {
			b.addRectangle(2, s.bottom, s.top, 0, 1)
		} else {
			// Facing x, the width runs along z. Facing y it runs along x. Either way that is the second side.
			b.addRectangle(s.axis, s.top, s.bottom, 0, 1)
		}
	case "Sphere":
		b.revolve(append(arc(s.top, 0, -90), arc(s.top, 0, 0)[1:]...))
	case "Capsule", "Capsule_1":
		b.revolve(append(arc(s.bottom, -half, -90), arc(s.top, half, 0)...))
	default:
		b.revolve([]ring{{0, -half, 0, -1}, {s.bottom, -half, 0, -1}})
		b.revolve([]ring{{s.bottom, -half, s.height, s.bottom - s.top}, {s.top, half, s.height, s.bottom - s.top}})
		b.revolve([]ring{{s.top, half, 0, 1}, {0, half, 0, 1}})
	}
	b.reserve(len(b.m.Triangles))
}

// arc returns a quarter of a circle about a point on the axis, from a latitude in degrees upwards.
func arc(radius, centre, from float64) []ring {
	rings := make([]ring, quarterRings+1)
	for i := range rings {
		sin, cos := exact.SinCos(from + float64(90*i)/quarterRings)
		rings[i] = ring{radius * cos, centre + float64(radius*sin), cos, sin}
	}
	return rings
}

// addVertex takes a position and a normal whose z is to lie along the given axis.
func (b *builder) addVertex(axis int, position, normal camtrans.Vec3, u, v float64) {
	var p, n [3]float32
	var uv [2]float32
	x, y, z := (5-axis)%3, (6-axis)%3, (7-axis)%3
	p[0], p[1], p[2] = float32(position[x]), float32(position[y]), float32(position[z])
	assemble.UnitNormal(&n, normal[x], normal[y], normal[z])
	assemble.UV(&uv, u, v)
	b.m.Positions, b.m.Normals.Values = append(b.m.Positions, p), append(b.m.Normals.Values, n)
	b.m.UVs[0].Values = append(b.m.UVs[0].Values, uv)
}

// addRectangle adds one that faces along an axis, or against it for a side of -1, at a distance from the origin.
func (b *builder) addRectangle(axis int, halfWidth, halfLength, distance, side float64) {
	first := uint32(len(b.m.Positions))
	for _, corner := range [4][2]float64{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}} {
		position := camtrans.Vec3{corner[0] * halfWidth * side, corner[1] * halfLength, distance * side}
		b.addVertex(axis, position, camtrans.Vec3{0, 0, side}, max(corner[0], 0), max(corner[1], 0))
	}
	b.m.Triangles = append(b.m.Triangles, [3]uint32{first, first + 1, first + 2},
		[3]uint32{first, first + 2, first + 3})
}

func (b *builder) revolve(outline []ring) {
	if len(outline) == 2 && outline[0].radius == 0 && outline[1].radius == 0 {
		return
	}
	for row, r := range outline {
		for i := range segments + 1 {
			sin, cos := exact.SinCos(float64(360*i) / segments)
			here := uint32(len(b.m.Positions))
			b.addVertex(b.solid.axis, camtrans.Vec3{r.radius * cos, r.radius * sin, r.z},
				camtrans.Vec3{r.outwards * cos, r.outwards * sin, r.upwards}, float64(i)/segments,
				float64(row)/float64(len(outline)-1))
			if row == 0 || i == 0 {
				continue
			}
			below := here - segments - 1
			if outline[row-1].radius != 0 {
				b.m.Triangles = append(b.m.Triangles, [3]uint32{below - 1, below, here})
			}
			if r.radius != 0 {
				b.m.Triangles = append(b.m.Triangles, [3]uint32{below - 1, here, here - 1})
			}
		}
	}
}
