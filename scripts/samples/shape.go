package main

import (
	"slices"

	"softrender/internal/camtrans"
	"softrender/internal/exact"
	"softrender/internal/mesh/surface"
)

type vec = camtrans.Vec3

var xAxis, yAxis, zAxis = vec{1, 0, 0}, vec{0, 1, 0}, vec{0, 0, 1}

type vertex struct {
	position, normal vec
	// uv has (0, 0) at the image's top-left corner.
	uv [2]float64
}

// shape is a list of polygons, which wind anticlockwise seen from outside.
type shape struct {
	vertices []vertex
	faces    [][]int
}

// moved returns the shape after rigid motions, which act in the order given.
func (s shape) moved(motions ...camtrans.Mat4) shape {
	s.vertices = slices.Clone(s.vertices)
	for _, m := range motions {
		for i := range s.vertices {
			v := &s.vertices[i]
			v.position, v.normal = m.Point(v.position), m.Direction(v.normal)
		}
	}
	return s
}

func shift(x, y, z float64) camtrans.Mat4 { return camtrans.Translation(vec{x, y, z}) }

func join(shapes ...shape) (all shape) {
	for _, s := range shapes {
		for _, face := range s.faces {
			face = slices.Clone(face)
			for i := range face {
				face[i] += len(all.vertices)
			}
			all.faces = append(all.faces, face)
		}
		all.vertices = append(all.vertices, s.vertices...)
	}
	return all
}

// triangles cuts up the faces, and leaves out those that collapse at a pole.
func (s shape) triangles() (triangles [][3]int) {
	var cutter surface.Triangulator
	for _, face := range s.faces {
		outline := make([][3]float32, len(face))
		for i, v := range face {
			outline[i] = s.vertices[v].position.Narrow()
		}
		for _, t := range cutter.Append(nil, outline) {
			if a, b, c := outline[t[0]], outline[t[1]], outline[t[2]]; a != b && b != c && c != a {
				triangles = append(triangles, [3]int{face[t[0]], face[t[1]], face[t[2]]})
			}
		}
	}
	return triangles
}

// polygon is one flat face.
func polygon(corners ...vec) shape {
	var normal vec
	for i, p := range corners {
		normal = normal.Add(p.Cross(corners[(i+1)%len(corners)]))
	}
	s := shape{faces: [][]int{nil}}
	for i, p := range corners {
		s.vertices, s.faces[0] = append(s.vertices, vertex{position: p, normal: normal.Unit()}), append(s.faces[0], i)
	}
	return s
}

// prism is an anticlockwise outline in the plane z = 0, drawn out to the given z.
func prism(outline []vec, depth float64) shape {
	up, back := vec{0, 0, depth}, slices.Clone(outline)
	slices.Reverse(back)
	s := join(polygon(outline...).moved(camtrans.Translation(up)), polygon(back...))
	for i, a := range outline {
		b := outline[(i+1)%len(outline)]
		s = join(s, polygon(a, b, b.Add(up), a.Add(up)))
	}
	return s
}

// grid joins (columns+1)·(rows+1) vertices into quads. Seen from outside, columns run to the
// right and rows upwards.
func grid(columns, rows int, at func(column, row int) vertex) (s shape) {
	for row := range rows + 1 {
		for column := range columns + 1 {
			s.vertices = append(s.vertices, at(column, row))
			if i := len(s.vertices) - 1; row < rows && column < columns {
				s.faces = append(s.faces, []int{i, i + 1, i + columns + 2, i + columns + 1})
			}
		}
	}
	return s
}

// parametric is the grid of a function on the unit square, with normals from its derivatives.
func parametric(columns, rows int, at func(u, v float64) vec) shape {
	const step = 1e-5
	return grid(columns, rows, func(column, row int) vertex {
		u, v := fraction(column, columns), fraction(row, rows)
		normal := at(u+step, v).Sub(at(u-step, v)).Cross(at(u, v+step).Sub(at(u, v-step)))
		return vertex{at(u, v), normal.Unit(), [2]float64{u, 1 - v}}
	})
}

// around returns the point at a radius from the y axis and a height, so many turns from +z.
func around(radius, height, turns float64) vec {
	sin, cos := exact.SinCos(float64(360 * turns))
	return vec{float64(radius * sin), height, float64(radius * cos)}
}

// tube is a pipe round a closed curve, which must nowhere run along z.
func tube(along, across int, radius float64, curve func(t float64) vec) shape {
	const step = 1e-4
	return parametric(across, along, func(u, v float64) vec {
		forward := curve(v + step).Sub(curve(v - step)).Unit()
		side := forward.Cross(zAxis).Unit()
		offset := around(radius, 0, u)
		return curve(v).Add(side.Scale(offset[0])).Add(side.Cross(forward).Scale(offset[2]))
	})
}

// tangents follow u on a shape made of grids, whose quads each start along it.
func (s shape) tangents() [][4]float32 {
	sums := make([]vec, len(s.vertices))
	for _, quad := range s.faces {
		side := func(from, to int) vec { return s.vertices[quad[to]].position.Sub(s.vertices[quad[from]].position) }
		for _, corner := range quad {
			sums[corner] = sums[corner].Add(side(0, 1)).Add(side(3, 2))
		}
	}
	tangents := make([][4]float32, len(sums))
	for i, sum := range sums {
		t := sum.Across(s.vertices[i].normal).Unit().Narrow()
		tangents[i] = [4]float32{t[0], t[1], t[2], 1}
	}
	return tangents
}
