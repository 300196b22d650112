package fbx

import (
	"bytes"
	"image/color"
	"math"
	"strings"
	"testing"

	"softrender/internal/mesh"
	rt "softrender/internal/mesh/format/readertest"
	"softrender/internal/sys/parallel"
)

// clip adds a take from 1 to 9 seconds, and returns its layer.
func (s *sample) clip() int {
	stack := s.add("AnimationStack", "move", "",
		props(p("LocalStart", ticksPerSecond), p("LocalStop", 9*ticksPerSecond)))
	return s.connect(s.add("AnimationLayer", "", ""), stack)
}

// drive adds a curve whose keys are spread from 1 to 3 seconds, and all have the same flags and data.
func (s *sample) drive(layer, target int, property, channel string, flags int32, data any, values ...float32) {
	var times []int64
	for i := range values {
		times = append(times, ticksPerSecond+2*ticksPerSecond*int64(i)/int64(len(values)-1))
	}
	group := s.connect(s.add("AnimationCurveNode", "", "", props(p("d|Z", 0.5))), layer)
	s.connect(group, target, property)
	s.connect(s.add("AnimationCurve", "", "", e("KeyTime", times), e("KeyValueFloat", values),
		e("KeyAttrFlags", ints{flags}), e("KeyAttrDataFloat", data), e("KeyAttrRefCount", ints{int32(len(values))}),
	), group, channel)
}

const flagLinear = 0x4

var noData = []float32{0, 0, 0, 0}

func poseAt(t *testing.T, model *mesh.Model, seconds float64) *mesh.Model {
	t.Helper()
	pose, err := model.Pose(parallel.Team{}, &model.Clips[0], seconds)
	if err != nil {
		t.Fatal(err)
	}
	return pose
}

func TestCurves(t *testing.T) {
	// Handles that reach all the way give x = 3t - 6t² + 4t³ of the span and y = 3t² - 2t³ of the rise.
	// At t = 1/4 those are 7/16 and 5/32.
	longHandles := []float32{0, 0, math.Float32frombits(9999<<16 | 9999), 0}
	for name, c := range map[string]struct {
		flags         int32
		data, values  []float32
		seconds, want float64
	}{
		"linear":        {flagLinear, noData, []float32{2, 10}, 0.5, 4},
		"constant":      {flagConstant, noData, []float32{2, 10}, 1.9, 2},
		"constant end":  {flagConstant, noData, []float32{2, 10}, 2, 10},
		"constant next": {flagConstant | flagAutomatic, noData, []float32{2, 10}, 0.1, 10},
		// 2·27/32 + 2·4·9/64 + 10·5/32 + 2·16·3/64, by the Hermite functions at a quarter of 2 seconds.
		"cubic": {flagCubic, []float32{4, -16, 0, 0}, []float32{2, 10}, 0.5, 5.875},
		// The slopes are 0 and 4, which lower the middle of the first second by 4/8.
		"automatic": {flagCubic | flagAutomatic, noData, []float32{0, 2, 8}, 0.5, 0.5},
		"weighted":  {flagCubic | 3*flagWeighted, longHandles, []float32{0, 32}, 2 * 7.0 / 16, 5},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSample()
			node := s.model(0, "m", p("Lcl Translation", 9, 7, 9))
			s.triangle(node)
			s.drive(s.clip(), node, "Lcl Translation", "d|X", c.flags, c.data, c.values...)
			s.inEachForm(t, nil, func(model *mesh.Model) {
				rt.Equal(t, model.Clips[0].Duration, 2)
				rt.Equal(t, corners(poseAt(t, model, c.seconds))[2], points{{c.want, 7, 1.5}}[0])
			})
		})
	}
}

func TestTextGivesSlopesAsBits(t *testing.T) {
	k := keyWith(flagCubic, floats{float64(math.Float32bits(4)), float64(int32(math.Float32bits(-16))), 218434821, 0},
		true)
	rt.Equal(t, k.slopes, [2]float64{4, -16})
}

