package compose

import (
	"errors"
	"path"
	"slices"
	"strings"

	"softrender/internal/mesh/format/source"
	"softrender/internal/mesh/format/usd/crate"
	"softrender/internal/mesh/format/usd/layer"
	"softrender/internal/mesh/format/usd/usda"
)

// sheet is a layer and the file that it came from, against which its assets' paths are resolved.
type sheet struct {
	file *source.File
	root *layer.Prim
	// stack is made when the layer is first the target of an arc.
	stack *stack
}

// spec is one layer's part of a prim.
type spec struct {
	*layer.Prim
	sheet *sheet
}

// stack is a layer and all its sublayers: their roots, strongest first.
type stack struct{ roots []spec }

var errNotLayer = source.Unsupported("not a USD layer")

// read parses a layer, or the first layer of a package, once.
func (s *Stage) read(f *source.File) (*sheet, error) {
	if known := s.sheets[f.Name]; known != nil {
		return known, nil
	}
	head, err := f.Head(256)
	if err != nil {
		return nil, err
	}
	read := &sheet{file: f}
	switch {
	case crate.Is(head):
		read.root, err = s.parse(f, crate.Parse)
	case usda.Is(head):
		read.root, err = s.parse(f, usda.Parse)
	case strings.HasPrefix(string(head), "PK"):
		read, err = s.readPackage(f)
	default:
		err = errNotLayer
	}
	if err != nil {
		return nil, err
	}
	s.sheets[f.Name] = read
	return read, nil
}

type parseFunc func(*source.Loader, *source.File, []byte) (*layer.Prim, error)

func (s *Stage) parse(f *source.File, parse parseFunc) (*layer.Prim, error) {
	if err := s.loader.CheckMemory(f, "its contents", f.Size()); err != nil {
		return nil, err
	}
	data, err := f.Bytes()
	if err != nil {
		return nil, err
	}
	return parse(s.loader, f, data)
}

// sheetAt returns the layer that another names. One that is missing or of another format is nil, with a warning.
func (s *Stage) sheetAt(from *sheet, asset string) *sheet {
	key := assetKey{from, asset}
	found, known := s.assets[key]
	if known {
		return found
	}
	beside, name := s.Locate(from.file, asset)
	f, err := s.loader.Side(beside, name)
	if err == nil {
		found, err = s.read(f)
		// A package stays open for its textures. A scene may have more layers than a process has file handles.
		if found == nil || found.file.Name == f.Name {
			f.Close()
		}
		if err != nil && !errors.Is(err, errNotLayer) {
			s.Fail(err)
		}
	}
	// The search for side files tries a path's tails too, which for "parts/chair.usd" may be the layer that asks.
	if found == from && path.Dir(strings.ReplaceAll(name, `\`, "/")) != "." && !strings.HasPrefix(name, "..") {
		found, err = nil, source.ErrNotFound
	}
	switch {
	case errors.Is(err, source.ErrNotFound):
		s.loader.Warn(from.file, 0, "layer %q was not found; drawn without it", asset)
	case err != nil:
		s.loader.Warn(from.file, 0, "layer %q is not read (%v); drawn without it", asset, err)
	}
	s.assets[key] = found
	return found
}

type assetKey struct {
	from  *sheet
	asset string
}

func (s *Stage) stackOf(top *sheet) *stack {
	if top.stack == nil {
		top.stack = new(stack)
		s.addSublayers(top.stack, top, nil)
	}
	return top.stack
}

func (s *Stage) addSublayers(to *stack, next *sheet, above []*sheet) {
	switch {
	case slices.Contains(above, next):
		s.Fail(next.file.Errorf(0, "it is its own sublayer: the layers form a cycle"))
		return
	case !s.Spend(len(to.roots)) || slices.Contains(to.roots, spec{next.root, next}):
		return
	}
	to.roots = append(to.roots, spec{next.root, next})
	assets, _ := next.root.Fields["subLayers"].([]string)
	for _, asset := range assets {
		if sublayer := s.sheetAt(next, asset); sublayer != nil {
			s.addSublayers(to, sublayer, append(above, next))
		}
	}
	for _, field := range [...]string{"relocates", "layerRelocates"} {
		if _, found := next.root.Fields[field]; found {
			s.loader.Warn(next.file, 0, "its relocates are not applied")
		}
	}
}

// defaultPrim returns the path that a reference without one means, or "".
func (h *sheet) defaultPrim() string {
	if name, _ := h.root.Fields["defaultPrim"].(string); name != "" {
		return "/" + strings.TrimPrefix(name, "/")
	}
	return ""
}
