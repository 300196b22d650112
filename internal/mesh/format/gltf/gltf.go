// Package gltf reads glTF 2.0, as JSON or in a GLB container.
//
// It reads only what the default scene uses: first the node tree is checked, then geometry is
// decoded and posed, and last the materials that turned up get their images. Where animation is
// wanted, a second walk of the tree builds the rig, so that the still model is the same with or without it.
package gltf

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/source"
	"softrender/internal/mesh/surface"
)

// Read returns the default scene of a .gltf or .glb file, in its default pose, with the animation that l wants.
func Read(l *source.Loader, f *source.File) (*mesh.Model, error) {
	r := &reader{
		loader:    l,
		file:      f,
		model:     mesh.Model{Unit: mesh.Metre},
		buffers:   map[integer][]byte{},
		views:     map[integer][]byte{},
		shapes:    map[shapeKey][]piece{},
		worlds:    map[integer]camtrans.Mat4{},
		palettes:  map[integer][]camtrans.Mat4{},
		materials: map[integer]*usedMaterial{},
	}
	stages := []func() error{
		r.parse, r.checkExtensions, r.readLights, r.readVariants, r.readScene, r.readAnimation, r.moveToCentre,
		r.fillMaterials, l.Err,
	}
	if l.Wanted.Motion == source.ClipsAlone {
		stages = []func() error{r.parse, r.readAnimation}
	}
	for _, stage := range stages {
		if err := stage(); err != nil {
			return nil, r.placed(err)
		}
	}
	return &r.model, nil
}

// placed returns err as an error about the file, unless it is about a file already.
func (r *reader) placed(err error) error {
	if placed, ok := errors.AsType[*source.Error](err); ok {
		return placed
	}
	return r.file.Fault(err)
}

// reader holds one file's document and what has been made of it so far.
type reader struct {
	loader *source.Loader
	file   *source.File
	doc    document
	// binary is a GLB's own buffer.
	binary   []byte
	payloads payloads
	model    mesh.Model
	// quiet holds back warnings.
	quiet bool

	buffers, views map[integer][]byte
	// stored counts the bytes that the buffers hold, and decoded those made from them.
	stored, decoded int64

	// positionUsers counts the primitives that take their positions from each accessor.
	positionUsers map[integer]int
	compactor     surface.Compactor

	shapes    map[shapeKey][]piece
	parents   map[integer]integer
	worlds    map[integer]camtrans.Mat4
	palettes  map[integer][]camtrans.Mat4
	materials map[integer]*usedMaterial
	lights    []light
	variants  []string

	// hiddenRoots are the hidden nodes that the scene reaches, and hiddenCameras those at or below them with a camera.
	hiddenRoots, hiddenCameras []integer
	// anyLost says that a position that is not finite has been read.
	anyLost bool
}

func (r *reader) warn(format string, args ...any) {
	if !r.quiet {
		r.loader.Warn(r.file, 0, format, args...)
	}
}

// spend accounts for bytes about to be decoded. Accessors may overlap, so a small buffer can
// be made to give any amount.
func (r *reader) spend(bytes int64) error {
	// Quantized data grows this much when widened to floats, which is not decompression.
	const widening = 4
	r.decoded += bytes
	return r.loader.CheckBytes(r.file, r.decoded-widening*r.stored)
}

// checkExtensions refuses a file whose geometry may depend on an extension that is not read.
func (r *reader) checkExtensions() error {
	harmless := []string{
		"KHR_mesh_quantization", "KHR_meshopt_compression", "EXT_meshopt_compression", "EXT_mesh_gpu_instancing",
		"KHR_node_visibility", "KHR_node_selectability", "KHR_node_hoverability", "KHR_animation_pointer",
		"KHR_interactivity", "KHR_xmp_json_ld", "CESIUM_RTC",
		"KHR_draco_mesh_compression",
	}
	aboutLooks := func(name string) bool {
		_, topic, _ := strings.Cut(name, "_")
		topic, _, _ = strings.Cut(topic, "_")
		return slices.Contains([]string{"materials", "texture", "lights", "technique", "techniques"}, topic)
	}
	for _, name := range r.doc.ExtensionsRequired {
		if !slices.Contains(harmless, name) && !aboutLooks(name) {
			return source.Unsupported("it requires the extension %q, which is not supported; export it without that", name)
		}
	}
	return nil
}

// lookUp returns an entry of one of the document's lists.
func lookUp[T any](list []T, kind string, index integer) (*T, error) {
	if index < 0 || index >= integer(len(list)) {
		return nil, fmt.Errorf("%s %d does not exist; the file has %d", kind, index, len(list))
	}
	return &list[index], nil
}

// within prefixes an error, if there is one, with the place where it arose.
func within(err error, kind string, index integer) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s %d: %w", kind, index, err)
}
