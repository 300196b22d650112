package usd

import (
	"fmt"
	"math"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	rt "softrender/internal/mesh/format/readertest"
)

func TestTransformOperations(t *testing.T) {
	const attributes = `double3 xformOp:translate = (10, 0, 0); float3 xformOp:translate:pivot = (1, 0, 0)
		half3 xformOp:scale = (2, 3, 4); float xformOp:rotateZ = 90; double xformOp:translateY = 5; float xformOp:scaleX = 7
		float3 xformOp:rotateXYZ = (90, 0, 90); float3 xformOp:rotateZYX = (90, 0, 90); quatf xformOp:orient = (0.70710678, 0.70710678, 0, 0)
		matrix4d xformOp:transform = ((0, 1, 0, 0), (-1, 0, 0, 0), (0, 0, 1, 0), (7, 8, 9, 1))`
	// The point (1, 2, 3), below a parent that moves it 100 along z.
	for order, want := range map[string]camtrans.Vec3{
		`"xformOp:translate", "xformOp:scale"`:                                            {12, 6, 112},
		`"xformOp:scale", "xformOp:translate"`:                                            {22, 6, 112},
		`"xformOp:translate:pivot", "xformOp:rotateZ", "!invert!xformOp:translate:pivot"`: {-1, 0, 103},
		`"xformOp:rotateXYZ"`:                                                             {3, 1, 102},
		`"xformOp:rotateZYX"`:                                                             {-2, -3, 101},
		`"xformOp:orient"`:                                                                {1, -3, 102},
		`"xformOp:transform"`:                                                             {5, 9, 112},
		`"xformOp:translateY", "xformOp:scaleX"`:                                          {7, 7, 103},
		`"!resetXformStack!", "xformOp:translate"`:                                        {11, 2, 3},
	} {
		m := load(t, `def Xform "P" { double xformOp:translateZ = 100; token[] xformOpOrder = ["xformOp:translateZ"]
			def Cube "C" {`+attributes+"\n uniform token[] xformOpOrder = ["+order+"] } }", nil)
		rt.Equal(t, places(m.Model, camtrans.Vec3{1, 2, 3}), []camtrans.Vec3{want})
	}
}

func TestConcaveFacesHolesAndOrientation(t *testing.T) {
	for orientation, want := range map[string][2]float32{"rightHanded": {4, 0}, "leftHanded": {0, 4}} {
		m := load(t, fmt.Sprintf(`def Mesh "M" { uniform token orientation = %q
			point3f[] points = [(0, 0, 0), (2, 1, 0), (4, 0, 0), (2, 3, 0)]
			int[] faceVertexCounts = [3, 4]; int[] faceVertexIndices = [0, 2, 3, 0, 1, 2, 3]; int[] holeIndices = [0]
			texCoord2f[] primvars:st = [(9, 9), (9, 9), (9, 9), (0, 1), (2, 0), (4, 1), (2, -2)] (interpolation = "faceVarying")
		}`, orientation), nil)
		front, back := rt.Areas(m.Mesh)
		rt.Equal(t, [2]float32{front, back}, want)
		for i, uv := range rt.PerCorner(m.Mesh, m.UVs[0]) {
			rt.Equal(t, uv[:], rt.Corners(m.Mesh)[i][:2])
		}
	}
}

func TestPrimvarInterpolation(t *testing.T) {
	const r, g, b = "ff0000", "00ff00", "0000ff"
	for primvar, want := range map[string][]any{
		`(interpolation = "uniform")`: {r, r, r, g, g, g},
		`(interpolation = "uniform"); int[] primvars:displayColor:indices = [2, 0]`:                 {b, b, b, r, r, r},
		`(interpolation = "vertex"); int[] primvars:displayColor:indices = [0, 1, 2, 1]`:            {r, g, b, r, b, g},
		`(interpolation = "faceVarying"); int[] primvars:displayColor:indices = [0, 0, 1, 1, 2, 2]`: {r, r, g, g, b, b},
	} {
		m := load(t, `def Mesh "M" {`+square+`color3f[] primvars:displayColor = [(1, 0, 0), (0, 1, 0), (0, 0, 1)] `+primvar+"\n}", nil)
		rt.Equal(t, rt.Hex(rt.PerCorner(m.Mesh, m.Colors)...), fmt.Sprintf("%s %s %s %s %s %s", want...))
	}
	m := load(t, `def Xform "P" { color3f[] primvars:displayColor = [(0.5, 0, 0)]; float[] primvars:displayOpacity = [0.25]
		def Mesh "M" {`+square+`} }`, nil)
	rt.Equal(t, m.TriangleParts[0].Material.BaseColor, [4]float32{0.5, 0, 0, 0.25})
	rt.Equal(t, m.TriangleParts[0].Material.Alpha, mesh.Blend)
}

