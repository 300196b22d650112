package fbx

import (
	"math"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	rt "softrender/internal/mesh/format/readertest"
)

func TestTransformChain(t *testing.T) {
	active := p("RotationActive", 1)
	for name, c := range map[string]struct {
		properties []any
		want       points
	}{
		"scale, turn, move": {
			[]any{p("Lcl Translation", 10, 0, 0), p("Lcl Rotation", 0, 0, 90), p("Lcl Scaling", 2, 3, 4)},
			points{{10, 2, 0}, {7, 0, 0}, {10, 0, 4}},
		},
		"x then z": {[]any{p("Lcl Rotation", 90, 0, 90)}, points{{0, 1, 0}, {0, 0, 1}, {1, 0, 0}}},
		"z then x": {
			[]any{active, p("RotationOrder", 5), p("Lcl Rotation", 90, 0, 90)},
			points{{0, 0, 1}, {-1, 0, 0}, {0, -1, 0}},
		},
		"pre-rotation acts last": {
			[]any{active, p("PreRotation", 90, 0, 0), p("Lcl Rotation", 0, 0, 90)},
			points{{0, 0, 1}, {-1, 0, 0}, {0, -1, 0}},
		},
		"post-rotation acts first, backwards": {
			[]any{active, p("PostRotation", 90, 0, 0), p("Lcl Rotation", 0, 0, 90)},
			points{{0, 1, 0}, {0, 0, -1}, {-1, 0, 0}},
		},
		"not switched on": {[]any{p("PreRotation", 90, 0, 0)}, points{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}},
		"rotation pivot and offset": {
			[]any{p("RotationPivot", 1, 0, 0), p("RotationOffset", 0, 0, 5), p("Lcl Rotation", 0, 0, 180)},
			points{{1, 0, 5}, {2, -1, 5}, {2, 0, 6}},
		},
		"the scaling offset is turned": {
			[]any{p("ScalingPivot", 1, 0, 0), p("ScalingOffset", 0, 5, 0), p("Lcl Scaling", 3, 1, 1),
				p("Lcl Rotation", 0, 0, 180)},
			points{{-1, -5, 0}, {2, -6, 0}, {2, -5, 1}},
		},
		"geometric": {
			[]any{
				p("GeometricTranslation", 1, 0, 0), p("GeometricRotation", 0, 0, 90), p("GeometricScaling", 5, 1, 1),
				p("Lcl Scaling", 2, 2, 2),
			},
			points{{2, 10, 0}, {0, 0, 0}, {2, 0, 2}},
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSample()
			s.triangle(s.model(0, "m", c.properties...))
			s.wantCorners(t, c.want)
		})
	}
}

// The parent stretches x three times. The child stands at x = 1, with its own x axis turned to y.
func TestInheritTypes(t *testing.T) {
	for inheritance, want := range []points{
		scaleAfterRotation: {{3, 3, 0}, {2, 0, 0}, {3, 0, 1}},
		scaleAsMatrix:      {{3, 1, 0}, {0, 0, 0}, {3, 0, 1}},
		scaleCompensated:   {{3, 1, 0}, {2, 0, 0}, {3, 0, 1}},
	} {
		s := newSample()
		parent := s.model(0, "parent", p("Lcl Scaling", 3, 1, 1), p("GeometricTranslation", 9, 9, 9))
		s.triangle(s.model(parent, "child",
			p("InheritType", inheritance), p("Lcl Translation", 1, 0, 0), p("Lcl Rotation", 0, 0, 90)))
		s.wantCorners(t, want)
	}
}

