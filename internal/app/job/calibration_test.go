package job

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const calibratedWidth, calibratedHeight = 120, 90

// The pose of every calibration here turns by 0.3 radians about y, and then moves.
var (
	turnCos, turnSin = math.Cos(0.3), math.Sin(0.3)
	shift            = [3]float64{0.2, -0.1, 3}
)

func toCamera(p [3]float64) [3]float64 {
	return [3]float64{turnCos*p[0] + turnSin*p[2] + shift[0], p[1] + shift[1], -turnSin*p[0] + turnCos*p[2] + shift[2]}
}

// vertexAt is the OBJ line of a point of OpenCV's camera space.
func vertexAt(x, y, z float64) string {
	x, y, z = x-shift[0], y-shift[1], z-shift[2]
	return fmt.Sprintln("v", turnCos*x-turnSin*z, y, turnSin*x+turnCos*z)
}

// documented is a lens written out from the documentation of OpenCV and COLMAP, sharing no code with the renderer.
type documented struct {
	fx, fy, cx, cy, skew   float64
	k1, k2, k3, k4, k5, k6 float64
	p1, p2, s1, s2, s3, s4 float64
	fisheye                bool
	// firstCentre is where the top-left pixel's centre is: 0 in OpenCV, and 0.5 in COLMAP.
	firstCentre float64
}

// project returns a column and a row, which are whole at a pixel's centre.
func (d documented) project(p [3]float64) (column, row float64) {
	x, y := p[0]/p[2], p[1]/p[2]
	if r := math.Hypot(x, y); d.fisheye && r > 0 {
		x, y = x*math.Atan(r)/r, y*math.Atan(r)/r
	}
	r2 := x*x + y*y
	r4, r6 := r2*r2, r2*r2*r2
	radial := (1 + d.k1*r2 + d.k2*r4 + d.k3*r6) / (1 + d.k4*r2 + d.k5*r4 + d.k6*r6)
	if d.fisheye {
		radial = 1 + d.k1*r2 + d.k2*r4 + d.k3*r6 + d.k4*r4*r4
	}
	x, y = x*radial+2*d.p1*x*y+d.p2*(r2+2*x*x)+d.s1*r2+d.s2*r4, y*radial+d.p1*(r2+2*y*y)+2*d.p2*x*y+d.s3*r2+d.s4*r4
	return d.fx*x + d.skew*y + d.cx - d.firstCentre, d.fy*y + d.cy - d.firstCentre
}

func put(t *testing.T, name, content string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(name, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
}

// draw renders a file of the working folder.
func draw(t *testing.T, input string, options ...string) *Result {
	t.Helper()
	plan, err := Job{Inputs: []string{input}, Options: flags(t, options...)}.Plan()
	if err != nil {
		t.Fatal(err)
	}
	result, err := new(Runner).Run(plan)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func readPicture(t *testing.T, name string) image.Image {
	t.Helper()
	picture, err := png.Decode(bytes.NewReader(mustRead(t, name)))
	if err != nil {
		t.Fatal(err)
	}
	return picture
}

// wantProjection holds the camera that an option gives against a documented one, in the picture and in a pass.
func wantProjection(t *testing.T, want documented, camera string) {
	t.Helper()
	const half = 0.025
	var dots strings.Builder
	var centres [][3]float64
	for _, x := range []float64{-0.43, 0.013, 0.43} {
		for _, y := range []float64{-0.33, 0.021, 0.33} {
			centres = append(centres, [3]float64{x, y, 1})
			dots.WriteString(vertexAt(x-half, y-half, 1) + vertexAt(x+half, y-half, 1) + vertexAt(x+half, y+half, 1) +
				vertexAt(x-half, y+half, 1) + "f -1 -2 -3 -4\n")
		}
	}
	put(t, "dots.obj", dots.String())
	draw(t, "dots.obj", camera, "output=dots.png", "aa=16")
	picture := readPicture(t, "dots.png")
	for _, centre := range centres {
		column, row := want.project(centre)
		var sum, sumX, sumY float64
		for y := int(row) - 5; y <= int(row)+5; y++ {
			for x := int(column) - 5; x <= int(column)+5; x++ {
				_, _, _, alpha := picture.At(x, y).RGBA()
				sum, sumX, sumY = sum+float64(alpha), sumX+float64(alpha)*float64(x), sumY+float64(alpha)*float64(y)
			}
		}
		if miss := math.Hypot(sumX/sum-column, sumY/sum-row); !(miss < 0.1) {
			t.Errorf("the dot for %.2f,%.2f is drawn %.3f pixels away", column, row, miss)
		}
	}

	// A slanted wall fills the view, so a pixel without a surface would be an empty corner.
	put(t, "wall.obj", vertexAt(-40, -30, 1)+vertexAt(40, -30, 2)+vertexAt(0, 50, 3)+"f 1 2 3\n")
	draw(t, "wall.obj", camera, "output=wall.png", "pass=position=p.npy")
	if wall, ok := readPicture(t, "wall.png").(*image.RGBA); !ok || !wall.Opaque() {
		t.Error("the wall does not fill the picture")
	}
	positions := readFloats(t, "p.npy")
	for i := range calibratedWidth * calibratedHeight {
		p := positions[3*i:]
		column, row := want.project(toCamera([3]float64{float64(p[0]), float64(p[1]), float64(p[2])}))
		if x, y := i%calibratedWidth, i/calibratedWidth; !(math.Hypot(column-float64(x), row-float64(y)) < 0.002) {
			t.Fatalf("the position at %d,%d projects to %.4f,%.4f", x, y, column, row)
		}
	}
}
