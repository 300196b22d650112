package camerafile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"

	"softrender/internal/app/literal"
)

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
		keyCameraToWorldOpenCV: {&r.cameraToWorldOpenCV, matrix4},
		"R":                    {&r.rotation, matrix3 + ", or Rodrigues' 3"},
		"t":                    {&r.translation, "3 numbers"},
		"distortion":           {&r.Distortion, "a list of k1, k2, p1, p2, and if wanted k3 to k6 and s1 to s4"},
		"distortion_model":     {&r.DistortionModel, `"opencv" or "fisheye"`},
		"name":                 {&r.name, "a text"},
	}
}

// Respell returns the key of a camera file that differs from name only in letter case and in - for _, or else name.
func Respell(name string) string {
	foreign := []string{
		"intrinsic_matrix", "class_name", "version_major", "version_minor", "img_name",
		"file_path", "transform_matrix", "camera_model", "camera_angle_x", "camera_angle_y", "fl_x", "fl_y",
	}
	for _, known := range slices.AppendSeq(foreign, maps.Keys(new(reader).keys())) {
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
	var entries entries
	if err := json.Unmarshal(data, &entries); err != nil {
		if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
			return fmt.Errorf("a camera is one JSON object with finite numbers, but this holds %s", describe(mismatch))
		}
		return err
	}
	if version, ok := entries["version"].(float64); ok && version > Version {
		return fmt.Errorf("the file has version %g, and this softrender reads up to version %d", version, Version)
	}
	entries.translate()
	keys := r.keys()
	if entries.hasAny(keyWorldToCamera, keyCameraToWorld) {
		// Beside a whole pose these may mean anything, such as a time.
		delete(keys, "R")
		delete(keys, "t")
		delete(keys, keyCameraToWorldOpenCV)
	}
	for _, name := range slices.Sorted(maps.Keys(entries)) {
		k, known := keys[name]
		if !known {
			r.unknown = append(r.unknown, name)
			continue
		}
		// Encoding again spells 640.0 as 640, which a whole number accepts.
		text, _ := json.Marshal(entries[name])
		hasNull := name != "name" && bytes.Contains(text, []byte("null"))
		if entries[name] != nil && (hasNull || json.Unmarshal(text, k.value) != nil) {
			return r.malformed(name)
		}
	}
	return nil
}

func describe(mismatch *json.UnmarshalTypeError) string {
	if mismatch.Type.Kind() == reflect.Float64 {
		return "a number out of range"
	}
	if mismatch.Value == "array" {
		return "a JSON array; --cameras takes a list"
	}
	return "a JSON " + mismatch.Value
}
