package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// layers lists the packages from the top down, as docs/architecture.md draws them, without the "internal/" of their
// paths. A package may import only from the layers below its own. One that is not listed shares the place of its
// nearest listed parent, and may import the others that do.
var layers = [][]string{
	{"app/cli", "render/rendertest"},
	{"app/golden", "app/serve"},
	{"app/batch"},
	{"app/job"},
	{"app/options"},
	{"app"},
	{"render"},
	{"framing", "look", "imagefile", "mesh/format"},
	{"pipeline"},
	{"mesh/surface", "mesh/coplanar", "shade", "raster", "clip"},
	{"mesh"},
	{"texture"},
	{"kernel", "camtrans"},
	{"exact", "sys"},
}

func layerOf(name string) (listed string, layer int) {
	for name = strings.TrimPrefix(name, "internal/"); name != "."; name = path.Dir(name) {
		if i := slices.IndexFunc(layers, func(names []string) bool { return slices.Contains(names, name) }); i >= 0 {
			return name, i
		}
	}
	return "", -1
}

// eachSource parses every file of the product that is not a test.
func eachSource(t *testing.T, visit func(name string, file *ast.File)) {
	t.Helper()
	const root = "../.."
	for _, folder := range []string{"internal", "render"} {
		err := fs.WalkDir(os.DirFS(root), folder, func(name string, _ fs.DirEntry, err error) error {
			if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
				return err
			}
			file, err := parser.ParseFile(token.NewFileSet(), path.Join(root, name), nil, parser.SkipObjectResolution)
			if err == nil {
				visit(name, file)
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}

func TestImportsPointDown(t *testing.T) {
	eachSource(t, func(name string, file *ast.File) {
		from, above := layerOf(path.Dir(name))
		if above < 0 {
			t.Errorf("%s is in no layer", name)
		}
		for _, spec := range file.Imports {
			full, _ := strconv.Unquote(spec.Path.Value)
			imported, ours := strings.CutPrefix(full, "softrender/")
			if to, below := layerOf(imported); ours && to != from && below <= above {
				t.Errorf("%s may not import %s", name, imported)
			}
		}
	})
}

// hostly matches what acts on the process or reads the machine, and a flag in a message.
var hostly = regexp.MustCompile(`^(os|syscall|unix|signal|debug)\.|^runtime\.(GC|ReadMemStats)$|^"(.* )?--[a-z]`)

func TestOnlyTheAppKnowsFlagsFilesAndTheProcess(t *testing.T) {
	_, library := layerOf("render")
	eachSource(t, func(name string, file *ast.File) {
		_, layer := layerOf(path.Dir(name))
		if layer < library || strings.Contains(name, "/kernel/gen/") || strings.Contains(name, "/readertest/") {
			return
		}
		for node := range ast.Preorder(file) {
			if text := textOf(node); hostly.MatchString(text) {
				t.Errorf("%s has %s", name, text)
			}
		}
	})
}

func TestTheCommandDrawsThroughThePublicPackage(t *testing.T) {
	eachSource(t, func(name string, file *ast.File) {
		for node := range ast.Preorder(file) {
			// explain draws no picture; it asks the rasterizer what lies under a pixel.
			inCommand := strings.HasPrefix(name, "internal/app/") && !strings.HasPrefix(name, "internal/app/explain/")
			if text := textOf(node); inCommand && strings.HasSuffix(text, ".NewRenderer") {
				t.Errorf("%s has %s", name, text)
			}
		}
	})
}

// textOf spells a literal, or a name in a package.
func textOf(node ast.Node) string {
	switch node := node.(type) {
	case *ast.BasicLit:
		return node.Value
	case *ast.SelectorExpr:
		if from, ok := node.X.(*ast.Ident); ok {
			return from.Name + "." + node.Sel.Name
		}
	}
	return ""
}
