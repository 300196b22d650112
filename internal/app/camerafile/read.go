package camerafile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"io"
	"io/fs"
	"maps"
	"math"
	"os"
	"reflect"
	"slices"

	"softrender/internal/app/literal"
	"softrender/internal/camtrans"
	"softrender/internal/mesh/format/source"
	"softrender/internal/pipeline"
	"softrender/render"
)

// MaxBytes is hundreds of times what a camera takes.
const MaxBytes = 1 << 20

// File is what a camera file says.
type File struct {
	// Stored goes into a render.View, which fits the planes that the file leaves open.
	Stored        *render.StoredCamera
	Width, Height int
	Viewport      image.Rectangle
	// Warnings name the file, and keys of it that had no effect.
	Warnings []string
}

// ViewportIn returns the file's viewport in a picture of another size, scaled along with it.
func (f *File) ViewportIn(width, height int) image.Rectangle {
	scale := func(p image.Point) image.Point { return image.Pt(p.X*width/f.Width, p.Y*height/f.Height) }
	return image.Rectangle{Min: scale(f.Viewport.Min), Max: scale(f.Viewport.Max)}
}

// Read reads the camera file at path, as Parse does.
func Read(path string, size image.Point) (*File, error) {
	data, err := readCapped(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return nil, fmt.Errorf("%s: cannot read the camera: %w", source.Printable(path), err)
	}
	return Parse(path, data, size)
}

func readCapped(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, MaxBytes+1))
	if len(data) > MaxBytes {
		return nil, errors.New("it is over 1 MiB, so it is no camera file")
	}
	return data, err
}

// Parse reads a camera file's content; name is for messages. A file that gives no picture size
// takes size, or if that is zero the one whose middle is the principal point.
func Parse(name string, data []byte, size image.Point) (*File, error) {
	name, data = source.Printable(name), source.DecodeText(data)
	var r reader
	if err := r.decode(data); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			line := 1 + bytes.Count(data[:max(syntax.Offset-1, 0)], []byte("\n"))
			return nil, fmt.Errorf("%s:%d: not valid JSON: %w", name, line, err)
		}
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if r.Width == 0 && r.Height == 0 {
		r.supplySize(size)
	}
	file, err := r.file()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	for _, warning := range r.warnings {
		file.Warnings = append(file.Warnings, name+": "+warning)
	}
	return file, nil
}

// reader makes sense of one document.
type reader struct {
	document
	// unknown holds the keys that are not ours, in order.
	unknown  []string
	warnings []string
}

// key is one entry of the file: where its value goes, and its form for messages.
type key struct {
	value any
	form  string
}

func (r *reader) keys() map[string]key {
	const matrix3, matrix4 = "3 rows of 3 numbers", "4 rows of 4 numbers"
	return map[string]key{
		"version": {&r.Version, "a whole number"},
		"width":   {&r.Width, "a whole number"}, "height": {&r.Height, "a whole number"},
		"viewport":   {&r.Viewport, "four whole numbers: x, y, width and height"},
		"projection": {&r.Projection, `"perspective" or "ortho"`},
		"near":       {&r.Near, "a number"}, "far": {&r.Far, "a number"},
		"frustum": {&r.Frustum, "four numbers: left, right, bottom and top"},
		"K":       {&r.K, matrix3}, "K_ortho": {&r.KOrtho, matrix3},
		"world_to_camera_opencv": {&r.WorldToCamera, matrix4}, "camera_to_world_opengl": {&r.CameraToWorld, matrix4},
		"view_opengl": {&r.View, matrix4}, "projection_opengl": {&r.ProjectionMatrix, matrix4},
	}
}

// Respell returns the key of a camera file that differs from name only in letter case and in - for _, or else name.
func Respell(name string) string {
	for known := range new(reader).keys() {
		if literal.Key(known) == literal.Key(name) {
			return known
		}
	}
	return name
}

func (r *reader) malformed(name string) error {
	return fmt.Errorf("%q must be %s", name, r.keys()[name].form)
}