func TestNormalsFollowTheScheme(t *testing.T) {
	const roof = `point3f[] points = [(0, 0, 1), (0, 1, 1), (-1, 0, 0), (1, 0, 0)]
		int[] faceVertexCounts = [3, 3]; int[] faceVertexIndices = [0, 1, 2, 1, 0, 3]
	`
	const given = "normal3f[] normals = [(0, 2, 0), (0, 2, 0), (0, 2, 0), (0, 2, 0)]\n"
	for attributes, want := range map[string][3]float32{
		"":    {0, 0, 1},
		given: {0, 1, 0},
		given + `token subdivisionScheme = "catmullClark"`:                                    {0, 0, 1},
		given + `token subdivisionScheme = "none"; normal3f[] primvars:normals = [(1, 0, 0)]`: {1, 0, 0},
	} {
		m := load(t, `def Mesh "M" {`+roof+attributes+"\n}", nil)
		rt.Equal(t, rt.PerCorner(m.Mesh, m.Normals)[0], want)
	}
}

func TestDamageIsLeftOut(t *testing.T) {
	m := load(t, `def Mesh "M" { point3f[] points = [(0, 0, 0), (1, 0, 0), (0, 1, 0)]
		int[] faceVertexCounts = [3, 2, 3, 3]; int[] faceVertexIndices = [0, 1, 2, 0, 1, 0, 1, -7, 0]
		color3f[] primvars:displayColor = [(1, 0, 0), (0, 1, 0)] (interpolation = "vertex") }`, nil,
		"model: a face of /M lacks its vertex indices; it is left out",
		"model: a face of /M has fewer than three corners; it is left out",
		"model: /M.primvars:displayColor does not fit its geometry; drawn without it",
		"model: a vertex index is out of range; what uses it is left out")
	rt.Equal(t, len(m.Triangles), 1)
}

func TestSolidsHaveTheirBoundsAndVolume(t *testing.T) {
	for prim, want := range map[string]struct {
		corner camtrans.Vec3
		volume float64
	}{
		`Cube "A" { double size = 4 }`: {camtrans.Vec3{2, 2, 2}, 64},
		`Sphere "A" {}`:                {camtrans.Vec3{1, 1, 1}, 4 * math.Pi / 3},
		`Cylinder "A" { token axis = "X"; double height = 6 }`: {camtrans.Vec3{3, 1, 1}, 6 * math.Pi},
		`Cone "A" { token axis = "Y"; double radius = 3 }`:     {camtrans.Vec3{3, 1, 3}, 6 * math.Pi},
		`Capsule "A" {}`:                                   {camtrans.Vec3{0.5, 0.5, 1}, math.Pi/4 + math.Pi/6},
		`Plane "A" { double width = 6 }`:                   {camtrans.Vec3{3, 1, 0}, 0},
		`Plane "A" { double width = 6; token axis = "Y" }`: {camtrans.Vec3{3, 0, 1}, 0},
		`Plane "A" { double width = 6; token axis = "X" }`: {camtrans.Vec3{0, 1, 3}, 0},
	} {
		m := load(t, "def "+prim, nil)
		rt.Equal(t, m.Model.Bounds(camtrans.Identity()).Max, want.corner)
		volume := 0.0
		for _, corners := range m.Triangles {
			a, b, c := camtrans.Widen(m.Positions[corners[0]]), camtrans.Widen(m.Positions[corners[1]]), camtrans.Widen(m.Positions[corners[2]])
			volume += a.Dot(b.Cross(c)) / 6
			if b.Sub(a).Cross(c.Sub(a)).Unit().Dot(camtrans.Widen(m.Normals.Values[corners[0]])) < 0.98 {
				t.Fatalf("%s: a normal does not fit its triangle", prim)
			}
		}
		if math.Abs(volume-want.volume) > want.volume/100 {
			t.Errorf("%s: the volume is %g, want %g", prim, volume, want.volume)
		}
	}
}

func TestCurves(t *testing.T) {
	const points = `int[] curveVertexCounts = [4]; point3f[] points = [(0, 0, 0), (0, 6, 0), (6, 6, 0), (6, 0, 0)]`
	for style, want := range map[string]struct {
		lines         int
		first, middle [3]float32
	}{
		`token type = "linear"; token wrap = "periodic"`: {4, [3]float32{}, [3]float32{6, 6, 0}},
		``:                           {8, [3]float32{}, [3]float32{3, 4.5, 0}},
		`token basis = "catmullRom"`: {8, [3]float32{0, 6, 0}, [3]float32{3, 6.75, 0}},
		`token basis = "bspline"; token wrap = "pinned"`: {24, [3]float32{}, [3]float32{3, 5.75, 0}},
	} {
		m := load(t, `def BasisCurves "C" {`+points+"\n"+style+"}", nil)
		rt.Equal(t, len(m.Lines), want.lines)
		rt.Equal(t, [][3]float32{m.Positions[0], m.Positions[want.lines/2]}, [][3]float32{want.first, want.middle})
	}
}