// riggedSample has a bone at x = 1 that carries the first corner, half of the second and none of the third.
// A blend shape lifts the third corner by 1 at 50%, and by 4 at 100%.
func riggedSample() *sample {
	s := newSample()
	node := s.model(0, "m", p("Lcl Translation", 0, 0, 10))
	geometry := s.triangle(node, layerElement("Normal", "AllSame", "Direct", e("Normals", floats{1, 0, 0})))
	skin := s.connect(s.add("Deformer", "", "Skin"), geometry)
	bind := func(bone int, x float64, vertices ints, weights floats) {
		matrix := e("Transform", floats{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -x, 0, 0, 1})
		s.connect(bone, s.connect(s.add("Deformer", "", "Cluster", e("Indexes", vertices), e("Weights", weights),
			matrix), skin))
	}
	root := s.model(0, "root")
	bone := s.model(root, "bone", p("Lcl Translation", 1, 0, 0), p("Lcl Rotation", 0, 0, 180))
	bind(root, 0, ints{1}, floats{0.25})
	bind(bone, 1, ints{0, 1}, floats{1, 0.25})

	blend := s.connect(s.add("Deformer", "", "BlendShape"), geometry)
	channel := s.connect(s.add("Deformer", "", "BlendShapeChannel", e("DeformPercent", 25),
		e("FullWeights", floats{50, 100})), blend)
	for _, lift := range []float64{1, 4} {
		s.connect(s.add("Geometry", "", "Shape", e("Indexes", ints{2}), e("Vertices", floats{0, lift, 0})), channel)
	}
	layer := s.clip()
	s.drive(layer, channel, "DeformPercent", "d|DeformPercent", flagLinear, noData, 50, 100)
	s.drive(layer, bone, "Lcl Rotation", "d|Z", flagLinear, noData, 0, 180)
	return s
}

func TestSkinsAndBlendShapes(t *testing.T) {
	riggedSample().inEachForm(t, nil, func(model *mesh.Model) {
		rt.Equal(t, corners(model), points{{1, 0, 0}, {1, 0, 0}, {0, 0.5, 11}})
		// A quarter turn of the bone takes the second corner to the origin.
		pose := poseAt(t, model, 1)
		rt.Equal(t, corners(pose), points{{1, 0, 0}, {0, 0, 0}, {0, 2.5, 11}})
		m := pose.Instances[0].Mesh
		rt.Equal(t, rt.PerCorner(m, m.Normals), [][3]float32{{0, 1, 0}, {math.Sqrt2 / 2, math.Sqrt2 / 2, 0}, {1, 0, 0}})
	})
}

func TestAVertexWithTwoNormalsMovesAsOne(t *testing.T) {
	s := twoFaces(
		layerElement("Normal", "ByPolygon", "Direct", e("Normals", floats{0, 0, 1, 0, 1, 0})),
		e("Shape", "pull", e("Indexes", ints{2}), e("Vertices", floats{0, 0, 2})), props(p("pull", -50)),
	)
	s.inEachForm(t, nil, func(model *mesh.Model) {
		m := model.Instances[0].Mesh
		for i, corner := range corners(model) {
			rt.Equal(t, corner[2] == -1, corner[0] == 4 && corner[1] == 0)
			rt.Equal(t, rt.PerCorner(m, m.Normals)[i][1], float32(i/6))
		}
	})
}

func TestWhatCannotBePlayedIsNoted(t *testing.T) {
	s := newSample()
	node := s.model(0, "m")
	s.triangle(node)
	s.add("AnimationStack", "empty", "")
	layer := s.clip()
	s.drive(layer, node, "Visibility", "d|Visibility", flagConstant, noData, 1, 0, 1)
	s.drive(layer, node, "Lcl Rotation", "d|X", flagLinear, noData, 0, float32(math.NaN()))
	s.drive(s.connect(s.add("AnimationLayer", "", ""), layer-1), node, "Lcl Scaling", "d|X", flagLinear, noData, 1, 2)
	s.inEachForm(t, nil, func(model *mesh.Model) {
		if len(model.Clips) != 1 || model.Clips[0].Problems != 2 || len(poseAt(t, model, 1.5).Instances) != 0 {
			t.Errorf("got %+v", model.Clips)
		}
	})
}

