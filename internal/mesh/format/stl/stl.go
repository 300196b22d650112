// Package stl reads STL files, text and binary. Their facet normals are ignored, being
// so often zero or wrong; normals come from the vertices.
package stl

import (
	"bytes"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/format/source"
)

// Read loads an STL file of either kind.
func Read(l *source.Loader, f *source.File) (*mesh.Model, error) {
	head, err := f.Head(headerSize + sampleFacets*facetSize)
	if err != nil {
		return nil, err
	}
	read := readBinary
	if !IsBinary(head, f.Size()) && looksLikeText(head) {
		read = readText
	}
	model, err := read(l, f)
	if err != nil {
		return nil, err
	}
	assemble.CompleteNormals(l.Team, model.Instances[0].Mesh, nil)
	model.Up = mesh.PlusZ
	return model, l.Err()
}

// looksLikeText relies on a binary file's count and attribute words, which nearly always hold a zero byte.
func looksLikeText(head []byte) bool {
	text := source.DecodeText(head)
	if end := bytes.LastIndex(bytes.ToLower(text), []byte("endsolid")); end >= 0 {
		text = text[:min(end, len(text))]
	}
	return bytes.IndexByte(text, 0) < 0
}
