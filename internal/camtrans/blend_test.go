package camtrans

import (
	"math"
	"testing"

	"pgregory.net/rapid"
)

func TestBlendAgainstWorkedValues(t *testing.T) {
	turn := func(degrees float64) Mat4 { return Rotation(Vec3{0, 0, 1}, degrees) }
	scale := func(x, y, z float64) Mat4 { return Scaling(Vec3{x, y, z}) }
	for _, c := range []struct {
		name           string
		from, to, want Mat4
		share          float64
		how            Blending
	}{
		{"even rate", Identity(), turn(120), turn(30), 0.25, ByQuaternion},
		{"short arc", turn(170), turn(-170), turn(175), 0.25, ByQuaternion},
		{"basis", Identity(), turn(90), turn(math.Atan(1.0/3) * 180 / math.Pi), 0.25, ByBasis},
		{"basis at the middle of a half turn", Identity(), turn(180), turn(90), 0.5, ByBasis},
		{
			"all three parts", Identity(), Translation(Vec3{2, 4, 6}).Mul(turn(90)).Mul(scale(3, 5, 1)),
			Translation(Vec3{1, 2, 3}).Mul(turn(45)).Mul(scale(2, 3, 1)), 0.5, ByQuaternion,
		},
		{"shear", Identity(), Shear([3][3]float64{{0, 1, 0}}), Shear([3][3]float64{{0, 0.5, 0}}), 0.5, ByQuaternion},
		{"into a mirror", Identity(), scale(-1, 1, 1), scale(0.5, 1, 1), 0.25, ByQuaternion},
		{"out of a mirror", scale(1, -1, 1), Identity(), scale(1, -0.5, 1), 0.25, ByQuaternion},
		{"mirrored throughout", scale(-1, 1, 1), turn(160).Mul(scale(-1, 1, 1)), turn(80).Mul(scale(-1, 1, 1)), 0.5, ByQuaternion},
		{"growing from nothing", scale(0, 0, 0), turn(70), turn(70).Mul(scale(0.5, 0.5, 0.5)), 0.5, ByQuaternion},
		{"growing from a plane", scale(0, 1, 1), turn(80), turn(40).Mul(scale(0.5, 1, 1)), 0.5, ByQuaternion},
		{"growing from a line", scale(0, 1, 0), turn(80), turn(40).Mul(scale(0.5, 1, 0.5)), 0.5, ByQuaternion},
	} {
		wantMatrix(t, c.name, c.from.Blend(c.to, c.share, c.how), c.want, 1e-14)
	}
}

func anyBlending(t *rapid.T) Blending {
	return rapid.SampledFrom([]Blending{ByQuaternion, ByBasis}).Draw(t, "how")
}

func TestBlendedFramesStayOrthonormal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		from, to, share := anyPose(t), anyPose(t), rapid.Float64Range(0, 1).Draw(t, "share")
		blended := from.Blend(to, share, anyBlending(t))
		wantOrthonormal(t, blended)
		wantVector(t, "eye", blended.Eye, from.Eye.Add(to.Eye.Sub(from.Eye).Scale(share)))
	})
}

func TestBlendedMatricesReachTheirEndsWithoutAJump(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		from, to, how := anyAffine(t), anyAffine(t), anyBlending(t)
		if rapid.Bool().Draw(t, "flatten") {
			from = Flattening(anyAxis(t), 1).Mul(from)
		}
		wantMatrix(t, "start", from.Blend(to, 1e-12, how), from, 1e-8)
		wantMatrix(t, "end", from.Blend(to, 1-1e-12, how), to, 1e-8)
	})
}