// oldSample is in version 6100, with its lists as plain values and with a texture on its second face alone.
func oldSample() *sample {
	s, model := newSample(), named{"Model", "box"}
	s.objects.with(
		e("Model", model, "Mesh", e("Properties60", e("Property", "Lcl Translation", "", "A", 0, 0, 5)),
			e("Vertices", 1, 0, 0, 0, 1, 0, 0, 0, 1.5), e("PolygonVertexIndex", 0, 1, -3, 2, 1, -1),
			layerElement("UV", "AllSame", "Direct", e("UV", 0, 0)),
			layerElement("Texture", "ByPolygon", "IndexToDirect", e("TextureId", -1, 0)),
			e("Shape", "pull", e("Indexes", 0), e("Vertices", 0, 8, 0))),
		e("Material", named{"Material", "box"}, ""),
		e("Texture", named{"Texture", "box"}, "", e("FileName", "red.png")),
		e("GlobalSettings", e("Properties60", e("Property", "UpAxis", "int", "", 2))),
	)
	s.connections.with(e("Connect", "OO", model, named{"Model", "Scene"}),
		e("Connect", "OO", named{"Material", "box"}, model), e("Connect", "OO", named{"Texture", "box"}, model))
	const end = 2 * ticksPerSecond
	cubic := e("Key", 0, 2, letter('U'), letter('s'), 4, -16, letter('a'), 0.3333, 0.3333, end, 10, letter('L'))
	s.more = []any{e("Takes", e("Take", "slide", e("LocalTime", 0, end), e("Model", model,
		e("Channel", "Transform", e("Channel", "T", e("Channel", "X", cubic), e("Channel", "Z", e("Default", 1)))),
		e("Channel", "pull", e("Key", 0, 0, letter('L'), end, 100, letter('L'))),
	)))}
	return s
}

func TestVersion6(t *testing.T) {
	side := rt.Files{"red.png": rt.PNG(t, 1, color.NRGBA{R: 255, A: 255})}
	oldSample().inEachForm(t, side, func(model *mesh.Model) {
		parts := model.Instances[0].Mesh.TriangleParts
		if len(parts) != 2 || parts[0].Material.BaseMap != nil || parts[1].Material.BaseMap == nil ||
			model.Up != mesh.PlusZ {
			t.Errorf("got the parts %+v, with %v up", parts, model.Up)
		}
		rt.Equal(t, corners(model)[:3], points{{1, 0, 5}, {0, 1, 5}, {0, 0, 6.5}})
		rt.Equal(t, corners(poseAt(t, model, 0.5))[:1], points{{1 + 5.875, 2, 1}})
	})
}

func TestTextAsPeopleSaveIt(t *testing.T) {
	text := string(riggedSample().text())
	var wide bytes.Buffer
	for _, c := range "\ufeff" + text {
		wide.Write([]byte{byte(c), byte(c >> 8)})
	}
	for name, saved := range map[string]string{
		"CRLF": strings.ReplaceAll(text, "\n", "\r\n"), "CR": strings.ReplaceAll(text, "\n", "\r"),
		"marked UTF-8": "\ufeff" + text + "\x00\x1a", "UTF-16": wide.String(),
		"Windows-1252": strings.Replace(text, "::m", "::\xe9", 1), "tabs": strings.ReplaceAll(text, ",", "\t"),
		"wrapped before commas": strings.ReplaceAll(text, ",", "\n,"),
		"wrapped after":         strings.ReplaceAll(text, ",", ",\n"),
		"letter case": strings.NewReplacer("Vertices:", "VERTICES :", "Model:", "model:", "0.25",
			"+2.5E-01").Replace(text),
	} {
		model, warnings, err := load([]byte(saved), nil)
		if err != nil || warnings != nil {
			t.Fatalf("%s: %v %q", name, err, warnings)
		}
		rt.Equal(t, corners(poseAt(t, model, 1)), points{{1, 0, 0}, {0, 0, 0}, {0, 2.5, 11}})
	}
}