const instancer = `def PointInstancer "I" {
	double xformOp:translateZ = 100; token[] xformOpOrder = ["xformOp:translateZ"]
	rel prototypes = [</I/Kinds/A>, </I/Kinds/B>]
	int[] protoIndices = [0, 1, 0, 0]; int64[] ids = [10, 11, 12, 13]; int64[] invisibleIds = [12]
	point3f[] positions = [(10, 0, 0), (20, 0, 0), (30, 0, 0), (40, 0, 0)]
	quath[] orientations = [(0.70710678, 0, 0, 0.70710678), (1, 0, 0, 0), (1, 0, 0, 0), (1, 0, 0, 0)]
	float3[] scales = [(2, 1, 1), (1, 1, 1), (1, 1, 1), (1, 1, 1)]
	color3f[] primvars:displayColor = [(1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 1)] (interpolation = "vertex")
	def Xform "Kinds" {
		double xformOp:translateY = 50; token[] xformOpOrder = ["xformOp:translateY"]
		def Cube "A" {}
		def Sphere "B" { double xformOp:translateY = 5; token[] xformOpOrder = ["xformOp:translateY"] }
	}
}
over "I" (inactiveIds = [13]) {}
`

func TestPointInstancer(t *testing.T) {
	model := load(t, instancer, nil).Model
	rt.Equal(t, model.Objects, []string{"/I/Kinds/A", "/I/Kinds/B"})
	rt.Equal(t, places(model, camtrans.Vec3{1, 0, 0}), []camtrans.Vec3{{10, 2, 100}, {21, 5, 100}})
	rt.Equal(t, model.Instances[1].Material.BaseColor, [4]float32{0, 1, 0, 1})
}

// In skinned, the second joint was bound 1 along x, and rests 2 along x and turned a quarter about z.
const skinned = `def SkelRoot "R" {
	def Skeleton "S" {
		double xformOp:translateZ = 10; token[] xformOpOrder = ["xformOp:translateZ"]
		uniform token[] joints = ["a", "a/b"]
		uniform matrix4d[] bindTransforms = [((1,0,0,0),(0,1,0,0),(0,0,1,0),(0,0,0,1)), ((1,0,0,0),(0,1,0,0),(0,0,1,0),(1,0,0,1))]
		uniform matrix4d[] restTransforms = [((1,0,0,0),(0,1,0,0),(0,0,1,0),(0,0,0,1)), ((0,1,0,0),(-1,0,0,0),(0,0,1,0),(2,0,0,1))]
	}
	def Mesh "M" {` + triangle + `
		double xformOp:translateZ = 99; token[] xformOpOrder = ["xformOp:translateZ"]
		rel skel:skeleton = </R/S>; uniform token[] skel:joints = ["a/b", "a"]
		normal3f[] normals = [(1, 0, 0), (1, 0, 0), (1, 0, 0)]
		matrix4d primvars:skel:geomBindTransform = ((2,0,0,0),(0,2,0,0),(0,0,2,0),(0,0,0,1))
		int[] primvars:skel:jointIndices = [1, 0, 0, 1, 0, 1] (interpolation = "vertex"; elementSize = 2)
		float[] primvars:skel:jointWeights = [1, 0, 1, 0, 0.5, 0.5] (interpolation = "vertex"; elementSize = 2)
	}
}`

func TestASkinTakesItsRestPose(t *testing.T) {
	m := load(t, skinned, nil)
	rt.Equal(t, rt.Corners(m.Mesh), [][3]float32{{0, 0, 0}, {2, 1, 0}, {0, 0.5, 0}})
	rt.Equal(t, rt.PerCorner(m.Mesh, m.Normals)[1], [3]float32{0, 1, 0})
	rt.Equal(t, places(m.Model, camtrans.Vec3{}), []camtrans.Vec3{{0, 0, 10}})
}

func TestCameras(t *testing.T) {
	cameras := load(t, `def Cube "A" {}
		def Camera "Wide" { float focalLength = 10; float verticalAperture = 20; float horizontalAperture = 30; float2 clippingRange = (0.5, 9)
			float xformOp:rotateY = 90; double xformOp:translateX = 4; token[] xformOpOrder = ["xformOp:translateX", "xformOp:rotateY"] }
		def Camera "Flat" { token projection = "orthographic"; float verticalAperture = 50 }`, nil).Model.Cameras
	rt.Equal(t, cameras[0], mesh.Camera{
		Name: "Wide", Fov: 90, Aspect: 1.5, Near: 0.5, Far: 9,
		Pose: camtrans.Pose{Eye: camtrans.Vec3{4, 0, 0}, U: camtrans.Vec3{0, 0, -1}, V: camtrans.Vec3{0, 1, 0}, W: camtrans.Vec3{1, 0, 0}},
	})
	rt.Equal(t, cameras[1].OrthoHeight, 5)
}
