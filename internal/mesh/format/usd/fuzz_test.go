package usd

import (
	"archive/zip"
	"testing"
)

func FuzzText(f *testing.F) {
	for _, text := range []string{
		oddText, multiplying(2), header + instancer, header + skinned, header + wearing(graph),
		header + `def BasisCurves "C" { token basis = "bspline"; token wrap = "pinned"; int[] curveVertexCounts = [2]
			point3f[] points = [(0, 0, 0), (1, 1, 1)]; color3f[] primvars:displayColor = [(1, 0, 0), (0, 1, 0)] (interpolation = "vertex") }`,
		header + `class Mesh "K" {` + square + `float[] primvars:displayOpacity = [1, 0] (interpolation = "uniform")
			def GeomSubset "S" { int[] indices = [1]; rel material:binding = </A> } }
			def "A" (variantSets = "v"; variants = { string v = "a" }; instanceable = true) {
				variantSet "v" = { "a" (inherits = </K>; specializes = </K/S>) { def Capsule "B" (payload = </K>) {} } } }`,
	} {
		f.Add([]byte(text))
	}
	f.Fuzz(read.Try)
}

func FuzzCrate(f *testing.F) {
	f.Add([]byte(sampleCrate(4)))
	f.Add([]byte(sampleCrate(8)))
	f.Add([]byte(newGrid(3).crate()))
	f.Add([]byte(zipped(f, zip.Store, "a.usdc", sampleCrate(7))))
	f.Fuzz(read.Try)
}
