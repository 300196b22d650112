package camerafile

import (
	"encoding/binary"
	"image"
	"io/fs"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode"

	"softrender/internal/mesh/format/source"
)

type folder map[string]string

func (files folder) reader() SetReader {
	return SetReader{Open: func(path string) (*source.File, error) {
		if content, ok := files[path]; ok {
			return source.FromBytes(path, []byte(content)), nil
		}
		return nil, fs.ErrNotExist
	}}
}

const (
	pinhole     = "1 PINHOLE 64 48 50 50 32 24\n"
	unmoved     = `"transform_matrix": [[1,0,0,0],[0,1,0,0],[0,0,1,4],[0,0,0,1]]`
	originalSet = `{"camera_angle_x": 0.6911112070083618, "near": 2, "far": 6,
		"frames": [{"file_path": "./train/r_0", "rotation": 0.0125, ` + unmoved + `}]}`
)

func TestTheOriginalNeRFHasNoSize(t *testing.T) {
	photographs := func(_ *source.File, reference string) image.Point {
		return map[string]image.Point{"./train/r_0.png": {400, 300}}[reference]
	}
	for _, test := range []struct {
		reader   SetReader
		want     image.Point
		warnings int
	}{
		{SetReader{}, image.Pt(800, 800), 1},
		{SetReader{SizeOf: photographs}, image.Pt(400, 300), 0},
		{SetReader{SizeOf: photographs, Size: image.Pt(100, 50)}, image.Pt(100, 50), 0},
	} {
		set, err := test.reader.Parse(source.FromBytes("t.json", []byte(originalSet)))
		if err != nil {
			t.Fatal(err)
		}
		// That angle is a focal length of 1111.11 pixels at 800, so the edge lies at 0.36.
		c := set.Cameras[0]
		edges, aspect := c.Stored.Camera.Frustum, float64(test.want.X)/float64(test.want.Y)
		if c.Viewport.Size() != test.want || len(set.Warnings) != test.warnings || c.Stem() != "train/r_0" ||
			math.Abs(edges[1]-0.36) > 1e-6 || math.Abs(edges[3]*aspect-0.36) > 1e-6 || !c.Stored.FitFar {
			t.Errorf("for %v: got %+v, %+v, %v", test.want, c, c.Stored, set.Warnings)
		}
	}
}

func TestCOLMAPImagesAreSortedAndStayInTheirFolder(t *testing.T) {
	const pose = " 1 0 0 0 0 0 4 1 "
	set, err := folder{"d/sparse/0/cameras.txt": pinhole, "d/sparse/0/images.txt": "# list\r\n" +
		"1" + pose + "z/my photo.JPG\r\n\r\n" +
		"2" + pose + "../../up.png\n" + strings.Repeat("1.5 2.5 -1 ", longestLine) + "\n" +
		"3" + pose + `C:\photos\b.png` + "\n" +
		"4" + pose + "/home/a.png\n1 2 3 4 5 6 7 8 9 10 11 12\n" +
		"5" + pose + "1305.0312\n" +
		"6" + pose + "x/...png",
	}.reader().ReadFolder("d")
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, camera := range set.Cameras {
		names = append(names, camera.Stem())
	}
	if want := []string{"1305.0312", "a", "b", "up", "x/...png", "z/my photo"}; !slices.Equal(names, want) {
		t.Errorf("got %q, want %q", names, want)
	}
}

func count(n uint64) string { return string(binary.LittleEndian.AppendUint64(nil, n)) }

