package format

import (
	"bytes"
	"strings"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/archive"
	"softrender/internal/mesh/format/collada"
	"softrender/internal/mesh/format/draco"
	"softrender/internal/mesh/format/fbx"
	"softrender/internal/mesh/format/gltf"
	"softrender/internal/mesh/format/obj"
	"softrender/internal/mesh/format/off"
	"softrender/internal/mesh/format/ply"
	"softrender/internal/mesh/format/scan"
	"softrender/internal/mesh/format/source"
	"softrender/internal/mesh/format/stl"
	"softrender/internal/mesh/format/threemf"
	"softrender/internal/mesh/format/usd"
)

// Format is one kind of model file.
type Format struct {
	// Name is the format's key in JSON, and Title is how a sentence writes it.
	Name, Title string
	// Extensions are in lower case. Any may be followed by ".gz".
	Extensions []string
	MIMETypes  []string
	// Searched says that a search of a folder takes such files unasked. It stays false for a new
	// format, so that a released command keeps its jobs.
	Searched bool

	signature signature
	read      func(*source.Loader, *source.File) (*mesh.Model, error)
}

// All returns the formats that are read, in the order in which messages list them.
func All() []Format {
	return []Format{{
		Name: "obj", Title: "OBJ", Extensions: []string{".obj"}, MIMETypes: []string{"model/obj"},
		Searched: true, read: obj.Read,
		signature: signature{
			byStatements: func(p *probe) bool {
				return isText(p.text) && hasStatement(p.text, "v", "vt", "vn", "f", "mtllib", "usemtl")
			},
			// The head may be all comments, or all statements that other formats could have too.
			byGuess: func(p *probe) bool {
				return isText(p.text) && (!scan.NewCursor(p.text).NextRow() || p.extension == ".obj" && p.size > headLength)
			},
		},
	}, {
		Name: "stl", Title: "STL", Extensions: []string{".stl"},
		MIMETypes: []string{"model/stl", "model/x.stl-ascii", "model/x.stl-binary"},
		Searched:  true, read: stl.Read,
		signature: signature{
			byLayout:  func(p *probe) bool { return stl.IsBinary(p.head, p.size) },
			byKeyword: func(p *probe) bool { return strings.HasPrefix(p.keyword, "solid") || p.keyword == "facet" },
			byGuess:   func(p *probe) bool { return p.extension == ".stl" && !isText(p.text) },
		},
	}, {
		Name: "ply", Title: "PLY", Extensions: []string{".ply"}, MIMETypes: []string{"model/x-ply"},
		Searched: true, read: ply.Read,
		signature: signature{byKeyword: func(p *probe) bool { return p.keyword == "ply" }},
	}, {
		Name: "off", Title: "OFF", Extensions: []string{".off"}, MIMETypes: []string{"model/x-off"},
		Searched: true, read: off.Read,
		signature: signature{byKeyword: func(p *probe) bool {
			_, isNumber := scan.ParseFloat(p.keyword)
			return off.IsKeyword(p.keyword) || (p.extension == ".off" && isNumber)
		}},
	}, {
		Name: "gltf", Title: "glTF", Extensions: []string{".gltf"}, MIMETypes: []string{"model/gltf+json"},
		Searched: true, read: gltf.Read,
		signature: signature{byKeyword: func(p *probe) bool { return strings.HasPrefix(p.keyword, "{") }},
	}, {
		Name: "glb", Title: "GLB", Extensions: []string{".glb"}, MIMETypes: []string{"model/gltf-binary"},
		Searched: true, read: gltf.Read,
		signature: signature{byMagic: func(p *probe) bool { return bytes.HasPrefix(p.head, []byte("glTF")) }},
	}, {
		Name: "3mf", Title: "3MF", Extensions: []string{".3mf"}, MIMETypes: []string{"model/3mf"},
		Searched: true, read: threemf.Read,
		signature: signature{byMembers: func(p *probe) bool { return threemf.IsPackage(p.members) && !isKit(p) }},
	}, {
		Name: "fbx", Title: "FBX", Extensions: []string{".fbx"}, MIMETypes: []string{"model/x-fbx"},
		read: fbx.Read,
		signature: signature{
			byMagic:   func(p *probe) bool { return bytes.HasPrefix(p.head, []byte(fbx.Magic)) },
			byKeyword: func(p *probe) bool { return fbx.IsText(p.text) },
		},
	}, {
		Name: "usda", Title: "USDA", Extensions: []string{".usda"}, MIMETypes: []string{"model/vnd.usda"},
		read:      usd.Read,
		signature: signature{byMagic: func(p *probe) bool { return usd.IsText(p.head) }},
	}, {
		// A .usd file may be text too.
		Name: "usdc", Title: "USDC", Extensions: []string{".usdc", ".usd"}, MIMETypes: []string{"model/x-usd"},
		read:      usd.Read,
		signature: signature{byMagic: func(p *probe) bool { return usd.IsCrate(p.head) }},
	}, {
		Name: "usdz", Title: "USDZ", Extensions: []string{".usdz"}, MIMETypes: []string{"model/vnd.usdz+zip"},
		read:      usd.Read,
		signature: signature{byMembers: func(p *probe) bool { return usd.IsPackage(p.members, p.extension) }},
	}, {
		Name: "drc", Title: "Draco", Extensions: []string{".drc"}, MIMETypes: []string{"model/x-draco"},
		read:      draco.Read,
		signature: signature{byMagic: func(p *probe) bool { return bytes.HasPrefix(p.head, []byte(draco.Magic)) }},
	}, {
		Name: "dae", Title: "COLLADA", Extensions: []string{".dae"}, MIMETypes: []string{"model/vnd.collada+xml"},
		read:      collada.Read,
		signature: signature{byMagic: func(p *probe) bool { return collada.IsDocument(p.head) }},
	}, {
		// Any other zip is a folder, from which Read takes a file in one of the formats above.
		Name: zipName, Title: "zip", Extensions: archive.Extensions(),
		MIMETypes: []string{"application/zip", "application/vnd.google-earth.kmz", "model/x-zae"},
		signature: signature{byMembers: func(*probe) bool { return true }},
	}}
}

// Extensions lists the usual endings of all the files that are read.
func Extensions() []string {
	var extensions []string
	for _, format := range All() {
		extensions = append(extensions, format.Extensions...)
	}
	return extensions
}

// SearchedExtensions lists the endings of the files that a search of a folder takes unasked.
func SearchedExtensions() []string {
	var extensions []string
	for _, format := range All() {
		if format.Searched {
			extensions = append(extensions, format.Extensions...)
		}
	}
	return extensions
}

// Titles lists the formats for a sentence, with a word such as "or" before the last.
func Titles(conjunction string) string {
	var titles []string
	for _, format := range All() {
		titles = append(titles, format.Title)
	}
	last := len(titles) - 1
	return strings.Join(titles[:last], ", ") + " " + conjunction + " " + titles[last]
}
