package camerafile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"io/fs"
	"path"
	"slices"
	"strings"

	"softrender/internal/camtrans"
	"softrender/internal/mesh/format/source"
)

// The limits on a set of cameras. A COLMAP model's files may have any size, since they are not held in memory.
const (
	MaxCameras  = 100_000
	MaxSetBytes = 128 << 20
)

// Set is the cameras of a dataset.
type Set struct {
	Cameras  []*File
	Warnings []string
	// ModelMatrix is the one that a transforms.json was written with, and AppliedTransform what nerfstudio did to
	// COLMAP's world. Either takes a mesh to the cameras' world, if it is not there already.
	ModelMatrix, AppliedTransform *camtrans.Mat4
}

// SetReader reads sets of cameras.
type SetReader struct {
	// Open opens a path. Its error for a file that is not there is fs.ErrNotExist.
	Open func(path string) (*source.File, error)
	// Size is for cameras that give none, and may be zero.
	Size image.Point
	// SizeOf, if set, returns the size of a photograph that a file names, or zero.
	SizeOf func(from *source.File, reference string) image.Point
}

// ReadFile reads JSON, or the COLMAP model that the file belongs to. The path has forward slashes.
func (r SetReader) ReadFile(name string) (*Set, error) {
	f, err := r.Open(name)
	if err != nil {
		return nil, err
	}
	if base := path.Base(name); slices.Contains([]string{".txt", ".bin"}, path.Ext(base)) &&
		slices.Contains([]string{"cameras", "images", "points3D"}, strings.TrimSuffix(base, path.Ext(base))) {
		return r.readCOLMAP(path.Dir(name), path.Ext(base))
	}
	return r.Parse(f)
}

// ReadFolder finds a COLMAP model in a folder or in its usual places below, or else a transforms.json.
func (r SetReader) ReadFolder(folder string) (*Set, error) {
	for _, below := range []string{".", "sparse/0", "sparse", "0", "colmap/sparse/0"} {
		for _, extension := range []string{".bin", ".txt"} {
			if _, err := r.Open(path.Join(folder, below, "cameras"+extension)); !errors.Is(err, fs.ErrNotExist) {
				return r.readCOLMAP(path.Join(folder, below), extension)
			}
		}
	}
	set, err := r.ReadFile(path.Join(folder, "transforms.json"))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s holds no COLMAP model (cameras.bin or cameras.txt, there or in sparse/0) and no "+
			"transforms.json; name a file such as transforms_train.json itself", source.Printable(folder))
	}
	return set, err
}

// Parse reads a transforms.json, a list of cameras, an Open3D trajectory or one camera.
func (r SetReader) Parse(f *source.File) (*Set, error) {
	if f.Size() > MaxSetBytes {
		return nil, f.Errorf(0, "it is over %d MiB, so it is no list of cameras", MaxSetBytes>>20)
	}
	data, err := f.Bytes()
	if err != nil {
		return nil, err
	}
	data = source.DecodeText(data)
	var top struct{ Frames, Cameras, Parameters objects }
	if bytes.HasPrefix(bytes.TrimSpace(data), []byte("[")) {
		err = json.Unmarshal(data, &top.Cameras)
	} else {
		err = json.Unmarshal(data, &top)
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return nil, f.Errorf(lineOf(data, syntax), "not valid JSON: %w", err)
	} else if _, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		err = errors.New("cameras are a JSON list, or an object such as a transforms.json")
	}
	var set *Set
	switch {
	case err != nil:
	case top.Frames != nil:
		set, err = r.parseTransforms(f, data, top.Frames)
	case top.Cameras != nil || top.Parameters != nil:
		set, err = r.parseList(slices.Concat(top.Cameras, top.Parameters))
	default:
		set, err = r.parseList(objects{data})
	}
	if err == nil && len(set.Cameras) == 0 {
		err = errors.New("it lists no camera")
	}
	if err != nil {
		return nil, f.Fault(err)
	}
	for i, warning := range set.Warnings {
		set.Warnings[i] = source.Printable(f.Name) + ": " + warning
	}
	return set, nil
}

func (r SetReader) parseList(list objects) (*Set, error) {
	const mostWarnings = 8
	set := new(Set)
	for i, text := range list {
		if len(text) > MaxBytes {
			return nil, fmt.Errorf("camera %d is over 1 MiB", i)
		}
		camera, err := parse(text, r.Size)
		if err != nil {
			return nil, fmt.Errorf("camera %d: %w", i, err)
		}
		for _, warning := range camera.Warnings {
			if len(set.Warnings) < mostWarnings && !slices.Contains(set.Warnings, warning) {
				set.Warnings = append(set.Warnings, warning)
			}
		}
		set.Cameras = append(set.Cameras, camera)
	}
	return set, nil
}

// objects is a JSON list of at most MaxCameras items.
type objects []json.RawMessage

var errTooMany = fmt.Errorf("there are more than %d cameras", MaxCameras)

// UnmarshalJSON counts as it goes, so that a long list of tiny items is refused before it fills memory.
func (o *objects) UnmarshalJSON(text []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(text))
	if token, _ := decoder.Token(); token != json.Delim('[') {
		return errors.New(`"frames", "cameras" and "parameters" must be lists`)
	}
	for *o = (objects{}); decoder.More(); {
		if len(*o) == MaxCameras {
			return errTooMany
		}
		var item json.RawMessage
		if err := decoder.Decode(&item); err != nil {
			return err
		}
		*o = append(*o, item)
	}
	return nil
}
