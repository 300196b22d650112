package job

import (
	"bytes"
	"encoding/json"
	"fmt"
	"image"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const tetrahedron = "v 4 0 0 1 0 0\nv 0 2 0 0 1 0\nv 0 0 1 0 0 1\nv -1 -1 -1 1 1 1\nf 1 2 3\nf 1 4 2\nf 2 4 3\nf 3 4 1\n"

func TestWhatIsWrittenReadsBackToTheSamePictures(t *testing.T) {
	for _, options := range [][]string{
		{"transforms-style=plain"},
		{"transforms-style=nerf"},
		{"transforms-style=nerfstudio", "distortion=-0.2,0.05,0.01,0.02,0.01"},
		{"distortion=0.3,0,0,0,0,0.1", "skew=5"},
		{"distortion=fisheye:0.1,0,0,0.01", "fov=70"},
		{"viewport=5,-3,30,30", "frustum=-0.2,0.3,-0.3,0.1"},
	} {
		t.Run(strings.Join(options, " "), func(t *testing.T) {
			t.Chdir(t.TempDir())
			put(t, "model.obj", tetrahedron)
			draw(t, "model.obj", append(options, "size=48x36", "view-set=random:3", "transform=normalize",
				"output=set/train/r_{frame:1}.png", "camera-out={frame:1}.json", "transforms-out=set/transforms.json")...)
			put(t, "list.json", fmt.Sprintf("[%s,%s,%s]", mustRead(t, "0.json"), mustRead(t, "1.json"), mustRead(t, "2.json")))
			fromSet := draw(t, "model.obj", "transform=normalize", "cameras=set", "output=again/{image}.png")
			fromList := draw(t, "model.obj", "transform=normalize", "cameras=list.json", "output=listed/{frame:1}.png")
			if warnings := slices.Concat(fromSet.Warnings, fromList.Warnings); len(warnings) > 0 {
				t.Error(warnings)
			}
			for i := range 3 {
				want := mustRead(t, fmt.Sprintf("set/train/r_%d.png", i))
				for _, again := range []string{"again/train/r_%d.png", "listed/%d.png"} {
					if again = fmt.Sprintf(again, i); !bytes.Equal(want, mustRead(t, again)) {
						t.Errorf("%s differs", again)
					}
				}
			}
		})
	}
}

// The original NeRF's loader and Gaussian splatting's append ".png" to file_path, take the size from the picture and
// the focal length from camera_angle_x, centre the lens, and read the alpha channel. This does the same.
func TestTheNeRFStyleSuitsItsLoaders(t *testing.T) {
	t.Chdir(t.TempDir())
	put(t, "model.obj", tetrahedron)
	draw(t, "model.obj", "size=48x36", "view-set=random:4", "radius=2", "fov=40", "background=white",
		"transform=normalize", "output=set/train/r_{frame:1}.png", "pass=depth=set/depth/{frame}.png",
		"pass=mask=set/mask/{frame}.png", "transforms-out=set/transforms_train.json", "transforms-style=nerf")
	var file struct {
		Angle  float64       `json:"camera_angle_x"`
		Unit   float64       `json:"integer_depth_scale"`
		Model  [4][4]float64 `json:"model_matrix"`
		Frames []struct {
			Path   string        `json:"file_path"`
			Depth  string        `json:"depth_file_path"`
			Mask   string        `json:"mask_path"`
			Matrix [4][4]float64 `json:"transform_matrix"`
		}
	}
	if err := json.Unmarshal(mustRead(t, "set/transforms_train.json"), &file); err != nil || len(file.Frames) != 4 {
		t.Fatal(err, file)
	}
	for _, frame := range file.Frames {
		picture, hasAlpha := readPicture(t, filepath.Join("set", frame.Path+".png")).(*image.NRGBA)
		if !hasAlpha {
			t.Fatalf("%s has no alpha channel", frame.Path)
		}
		depths := readPicture(t, filepath.Join("set", frame.Depth)).(*image.Gray16)
		mask := readPicture(t, filepath.Join("set", frame.Mask)).(*image.Gray)
		width, height := float64(picture.Rect.Dx()), float64(picture.Rect.Dy())
		focal, covered := width/2/math.Tan(file.Angle/2), 0
		for i, level := range mask.Pix {
			if level == 0 {
				continue
			}
			x, y := i%mask.Stride, i/mask.Stride
			z := float64(depths.Gray16At(x, y).Y) * file.Unit
			seen := [3]float64{(float64(x) + 0.5 - width/2) / focal * z, -(float64(y) + 0.5 - height/2) / focal * z, -z}
			var p [3]float64
			for axis, row := range frame.Matrix[:3] {
				world := row[0]*seen[0] + row[1]*seen[1] + row[2]*seen[2] + row[3]
				p[axis] = (world - file.Model[axis][3]) / file.Model[axis][axis]
			}
			// These are the tetrahedron's four planes, each 0 on its face and negative inside.
			off := max((p[0]+2*p[1]+4*p[2]-4)/4.6, (p[0]+2*p[1]-7*p[2]-4)/7.4,
				(-5*p[0]+p[1]+2*p[2]-2)/5.5, (p[0]-9*p[1]+4*p[2]-4)/9.9)
			if covered++; !(math.Abs(off) < 0.004) {
				t.Fatalf("pixel %d,%d of %s lands %g from the surface", x, y, frame.Path, off)
			}
		}
		if covered < 30 {
			t.Errorf("%s covers %d pixels", frame.Path, covered)
		}
	}
}
