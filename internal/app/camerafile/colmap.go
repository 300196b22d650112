package camerafile

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"softrender/internal/camtrans"
	"softrender/internal/mesh/format/source"
)

// colmapModel is one of COLMAP's camera models, with the names of its parameters if it can be drawn.
type colmapModel struct{ name, parameters string }

// colmapModels are indexed by the numbers that binary files use.
var colmapModels = []colmapModel{
	{"SIMPLE_PINHOLE", "f cx cy"},
	{"PINHOLE", "fx fy cx cy"},
	{"SIMPLE_RADIAL", "f cx cy k1"},
	{"RADIAL", "f cx cy k1 k2"},
	{"OPENCV", "fx fy cx cy k1 k2 p1 p2"},
	{"OPENCV_FISHEYE", "fx fy cx cy k1 k2 k3 k4"},
	{"FULL_OPENCV", "fx fy cx cy k1 k2 p1 p2 k3 k4 k5 k6"},
	{"FOV", ""},
	{"SIMPLE_RADIAL_FISHEYE", "f cx cy k1"},
	{"RADIAL_FISHEYE", "f cx cy k1 k2"},
	{"THIN_PRISM_FISHEYE", "fx fy cx cy k1 k2 p1 p2 k3 k4 sx1 sy1"},
	{"RAD_TAN_THIN_PRISM_FISHEYE", ""},
	{"SIMPLE_DIVISION", ""},
	{"DIVISION", ""},
	{"SIMPLE_FISHEYE", "f cx cy"},
	{"FISHEYE", "fx fy cx cy"},
	{"EUCM", ""},
	{"EQUIRECTANGULAR", ""},
	{"SKEWED_PINHOLE", ""},
	{"BROWN_CONRADY", ""},
}

func (m colmapModel) isFisheye() bool { return strings.HasSuffix(m.name, "FISHEYE") }

func unreadModel(name string) error {
	return fmt.Errorf("the camera model %.40q cannot be drawn; "+
		"COLMAP's image_undistorter turns a dataset into PINHOLE cameras", name)
}

// colmapImage is a picture's pose, from the world to OpenCV's camera.
type colmapImage struct {
	// pose is the quaternion's w, x, y and z, and then the translation.
	pose   [7]float64
	camera uint32
	name   string
}

// colmap gathers a model's cameras and images.
type colmap struct {
	cameras map[uint32]calibrated
	set     Set
}

// readCOLMAP returns the images in the order of their names, since a model keeps them in none.
func (r SetReader) readCOLMAP(folder, extension string) (*Set, error) {
	c := colmap{cameras: map[uint32]calibrated{}}
	readers := []func(*bufio.Reader) (int, error){c.readCamerasText, c.readImagesText}
	if extension == ".bin" {
		readers = []func(*bufio.Reader) (int, error){c.readCamerasBinary, c.readImagesBinary}
	}
	for i, name := range []string{"cameras", "images"} {
		f, err := r.Open(path.Join(folder, name+extension))
		if err != nil {
			return nil, err
		}
		line, err := readers[i](bufio.NewReaderSize(io.NewSectionReader(f, 0, f.Size()), longestLine))
		switch {
		case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
			return nil, f.Errorf(line, "the file is cut off")
		case err != nil:
			return nil, f.Errorf(line, "%w", err)
		case name == "images" && len(c.set.Cameras) == 0:
			return nil, f.Errorf(0, "it lists no image")
		}
	}
	slices.SortStableFunc(c.set.Cameras, func(a, b *File) int { return cmp.Compare(a.Name, b.Name) })
	return &c.set, nil
}

func (c *colmap) addCamera(id uint32, model colmapModel, width, height float64, values []float64) error {
	names := strings.Fields(model.parameters)
	switch _, seen := c.cameras[id]; {
	case len(names) == 0:
		return unreadModel(model.name)
	case len(values) != len(names):
		return fmt.Errorf("a %s camera has %d parameters (%s), not %d",
			model.name, len(names), model.parameters, len(values))
	case seen:
		return fmt.Errorf("camera %d is listed twice", id)
	case len(c.cameras) == MaxCameras:
		return errTooMany
	}
	p := map[string]float64{}
	for i, name := range names {
		p[name] = values[i]
	}
	c.cameras[id] = calibrated{
		width: width, height: height,
		focalX: cmp.Or(p["fx"], p["f"]), focalY: cmp.Or(p["fy"], p["f"]), centreX: p["cx"], centreY: p["cy"],
		distortion: camtrans.Distortion{
			K1: p["k1"], K2: p["k2"], K3: p["k3"], K4: p["k4"], K5: p["k5"], K6: p["k6"], P1: p["p1"], P2: p["p2"],
			S1: p["sx1"], S3: p["sy1"], Fisheye: model.isFisheye(),
		},
	}
	return nil
}

func (c *colmap) addImage(image colmapImage) error {
	camera, known := c.cameras[image.camera]
	p, name := image.pose, source.DecodeName([]byte(image.name))
	turn := camtrans.Quat{p[1], p[2], p[3], p[0]}
	switch {
	case !known:
		return fmt.Errorf("the image %.80q has camera %d, which the model lacks", name, image.camera)
	case !camtrans.Finite(p[:]...) || turn == camtrans.Quat{}:
		return fmt.Errorf("the pose of the image %.80q is not finite, or its quaternion is zero", name)
	case len(c.set.Cameras) == MaxCameras:
		return errTooMany
	}
	var err error
	toCamera := camtrans.Translation(camtrans.Vec3(p[4:])).Mul(turn.Matrix())
	if camera.pose, err = camtrans.PoseOfOpenCV(toCamera); err != nil {
		return fmt.Errorf("the pose of the image %.80q %w", name, err)
	}
	file, err := camera.file()
	if err != nil {
		return fmt.Errorf("camera %d: %w", image.camera, err)
	}
	file.Name = localName(name)
	c.set.Cameras = append(c.set.Cameras, file)
	return nil
}
