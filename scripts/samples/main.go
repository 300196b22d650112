// Samples generates the project's sample models. Run it from the repository's root:
//
//	go run ./scripts/samples
//
// The files are the same on every platform, and a test holds the committed ones to that.
package main

import (
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"softrender/internal/app/disk"
)

// samples gives the writer of each file, by its path below the output folder.
func samples() map[string]func(io.Writer) error {
	return map[string]func(io.Writer) error{
		"scene.obj":             func(w io.Writer) error { return writeOBJ(w, "A still life", "scene.mtl", stillLife()) },
		"scene.mtl":             writeText(stillLifeMaterials),
		"terrazzo.png":          func(w io.Writer) error { return writePNG(w, terrazzo()) },
		"samples/marker.obj":    func(w io.Writer) error { return writeOBJ(w, "A letter F and the three axes", "", marker()) },
		"samples/flange.stl":    func(w io.Writer) error { return writeSTL(w, "A bearing flange, in millimetres", flange()) },
		"samples/island.ply":    func(w io.Writer) error { return writePLY(w, "A survey of an island", island()) },
		"samples/fish.glb":      writeFish,
		"samples/glassware.glb": func(w io.Writer) error { return writeGLB(w, glassware()) },
		"samples/cushion.glb":   func(w io.Writer) error { return writeGLB(w, cushion()) },
		"samples/roadster.glb":  func(w io.Writer) error { return writeGLB(w, roadster()) },
		"samples/lantern.glb":   func(w io.Writer) error { return writeGLB(w, lantern()) },
	}
}

func main() {
	folder := flag.String("o", "testdata", "the `folder` to write to")
	flag.Parse()
	for name, write := range samples() {
		if err := disk.Write(filepath.Join(*folder, name), write); err != nil {
			fmt.Fprintln(os.Stderr, "samples:", err)
			os.Exit(1)
		}
	}
}
