// Package collada reads COLLADA 1.4 and 1.5: the meshes of its visual scene, with the common profile's effects,
// and with skins and morphs in the pose that the file stores.
//
// Elements refer to each other by id in any order, so the document is first read into a tree. The scene is then
// unfolded into placements. Each placement's geometry becomes a shape, which its bindings dress with materials.
package collada

import (
	"bytes"
	"cmp"
	"strings"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/imagery"
	"softrender/internal/mesh/format/source"
	"softrender/internal/mesh/format/xmlscan"
)

// IsDocument reports whether a file starts as XML whose root is COLLADA.
func IsDocument(head []byte) bool {
	const enoughToTell = 256
	if !bytes.HasPrefix(bytes.TrimSpace(source.DecodeText(head[:min(len(head), enoughToTell)])), []byte("<")) {
		return false
	}
	head = source.DecodeText(head)
	var root xmlscan.Tag
	return xmlscan.NewScanner(bytes.NewReader(head), int64(len(head))).Next(&root) && isRoot(root.Name)
}

func isRoot(name []byte) bool { return bytes.EqualFold(name, []byte("COLLADA")) }

// reader holds one document and what has been made of it so far.
type reader struct {
	*document
	loader *source.Loader
	file   *source.File
	// exporter names the programs that wrote the file, in lower case.
	exporter string
	// countsTransparency is set for a file whose <transparency> is 0 for opaque, against the specification.
	countsTransparency bool

	model  mesh.Model
	nodes  map[*element]*node
	joints jointIndex
	shapes map[*element]*shape
	looks  map[lookKey]*look
	// lookOrder lists the looks as they were first used.
	lookOrder []*look
	studio    *imagery.Studio

	// spent counts the bytes of what references can call for many times over.
	spent int64
	// err is the first fault. Once it is set, each step does as little as it can.
	err error
}

// Read returns the visual scene of a COLLADA document, in the file's own coordinates.
func Read(l *source.Loader, f *source.File) (*mesh.Model, error) {
	d, err := parse(l, f)
	if err != nil {
		return nil, err
	}
	r := &reader{
		document: d, loader: l, file: f, studio: imagery.NewStudio(l.Team),
		nodes: map[*element]*node{}, shapes: map[*element]*shape{}, looks: map[lookKey]*look{},
	}
	if d.animated && l.Wanted.Motion == source.Rigged {
		l.Warn(f, 0, "COLLADA animations are not read; export it as glTF or FBX to play them")
	}
	r.readAsset()
	if r.readScene(); r.err == nil {
		r.fillMaterials()
	}
	if err := cmp.Or(r.err, l.Err()); err != nil {
		return nil, err
	}
	return new(r.model), nil // a copy, so that the model does not keep the document in memory
}

func (r *reader) readAsset() {
	asset := r.root.child("asset")
	for contributor := range asset.all("contributor") {
		r.exporter += strings.ToLower(contributor.child("authoring_tool").content()) + " "
	}
	switch strings.ToUpper(asset.child("up_axis").content()) {
	case "Z_UP":
		r.model.Up = mesh.PlusZ
	case "X_UP":
		r.model.Up = mesh.PlusX
	}
	r.model.Unit = mesh.UnitOf(numberOr(asset.child("unit").attribute("meter"), 1))
	r.countsTransparency = r.findsTransparencyCounted()
}

func (r *reader) isFrom(program string) bool { return strings.Contains(r.exporter, program) }

// spend accounts for memory or work, and reports whether the load may go on. A document that uses each of its
// elements once never comes to more than a few times its own size.
func (r *reader) spend(bytes int) bool {
	const usualGrowth = 16
	if r.err == nil {
		r.spent += int64(bytes)
		r.err = cmp.Or(r.loader.CheckExpansion(r.file, r.spent-usualGrowth*r.file.Size()), r.loader.Team.Err())
	}
	const large = 1 << 20
	if r.err == nil && bytes > large {
		r.err = r.loader.CheckMemory(r.file, "its meshes", 2*int64(bytes))
	}
	return r.err == nil
}

func (r *reader) warn(at *element, format string, args ...any) {
	r.loader.Warn(r.file, at.line, format, args...)
}
