package camtrans

import (
	"flag"
	"math"
	"os"
	"testing"

	"pgregory.net/rapid"
)

// TestMain seeds the properties; -rapid.seed on the command line still overrides it.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

func anyVector(t *rapid.T, reach float64) Vec3 {
	coordinate := rapid.Float64Range(-reach, reach)
	return Vec3{coordinate.Draw(t, "x"), coordinate.Draw(t, "y"), coordinate.Draw(t, "z")}
}

func anyAxis(t *rapid.T) Vec3 {
	return rapid.Custom(func(t *rapid.T) Vec3 { return anyVector(t, 1) }).
		Filter(func(v Vec3) bool { return v.Length() > 0.01 }).Draw(t, "axis")
}

func anyAngle(t *rapid.T) float64 { return rapid.Float64Range(-360, 360).Draw(t, "degrees") }

func anyRigid(t *rapid.T) Mat4 {
	return Translation(anyVector(t, 10)).Mul(Rotation(anyAxis(t), anyAngle(t)))
}

// anyScaling may mirror, and never flattens.
func anyScaling(t *rapid.T) Mat4 {
	factor := rapid.OneOf(rapid.Float64Range(0.1, 10), rapid.Float64Range(-10, -0.1))
	return Scaling(Vec3{factor.Draw(t, "sx"), factor.Draw(t, "sy"), factor.Draw(t, "sz")})
}

func anyAffine(t *rapid.T) Mat4 {
	k := anyVector(t, 2)
	return anyRigid(t).Mul(Shear([3][3]float64{{0, k[0], k[1]}, {0, 0, k[2]}})).Mul(anyScaling(t))
}

func anyPose(t *rapid.T) Pose {
	m := anyRigid(t)
	return Pose{Eye: m.Column(3), U: m.Column(0), V: m.Column(1), W: m.Column(2)}
}

func wantMatrix(t rapid.TB, what string, got, want Mat4, tolerance float64) {
	t.Helper()
	for row := range 4 {
		for column := range 4 {
			if !(math.Abs(got[row][column]-want[row][column]) <= tolerance) {
				t.Fatalf("%s:\n got %v\nwant %v", what, got, want)
			}
		}
	}
}

func wantVector(t rapid.TB, what string, got, want Vec3) {
	t.Helper()
	if !(got.Sub(want).Length() <= 1e-9) {
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
}

func wantOrthonormal(t rapid.TB, p Pose) {
	t.Helper()
	wantMatrix(t, "view times placement", p.View().Mul(p.Placement()), Identity(), 1e-12)
	wantVector(t, "U × V", p.U.Cross(p.V), p.W)
}