func TestSettingsTemplatesAndInstances(t *testing.T) {
	s := newSample()
	s.more = []any{
		e("GlobalSettings", props(p("UpAxis", 2), p("UnitScaleFactor", 2.54))),
		e("Definitions", e("ObjectType", "Model",
			e("PropertyTemplate", "FbxNode", props(p("Lcl Translation", 0, 0, 7))))),
	}
	hidden := s.model(0, "hidden", p("Visibility", 0), p("Lcl Translation", 0, 0, 0))
	geometry := s.triangle(s.model(hidden, "below hidden"))
	s.connect(geometry, s.model(0, "café"))
	s.connect(geometry, s.model(hidden, "on its own", p("Visibility Inheritance", 0), p("Lcl Translation", 1, 0, 0)))
	s.connect(geometry, s.add("Model", "not in the scene", "Mesh"))
	s.connect(s.add("Model", "vase", "NurbsSurface"), 0)
	s.inEachForm(t, nil, func(model *mesh.Model) {
		rt.Equal(t, model.Objects, []string{"café", "on its own"})
		rt.Equal(t, corners(model), points{{1, 0, 7}, {0, 1, 7}, {0, 0, 8}, {2, 0, 0}, {1, 1, 0}, {1, 0, 1}})
		if model.Up != mesh.PlusZ || model.Unit != mesh.Inch || model.Instances[0].Mesh != model.Instances[1].Mesh {
			t.Errorf("got %v up in %v, or a mesh that is not shared", model.Up, model.Unit)
		}
	}, `"vase" is a NURBS`)
}

func cameraSample() *sample {
	s := newSample()
	s.triangle(s.model(0, "m"))
	add := func(name string, placement []any, lens ...any) int {
		model := s.connect(s.add("Model", name, "Camera", props(placement...)), 0)
		s.connect(s.add("NodeAttribute", "", "Camera", props(p("FilmWidth", 2), p("FilmHeight", 1)).with(lens...)),
			model)
		return model
	}
	add("film", []any{p("Lcl Rotation", 0, 90, 0)}, p("ApertureMode", 3), p("FocalLength", 12.7))
	aimed := add("aimed", []any{p("Lcl Translation", 0, 0, -5)}, p("ApertureMode", 1), p("FieldOfView", 90))
	s.connect(s.model(0, "aim", p("Lcl Translation", 0, 0, 2)), aimed, "LookAtProperty")
	add("flat", nil, p("CameraProjectionType", 1), p("OrthoZoom", 0.5))
	add("Producer Top", nil)
	return s
}

func TestCameras(t *testing.T) {
	x, y, z := camtrans.Vec3{1, 0, 0}, camtrans.Vec3{0, 1, 0}, camtrans.Vec3{0, 0, 1}
	cameraSample().inEachForm(t, nil, func(model *mesh.Model) {
		rt.Equal(t, model.Cameras, []mesh.Camera{
			{Name: "film", Pose: camtrans.Pose{U: x, V: y, W: z}, Fov: 90, Aspect: 2},
			{
				Name: "aimed", Pose: camtrans.Pose{Eye: z.Scale(-5), U: x.Negated(), V: y, W: z.Negated()},
				Fov: 53.1301, Aspect: 2, // the tangent of half of it is 1/2
			},
			{Name: "flat", Pose: camtrans.Pose{U: z, V: y, W: x.Negated()}, Orthographic: true, OrthoHeight: 7.5,
				Aspect: 2},
		})
	})
}

// twoFaces has a concave quad, whose fan from its first corner would fold over, and a triangle.
func twoFaces(layers ...any) *sample {
	s := newSample()
	s.connect(s.add("Geometry", "", "Mesh", append([]any{
		e("Vertices", floats{0, 0, 0, 2, 1, 0, 4, 0, 0, 2, 3, 0, 4, 3, 0}),
		e("PolygonVertexIndex", ints{0, 1, 2, -4, 2, 4, -4}),
	}, layers...)...), s.model(0, "m"))
	return s
}

