package exr

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

type sampleKind uint32

const (
	uintSample sampleKind = iota
	halfSample
	floatSample
)

func (k sampleKind) bytes() int {
	if k == halfSample {
		return 2
	}
	return 4
}

// role says where a channel goes. The first four are indices into a pixel.
type role uint8

const (
	red role = iota
	green
	blue
	alpha
	grey
	unused
)

var roles = map[string]role{
	"r": red, "g": green, "b": blue, "a": alpha, "red": red, "green": green, "blue": blue, "alpha": alpha,
}

type channel struct {
	// A channel called "diffuse.R" has the layer "diffuse." and the name "r".
	layer, name string
	kind        sampleKind
	role        role
}

func readChannels(list []byte) ([]channel, error) {
	const fieldBytes = 16
	var channels []channel
	for len(list) > 0 && list[0] != 0 {
		name, fields, _ := bytes.Cut(list, []byte{0})
		switch {
		case len(fields) < fieldBytes:
			return nil, errCutOff
		case len(channels) == maxChannels:
			return nil, fmt.Errorf("%w: it has more than %d channels", ErrTooLarge, maxChannels)
		case sampleKind(le.Uint32(fields)) > floatSample:
			return nil, fmt.Errorf("channel %.40q is of no known type", name)
		case le.Uint32(fields[8:]) != 1 || le.Uint32(fields[12:]) != 1:
			return nil, errors.New("subsampled luminance and chroma channels are not read; save it as RGB")
		}
		dot := bytes.LastIndexByte(name, '.') + 1
		channels = append(channels, channel{
			layer: string(name[:dot]), name: strings.ToLower(string(name[dot:])),
			kind: sampleKind(le.Uint32(fields)), role: unused,
		})
		list = fields[fieldBytes:]
	}
	if len(channels) == 0 {
		return nil, errors.New("it has no channels")
	}
	assignRoles(channels)
	return channels, nil
}

// assignRoles picks the layer to show: colour outside any layer, else Blender's finished picture, else the first
// layer with colour. A file without colour shows one channel as grey, as height and roughness maps need.
func assignRoles(channels []channel) {
	isColor := func(c channel) bool {
		r, known := roles[c.name]
		return known && r != alpha
	}
	var lead int
	for _, suits := range []func(channel) bool{
		func(c channel) bool { return isColor(c) && c.layer == "" },
		func(c channel) bool { return c.name == "y" && c.layer == "" },
		func(c channel) bool { return isColor(c) && strings.HasSuffix(c.layer, "Combined.") },
		isColor,
		func(c channel) bool { return roles[c.name] != alpha },
		func(channel) bool { return true },
	} {
		lead = slices.IndexFunc(channels, suits)
		if lead >= 0 {
			break
		}
	}
	colors := 0
	for i, c := range channels {
		if r, known := roles[c.name]; known && c.layer == channels[lead].layer {
			channels[i].role = r
			if r != alpha {
				colors++
			}
		}
	}
	if colors <= 1 {
		channels[lead].role = grey
	}
}

// spread puts a channel's samples into their place in each pixel of a row.
func (c *channel) spread(row [][4]float32, samples []byte) {
	at := c.role % 4 // grey goes to red first
	switch c.kind {
	case halfSample:
		for x := range row {
			row[x][at] = fromHalf(le.Uint16(samples[2*x:]))
		}
	case floatSample:
		for x := range row {
			row[x][at] = fromFloat(le.Uint32(samples[4*x:]))
		}
	case uintSample:
		for x := range row {
			row[x][at] = float32(le.Uint32(samples[4*x:]))
		}
	}
	if c.role == grey {
		for x := range row {
			row[x][green], row[x][blue] = row[x][red], row[x][red]
		}
	}
}

// fromHalf widens an IEEE 754 binary16: a sign, 5 bits of exponent with a bias of 15, and 10 of fraction.
func fromHalf(half uint16) float32 {
	sign, magnitude := uint32(half&0x8000)<<16, uint32(half&0x7fff)
	switch {
	case magnitude < 0x0400: // subnormal
		return math.Float32frombits(sign | math.Float32bits(float32(magnitude)*0x1p-24))
	case magnitude >= 0x7c00: // infinite, or not a number
		return fromFloat(sign | 0x7f800000 | magnitude<<13)
	}
	return math.Float32frombits(sign | (magnitude<<13 + (127-15)<<23))
}

func fromFloat(bits uint32) float32 {
	const signBit, infinity, largestHalf = 1 << 31, 0x7f800000, 65504
	switch magnitude := bits &^ signBit; {
	case magnitude > infinity:
		return 0
	case magnitude == infinity:
		return math.Float32frombits(bits&signBit | math.Float32bits(largestHalf))
	}
	return math.Float32frombits(bits)
}
