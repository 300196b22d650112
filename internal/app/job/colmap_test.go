package job

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestCOLMAPModelsProjectAsDocumented(t *testing.T) {
	one, two := []float64{100, 61.2, 43.1}, []float64{100, 95, 61.2, 43.1}
	for _, test := range []struct {
		number     uint32
		name       string
		parameters []float64
		want       documented
	}{
		{0, "SIMPLE_PINHOLE", one, documented{fy: 100}},
		{1, "PINHOLE", two, documented{fy: 95}},
		{2, "SIMPLE_RADIAL", append(one, -0.1), documented{fy: 100, k1: -0.1}},
		{3, "RADIAL", append(one, -0.2, 0.1), documented{fy: 100, k1: -0.2, k2: 0.1}},
		{4, "OPENCV", append(two, 0.2, -0.1, 0.01, 0.02), documented{fy: 95, k1: 0.2, k2: -0.1, p1: 0.01, p2: 0.02}},
		{5, "OPENCV_FISHEYE", append(two, 0.2, -0.1, 0.01, 0.02), documented{fy: 95, k1: 0.2, k2: -0.1, k3: 0.01, k4: 0.02}},
		{6, "FULL_OPENCV", append(two, 0.2, -0.1, 0.01, 0.02, 0.03, 0.1, 0.05, 0.06),
			documented{fy: 95, k1: 0.2, k2: -0.1, p1: 0.01, p2: 0.02, k3: 0.03, k4: 0.1, k5: 0.05, k6: 0.06}},
		{8, "SIMPLE_RADIAL_FISHEYE", append(one, 0.1), documented{fy: 100, k1: 0.1}},
		{9, "RADIAL_FISHEYE", append(one, 0.1, 0.05), documented{fy: 100, k1: 0.1, k2: 0.05}},
		{10, "THIN_PRISM_FISHEYE", append(two, 0.2, -0.1, 0.01, 0.02, 0.03, 0.1, 0.015, -0.025),
			documented{fy: 95, k1: 0.2, k2: -0.1, p1: 0.01, p2: 0.02, k3: 0.03, k4: 0.1, s1: 0.015, s3: -0.025}},
		{14, "SIMPLE_FISHEYE", one, documented{fy: 100}},
		{15, "FISHEYE", two, documented{fy: 95}},
	} {
		t.Run(test.name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			want := test.want
			want.fx, want.cx, want.cy, want.firstCentre = 100, 61.2, 43.1, 0.5
			want.fisheye = strings.HasSuffix(test.name, "FISHEYE")
			pose := slices.Concat([]float64{math.Cos(0.15), 0, math.Sin(0.15), 0}, shift[:])
			words := func(values []float64) string { return strings.Trim(fmt.Sprint(values), "[]") }
			put(t, "text/cameras.txt", fmt.Sprintln("# Camera list\n7", test.name, 120, 90, words(test.parameters)))
			put(t, "text/images.txt", fmt.Sprintln("# Image list\n1", words(pose), 7, "a.jpg\n1.5 2.5 -1"))
			wantProjection(t, want, "cameras=text")

			fromText := mustRead(t, "wall.png")
			put(t, "data/sparse/0/cameras.bin",
				packed(t, uint64(1), uint32(7), test.number, uint64(120), uint64(90), test.parameters))
			put(t, "data/sparse/0/images.bin",
				packed(t, uint64(1), uint32(1), pose, uint32(7), []byte("a.jpg\x00"), uint64(1), 1.5, 2.5, int64(-1)))
			draw(t, "wall.obj", "cameras=data", "output={image}.png", "pass=position=q.npy")
			if !bytes.Equal(fromText, mustRead(t, "a.png")) || !bytes.Equal(mustRead(t, "p.npy"), mustRead(t, "q.npy")) {
				t.Error("the binary model draws another picture than the text")
			}
		})
	}
}

func packed(t *testing.T, values ...any) string {
	t.Helper()
	var data bytes.Buffer
	for _, value := range values {
		if err := binary.Write(&data, binary.LittleEndian, value); err != nil {
			t.Fatal(err)
		}
	}
	return data.String()
}
