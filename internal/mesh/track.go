package mesh

import (
	"math"
	"sort"

	"softrender/internal/camtrans"
)

// Interpolation is how a track gets from one key to the next.
type Interpolation uint8

// The interpolations.
const (
	Linear Interpolation = iota
	Step
	// Cubic keys hold three values each: the slope before the key, its value, and the slope after it, per second.
	Cubic
)

// Track drives Width neighbouring numbers of a rig's state, from First on.
// Before its first key and after its last, it holds their values.
type Track struct {
	First, Width int
	// Times are at least one, and never fall. Two keys at one time make a jump.
	Times         []float32
	Values        []float32
	Interpolation Interpolation
	// Rotation marks a quaternion, which turns along the short arc and is kept at length 1.
	Rotation bool
}

// apply writes the track's value at a time into a state.
func (t *Track) apply(state State, seconds float64) {
	out := state[t.First:][:t.Width]
	// Rounding the time as the keys were rounded lets 0.2 reach the key that was meant to be at 0.2.
	rounded := float32(min(max(seconds, -math.MaxFloat32), math.MaxFloat32))
	next := sort.Search(len(t.Times), func(i int) bool { return t.Times[i] > rounded })
	key := max(next-1, 0)
	for i, value := range t.value(key) {
		out[i] = float64(value)
	}
	if next > 0 && next < len(t.Times) && t.Interpolation != Step && rounded != t.Times[key] {
		span := float64(t.Times[next]) - float64(t.Times[key])
		t.blend(out, key, span, (seconds-float64(t.Times[key]))/span)
	}
	if t.Rotation {
		*(*camtrans.Quat)(out) = camtrans.Quat(out).Unit()
	}
}

func (t *Track) value(key int) []float32 {
	if t.Interpolation == Cubic {
		key = 3*key + 1
	}
	return t.Values[key*t.Width:][:t.Width]
}

// blend moves out, which holds a key's value, a share s of the way to the next key, span seconds later.
func (t *Track) blend(out []float64, key int, span, s float64) {
	end := t.value(key + 1)
	switch {
	case t.Interpolation == Cubic:
		// The cubic Hermite basis, as in appendix C of the glTF 2.0 specification.
		rest := 1 - s
		ofEnd := float64(s * s * (3 - float64(2*s)))
		ofLeaving, ofArriving := float64(span*s*rest*rest), float64(-span*s*s*rest)
		leaving, arriving := t.Values[(3*key+2)*t.Width:], t.Values[(3*key+3)*t.Width:]
		for i := range out {
			out[i] += float64(ofEnd*(float64(end[i])-out[i])) +
				float64(ofLeaving*float64(leaving[i])) + float64(ofArriving*float64(arriving[i]))
		}
	case t.Rotation:
		to := camtrans.Quat{float64(end[0]), float64(end[1]), float64(end[2]), float64(end[3])}
		*(*camtrans.Quat)(out) = camtrans.Quat(out).Slerp(to, s)
	default:
		for i := range out {
			out[i] += float64(s * (float64(end[i]) - out[i]))
		}
	}
}
