package transform

import (
	"strings"
	"testing"
	"unicode"

	"softrender/internal/camtrans"
)

// brickBounds are those of a box from (1, 2, 3) to (3, 6, 4).
func brickBounds(m camtrans.Mat4) camtrans.Box {
	box := camtrans.EmptyBox()
	for _, corner := range (camtrans.Box{Min: camtrans.Vec3{1, 2, 3}, Max: camtrans.Vec3{3, 6, 4}}).Corners() {
		box = box.With(m.Point(corner))
	}
	return box
}

func evaluate(bounds Bounds, texts ...string) (camtrans.Mat4, error) {
	program, err := Parse(texts...)
	if err != nil {
		return camtrans.Mat4{}, err
	}
	return program.Matrix(bounds)
}

// images gives where each text takes the point (1, 2, 3).
var images = map[string]camtrans.Vec3{
	"":                                       {1, 2, 3},
	" ;; ":                                   {1, 2, 3},
	"translate 1,-1,.5":                      {2, 1, 3.5},
	"Translate +1. , 1E+01 ,\n 0":            {2, 12, 3},
	"scale 2":                                {2, 4, 6},
	"scale 1,-1,2":                           {1, -2, 6},
	"scale 2 about 1,1,1":                    {1, 3, 5},
	"scale 2 about center":                   {0, 0, 2.5},
	"rotate z 90":                            {-2, 1, 3},
	"rotate -Z 90":                           {2, -1, 3},
	"rotate 2,2,2 120":                       {3, 1, 2},
	"rotate x 180 ABOUT Centre":              {1, 6, 4},
	"quaternion 0,3,0,3":                     {3, 2, -1},
	"reflect x":                              {-1, 2, 3},
	"reflect 1,-1,0":                         {2, 1, 3},
	"reflect y about 0,5,0":                  {1, 8, 3},
	"shear xy=2":                             {5, 2, 3},
	"shear xy = 1,yz=1 zx=-1":                {3, 5, 2},
	"shear xz=1 yx=1 zy=1":                   {4, 3, 5},
	"shear xy=1 about 0,2,0":                 {1, 2, 3},
	"matrix 0,1,0, 0,0,1, 2,0,0":             {2, 3, 2},
	"matrix 1,0,0,5 0,1,0,6 0,0,1,7":         {6, 8, 10},
	"flatten y 5":                            {1, 5, 3},
	"flatten 0,0,-2 1":                       {1, 2, -1},
	"scale 1,1,-1; project 6":                {2, 4, -6},
	"normalize":                              {-0.25, -0.5, -0.125},
	"rotate z 90; normalize":                 {0.5, -0.25, -0.125},
	"scale 0; normalize":                     {0, 0, 0},
	"translate 1,0,0; scale 2":               {4, 4, 6},
	"scale 2\r\ntranslate 1,0,0\n":           {3, 4, 6},
	"shear xy=1; scale 2; invert":            {-0.5, 1, 1.5},
	"scale 2; invert; translate 0,0,1":       {0.5, 1, 2.5},
	"matrix 1,0,0,0,0,1,0,0,0,0,1,0,0,0,0,2": {0.5, 1, 1.5},
}

func TestOperations(t *testing.T) {
	for text, want := range images {
		m, err := evaluate(brickBounds, text)
		if got := m.Point(camtrans.Vec3{1, 2, 3}); err != nil || !(got.Sub(want).Length() < 1e-14) {
			t.Errorf("%q gives %v, %v; want %v", text, got, err, want)
		}
	}
}

func TestTextsFollowOneAnother(t *testing.T) {
	m, err := evaluate(nil, "translate 1,0,0", "scale 2", "invert")
	if want := (camtrans.Mat4{{0.5, 0, 0, -1}, {0, 0.5, 0, 0}, {0, 0, 0.5, 0}, {0, 0, 0, 1}}); err != nil || m != want {
		t.Errorf("got %v, %v", m, err)
	}
}

var mistakes = map[string]string{
	"scale 2; rotate q 45":     `operation 2, "rotate q 45": "q" is not an axis, which is x, y, z or X,Y,Z; the form is 'rotate AXIS DEG [about`,
	"rotat y 30":               `unknown operation "rotat"; did you mean 'rotate AXIS DEG`,
	"wiggle":                   "the operations are translate, scale,",
	"rotate y":                 "the angle is missing",
	"rotate 0,0,0 5":           "the axis is zero",
	"rotate y 30deg":           `"30deg" is not a finite number`,
	"translate 1 2 3":          `the offset takes 3 numbers joined by commas, but "1" has 1; the form is 'translate X,Y,Z'`,
	"translate 1,nan,3":        `"nan" is not a finite number`,
	"translate 1,1e999,3":      `"1e999" is not a finite number`,
	"scale 1,5":                "takes 1 or 3 numbers",
	"scale 2 rotate y 3":       `"rotate" is left over (a semicolon`,
	"scale 2 about":            "the point after about is missing",
	"translate 1,2,3 about 0":  `"about" is left over`,
	"quaternion 0,0,0,0":       "the quaternion is zero",
	"shear":                    "a factor such as xy=0.5 is missing",
	"shear xx=1":               `"xx=1" is none of`,
	"shear xy=1 xy=2":          "xy is given twice",
	"matrix 1,2,3":             "takes 9 or 12 or 16 numbers",
	"project 0":                "the distance is zero",
	"scale 1e200; scale 1e200": `operation 2, "scale 1e200": the numbers grow too large`,
	"normalize":                "there is no model",
	"scale 2 about center":     "there is no model",
	"scale 1,0,1; invert":      `because operation 1, "scale 1,0,1" is singular`,
	"\x1b[2J":                  `"\x1b[2J"`,
	"flatten 1,1,1 0; rotate 1,-1,0 54.735610317245346; invert": "is singular",
}

func TestMistakesAreNamed(t *testing.T) {
	for text, want := range mistakes {
		if _, err := evaluate(nil, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func FuzzTransform(f *testing.F) {
	for text := range images {
		f.Add(text)
	}
	for text := range mistakes {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		m, err := evaluate(brickBounds, text)
		if err != nil && strings.ContainsFunc(err.Error(), unicode.IsControl) {
			t.Fatalf("the message holds a control character: %q", err)
		}
		if err == nil && !m.IsFinite() {
			t.Fatalf("the matrix is %v", m)
		}
	})
}
