package camtrans

import (
	"math"
	"testing"

	"pgregory.net/rapid"
)

func TestOperationsAgainstWorkedValues(t *testing.T) {
	cos30 := math.Sqrt(3) / 2
	for _, c := range []struct {
		name      string
		got, want Mat4
		tolerance float64
	}{
		{"quarter turn about x", Rotation(Vec3{1, 0, 0}, 90), Mat4{{1, 0, 0, 0}, {0, 0, -1, 0}, {0, 1, 0, 0}, {0, 0, 0, 1}}, 0},
		{"three quarters about y", Rotation(Vec3{0, 5, 0}, 270), Mat4{{0, 0, -1, 0}, {0, 1, 0, 0}, {1, 0, 0, 0}, {0, 0, 0, 1}}, 0},
		{"30 about z", Rotation(Vec3{0, 0, 1e-200}, 30), Mat4{{cos30, -0.5, 0, 0}, {0.5, cos30, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}, 1e-15},
		{"a third about the diagonal", Rotation(Vec3{1, 1, 1}, 120), Mat4{{0, 0, 1, 0}, {1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 0, 1}}, 1e-15},
		{"about a point", Rotation(Vec3{0, 0, 1}, 90).About(Vec3{1, 2, 3}), Mat4{{0, -1, 0, 3}, {1, 0, 0, 1}, {0, 0, 1, 0}, {0, 0, 0, 1}}, 0},
		{"quaternion", Quat{1, 2, 3, 4}.Matrix(), Mat4{
			{2. / 15, -10. / 15, 11. / 15, 0}, {14. / 15, 5. / 15, 2. / 15, 0}, {-5. / 15, 10. / 15, 10. / 15, 0}, {0, 0, 0, 1},
		}, 1e-15},
		{"zero quaternion", Quat{}.Matrix(), Identity(), 0},
		{"reflection", Reflection(Vec3{3, 4, 0}), Mat4{{0.28, -0.96, 0, 0}, {-0.96, -0.28, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}, 1e-15},
		{"shear", Shear([3][3]float64{{9, 1, 2}, {3, 9, 4}, {5, 6, 9}}), Mat4{{1, 1, 2, 0}, {3, 1, 4, 0}, {5, 6, 1, 0}, {0, 0, 0, 1}}, 0},
		{"flattening", Flattening(Vec3{0, 3, 4}, 5), Mat4{{1, 0, 0, 0}, {0, 0.64, -0.48, 3}, {0, -0.48, 0.36, 4}, {0, 0, 0, 1}}, 1e-15},
		{"central projection", CentralProjection(4), Mat4{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, -0.25, 0}}, 0},
		{"translation after scaling", Translation(Vec3{1, 2, 3}).Mul(Scaling(Vec3{2, 2, 2})), Mat4{{2, 0, 0, 1}, {0, 2, 0, 2}, {0, 0, 2, 3}, {0, 0, 0, 1}}, 0},
	} {
		wantMatrix(t, c.name, c.got, c.want, c.tolerance)
	}
}

func TestQuaternionsAgreeWithAxisAndAngle(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		axis, degrees := anyAxis(t), anyAngle(t)
		sin, cos := math.Sincos(degrees * math.Pi / 360)
		v, rotation := axis.Unit().Scale(sin), Rotation(axis, degrees)
		wantMatrix(t, "from half the angle", Quat{v[0], v[1], v[2], cos}.Matrix(), rotation, 1e-13)
		wantMatrix(t, "there and back", QuatOf(rotation).Matrix(), rotation, 1e-13)
	})
}

func TestNormalsStaySquareAndKeepTheirSide(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m, normal := anyAffine(t), anyAxis(t).Unit()
		moved := m.NormalMatrix().Direction(normal).Unit()
		if dot := moved.Dot(m.Direction(anyAxis(t).Across(normal))); math.Abs(dot) > 1e-10 {
			t.Fatalf("the normal leans on a tangent by %g", dot)
		}
		if moved.Dot(m.Direction(normal)) <= 0 {
			t.Fatal("the normal points into the surface")
		}
	})
}

func TestFlatteningNeverMirrors(t *testing.T) {
	for i := range 125 {
		normal := Vec3{float64(1 + i%5), float64(1 + i/5%5), float64(1 + i/25)}
		if Flattening(normal, 0).Mirrors() || !Reflection(normal).Mirrors() {
			t.Errorf("wrong handedness for the normal %v", normal)
		}
	}
}

func TestInverseUndoesAMatrix(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		projective := Perspective(50, 1.5, 1, 20).Projection().Mul(anyRigid(t))
		for _, m := range []Mat4{anyRigid(t), anyRigid(t).Mul(anyScaling(t)), anyAffine(t), projective} {
			inverse, ok := m.Inverse()
			if !ok {
				t.Fatalf("%v has no inverse", m)
			}
			wantMatrix(t, "inverse first", m.Mul(inverse), Identity(), 1e-9)
			wantMatrix(t, "inverse last", inverse.Mul(m), Identity(), 1e-9)
			if inverse.IsAffine() != m.IsAffine() {
				t.Fatalf("the last row became %v", inverse[3])
			}
		}
	})
}

func TestShortcutsEqualTheGeneralInverse(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rigid := anyRigid(t)
		general, _ := rigid.generalInverse()
		wantMatrix(t, "rigid", rigid.rigidInverse(), general, 1e-12)
		scaled := rigid.Mul(anyScaling(t))
		general, _ = scaled.generalInverse()
		wantMatrix(t, "scaled", scaled.scaledInverse(), general, 1e-11)
	})
}

func TestInverseTellsSingularFromExtreme(t *testing.T) {
	shear := Shear([3][3]float64{{0, 0.5, 0}})
	for name, m := range map[string]Mat4{
		"zero scale": Scaling(Vec3{1, 0, 1}), "flattening": Flattening(Vec3{1, 2, 3}, 1), "projection": CentralProjection(2),
		"two shears": Shear([3][3]float64{{0, 2, 0}, {0.5, 0, 0}}), "not a number": Scaling(Vec3{1, math.NaN(), 1}),
	} {
		if _, ok := m.Inverse(); ok {
			t.Errorf("%s has an inverse", name)
		}
	}
	for name, m := range map[string]Mat4{
		"tiny": Scaling(Vec3{1e-30, 1, 1e-9}).Mul(shear), "far off": Translation(Vec3{1e15, 1e15, 0}).Mul(shear),
	} {
		if _, ok := m.Inverse(); !ok {
			t.Errorf("%s has no inverse", name)
		}
	}
	inverse, _ := shear.Inverse()
	wantMatrix(t, "a shear, which no shortcut fits", inverse, Shear([3][3]float64{{0, -0.5, 0}}), 0)
}
