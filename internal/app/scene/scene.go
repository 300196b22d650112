// Package scene reads scene files, in YAML or JSON: a tree of objects, keyframes for the objects
// and the camera, and render options, which it hands on unread.
package scene

import (
	"bytes"
	"errors"
	"slices"

	"softrender/internal/app/literal"
	"softrender/internal/mesh/format/source"
)

// Version is the newest version of the format. A file that states none is version 1.
const Version = 1

// MaxFrames is the most frames that an animation may have.
const MaxFrames = 100_000

// sceneKeys are the top-level keys that are not render options.
var sceneKeys = []string{"version", "objects", "frames", "blend", "keyframes"}

// Scene is a scene file whose meshes have not been read yet.
type Scene struct {
	// Settings are the file's render options.
	Settings []Setting
	// Frames is the length of the animation, or 0 for a still scene.
	Frames int
	// CameraKeys are in rising order of frame.
	CameraKeys []Keyframe[[]Setting]
	// Blend is how the camera moves between keyframes, and any object that does not choose.
	Blend Blend
	// Advice, unless empty, points out the first keyframes of an object that will not move as they read.
	Advice string

	file    *source.File
	objects []*object
}

// Setting is a render option as the file gives it.
type Setting struct {
	Key  string
	Line int
	// Value is a string, a []any, a map[string]any or nil.
	Value any
}

// File is the file that the scene was read from.
func (s *Scene) File() *source.File { return s.file }

// Parse reads a scene. optionNames are the keys that it may have beside its own.
func Parse(f *source.File, optionNames []string) (*Scene, error) {
	if f.Size() > maxBytes {
		return nil, f.Errorf(0, "a scene file may have at most %d MiB", maxBytes>>20)
	}
	data, err := f.Bytes()
	if err != nil {
		return nil, err
	}
	p := &sceneParser{scene: &Scene{file: f}, optionNames: optionNames, objects: map[*node]*object{}}
	root, err := parseText(source.DecodeText(data))
	if err == nil {
		err = p.parse(root)
	}
	if placed, ok := errors.AsType[*source.Error](err); ok {
		placed.File = f.Name
	}
	if err != nil {
		return nil, err
	}
	return p.scene, nil
}

func parseText(text []byte) (*node, error) {
	inside, braced := bytes.CutPrefix(bytes.TrimSpace(text), []byte("{"))
	if !braced || !bytes.HasPrefix(bytes.TrimSpace(inside), []byte(`"`)) {
		return parseYAML(text)
	}
	root, err := parseJSON(text)
	if err != nil {
		// As YAML, the same text may have comments and a comma after its last item.
		if lenient, yamlErr := parseYAML(text); yamlErr == nil {
			return lenient, nil
		}
	}
	return root, err
}

type sceneParser struct {
	scene       *Scene
	optionNames []string
	// objects lets the uses of one anchor share one object.
	objects map[*node]*object
	// keyed lists the objects that have keyframes.
	keyed []*object
	// keyedFrames is one more than the last keyframe so far.
	keyedFrames int
	// operations counts the steps of all the transforms so far.
	operations int
}

func (p *sceneParser) parse(root *node) error {
	if root.kind != mapNode {
		return fault(root.line, "a scene is a set of keys such as version, size and objects")
	}
	// The version comes first, because a later one may have keys that this does not know.
	if e := root.find("version"); e != nil {
		if err := checkVersion(*e); err != nil {
			return err
		}
	}
	for _, e := range root.entries {
		if err := p.topLevel(e); err != nil {
			return err
		}
	}
	if p.scene.Frames == 0 && p.keyedFrames > 1 {
		p.scene.Frames = p.keyedFrames
	}
	return p.checkKeyframes()
}

func checkVersion(e entry) error {
	version, err := read(e, literal.IntegerIn(1, 1_000_000))
	if version > Version {
		return fault(e.line, "this is a version %d scene, and this softrender reads up to version %d", version, Version)
	}
	return err
}

func (p *sceneParser) topLevel(e entry) (err error) {
	s := p.scene
	switch e.key {
	case "version":
	case "objects":
		s.objects, _, err = p.objectList(e)
	case "frames":
		s.Frames, err = read(e, literal.IntegerIn(1, MaxFrames))
	case "blend":
		s.Blend, err = read(e, parseBlend)
	case "keyframes":
		s.CameraKeys, err = keyframes(p, e, func(entries []entry) ([]Setting, error) { return p.settings(entries, "frame") })
	default:
		var settings []Setting
		settings, err = p.settings([]entry{e}, sceneKeys...)
		s.Settings = append(s.Settings, settings...)
	}
	return err
}

// settings takes entries as render options. ownKeys could have been meant instead.
func (p *sceneParser) settings(entries []entry, ownKeys ...string) ([]Setting, error) {
	settings := make([]Setting, len(entries))
	for i, e := range entries {
		if !slices.Contains(p.optionNames, e.key) {
			if slices.Contains(objectKeys, e.key) {
				return nil, fault(e.line, "%q is a key of an object, and belongs to an item under objects", e.key)
			}
			return nil, e.unknown(slices.Concat(ownKeys, p.optionNames))
		}
		if err := e.checkLength(); err != nil {
			return nil, err
		}
		settings[i] = Setting{e.key, e.line, e.value.decoded()}
	}
	return settings, nil
}
