package fbx

import (
	"errors"
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
)

// ticksPerSecond is the format's unit of time, which all the usual frame rates divide.
const ticksPerSecond = 46_186_158_000

// key is a point of an animation curve, with the way from it to the next.
type key struct {
	seconds, value float64
	way            way
	// For a cubic way: the slopes per second on leaving this key and on reaching the next, and how far their
	// handles reach, as shares of the time between the two. An automatic slope is left to be worked out.
	slopes, weights [2]float64
	automatic       bool
}

type way uint8

const (
	linear way = iota
	cubic
	// holdThis keeps the key's value until the next, and holdNext takes the next one's at once.
	holdThis
	holdNext
)

// evenWeight is the reach of the handles with which a Bézier curve is a plain cubic of time.
const evenWeight = 1.0 / 3

// trackOf turns a curve into a track of cubic Hermite keys, in which all of its ways can be said.
func trackOf(keys []key, slot int, start float64) (mesh.Track, error) {
	for i, k := range keys {
		tame := max(math.Abs(k.value), math.Abs(k.slopes[0]), math.Abs(k.slopes[1]), math.Abs(k.seconds-start)) < 1e30
		if !tame || i > 0 && k.seconds < keys[i-1].seconds {
			return mesh.Track{}, errors.New("a curve's keys are out of order or not finite")
		}
	}
	b := trackBuilder{start: start}
	b.Track = mesh.Track{First: slot, Width: 1, Interpolation: mesh.Cubic}
	b.Times, b.Values = make([]float32, 0, len(keys)), make([]float32, 0, 3*len(keys))
	b.add(keys[0].seconds, keys[0].value, 0, 0)
	for i, from := range keys[:len(keys)-1] {
		to, slopes := keys[i+1], from.slopes
		if from.automatic {
			slopes[0] = automaticSlope(keys, i)
		}
		if to.automatic || from.automatic && to.way != cubic {
			slopes[1] = automaticSlope(keys, i+1)
		}
		const slack = 1e-3 // weights are stored with four digits
		switch {
		case from.way == holdThis:
			b.add(to.seconds, from.value, 0, 0)
			b.add(to.seconds, to.value, 0, 0)
		case from.way == holdNext:
			b.add(from.seconds, to.value, 0, 0)
			b.add(to.seconds, to.value, 0, 0)
		case from.way == linear:
			b.addLine(to.seconds, to.value)
		case max(math.Abs(from.weights[0]-evenWeight), math.Abs(from.weights[1]-evenWeight)) > slack:
			b.addWeighted(from, to, slopes)
		default:
			b.add(to.seconds, to.value, slopes[0], slopes[1])
		}
	}
	return b.Track, nil
}

// automaticSlope is that of the line through a key's neighbours, limited so that the curve does not overshoot
// (Fritsch and Carlson, 1980). It is level at the ends and where the curve turns.
func automaticSlope(keys []key, i int) float64 {
	if i == 0 || i == len(keys)-1 {
		return 0
	}
	secant := func(from, to key) float64 { return (to.value - from.value) / (to.seconds - from.seconds) }
	before, after := secant(keys[i-1], keys[i]), secant(keys[i], keys[i+1])
	if !(float64(before*after) > 0) || !camtrans.Finite(before, after) {
		return 0
	}
	steepest := 3 * min(math.Abs(before), math.Abs(after))
	return min(max(secant(keys[i-1], keys[i+1]), -steepest), steepest)
}

type trackBuilder struct {
	mesh.Track
	start float64
	// seconds and value are those of the latest key.
	seconds, value float64
}

// add appends a key, given the slopes on leaving the key before and on reaching this one.
func (b *trackBuilder) add(seconds, value, leaving, arriving float64) {
	narrow := func(x float64) float32 { return float32(min(max(x, -math.MaxFloat32), math.MaxFloat32)) }
	if len(b.Values) > 0 {
		b.Values[len(b.Values)-1] = narrow(leaving)
	}
	b.Times, b.Values = append(b.Times, float32(seconds-b.start)), append(b.Values, narrow(arriving), narrow(value), 0)
	b.seconds, b.value = seconds, value
}

func (b *trackBuilder) addLine(seconds, value float64) {
	slope := 0.0
	if seconds > b.seconds {
		slope = (value - b.value) / (seconds - b.seconds)
	}
	b.add(seconds, value, slope, slope)
}

// weightedPieces is how many straight pieces follow a curve with uneven handles, whose time is itself a cubic.
const weightedPieces = 32

func (b *trackBuilder) addWeighted(from, to key, slopes [2]float64) {
	span := to.seconds - from.seconds
	first, last := camtrans.Vec3{from.seconds, from.value}, camtrans.Vec3{to.seconds, to.value}
	second := first.Add(camtrans.Vec3{1, slopes[0]}.Scale(span * unitRange(from.weights[0])))
	third := last.Sub(camtrans.Vec3{1, slopes[1]}.Scale(span * unitRange(from.weights[1])))
	for piece := 1; piece < weightedPieces; piece++ {
		t := float64(float64(piece) / weightedPieces)
		u := 1 - t
		p := first.Scale(u * u * u).Add(second.Scale(3 * u * u * t)).
			Add(third.Scale(3 * u * t * t)).Add(last.Scale(t * t * t))
		b.addLine(min(max(p[0], b.seconds), to.seconds), p[1])
	}
	b.addLine(to.seconds, to.value)
}
