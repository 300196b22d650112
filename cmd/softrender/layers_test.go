package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// layers lists the packages under internal, from the top down, as docs/architecture.md draws them.
// A package may import only from the layers below its own. One that is not listed shares its parent's
// layer, and may import its parent and siblings.
var layers = [][]string{
	{"app"},
	{"framing", "look", "imagefile", "mesh/format"},
	{"pipeline"},
	{"mesh/surface", "shade", "raster", "clip"},
	{"mesh"},
	{"texture"},
	{"kernel", "camtrans"},
	{"exact", "sys"},
}

// stages are the packages that know nothing of files.
var stages = []string{"pipeline", "shade", "raster", "clip", "kernel"}

func layerOf(name string) (listed string, layer int) {
	for ; name != "."; name = path.Dir(name) {
		if i := slices.IndexFunc(layers, func(names []string) bool { return slices.Contains(names, name) }); i >= 0 {
			return name, i
		}
	}
	return "", -1
}

func TestImportsPointDown(t *testing.T) {
	const root = "../../internal"
	checked := 0
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path.Join(root, name), nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		from, above := layerOf(path.Dir(name))
		if above < 0 {
			t.Errorf("%s is in no layer", name)
		}
		for _, spec := range file.Imports {
			full, _ := strconv.Unquote(spec.Path.Value)
			if imported, ours := strings.CutPrefix(full, "softrender/internal/"); ours {
				to, below := layerOf(imported)
				if checked++; to != from && below <= above || slices.Contains(stages, from) && (to == "source" || to == "scan") {
					t.Errorf("%s may not import %s", name, imported)
				}
			}
		}
		return nil
	})
	if err != nil || checked == 0 {
		t.Fatalf("checked %d imports: %v", checked, err)
	}
}
