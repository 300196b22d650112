package usd

import (
	"fmt"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	rt "softrender/internal/mesh/format/readertest"
)

var read = rt.Reader(Read)

const header = "#usda 1.0\n"

// triangle and square are the bodies of meshes in the plane z = 0.
const (
	triangle = `
		point3f[] points = [(0, 0, 0), (1, 0, 0), (0, 1, 0)]
		int[] faceVertexCounts = [3]
		int[] faceVertexIndices = [0, 1, 2]
	`
	square = `
		point3f[] points = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]
		int[] faceVertexCounts = [3, 3]
		int[] faceVertexIndices = [0, 1, 2, 0, 2, 3]
	`
)

// load reads a text layer beside others, all given without their first line.
func load(t *testing.T, text string, layers rt.Files, warnings ...string) *rt.Loaded {
	t.Helper()
	files := rt.Files{}
	for name, content := range layers {
		if files[name] = content; name[len(name)-5:] == ".usda" {
			files[name] = header + content
		}
	}
	return read.Load(t, header+text, files, warnings...)
}

// sizes gives each cube's size by its path. A size tells which opinion about a cube has won.
func sizes(model *mesh.Model) map[string]float32 {
	found := map[string]float32{}
	for _, in := range model.Instances {
		found[model.Objects[in.Object]] = 2 * in.Mesh.Positions[0][0]
	}
	return found
}

// places lists where each instance puts a point.
func places(model *mesh.Model, p camtrans.Vec3) (all []camtrans.Vec3) {
	for _, in := range model.Instances {
		all = append(all, in.Matrix.Point(p))
	}
	return all
}

// materialNames lists the material of each part of each instance.
func materialNames(model *mesh.Model) (names []string) {
	for _, in := range model.Instances {
		for _, part := range in.Mesh.TriangleParts {
			if names = append(names, "none"); part.Material != nil {
				names[len(names)-1] = part.Material.Name
			}
		}
	}
	return names
}

// material returns a material whose preview surface has the given inputs, beside the given nodes.
func material(name, inputs, nodes string) string {
	return fmt.Sprintf(`def Material %q {
		token outputs:surface.connect = <Surface.outputs:surface>
		def Shader "Surface" { uniform token info:id = "UsdPreviewSurface"; %s }
		%s
	}
	`, name, inputs, nodes)
}
