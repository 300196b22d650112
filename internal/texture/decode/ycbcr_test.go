package decode

import (
	"math"
	"testing"
)

func TestYCbCrFollowsBT601ToItsExtremes(t *testing.T) {
	for _, c := range []struct {
		levels                  *levelRange
		black, lumaSpan, chroma float64
	}{{&fullRange, 0, 255, 255}, {&videoRange, 16, 219, 224}} {
		tables := c.levels.tables()
		for i := range 16 * 16 * 16 {
			y, cb, cr := byte(i%16*17), byte(i/16%16*17), byte(i/256*17)
			var got [4]byte
			tables.convert(got[:], []byte{y}, []byte{cb}, []byte{cr})
			luma := (float64(y) - c.black) / c.lumaSpan
			red, blue := luma+1.402*(float64(cr)-128)/c.chroma, luma+1.772*(float64(cb)-128)/c.chroma
			for channel, want := range []float64{red, (luma - 0.299*red - 0.114*blue) / 0.587, blue, 1} {
				if want = 255 * min(max(want, 0), 1); math.Abs(float64(got[channel])-want) > 0.51 {
					t.Fatalf("%d, %d, %d gave %d in channel %d, not %v", y, cb, cr, got[channel], channel, want)
				}
			}
		}
	}
}