func TestEveryMapping(t *testing.T) {
	// Value i is the normal (i, 0, 1), so the corners' slopes tell which they have.
	var values floats
	for i := range 7 {
		values = append(values, float64(i), 0, 1)
	}
	reversed := e("NormalsIndex", ints{6, 5, 4, 3, 2, 1, 0})
	for _, c := range []struct {
		mapping, reference string
		// These are by vertex, for the quad and for the triangle.
		quad, triangle [5]float32
	}{
		{"ByPolygonVertex", "Direct", [5]float32{0, 1, 2, 3}, [5]float32{2: 4, 4: 5, 3: 6}},
		{"ByPolygonVertex", "IndexToDirect", [5]float32{6, 5, 4, 3}, [5]float32{2: 2, 4: 1, 3: 0}},
		{"ByVertice", "Direct", [5]float32{0, 1, 2, 3}, [5]float32{2: 2, 3: 3, 4: 4}},
		{"ByVertex", "Index", [5]float32{6, 5, 4, 3}, [5]float32{2: 4, 3: 3, 4: 2}},
		{"ByPolygon", "Direct", [5]float32{}, [5]float32{2: 1, 3: 1, 4: 1}},
		{"AllSame", "IndexToDirect", [5]float32{6, 6, 6, 6}, [5]float32{2: 6, 3: 6, 4: 6}},
	} {
		s := twoFaces(layerElement("Normal", c.mapping, c.reference, e("Normals", values), reversed))
		s.inEachForm(t, nil, func(model *mesh.Model) {
			m := model.Instances[0].Mesh
			front, back := rt.Areas(m)
			rt.Equal(t, []float32{front, back}, []float32{4 + 3, 0})
			for i, normal := range rt.PerCorner(m, m.Normals) {
				rt.Equal(t, normal[0]/normal[2],
					[...][5]float32{c.quad, c.quad, c.triangle}[i/3][m.Triangles[i/3][i%3]])
			}
		})
	}
}

func TestColorsAndSmoothing(t *testing.T) {
	s := newSample()
	s.connect(s.add("Geometry", "", "Mesh",
		e("Vertices", floats{0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 1}), e("PolygonVertexIndex", ints{0, 2, -2, 0, 1, -4}),
		layerElement("Smoothing", "ByPolygon", "Direct", e("Smoothing", ints{2, 2})),
		layerElement("Color", "ByPolygon", "IndexToDirect", e("Colors", floats{1, 0.2, 0, 0}),
			e("ColorIndex", ints{0, -1})),
	), s.model(0, "m"))
	s.inEachForm(t, nil, func(model *mesh.Model) {
		m := model.Instances[0].Mesh
		colors := rt.PerCorner(m, m.Colors)
		rt.Equal(t, rt.Hex(colors[0], colors[3]), "ff3300 ffffff")
		rt.Equal(t, colors[0][3], 1)
		rt.Equal(t, rt.PerCorner(m, m.Normals)[0], [3]float32{math.Sqrt2 / 2, 0, math.Sqrt2 / 2})
	})
}

func TestDamagedFacesAreLeftOut(t *testing.T) {
	s := newSample()
	s.connect(s.add("Geometry", "", "Mesh",
		e("Vertices", floats{1e7, 0, 0, 1e7 + 0.01, 0, 0, 1e7, 0.01, 0, math.NaN(), 0, 0}),
		e("PolygonVertexIndex", ints{0, 1, -4, 0, -2, 0, 9, 1, -3, 0, 1, 2}),
		layerElement("Color", "ByPolygon", "Direct",
			e("Colors", floats{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0})),
	), s.model(0, "m"))
	s.triangle(s.model(0, "lost", p("Lcl Translation", math.Inf(1), 0, 0)))
	s.inEachForm(t, nil, func(model *mesh.Model) {
		rt.Equal(t, corners(model), points{{1e7, 0, 0}, {1e7 + 0.01, 0, 0}, {1e7, 0.01, 0}})
		rt.Equal(t, rt.Hex(rt.PerCorner(model.Instances[0].Mesh, model.Instances[0].Mesh.Colors)[0]), "00ff00")
	}, "transform is not finite", "fewer than three corners", "not a finite number", "out of range")
}
