package fbx

import (
	"errors"
	"math"
)

// The bits of a key's flags.
const (
	flagConstant = 0x2
	flagCubic    = 0x8
	// flagAutomatic means holdNext on a constant key. flagTCB marks slopes that come from tension, continuity and bias.
	flagAutomatic, flagTCB = 0x100, 0x200
	flagWeighted           = 0x1000000 // the next bit is the same for the handle at the next key
)

// readKeys reads a curve of version 7. Runs of keys share their flags and four more numbers: the two slopes,
// both weights packed into one, and velocities, which are not used.
func (r *reader) readKeys(stored *record) ([]key, error) {
	var arrays []*record
	for _, name := range [...]string{"Time", "ValueFloat", "AttrFlags", "AttrDataFloat", "AttrRefCount"} {
		arrays = append(arrays, stored.child("Key"+name))
	}
	if err := r.decodeAll(arrays); err != nil {
		return nil, errors.New("a curve's data is damaged or too large")
	}
	times, values := r.numbers(arrays[0]), r.numbers(arrays[1])
	flags, data, runs := r.numbers(arrays[2]), r.numbers(arrays[3]), r.numbers(arrays[4])
	if len(times) != len(values) {
		return nil, errors.New("a curve has not as many values as times")
	}
	keys := make([]key, len(times))
	run, used := 0, 0.0
	for i := range keys {
		if run < len(runs)-1 && used >= runs[run] {
			run, used = run+1, 0
		}
		if used++; run < len(flags) && 4*run+4 <= len(data) {
			keys[i] = keyWith(max(indexBelow(flags[run], math.MaxInt32), 0), data[4*run:], stored.isText())
		}
		keys[i].seconds, keys[i].value = times[i]/ticksPerSecond, values[i]
	}
	return keys, nil
}

func keyWith(flags int, data []float64, isText bool) key {
	switch {
	case flags&flagConstant != 0 && flags&flagAutomatic != 0:
		return key{way: holdNext}
	case flags&flagConstant != 0:
		return key{way: holdThis}
	case flags&flagCubic == 0:
		return key{way: linear}
	}
	// Most text files print the bits of these floats as integers. No slope or weight is a small integer that way.
	bitsOf := func(number float64) uint32 {
		if isText && math.Abs(number) >= 1<<16 && math.Abs(number) <= math.MaxUint32 && number == math.Floor(number) {
			return uint32(int64(number))
		}
		return math.Float32bits(float32(min(max(number, -math.MaxFloat32), math.MaxFloat32)))
	}
	k := key{way: cubic, automatic: flags&(flagAutomatic|flagTCB) != 0, weights: [2]float64{evenWeight, evenWeight}}
	for side := range 2 {
		if flags&flagTCB == 0 {
			k.slopes[side] = float64(math.Float32frombits(bitsOf(data[side])))
		}
		if flags&(flagWeighted<<side) != 0 {
			const whole = 9999
			k.weights[side] = float64(uint16(bitsOf(data[2])>>(16*side))) / whole
		}
	}
	// Where an exporter has worked out the automatic slopes, its own are the ones to use.
	k.automatic = k.automatic && k.slopes == [2]float64{}
	return k
}
