package job

import (
	"encoding/json"
	"testing"
)

func TestCameraFilesProjectAsDocumented(t *testing.T) {
	type keys = map[string]any
	c, s := turnCos, turnSin
	eye := [3]float64{-c*shift[0] + s*shift[2], -shift[1], -s*shift[0] - c*shift[2]}
	pinhole := documented{fx: 100, fy: 95, cx: 61.2, cy: 43.1}
	with := func(change func(*documented)) documented {
		d := pinhole
		change(&d)
		return d
	}
	k, skewed := []float64{100, 0, 61.2, 0, 95, 43.1, 0, 0, 1}, []float64{100, 12, 61.2, 0, 95, 43.1, 0, 0, 1}
	toOpenCV := []float64{c, 0, s, shift[0], 0, 1, 0, shift[1], -s, 0, c, shift[2], 0, 0, 0, 0.99999994}
	rotation, column := [][]float64{{c, 0, s}, {0, 1, 0}, {-s, 0, c}}, [][]float64{{shift[0]}, {shift[1]}, {shift[2]}}
	for name, test := range map[string]struct {
		want documented
		file keys
	}{
		"R and t": {pinhole, keys{"K": k, "R": rotation, "t": column}},
		"Rodrigues and 5 coefficients": {
			with(func(d *documented) { d.k1, d.k2, d.p1, d.p2, d.k3 = -0.28, 0.09, 0.01, -0.02, 0.03 }),
			keys{"K": k, "rvec": []float64{0, 0.3, 0}, "tvec": shift, "distortion": [][]float64{{-0.28, 0.09, 0.01, -0.02, 0.03}}},
		},
		"skew and 12 coefficients": {
			documented{100, 95, 61.2, 43.1, 12, 0.4, 0.1, 0.05, 0.2, 0.07, 0.01, 0.01, -0.02, 0.01, 0.02, -0.03, 0.04, false, 0},
			keys{
				"K": skewed, "world_to_camera_opencv": toOpenCV,
				"distortion": []float64{0.4, 0.1, 0.01, -0.02, 0.05, 0.2, 0.07, 0.01, 0.01, 0.02, -0.03, 0.04},
			},
		},
		"fisheye": {
			with(func(d *documented) { d.k1, d.k2, d.k3, d.k4, d.fisheye = 0.1, -0.05, 0.04, 0.03, true }),
			keys{
				"K": k, "camera_to_world_opencv": []float64{c, 0, -s, eye[0], 0, 1, 0, eye[1], s, 0, c, eye[2]},
				"distortion": keys{"k1": 0.1, "k2": -0.05, "k3": 0.04, "k4": 0.03}, "distortion_model": "fisheye",
			},
		},
		"OpenGL with no far plane": {with(func(d *documented) { d.skew = 12 }), keys{
			"view_opengl": []float64{c, 0, s, shift[0], 0, -1, 0, -shift[1], s, 0, -c, -shift[2], 0, 0, 0, 1},
			"projection_opengl": []float64{
				200.0 / 120, -24.0 / 120, 1 - 2*61.7/120, 0, 0, 190.0 / 90, 2*43.6/90 - 1, 0, 0, 0, -1, -0.2, 0, 0, -1, 0,
			},
		}},
		"Open3D": {pinhole, keys{
			"class_name": "PinholeCameraParameters", "version_major": 1, "version_minor": 0,
			"intrinsic": keys{"width": 120, "height": 90, "intrinsic_matrix": []float64{100, 0, 0, 0, 95, 0, 61.2, 43.1, 1}},
			"extrinsic": []float64{c, 0, -s, 0, 0, 1, 0, 0, s, 0, c, 0, shift[0], shift[1], shift[2], 1},
		}},
		"Gaussian splatting": {documented{fx: 100, fy: 95, cx: 60, cy: 45, firstCentre: 0.5}, keys{
			"id": 0, "img_name": "a", "fx": 100, "fy": 95, "position": eye,
			"rotation": [][]float64{{c, 0, -s}, {0, 1, 0}, {s, 0, c}},
		}},
		"nerfstudio": {with(func(d *documented) { d.k1, d.p2, d.firstCentre = 0.2, 0.01, 0.5 }), keys{
			"camera_model": "OPENCV", "fl_x": 7, "fl_y": 7, "k1": 0.2, "w": 120.0, "h": 90.0, "aabb_scale": 16,
			"frames": []keys{{
				"fl_x": 100, "fl_y": 95, "cx": 61.2, "cy": 43.1, "p2": 0.01, "file_path": "images/a.jpg",
				"transform_matrix": [][]float64{{c, 0, s, eye[0]}, {0, -1, 0, eye[1]}, {s, 0, -c, eye[2]}, {0, 0, 0, 1}},
			}},
		}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			option := "cameras="
			if test.file["frames"] == nil {
				option, test.file["width"], test.file["height"] = "camera=", calibratedWidth, calibratedHeight
			}
			text, err := json.Marshal(test.file)
			if err != nil {
				t.Fatal(err)
			}
			wantProjection(t, test.want, option+string(text))
		})
	}
}
