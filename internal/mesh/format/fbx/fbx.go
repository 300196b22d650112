// Package fbx reads Autodesk's FBX, binary or text, in versions 6100 to 7700.
//
// Both forms hold the same tree of records. Its objects and connections make a graph, from which the reader builds
// a rig: a node for each model, with its mesh, skin and blend shapes. The still model is that rig at rest.
//
// Version 6 differs in three ways. A model holds its own mesh or camera, textures belong to faces rather than to
// materials, and animation is a tree of channels rather than more objects.
package fbx

import (
	"cmp"
	"errors"
	"strings"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/imagery"
	"softrender/internal/mesh/format/source"
	"softrender/internal/texture"
)

// Read returns the scene of an FBX file in its default pose, with the animation that l wants.
func Read(l *source.Loader, f *source.File) (*mesh.Model, error) {
	model, err := read(l, f)
	if err == nil {
		return model, nil
	}
	if placed, ok := errors.AsType[*source.Error](err); ok {
		return nil, placed
	}
	return nil, f.Fault(err)
}

// reader holds one file's objects and what has been made of them so far.
type reader struct {
	loader *source.Loader
	file   *source.File
	root   *record
	// exporter names the program that wrote the file, in lower case.
	exporter string

	scene   *object
	objects []*object
	byID    map[identifier]*object

	arrays   map[*record][]float64
	decoders []arrayDecoder
	// expanded counts the bytes of the decoded arrays, and spent those of what may be made of one many times.
	expanded, spent int64

	model mesh.Model
	rig   mesh.Rig
	// slots gives the place in the rig's state of each property that a clip can drive.
	slots      map[slotKey]slot
	nodes      map[*object]*node
	geometries map[*object]*geometry
	surfaces   map[surfaceKey]*material
	studio     *imagery.Studio
	// videos finds the video that embeds a file by the file's name, and contents holds the images of those in use.
	videos    map[string]*object
	contents  map[*object][]byte
	roughMaps map[*texture.Image]*texture.Image
}

func read(l *source.Loader, f *source.File) (*mesh.Model, error) {
	root, err := parse(l, f)
	if err != nil {
		return nil, err
	}
	r := &reader{
		loader: l, file: f, root: root, studio: imagery.NewStudio(l.Team),
		arrays: map[*record][]float64{}, decoders: make([]arrayDecoder, l.Team.Workers()),
		slots: map[slotKey]slot{}, nodes: map[*object]*node{},
		geometries: map[*object]*geometry{}, surfaces: map[surfaceKey]*material{},
		roughMaps: map[*texture.Image]*texture.Image{},
	}
	if err := r.checkObjects(); err != nil {
		return nil, err
	}
	r.readObjects()
	r.readSettings()
	if err := r.readScene(); err != nil {
		return nil, err
	}
	if l.Wanted.Motion != source.Still {
		r.readClips()
	}
	return r.atRest()
}

func (r *reader) readSettings() {
	settings := &object{record: cmp.Or(r.root.child("GlobalSettings"), r.root.child("Objects").child("GlobalSettings"))}
	axes := [...]mesh.Axis{mesh.PlusX, mesh.PlusY, mesh.PlusZ}
	if settings.number("UpAxisSign", 1) < 0 {
		axes = [...]mesh.Axis{mesh.MinusX, mesh.MinusY, mesh.MinusZ}
	}
	if up := indexBelow(settings.number("UpAxis", 1), len(axes)); up >= 0 {
		r.model.Up = axes[up]
	}
	r.model.Unit = mesh.UnitOf(settings.number("UnitScaleFactor", 1) * float64(mesh.Centimetre))

	header := r.root.child("FBXHeaderExtension")
	about := &object{record: cmp.Or(header.child("SceneInfo"), r.root.child("Objects").child("SceneInfo"))}
	r.exporter = strings.ToLower(header.child("Creator").first().text + " " + about.text("Original|ApplicationName"))
}

func (r *reader) isFrom(program string) bool { return strings.Contains(r.exporter, program) }

// atRest poses the rig with no clip.
func (r *reader) atRest() (*mesh.Model, error) {
	r.model.Rig = new(r.rig) // a copy, so that the model does not keep the reader and the file in memory
	still, err := r.model.Pose(r.loader.Team, nil, 0)
	if errors.Is(err, mesh.ErrNotFinite) {
		return nil, errors.New("its transforms or its deformations give a number that is not finite")
	}
	if err != nil {
		return nil, err
	}
	// Objects that are hidden at rest come last.
	shown := 0
	for _, in := range still.Instances {
		shown = max(shown, in.Object+1)
	}
	still.Objects = still.Objects[:shown:shown]
	if r.loader.Wanted.Motion != source.Rigged || len(still.Clips) == 0 {
		still.Rig = nil
	}
	return still, r.loader.Err()
}

// noSlot is the place in the state of a property that has none.
const noSlot = -1

type slotKey struct {
	object   *object
	property string
}

type slot struct{ first, width int }

// slot returns the place in the rig's state of a property of three numbers, and puts it there if it is new.
func (r *reader) slot(o *object, property string, rest camtrans.Vec3) int {
	return r.addSlot(slotKey{o, property}, rest[:]...)
}

// scalarSlot is slot for a property of one number.
func (r *reader) scalarSlot(o *object, property string, absent float64) int {
	return r.addSlot(slotKey{o, property}, o.number(property, absent))
}

func (r *reader) addSlot(key slotKey, rest ...float64) int {
	if _, known := r.slots[key]; !known {
		r.slots[key] = slot{r.rig.Add(rest...), len(rest)}
	}
	return r.slots[key].first
}

// spend accounts for memory or work that a few connections can call for many times over.
func (r *reader) spend(bytes int) error {
	r.spent += int64(bytes)
	return cmp.Or(r.loader.CheckExpansion(r.file, r.spent-4*r.expanded), r.loader.Team.Err())
}

// revisit accounts for a search of an object's records and connections. Any number of others may share the object.
func (r *reader) revisit(o *object) error {
	const perEntry = 16
	entries := len(o.children)
	for i := range o.record.children {
		entries += 1 + len(o.record.children[i].children)/perEntry
	}
	return r.spend(perEntry * entries)
}

func (r *reader) warn(at *record, format string, args ...any) {
	r.loader.Warn(r.file, at.line, format, args...)
}
