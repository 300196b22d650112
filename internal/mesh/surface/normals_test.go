package surface

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/sys/parallel"
)

type vec = camtrans.Vec3

// gridMesh has two triangles for each cell, row by row.
func gridMesh(columns, rows int, at func(column, row int) vec) *mesh.Mesh {
	m := &mesh.Mesh{}
	for row := range rows + 1 {
		for column := range columns + 1 {
			i, above := uint32(len(m.Positions)), uint32(len(m.Positions)+columns+1)
			m.Positions = append(m.Positions, at(column, row).Narrow())
			if row < rows && column < columns {
				m.Triangles = append(m.Triangles, [3]uint32{i, i + 1, above + 1}, [3]uint32{i, above + 1, above})
			}
		}
	}
	return m
}

// extruded draws a line in the xy plane out along z. Triangles 2i and 2i+1 lie on its stretch i.
func extruded(line ...vec) *mesh.Mesh {
	return gridMesh(len(line)-1, 1, func(column, row int) vec { return line[column].Add(vec{0, 0, 3 * float64(row)}) })
}

func onCircle(i, n int) vec {
	sin, cos := math.Sincos(2 * math.Pi * float64(i%n) / float64(n))
	return vec{cos, sin}
}

// cylinder has a seam, where its first and last positions are equal.
func cylinder(sides int) *mesh.Mesh {
	return gridMesh(sides, 1, func(column, row int) vec { return onCircle(column, sides).Add(vec{0, 0, 3 * float64(row)}) })
}

func bumpyTorus(columns, rows int) *mesh.Mesh {
	return gridMesh(columns, rows, func(column, row int) vec {
		tube := onCircle(row, rows).Scale(1 + 0.05*onCircle(9*column, columns)[0])
		return onCircle(column, columns).Scale(2 + tube[0]).Add(vec{0, 0, tube[1]})
	})
}

func soupOf(m *mesh.Mesh) *mesh.Mesh {
	soup := &mesh.Mesh{}
	for _, t := range m.Triangles {
		i := uint32(len(soup.Positions))
		soup.Positions = append(soup.Positions, m.Positions[t[0]], m.Positions[t[1]], m.Positions[t[2]])
		soup.Triangles = append(soup.Triangles, [3]uint32{i, i + 1, i + 2})
	}
	return soup
}

func faceNormal(m *mesh.Mesh, t int) vec {
	at := func(k int) vec { return camtrans.Widen(m.Positions[m.Triangles[t][k]]) }
	return at(1).Sub(at(0)).Cross(at(2).Sub(at(0))).Unit()
}

// expect makes the normals and holds each corner's against want, unless that returns zero.
func expect(t *testing.T, m *mesh.Mesh, groups []uint32, tolerance float64, want func(triangle int, p vec) vec) {
	t.Helper()
	MakeNormals(poolOf(3), m, groups)
	for i, corners := range m.Normals.Indices(m) {
		for k, index := range corners {
			p, got := camtrans.Widen(m.Positions[m.Triangles[i][k]]), camtrans.Widen(m.Normals.Values[index])
			if normal := want(i, p); normal != (vec{}) && !(got.Sub(normal).Length() <= tolerance) {
				t.Fatalf("triangle %d at %v has normal %v, want %v", i, p, got, normal)
			}
		}
	}
}

func expectFlat(t *testing.T, m *mesh.Mesh, groups []uint32) {
	t.Helper()
	expect(t, m, groups, 1e-6, func(triangle int, _ vec) vec { return faceNormal(m, triangle) })
}

func radial(_ int, p vec) vec { return vec{p[0], p[1]}.Unit() }

func TestCylindersAreRound(t *testing.T) {
	for _, sides := range []int{12, 48, 360} {
		expect(t, cylinder(sides), nil, 1e-3, radial)
		expect(t, soupOf(cylinder(sides)), nil, 1e-3, radial)
	}
}

func TestCreasesStaySharp(t *testing.T) {
	for _, sides := range []int{3, 4, 6, 8} {
		expectFlat(t, cylinder(sides), nil)
	}
	t.Run("two faces at a shallow angle", func(t *testing.T) {
		expectFlat(t, extruded(vec{0, 0}, vec{4, 0}, vec{8, 1}), nil)
	})
	t.Run("a shallow chamfer", func(t *testing.T) {
		expectFlat(t, extruded(vec{0, 0}, vec{4, 0}, vec{4.5, 0.15}, vec{8, 2.5}), nil)
	})
}

func TestFlatFacesBesideAFillet(t *testing.T) {
	for _, steps := range []int{3, 8} {
		line := []vec{{1, -5}}
		for i := range steps + 1 {
			line = append(line, onCircle(i, 4*steps))
		}
		m := extruded(append(line, vec{-5, 1})...)
		expect(t, m, nil, 1e-3, func(_ int, p vec) vec { return vec{max(p[0], 0), max(p[1], 0)}.Unit() })
		for _, corners := range m.Normals.Indices(m)[:2] {
			for _, index := range corners {
				if got := m.Normals.Values[index]; got != [3]float32{1, 0, 0} {
					t.Errorf("the flat face has normal %v", got)
				}
			}
		}
	}
}

func TestNoisyScanIsNotSplit(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	m := gridMesh(120, 120, func(column, row int) vec { return vec{float64(column), float64(row), 0.45 * random.Float64()} })
	expect(t, m, nil, 0.5, func(int, vec) vec { return vec{0, 0, 1} })
	if extra := len(m.Normals.Values) - len(m.Positions); extra > len(m.Positions)/1000 {
		t.Errorf("%d vertices were split", extra)
	}
}

