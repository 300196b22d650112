package surface

import (
	"math/rand/v2"
	"testing"

	"softrender/internal/camtrans"
)

func TestASampleNeverCallsAFarModelNear(t *testing.T) {
	random, sure := rand.New(rand.NewPCG(1, 2)), 0
	for range 2000 {
		positions, distance := make([][3]float32, 1+random.IntN(200)), 2*farOff*random.Float32()
		for i := range positions {
			positions[i] = [3]float32{random.Float32(), distance + random.Float32(), random.Float32()}
		}
		if IsSurelyNear(positions) {
			if sure++; Origin(finiteBox(positions)) != (camtrans.Vec3{}) {
				t.Fatalf("%d positions at a distance of %v were called near", len(positions), distance)
			}
		}
	}
	if sure < 500 {
		t.Errorf("only %d models were called near", sure)
	}
}
