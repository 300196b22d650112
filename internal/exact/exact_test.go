package exact

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestAgreesWithTheStandardLibrary(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	near := func(name string, got, want float64) {
		t.Helper()
		if math.Abs(got-want) > 2e-14*max(1, math.Abs(want)) {
			t.Fatalf("%s: got %v, want %v", name, got, want)
		}
	}
	for range 5000 {
		x, y := random.NormFloat64()*3, random.NormFloat64()*3
		sin, cos := SinCos(x * 100)
		near("sin", sin, math.Sin(x*100*math.Pi/180))
		near("cos", cos, math.Cos(x*100*math.Pi/180))
		near("tan", Tan(x*4), math.Tan(x*4*math.Pi/180))
		near("atan2", Atan2(y, x), math.Atan2(y, x)*180/math.Pi)
		near("exp", Exp(x), math.Exp(x))
		near("log", Log(x*x), math.Log(x*x))
		near("pow", Pow(math.Abs(x), 2.4), math.Pow(math.Abs(x), 2.4))
	}
}

func TestQuarterTurnsAreExact(t *testing.T) {
	for quarter := -9; quarter <= 9; quarter++ {
		sin, cos := SinCos(float64(quarter) * 90)
		if want := [4][2]float64{{0, 1}, {1, 0}, {0, -1}, {-1, 0}}[quarter&3]; [2]float64{sin, cos} != want {
			t.Errorf("%d quarters: got %v, %v", quarter, sin, cos)
		}
	}
}