func TestMistakesInSetsAreNamed(t *testing.T) {
	text := func(cameras, images string) folder { return folder{"cameras.txt": cameras, "images.txt": images} }
	transforms := func(top, frame string) folder {
		return folder{"transforms.json": `{"w": 8, "h": 8, ` + top + `"frames": [{` + frame + `}]}`}
	}
	for want, files := range map[string]folder{
		"holds no COLMAP model":         {},
		`txt:2: the camera model "FOV"`: text("#\n1 FOV 64 48 50 50 32 24 0.9", ""),
		"has 4 parameters":              text("1 PINHOLE 64 48 50 32 24", ""),
		"listed twice":                  text(pinhole+pinhole, ""),
		"lists no image":                text(pinhole, "# none\n"),
		"has camera 2, which":           text(pinhole, "1 1 0 0 0 0 0 0 2 a.png"),
		"quaternion is zero":            text(pinhole, "1 0 0 0 0 0 0 0 1 a.png"),
		"each side must be":             text("1 PINHOLE 64 1e9 50 50 32 24", "1 1 0 0 0 0 0 0 1 a.png"),
		"not finite":                    text("1 SIMPLE_RADIAL 64 48 50 32 24 nan", "1 1 0 0 0 0 0 0 1 a.png"),
		"more than 100000":              {"cameras.bin": count(1 << 60)},
		"cut off":                       {"cameras.bin": count(1) + "abc"},
		`model "EUCM"`:                  {"cameras.bin": count(1) + count(16<<32|1) + count(8) + count(8)},
		`model "EQUIRECTANGULAR"`:       transforms(`"fl_x": 9, "camera_model": "EQUIRECTANGULAR", `, unmoved),
		`"k4" needs`:                    transforms(`"fl_x": 9, "k4": 0.1, `, unmoved),
		`no "fl_x"`:                     transforms("", unmoved),
		`"fl_x" must hold`:              transforms("", `"fl_x": "9"`),
		`frame 0: "transform_matrix"`:   transforms(`"fl_x": 9, `, ""),
		"camera 1: ":                    {"transforms.json": "[" + bare + ", {}]"},
		"lists no camera":               {"transforms.json": "[]"},
		"json:2: not valid JSON":        {"transforms.json": "{\n,"},
		"more than 100000 cameras":      {"transforms.json": "[" + strings.Repeat("0,", MaxCameras) + "0]"},
	} {
		if _, err := files.reader().ReadFolder("."); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func wantSoundSet(t *testing.T, files folder) {
	t.Helper()
	set, err := files.reader().ReadFolder(".")
	if err != nil {
		if strings.ContainsFunc(err.Error(), unicode.IsControl) {
			t.Fatalf("the message holds a control character: %q", err)
		}
		return
	}
	for _, c := range set.Cameras {
		if c.Name != "" && (!fs.ValidPath(c.Name) || !fs.ValidPath(c.Stem()) || filepath.IsAbs(c.Name)) {
			t.Fatalf("the name %q leads out of its folder", c.Name)
		}
		if min(c.Width, c.Height) < 1 || c.Viewport.Empty() {
			t.Fatalf("got %+v", c)
		}
	}
}

func FuzzSet(f *testing.F) {
	f.Add(originalSet)
	f.Add("[" + bare + "]")
	f.Add(`{"fl_x": 9, "cx": 4, "cy": 4, "k1": 0.1, "camera_model": "OPENCV_FISHEYE", "frames": [{` + unmoved + `}]}`)
	f.Add(`{"parameters": [{"extrinsic": [1,0,0,0,0,1,0,0,0,0,1,0,0,0,4,1],
		"intrinsic": {"width": 8, "height": 8, "intrinsic_matrix": [9,0,0,0,9,0,4,4,1]}}]}`)
	f.Fuzz(func(t *testing.T, text string) { wantSoundSet(t, folder{"transforms.json": text}) })
}

func FuzzCOLMAPText(f *testing.F) {
	f.Add(pinhole, "1 1 0 0 0 0 0 4 1 a/b.png\n1 2 -1\n")
	f.Fuzz(func(t *testing.T, cameras, images string) {
		wantSoundSet(t, folder{"cameras.txt": cameras, "images.txt": images})
	})
}

func FuzzCOLMAPBinary(f *testing.F) {
	one := count(math.Float64bits(1))
	f.Add(count(1)+count(1)+count(8)+count(8)+strings.Repeat(one, 3),
		count(1)+"\x01\x00\x00\x00"+strings.Repeat(one, 7)+"\x01\x00\x00\x00a.png\x00"+count(0))
	f.Fuzz(func(t *testing.T, cameras, images string) {
		wantSoundSet(t, folder{"cameras.bin": cameras, "images.bin": images})
	})
}