func TestWindingDoesNotCancel(t *testing.T) {
	for name, keep := range map[string]func(i int) (front, back bool){
		"stored twice": func(int) (bool, bool) { return true, true },
		"some flipped": func(i int) (bool, bool) { return i%3 != 0, i%3 == 0 },
	} {
		t.Run(name, func(t *testing.T) {
			m := gridMesh(200, 100, func(column, row int) vec { return onCircle(column, 200).Add(vec{0, 0, float64(row) / 40}) })
			var triangles [][3]uint32
			for i, c := range m.Triangles {
				front, back := keep(i)
				if front {
					triangles = append(triangles, c)
				}
				if back {
					triangles = append(triangles, [3]uint32{c[2], c[1], c[0]})
				}
			}
			m.Triangles = triangles
			expect(t, m, nil, 0.01, func(i int, p vec) vec {
				return radial(i, p).Scale(math.Copysign(1, faceNormal(m, i).Dot(radial(i, p))))
			})
		})
	}
}

func TestConeTipFollowsItsSides(t *testing.T) {
	const sides = 20000 // the tip's valence, which quadratic work would not get through
	m := gridMesh(sides, 1, func(column, row int) vec {
		return onCircle(column, sides).Scale(float64(1 - row)).Add(vec{0, 0, 3 * float64(row)})
	})
	expect(t, m, nil, 0.01, func(triangle int, _ vec) vec {
		return onCircle(triangle/2, sides).Scale(3).Add(vec{0, 0, 1}).Unit().Scale(float64(1 - triangle%2))
	})
}

func TestSmoothingGroups(t *testing.T) {
	t.Run("one group is smooth at any angle", func(t *testing.T) {
		expect(t, cylinder(4), slices.Repeat([]uint32{5}, 8), 2e-3, radial)
	})
	t.Run("groups part at any angle", func(t *testing.T) {
		groups := make([]uint32, 96)
		for i := range groups {
			groups[i] = uint32(1 + i/2%2)
		}
		expectFlat(t, cylinder(48), groups)
	})
	t.Run("ungrouped is automatic", func(t *testing.T) {
		expect(t, cylinder(48), slices.Repeat([]uint32{Ungrouped}, 96), 1e-3, radial)
	})
	t.Run("group zero is flat", func(t *testing.T) {
		m, groups := cylinder(48), make([]uint32, 96)
		if MakeNormals(poolOf(1), m, groups); len(m.Normals.Values) != 0 {
			t.Errorf("a flat mesh got %d normals", len(m.Normals.Values))
		}
		groups[0] = 1
		MakeNormals(poolOf(1), m, groups)
		for i, corners := range m.Normals.Indices(m) {
			if flat := m.Normals.Values[corners[0]] == [3]float32{}; flat != (i > 0) {
				t.Fatalf("triangle %d: flat is %v", i, flat)
			}
		}
	})
}

func TestOnlyMarkedCornersAreFilled(t *testing.T) {
	m := cylinder(4)
	m.Normals.Values, m.Normals.Corners = [][3]float32{{0, 0, 1}}, make([][3]uint32, len(m.Triangles))
	m.Normals.Corners[2], m.Normals.Corners[3] = [3]uint32{NoNormal, NoNormal, NoNormal}, [3]uint32{NoNormal, NoNormal, NoNormal}
	expect(t, m, nil, 1e-6, func(triangle int, _ vec) vec {
		if triangle/2 == 1 {
			return faceNormal(m, triangle)
		}
		return vec{0, 0, 1}
	})
}

func TestSameForAnyWorkers(t *testing.T) {
	var first *mesh.Mesh
	for _, workers := range []int{1, 2, 7} {
		m := bumpyTorus(400, 180)
		for i := 0; i < len(m.Positions); i += 97 {
			m.Positions[i][2] += 0.1
		}
		if MakeNormals(poolOf(workers), m, nil); first == nil {
			first = m
		}
		if m.Normals.Corners == nil || !reflect.DeepEqual(m.Normals, first.Normals) {
			t.Errorf("%d workers give other normals than one, or no creases", workers)
		}
	}
}

func TestNonsenseGivesUnitOrZeroNormals(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	values := []float32{0, 1, 2, 1e-40, 3e38, -3e38, float32(math.NaN()), float32(math.Inf(1))}
	for round := range 300 {
		m := &mesh.Mesh{Positions: make([][3]float32, 1+round%17), Triangles: make([][3]uint32, 1+round%60)}
		for k := range 3 {
			for i := range m.Positions {
				m.Positions[i][k] = values[random.IntN(1+round%len(values))]
			}
			for i := range m.Triangles {
				m.Triangles[i][k] = random.Uint32N(uint32(len(m.Positions)))
			}
		}
		MakeNormals(parallel.Team{}, m, nil)
		for _, corners := range m.Normals.Indices(m) {
			for _, index := range corners {
				if length := camtrans.Widen(m.Normals.Values[index]).Length(); length != 0 && !(math.Abs(length-1) < 1e-6) {
					t.Fatalf("round %d: a normal of length %v", round, length)
				}
			}
		}
	}
}

func TestStoppedPoolLeavesTheMeshAlone(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	stop()
	m := cylinder(12)
	if MakeNormals(parallel.NewTeam(ctx, 2), m, nil); len(m.Normals.Values) != 0 {
		t.Error("unfinished normals were stored")
	}
}

func BenchmarkMakeNormals(b *testing.B) {
	for name, m := range map[string]*mesh.Mesh{"scan": bumpyTorus(1000, 500), "part": cylinder(50000)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				m.Normals = mesh.Attribute[[3]float32]{}
				MakeNormals(poolOf(0), m, nil)
			}
		})
	}
}
