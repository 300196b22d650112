package camerafile

import (
	"maps"
	"slices"

	"softrender/internal/camtrans"
)

// entries is a camera's JSON object.
type entries map[string]any

// translate turns other programs' keys into ours. Ours hold where both are there.
func (e entries) translate() {
	e.translateOpen3D()
	if !e.hasAny(keyWorldToCamera, keyCameraToWorld) {
		e.rename("rvec", "R")
		e.rename("tvec", "t")
		e.rename("T", "t")
		e.translateSplatPose()
	}
	if !e.hasAny("K", "K_ortho", "frustum") {
		e.translateFocalLengths()
	}
	if named, ok := e["distortion"].(map[string]any); ok {
		e.translateCoefficients(named)
	}
}

func (e entries) hasAny(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return e[name] != nil })
}

func (e entries) rename(theirs, ours string) {
	if e[theirs] != nil && e[ours] == nil {
		e[ours] = e[theirs]
		delete(e, theirs)
	}
}

func (e entries) drop(names ...string) {
	maps.DeleteFunc(e, func(name string, _ any) bool { return slices.Contains(names, name) })
}

// translateOpen3D takes PinholeCameraParameters, whose matrices are flat lists that run column by column.
func (e entries) translateOpen3D() {
	intrinsic, ok := e["intrinsic"].(map[string]any)
	if !ok || e.hasAny("K", "K_ortho", "frustum") {
		return
	}
	e["width"], e["height"] = intrinsic["width"], intrinsic["height"]
	e["K"] = byColumns(intrinsic["intrinsic_matrix"], 3)
	e["extrinsic"] = byColumns(e["extrinsic"], 4)
	e.rename("extrinsic", keyWorldToCamera)
	e.drop("intrinsic", "extrinsic", "class_name", "version_major", "version_minor")
}

// byColumns returns the rows of a square matrix, or anything else as it is.
func byColumns(value any, side int) any {
	flat, _ := value.([]any)
	if len(flat) != side*side {
		return value
	}
	matrix := make([][]any, side)
	for i, number := range flat {
		matrix[i%side] = append(matrix[i%side], number)
	}
	return matrix
}

// translateSplatPose takes an entry of the cameras.json that Gaussian splatting saves beside a trained model.
func (e entries) translateSplatPose() {
	rotation, _ := e["rotation"].([]any)
	position, _ := e["position"].([]any)
	if len(rotation) != 3 || len(position) != 3 || e["img_name"] == nil {
		return
	}
	placement := make([][]any, 3)
	for i := range placement {
		row, _ := rotation[i].([]any)
		placement[i] = slices.Concat(row, position[i:i+1])
	}
	e[keyCameraToWorldOpenCV] = placement
	e.rename("img_name", "name")
	e.drop("rotation", "position", "id")
}

// translateFocalLengths takes the entries of K by their names. Without cx and cy the lens is centred.
func (e entries) translateFocalLengths() {
	if e["fx"] == nil || e["fy"] == nil {
		return
	}
	for centre, side := range map[string]string{"cx": "width", "cy": "height"} {
		if pixels, ok := e[side].(float64); ok && e[centre] == nil {
			e[centre] = float64(pixels/2) - camtrans.PixelCentre
		}
	}
	e["K"] = [][]any{{e["fx"], 0, e["cx"]}, {0, e["fy"], e["cy"]}, {0, 0, 1}}
	e.drop("fx", "fy", "cx", "cy")
}

// translateCoefficients lists a distortion that is given by name, as {"k1": 0.1}.
func (e entries) translateCoefficients(named map[string]any) {
	names := []string{"k1", "k2", "p1", "p2", "k3", "k4", "k5", "k6", "s1", "s2", "s3", "s4"}
	if e["distortion_model"] == fisheyeModel {
		names = []string{"k1", "k2", "k3", "k4", "p1", "p2", "s1", "s2", "s3", "s4"}
	}
	list := slices.Repeat([]any{0}, len(names))
	for name, value := range named {
		i := slices.Index(names, name)
		if i < 0 {
			return
		}
		list[i] = value
	}
	e["distortion"] = list
}