func (r *reader) decode(data []byte) error {
	var entries map[string]any
	if err := json.Unmarshal(data, &entries); err != nil {
		if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
			return fmt.Errorf("a camera file is one JSON object with finite numbers, but this holds %s", describe(mismatch))
		}
		return err
	}
	if version, ok := entries["version"].(float64); ok && version > Version {
		return fmt.Errorf("the file has version %g, and this softrender reads up to version %d", version, Version)
	}
	keys := r.keys()
	for _, name := range slices.Sorted(maps.Keys(entries)) {
		k, known := keys[name]
		if !known {
			r.unknown = append(r.unknown, name)
			continue
		}
		// Encoding again spells 640.0 as 640, which a whole number accepts.
		text, _ := json.Marshal(entries[name])
		if entries[name] != nil && (bytes.Contains(text, []byte("null")) || json.Unmarshal(text, k.value) != nil) {
			return r.malformed(name)
		}
	}
	return nil
}

func describe(mismatch *json.UnmarshalTypeError) string {
	if mismatch.Type.Kind() == reflect.Float64 {
		return "a number out of range"
	}
	return "a JSON " + mismatch.Value
}

func (r *reader) supplySize(size image.Point) {
	_, k, _ := r.intrinsicsKey() // its error comes again with the lens
	if size == (image.Point{}) && k.hasShape(3, 3) {
		// A side is taken to be even, so that both 319.5 and 320 give 640.
		side := func(centre float64) int {
			return 2 * int(math.Floor(min(max(centre+pixelCentre, 0), pipeline.MaxSide)))
		}
		size = image.Pt(side(k[0][2]), side(k[1][2]))
		r.warnings = append(r.warnings, fmt.Sprintf(
			`there is no "width" and "height", so the picture is %dx%d, round the principal point; give them or --size`, size.X, size.Y))
	}
	r.Width, r.Height = size.X, size.Y
}

func (r *reader) file() (*File, error) {
	if slices.Contains(r.unknown, "frames") {
		return nil, errors.New("this is a transforms.json, which lists many cameras; --camera takes one, as --camera-out writes it")
	}
	file := &File{Width: r.Width, Height: r.Height, Stored: &render.StoredCamera{FitNear: r.Near == nil, FitFar: r.Far == nil}}
	var err error
	if file.Viewport, err = r.viewport(); err != nil {
		return nil, err
	}
	var camera camtrans.Camera
	if camera.Pose, err = r.pose(); err != nil {
		return nil, err
	}
	if camera.Lens, err = r.lens(file.Viewport); err != nil {
		return nil, err
	}
	file.Stored.Camera = camtrans.Flatten[render.Vector](camera)
	file.Stored.Aspect = float64(file.Viewport.Dx()) / float64(file.Viewport.Dy())
	if len(r.unknown) > 0 {
		r.warnUnknown()
	}
	return file, nil
}

func (r *reader) warnUnknown() {
	warning := fmt.Sprintf("the unknown key %.60q is ignored", r.unknown[0])
	if others := len(r.unknown) - 1; others > 0 {
		warning += fmt.Sprintf(", and %d more", others)
	}
	if meant, ok := literal.Nearest(r.unknown[0], slices.Sorted(maps.Keys(r.keys()))); ok {
		warning += fmt.Sprintf("; did you mean %q?", meant)
	}
	r.warnings = append(r.warnings, warning)
}

// missing reports a key that must be there, and the misspelling of it if the file has one.
func (r *reader) missing(name string) error {
	err := fmt.Errorf("%q is missing (%s)", name, r.keys()[name].form)
	if typed, ok := literal.Nearest(name, r.unknown); ok {
		return fmt.Errorf("%w; the file has %.60q", err, typed)
	}
	return err
}

func (r *reader) viewport() (image.Rectangle, error) {
	for _, side := range []struct {
		name   string
		pixels int
	}{{"width", r.Width}, {"height", r.Height}} {
		if side.pixels == 0 {
			return image.Rectangle{}, r.missing(side.name)
		}
		if side.pixels < 0 || side.pixels > pipeline.MaxSide {
			return image.Rectangle{}, fmt.Errorf("%q is %d; it must be from 1 to %d", side.name, side.pixels, pipeline.MaxSide)
		}
	}
	v := r.Viewport
	if v == nil {
		return image.Rect(0, 0, r.Width, r.Height), nil
	}
	const farthest = 1 << 24
	if len(v) != 4 || v[2] < 1 || v[3] < 1 || slices.Max(v) > farthest || slices.Min(v) < -farthest {
		return image.Rectangle{}, r.malformed("viewport")
	}
	return image.Rect(v[0], v[1], v[0]+v[2], v[1]+v[3]), nil
}
