package source

import (
	"bytes"
	"strings"
)

// signature is a way in which a kind of file starts.
type signature struct {
	offset int
	magic  string
	what   string
}

const (
	convert    = ", which softrender does not read; export it as glTF, OBJ, STL, PLY or 3MF"
	tessellate = " CAD file, which softrender does not read; export a mesh from it as STL, 3MF or OBJ"
	unpack     = "; unpack it first"
	notAModel  = ", not a 3D model"
)

var signatures = [...]signature{
	{0, "version https://git-lfs", "a Git LFS pointer in place of the real file; run `git lfs pull`"},
	{0, "/annex/objects/", "a git-annex pointer in place of the real file; run `git annex get`"},
	{0, "\x00\x05\x16\x07", "an AppleDouble file, which only holds macOS's notes on the file of the same name without \"._\""},
	{0, "BLENDER", "a Blender .blend file" + convert},
	{0, "#VRML V", "a VRML file" + convert},
	{0, "#Inventor V", "an Open Inventor file" + convert},
	{0, "# vtk DataFile", "a VTK file" + convert},
	{0, "# .PCD", "a PCD point cloud" + convert},
	{0, "LASF", "a LAS or LAZ point cloud" + convert},
	{0, "ASTM-E57", "an E57 point cloud" + convert},
	{0, "Ogawa", "an Alembic file" + convert},
	{0, "//Maya ASCII", "a Maya file" + convert},
	{0, "xof 0", "a DirectX .x file" + convert},
	{0, "VOX ", "a MagicaVoxel file" + convert},
	{0, "$MeshFormat", "a Gmsh file" + convert},
	{0, "\xff\xfe\xff\x0eS\x00k\x00e\x00t\x00c\x00h", "a SketchUp file" + convert},
	{0, "FORM\x00", "a LightWave file" + convert},
	{6, "\x02\x00\x0a\x00\x00\x00", "a 3DS file" + convert},
	{0, "ISO-10303-21", "a STEP or IFC" + tessellate},
	{72, "S      1", "an IGES" + tessellate},
	{72, "S0000001", "an IGES" + tessellate},
	{0, "3D Geometry File Format", "a Rhino 3DM" + tessellate},
	{0, "AC10", "a DWG" + tessellate},
	{0, "AutoCAD Binary DXF", "a DXF" + tessellate},
	{0, "\xd0\xcf\x11\xe0", "a compound document, such as a 3ds Max, SolidWorks or Inventor file" + convert},
	{0, "\x28\xb5\x2f\xfd", "Zstandard-compressed data, such as a .blend file" + convert},
	{0, "7z\xbc\xaf", "a 7-Zip archive" + unpack},
	{0, "Rar!", "a RAR archive" + unpack},
	{0, "\xfd7zXZ", "xz-compressed data" + unpack},
	{0, "BZh", "bzip2-compressed data" + unpack},
	{0, "\x1f\x8b\x08", "data that was compressed with gzip twice" + unpack},
	{257, "ustar\x00", "a tar archive" + unpack},
	{257, "ustar  \x00", "a tar archive" + unpack},
	{0, "\x89PNG", "a PNG image" + notAModel},
	{0, "\xff\xd8\xff", "a JPEG image" + notAModel},
	{0, "GIF8", "a GIF image" + notAModel},
	{0, "%PDF", "a PDF document" + notAModel},
	{0, "\x7fELF", "compiled code" + notAModel},
	{0, "\xcf\xfa\xed\xfe", "compiled code" + notAModel},
	{20, ".text\x00", "a compiler's object file" + notAModel},
	{20, ".drectve", "a compiler's object file" + notAModel},
}

var markupRoots = [...]struct{ tag, what string }{
	{"<!doctype html", webPage},
	{"<html", webPage},
	{"<x3d", "an X3D file" + convert},
	{"<amf", "an AMF file" + convert},
	{"<vtkfile", "a VTK file" + convert},
	{"<svg", "an SVG drawing" + notAModel},
	{"<", "an XML or HTML document" + notAModel},
}

const webPage = "an HTML page in place of the real file; download the raw file instead"

// Foreign recognises, from their first bytes, files that people take for models but that no
// reader handles. It says what the file is and what to do, or returns "".
func Foreign(data []byte) string {
	head := data[:min(len(data), 1024)]
	text := DecodeText(head)
	for _, s := range signatures {
		if holds(head, s) || holds(text, s) {
			return "it is " + s.what
		}
	}
	lower := strings.ToLower(string(bytes.TrimSpace(text)))
	for _, root := range markupRoots {
		if strings.HasPrefix(lower, "<") && strings.Contains(lower, root.tag) {
			return "it is " + root.what
		}
	}
	if strings.HasPrefix(strings.Join(strings.Fields(lower), " "), "0 section") {
		return "it is a DXF" + tessellate
	}
	return ""
}

func holds(data []byte, s signature) bool {
	return len(data) >= s.offset && bytes.HasPrefix(data[s.offset:], []byte(s.magic))
}
