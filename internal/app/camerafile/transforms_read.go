package camerafile

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"math"
	"reflect"
	"slices"
	"strings"

	"softrender/internal/camtrans"
	"softrender/internal/mesh/format/source"
)

// nerfSide is the size of the original NeRF's synthetic pictures.
const nerfSide = 800

// nerfKeys are those keys of a transforms.json that may stand at its top or in a frame, where they overrule the top's.
// Zero stands for one that is left out, except in cx and cy, which start as NaN.
type nerfKeys struct {
	nerfLens
	// Width and Height take the 800.0 that instant-ngp's scripts write.
	Width  float64 `json:"w"`
	Height float64 `json:"h"`
	// FovX and FovY are instant-ngp's, in degrees.
	FovX       float64 `json:"x_fov"`
	FovY       float64 `json:"y_fov"`
	IsPanorama bool    `json:"equirectangular"`
	IsLatLong  bool    `json:"latlong"`
	FTheta     any     `json:"ftheta_p0"`
	// Coefficients is nerfstudio's other way to give k1, k2, k3, k4, p1 and p2.
	Coefficients [6]float64 `json:"distortion_params"`
}

func (r SetReader) parseTransforms(f *source.File, data []byte, frames objects) (*Set, error) {
	var top struct {
		nerfKeys
		Version          any  `json:"version"`
		ModelMatrix      rows `json:"model_matrix"`
		AppliedTransform rows `json:"applied_transform"`
	}
	top.CX, top.CY = math.NaN(), math.NaN()
	if err := json.Unmarshal(data, &top); err != nil {
		return nil, wrongType(err)
	}
	set := &Set{ModelMatrix: unlessIdentity(top.ModelMatrix), AppliedTransform: unlessIdentity(top.AppliedTransform)}
	var usual image.Point
	for i, text := range frames {
		frame := struct {
			nerfKeys
			Path          string `json:"file_path"`
			CameraToWorld rows   `json:"transform_matrix"`
		}{nerfKeys: top.nerfKeys}
		if err := cmp.Or(json.Unmarshal(text, &frame), frame.preferOwnLens(text)); err != nil {
			return nil, fmt.Errorf("frame %d: %w", i, wrongType(err))
		}
		if frame.Width == 0 && frame.Height == 0 {
			if usual == (image.Point{}) {
				usual = r.usualSize(f, frame.Path, &frame.nerfKeys, set)
			}
			frame.Width, frame.Height = float64(usual.X), float64(usual.Y)
		}
		// In other programs' files, near and far bound the sampling of rays, and clip nothing.
		if top.Version != float64(Version) {
			frame.Near, frame.Far = 0, 0
		}
		camera, err := frame.camera(frame.CameraToWorld)
		if err != nil {
			return nil, fmt.Errorf("frame %d: %w", i, err)
		}
		camera.Name = localName(frame.Path)
		set.Cameras = append(set.Cameras, camera)
	}
	return set, nil
}

// preferOwnLens keeps a focal length at the top of the file from overruling an angle in the frame.
func (k *nerfKeys) preferOwnLens(frame []byte) error {
	var own nerfKeys
	err := json.Unmarshal(frame, &own)
	if own.FocalX != 0 || own.FocalY != 0 || own.AngleX != 0 || own.FovX != 0 {
		k.FocalX, k.FocalY, k.AngleX, k.AngleY = own.FocalX, own.FocalY, own.AngleX, own.AngleY
		k.FovX, k.FovY = own.FovX, own.FovY
	}
	return err
}

func wrongType(err error) error {
	mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err)
	switch {
	case !ok:
		return err
	case mismatch.Field == "":
		return errors.New("it must be an object, whose matrices are rows of finite numbers")
	case mismatch.Type.Kind() == reflect.Float64:
		return fmt.Errorf("%q must hold finite numbers only", lastPart(mismatch.Field))
	}
	return fmt.Errorf("%q cannot be this JSON %.20s", lastPart(mismatch.Field), mismatch.Value)
}

func lastPart(field string) string { return field[strings.LastIndex(field, ".")+1:] }

func unlessIdentity(given rows) *camtrans.Mat4 {
	if m, ok := given.matrix(); ok && m != camtrans.Identity() {
		return &m
	}
	return nil
}

