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
	// Name is that of the picture, as a path that stays within a folder, or empty.
	Name string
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
	file, err := parse(data, size)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return nil, fmt.Errorf("%s:%d: not valid JSON: %w", name, lineOf(data, syntax), err)
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	for i, warning := range file.Warnings {
		file.Warnings[i] = name + ": " + warning
	}
	return file, nil
}

func lineOf(data []byte, fault *json.SyntaxError) int {
	return 1 + bytes.Count(data[:min(max(fault.Offset-1, 0), int64(len(data)))], []byte("\n"))
}

func parse(data []byte, size image.Point) (*File, error) {
	var r reader
	if err := r.decode(data); err != nil {
		return nil, err
	}
	if r.Width == 0 && r.Height == 0 {
		r.supplySize(size)
	}
	return r.file()
}

// reader makes sense of one document.
type reader struct {
	document
	// These are keys that are read and never written.
	name                  any
	rotation, translation numbers
	cameraToWorldOpenCV   rows
	// unknown holds the keys that are not ours, in order.
	unknown  []string
	warnings []string
}

func (r *reader) supplySize(size image.Point) {
	_, k, _ := r.intrinsicsKey() // its error comes again with the lens
	if size == (image.Point{}) && k.hasShape(3, 3) {
		// A side is taken to be even, so that both 319.5 and 320 give 640.
		side := func(centre float64) int {
			return 2 * int(math.Floor(min(max(centre+camtrans.PixelCentre, 0), pipeline.MaxSide)))
		}
		size = image.Pt(side(k[0][2]), side(k[1][2]))
		r.warnings = append(r.warnings, fmt.Sprintf(
			`there is no "width" and "height", so the picture is %dx%d, round the principal point; give them or --size`, size.X, size.Y))
	}
	r.Width, r.Height = size.X, size.Y
}

func (r *reader) file() (*File, error) {
	if slices.Contains(r.unknown, "frames") {
		return nil, errors.New("this is a transforms.json, which lists many cameras; " +
			"--cameras reads it, and --frame picks one")
	}
	viewport, err := r.viewport()
	if err != nil {
		return nil, err
	}
	var camera camtrans.Camera
	if camera.Pose, err = r.pose(); err != nil {
		return nil, err
	}
	if camera.Lens, err = r.lens(viewport); err != nil {
		return nil, err
	}
	if camera.Distortion, err = r.distortion(camera.Orthographic); err != nil {
		return nil, err
	}
	if len(r.unknown) > 0 {
		r.warnUnknown()
	}
	return r.fileOf(camera, viewport), nil
}

func (r *reader) fileOf(camera camtrans.Camera, viewport image.Rectangle) *File {
	name, _ := r.name.(string)
	return &File{
		Width: r.Width, Height: r.Height, Viewport: viewport, Name: localName(name), Warnings: r.warnings,
		Stored: &render.StoredCamera{
			Camera: camtrans.Flatten[render.Vector](camera), FitNear: r.Near == nil, FitFar: r.Far == nil,
			Aspect: float64(viewport.Dx()) / float64(viewport.Dy()),
		},
	}
}

func (r *reader) warnUnknown() {
	warning := fmt.Sprintf("the unknown key %.60q is ignored", r.unknown[0])
	if others := len(r.unknown) - 1; others > 0 {
		warning += fmt.Sprintf(", and %d more", others)
	}
	if meant, ok := literal.Nearest(r.unknown[0], slices.Sorted(maps.Keys(r.keys()))); ok && meant != r.unknown[0] {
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
