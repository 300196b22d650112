package camtrans

import (
	"math"
	"testing"

	"pgregory.net/rapid"
)

func TestLookAlong(t *testing.T) {
	pose, _ := LookAlong(Vec3{3, 1, 4}, Vec3{-3, 0, -4}, Vec3{0.3, 2, 0.4})
	wantMatrix(t, "view", pose.View(), Mat4{{0.8, 0, -0.6, 0}, {0, 1, 0, -1}, {0.6, 0, 0.8, -5}, {0, 0, 0, 1}}, 1e-14)
	for _, pair := range [][2]Vec3{{{0, -2, 0}, {0, 1, 0}}, {{}, {0, 1, 0}}, {{1, 0, 0}, {}}, {{1, 2, 3}, {0.1, 0.2, 0.3}}} {
		if _, ok := LookAlong(Vec3{}, pair[0], pair[1]); ok {
			t.Errorf("look %v with up %v gave a pose", pair[0], pair[1])
		}
	}
	pose, _ = LookAlong(Vec3{}, Vec3{1, 2, 3}, Vec3{1, 2, 3 + 1e-7})
	wantOrthonormal(t, pose)
}

func TestTurnsAndMovesGoTheDocumentedWay(t *testing.T) {
	home, _ := LookAlong(Vec3{}, Vec3{0, 0, -1}, Vec3{0, 1, 0})
	wantVector(t, "yaw looks right", home.Yaw(90).W.Negated(), Vec3{1, 0, 0})
	wantVector(t, "pitch looks up", home.Pitch(90).W.Negated(), Vec3{0, 1, 0})
	wantVector(t, "roll takes the picture's top to its right", home.Roll(90).View().Point(Vec3{0, 1, -1}), Vec3{1, 0, -1})
	wantVector(t, "move is in the turned frame", home.Yaw(90).Move(1, 2, 3).Eye, Vec3{3, 2, 1})
	rapid.Check(t, func(t *rapid.T) {
		wantOrthonormal(t, anyPose(t).Yaw(anyAngle(t)).Pitch(anyAngle(t)).Roll(anyAngle(t)))
	})
}

func TestProjectionsAgainstWorkedValues(t *testing.T) {
	offAxis := Lens{Left: -1, Right: 3, Bottom: 0, Top: 2, Near: 2, Far: 6}
	wantMatrix(t, "frustum", offAxis.Projection(), Mat4{{1, 0, 0.5, 0}, {0, 2, 1, 0}, {0, 0, -2, -6}, {0, 0, -1, 0}}, 0)
	offAxis.Orthographic = true
	wantMatrix(t, "ortho", offAxis.Projection(), Mat4{{0.5, 0, 0, -0.5}, {0, 1, 0, -1}, {0, 0, -0.5, -2}, {0, 0, 0, 1}}, 0)
	wantMatrix(t, "perspective", Perspective(90, 2, 1, 3).Projection(), Mat4{{0.5, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, -2, -3}, {0, 0, -1, 0}}, 1e-15)
	twoAngles := PerspectiveAngles(60, 90, 1, 3)
	wantMatrix(t, "two angles", twoAngles.Projection(), Mat4{{math.Sqrt(3), 0, 0, 0}, {0, 1, 0, 0}, {0, 0, -2, -3}, {0, 0, -1, 0}}, 1e-15)
	wantMatrix(t, "centred ortho", Orthographic(4, 2, -1, 1).Projection(), Scaling(Vec3{0.25, 0.5, -1}), 0)
	wantMatrix(t, "viewport", Viewport(10, 20, 200, 100), Mat4{{100, 0, 0, 110}, {0, -50, 0, 70}, {0, 0, 0.5, 0.5}, {0, 0, 0, 1}}, 0)
	fovX, fovY := twoAngles.WithPlanes(7, 9).Angles()
	wantVector(t, "angles after moving the planes", Vec3{fovX, fovY}, Vec3{60, 90})
}

func anyCamera(t *rapid.T) Camera {
	angle, near := rapid.Float64Range(5, 170), rapid.Float64Range(0.1, 10).Draw(t, "near")
	far := near * rapid.Float64Range(1.1, 100).Draw(t, "range")
	return Camera{anyPose(t), PerspectiveAngles(angle.Draw(t, "fovX"), angle.Draw(t, "fovY"), near, far)}
}

func TestCamtransEqualsProjectionTimesView(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		camera := anyCamera(t)
		f, _ := camera.Factors()
		product := f.Unhinge.Mul(f.Scale).Mul(f.Rotate).Mul(f.Translate)
		wantVector(t, "near plane", product.Point(camera.Move(0, 0, camera.Near).Eye), Vec3{})
		wantVector(t, "far plane", product.Point(camera.Move(0, 0, camera.Far).Eye), Vec3{0, 0, -1})
		product[2] = product[2].Scale(-2).Add(product[3].Scale(-1))
		for row := range product {
			product[row] = product[row].Scale(camera.Far)
		}
		wantMatrix(t, "camtrans", product, camera.Projection().Mul(camera.View()), 1e-10)
	})
	for _, lens := range []Lens{Orthographic(1, 1, 1, 2), {Left: -1, Right: 2, Bottom: -1, Top: 1, Near: 1, Far: 2}} {
		if _, ok := (Camera{Lens: lens}).Factors(); ok {
			t.Errorf("%+v has camtrans factors", lens)
		}
	}
}

func TestAPointSentToItsPixelReturns(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		camera := anyCamera(t)
		camera.Orthographic = rapid.Bool().Draw(t, "orthographic")
		offset := anyVector(t, 1)
		p := camera.Move(offset[0], offset[1], Lerp(camera.Near, camera.Far, math.Abs(offset[2]))).Eye
		toPixel := Viewport(3, 5, 640, 480).Mul(camera.Projection()).Mul(camera.View())
		back, ok := toPixel.Inverse()
		if got := back.Point(toPixel.Point(p)); !ok || got.Sub(p).Length() > 1e-6*camera.Far {
			t.Fatalf("%v came back as %v", p, got)
		}
	})
}