// usualSize is for frames that give none. Their loaders take it from the photographs.
func (r SetReader) usualSize(f *source.File, photograph string, k *nerfKeys, set *Set) image.Point {
	inPixels := k.FocalX != 0 || k.FocalY != 0 || !math.IsNaN(k.CX)
	if r.Size != (image.Point{}) && !inPixels {
		return r.Size
	}
	for _, name := range spellings(photograph, photograph) {
		if r.SizeOf == nil {
			break
		}
		if size := r.SizeOf(f, name); size != (image.Point{}) {
			return size
		}
	}
	if r.Size != (image.Point{}) {
		return r.Size
	}
	size := image.Pt(nerfSide, nerfSide)
	if k.CX > 0 && k.CY > 0 {
		size = image.Pt(int(math.Round(min(2*k.CX, 1e6))), int(math.Round(min(2*k.CY, 1e6))))
	}
	set.Warnings = append(set.Warnings, fmt.Sprintf(
		`there is no "w" and "h", and no picture to take them from, so the pictures are %dx%d; give --size`,
		size.X, size.Y))
	return size
}

func (k *nerfKeys) camera(cameraToWorld rows) (*File, error) {
	placement, ok := cameraToWorld.matrix()
	if !ok {
		return nil, errors.New(`"transform_matrix" must be 4 rows of 4 numbers`)
	}
	// Blender's scripts write the camera object's matrix, with any scale that the object or its parent has.
	if scale := placement.Column(0).Length(); math.Abs(scale-1) > 1e-3 && scale > 0 {
		placement = placement.Mul(camtrans.Scaling(camtrans.Vec3{1 / scale, 1 / scale, 1 / scale}))
	}
	placement, err := camtrans.Rigid(placement)
	if err != nil {
		return nil, about("transform_matrix", err)
	}
	c := calibrated{width: k.Width, height: k.Height, pose: camtrans.PoseAt(placement), near: k.Near, far: k.Far}
	if c.distortion, err = k.distortion(); err != nil {
		return nil, err
	}
	focalX, focalY := focal(k.Width, k.FocalX, k.AngleX, k.FovX), focal(k.Height, k.FocalY, k.AngleY, k.FovY)
	if focalX == 0 && focalY == 0 {
		return nil, errors.New(`there is no "fl_x" or "camera_angle_x"`)
	}
	c.focalX, c.focalY, c.skew = cmp.Or(focalX, focalY), cmp.Or(focalY, focalX), k.Skew
	c.centreX, c.centreY = orMiddle(k.CX, k.Width), orMiddle(k.CY, k.Height)
	if k.Viewport != [4]int{} {
		c.viewport = k.Viewport[:]
	}
	return c.file()
}

func focal(side, pixels, radians, degrees float64) float64 {
	if degrees = cmp.Or(degrees, float64(radians*(180/math.Pi))); pixels != 0 || degrees == 0 {
		return pixels
	}
	return side / (2 * camtrans.HalfTangent(degrees))
}

func orMiddle(centre, side float64) float64 {
	if math.IsNaN(centre) {
		return float64(side / 2)
	}
	return centre
}

func (k *nerfKeys) distortion() (camtrans.Distortion, error) {
	d := camtrans.Distortion{
		K1: k.K1, K2: k.K2, K3: k.K3, K4: k.K4, K5: k.K5, K6: k.K6, P1: k.P1, P2: k.P2,
		S1: k.S1, S2: k.S2, S3: k.S3, S4: k.S4,
	}
	if c := k.Coefficients; c != [6]float64{} {
		d.K1, d.K2, d.K3, d.K4, d.P1, d.P2 = c[0], c[1], c[2], c[3], c[4], c[5]
	}
	i := slices.IndexFunc(colmapModels, func(m colmapModel) bool { return m.name == cmp.Or(k.Model, "OPENCV") })
	if i < 0 || colmapModels[i].parameters == "" {
		return d, unreadModel(k.Model)
	}
	d.Fisheye = k.IsFisheye || colmapModels[i].isFisheye()
	switch {
	case k.IsPanorama || k.IsLatLong || k.FTheta != nil:
		return d, errors.New("instant-ngp's equirectangular, latlong and ftheta lenses cannot be drawn")
	case d.K4 != 0 && !d.Fisheye && k.Model != "FULL_OPENCV":
		return d, errors.New(`"k4" needs the "camera_model" FULL_OPENCV or OPENCV_FISHEYE`)
	}
	return d, nil
}
