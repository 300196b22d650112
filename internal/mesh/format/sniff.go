package format

import (
	"bytes"
	"path/filepath"
	"slices"
	"strings"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/gltf"
	"softrender/internal/mesh/format/obj"
	"softrender/internal/mesh/format/off"
	"softrender/internal/mesh/format/ply"
	"softrender/internal/mesh/format/scan"
	"softrender/internal/mesh/format/source"
	"softrender/internal/mesh/format/stl"
	"softrender/internal/mesh/format/threemf"
)

type format struct {
	name string
	read func(*source.Loader, *source.File) (*mesh.Model, error)
}

// headLength is how much of a file is looked at. Past a longer comment, it is taken for OBJ.
const headLength = 16 << 10

// sniff tells the format from the content. The extension only settles what the content leaves open.
func sniff(f *source.File) (format, error) {
	head, err := f.Head(headLength)
	if err != nil {
		return format{}, err
	}
	// A binary STL's header may start with anything, so it goes first.
	switch {
	case stl.IsBinary(head, f.Size()):
		return format{"stl", stl.Read}, nil
	case bytes.HasPrefix(head, []byte("glTF")):
		return format{"glb", gltf.Read}, nil
	case isZip(head):
		return format{"3mf", threemf.Read}, nil
	}
	if what := source.Foreign(head); what != "" {
		return format{}, f.Fault(source.Unsupported("%s", what))
	}
	extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(f.Name), ".gz"))
	text := source.DecodeText(head)
	if found, ok := sniffText(text, extension); ok {
		return found, nil
	}
	switch {
	case len(bytes.TrimSpace(text)) == 0 && f.Size() <= headLength:
		return format{}, f.Errorf(0, "the file is empty")
	case len(bytes.Trim(head, "\x00")) == 0:
		return format{}, f.Errorf(0, "it starts with nothing but zero bytes, as after a failed copy or download")
	case hasStatement(text, "newmtl"):
		return format{}, f.Fault(source.Unsupported("it is an MTL material library; give the OBJ file that uses it"))
	case extension == ".stl" && !isText(text):
		return format{"stl", stl.Read}, nil
	case isText(text) && (!scan.NewCursor(text).NextRow() || extension == ".obj" && f.Size() > headLength):
		// The head may be all comments, or all statements that other formats could have too.
		return format{"obj", obj.Read}, nil
	}
	return format{}, f.Fault(source.Unsupported("it is not a model in a format that softrender reads: OBJ, STL, PLY, OFF, glTF, GLB or 3MF"))
}

func sniffText(text []byte, extension string) (found format, ok bool) {
	var first string
	if c := scan.NewCursor(text); c.NextRow() {
		first = string(c.Keyword())
	}
	_, isNumber := scan.ParseFloat(first)
	switch {
	case first == "ply":
		return format{"ply", ply.Read}, true
	case strings.HasPrefix(first, "solid") || first == "facet":
		return format{"stl", stl.Read}, true
	case strings.HasPrefix(first, "{"):
		return format{"gltf", gltf.Read}, true
	case off.IsKeyword(first) || (extension == ".off" && isNumber):
		return format{"off", off.Read}, true
	}
	return format{"obj", obj.Read}, isText(text) && hasStatement(text, "v", "vt", "vn", "f", "mtllib", "usemtl")
}

// isZip looks for "PK" and the number of a record's type, which is no character of a text.
func isZip(head []byte) bool {
	return len(head) > 2 && string(head[:2]) == "PK" && head[2] < '\t'
}

// isText allows the NULs and ^Z with which some programs end a text.
func isText(text []byte) bool {
	return bytes.Count(bytes.TrimRight(text, "\x00\x1a\n"), []byte{0})*100 <= len(text)/4
}

func hasStatement(text []byte, keywords ...string) bool {
	for c := scan.NewCursor(text); c.NextRow(); c.NextLine() {
		if slices.Contains(keywords, string(c.Keyword())) {
			return true
		}
	}
	return false
}
