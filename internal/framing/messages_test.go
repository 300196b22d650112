package framing

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
)

func TestRefusalsNameTheSettings(t *testing.T) {
	one, x := new(1.0), &vec{5, 0, 0}
	for want, r := range map[string]Request{
		"Eye holds NaN":                   {Eye: &vec{0, math.NaN(), 0}},
		"Yaw holds +Inf":                  {Yaw: math.Inf(1)},
		"Far holds 1e+300":                {Far: new(1e300)},
		"Target and Look":                 {Target: x, Look: x},
		"Eye and View":                    {Eye: x, View: "top"},
		"Look and Azimuth":                {Look: x, Azimuth: one},
		"View and Azimuth":                {View: "front", Azimuth: one},
		"View top and Elevation":          {View: "top", Elevation: one},
		"Frustum and FovX":                {Frustum: &[4]float64{-1, 1, -1, 1}, FovX: one},
		"OrthoHeight and Projection":      {OrthoHeight: one, Projection: Perspective},
		"Projection ortho and Fov":        {Fov: one, Projection: Orthographic},
		"a camera from a file and Eye":    {Stored: &Stored{}, Eye: x},
		"unknown view \"frnt\"":           {View: "frnt"},
		"the views are front, back":       {View: "sideways"},
		"Up is zero":                      {Up: &vec{}},
		"Look is zero":                    {Look: &vec{}},
		"Eye and Target are the same":     {Eye: x, Target: x},
		"Up is parallel to Look":          {Look: x, Up: x},
		"Up is parallel to the line from": {Eye: x, Target: &vec{}, Up: x},
		"Margin is 0.5":                   {Margin: new(0.5)},
		"Fov is 180":                      {Fov: new(180.0)},
		"FovX is 0":                       {FovX: new(0.0)},
		"OrthoHeight is -1":               {OrthoHeight: new(-1.0)},
		"left must be less than right":    {Frustum: &[4]float64{1, 1, 0, 1}},
		"Near (1) must be less than Far":  {Near: one, Far: one},
		"Near is 0; in perspective":       {Near: new(0.0)},
		"Far is -1; in perspective":       {Far: new(-1.0)},
		"too large or too small":          {Fov: new(1e-320)},
	} {
		r.Width, r.Height = 10, 10
		if _, err := Fit(cube(), r); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAnyRequestGivesASoundCameraOrAnError(t *testing.T) {
	number := rapid.SampledFrom([]float64{0, 1, -1, 0.25, 30, 179.9999, 1e-300, 1e-12, 1e12, -1e99})
	vector := rapid.Custom(func(t *rapid.T) vec { return vec{number.Draw(t, "x"), number.Draw(t, "y"), number.Draw(t, "z")} })
	rapid.Check(t, func(t *rapid.T) {
		r := Request{Width: 7, Height: 3, Projection: Projection(rapid.IntRange(0, 2).Draw(t, "projection")), Move: vector.Draw(t, "move")}
		for range 2 {
			*rapid.SampledFrom([]**vec{&r.Up, &r.Eye, &r.Target, &r.Look}).Draw(t, "field") = new(vector.Draw(t, "vector"))
		}
		*rapid.SampledFrom([]**float64{&r.Margin, &r.Fov, &r.FovX, &r.OrthoHeight, &r.Near, &r.Far}).Draw(t, "field") = new(number.Draw(t, "number"))
		c, err := Fit(cube(), r)
		if err != nil {
			return
		}
		wantVector(t, "U × V", c.U.Cross(c.V), c.W.Unit())
		if !c.Projection().IsFinite() || c.Near >= c.Far || !c.Orthographic && c.Near <= 0 {
			t.Fatalf("got %+v", c)
		}
	})
}

func TestWhyBlank(t *testing.T) {
	eye := &vec{0, 0, 10}
	for want, r := range map[string]Request{
		"behind the camera, by 9 to 11; its centre is at 0,0,0 and the eye at 0,0,10": {Eye: eye, Look: &vec{0, 0, 1}},
		"behind the camera": {Eye: eye, Look: &vec{0, 0, 1}, Projection: Orthographic},
		"beyond the far plane: it lies 9 to 11 in front of the camera, and Far is 5": {Eye: eye, Far: new(5.0)},
		"nearer than the near plane":       {Eye: eye, Near: new(12.0)},
		"to the left of the picture":       {Eye: eye, Yaw: 40},
		"to the right of and above the pi": {Eye: eye, Projection: Orthographic, Move: vec{-3, -3, 0}},
		"is below the picture":             {Eye: eye, Pitch: 40},
	} {
		if got := fmt.Sprint(WhyBlank(cube(), mustFit(t, cube(), r))); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	camera := mustFit(t, cube(), Request{})
	if got := WhyBlank(cube(), camera); got != nil {
		t.Errorf("a model in view is blamed: %s", got)
	}
	if got := fmt.Sprint(WhyBlank(subjectOf(&mesh.Mesh{}), camera)); !strings.Contains(got, "no triangles") {
		t.Errorf("got %q for an empty model", got)
	}
	inverted := cloud(vec{0, 0, 1})
	inverted.Models[0].Transform = camtrans.CentralProjection(1)
	if got := fmt.Sprint(WhyBlank(inverted, camera)); !strings.Contains(got, "positive w") {
		t.Errorf("got %q for a model behind the centre of projection", got)
	}
}
