package meshopt

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// encoder writes attribute streams the slow way, picking among the valid encodings at random.
type encoder struct {
	random *rand.Rand
	out    []byte
}

func (e *encoder) attributes(elements []byte, stride int, version1 bool) []byte {
	e.out = []byte{0xa0}
	tail, padded, modes := slices.Clone(elements[:stride]), 32, make([]byte, stride/4)
	if version1 {
		for i := range modes {
			modes[i] = []byte{0, 1, 0x02, 0x52, 0xf2}[e.random.IntN(5)]
		}
		e.out[0], tail, padded = 0xa1, append(tail, modes...), 24
	}
	deltas := make([]byte, len(elements))
	for at := stride; at < len(elements); at += 4 {
		writeDelta(deltas[at:], elements[at:], elements[at-stride:], modes[at%stride/4])
	}
	for block := range slices.Chunk(deltas, min(8192/stride&^15, 256)*stride) {
		e.block(block, stride, version1)
	}
	return slices.Concat(e.out, make([]byte, max(padded-len(tail), 0)), tail)
}

func writeDelta(delta, value, previous []byte, mode byte) {
	order := binary.LittleEndian
	switch mode {
	case 0:
		for i := range 4 {
			d := int8(value[i] - previous[i])
			delta[i] = byte(d<<1 ^ d>>7)
		}
	case 1:
		for i := 0; i < 4; i += 2 {
			d := int16(order.Uint16(value[i:]) - order.Uint16(previous[i:]))
			order.PutUint16(delta[i:], uint16(d<<1^d>>15))
		}
	default:
		order.PutUint32(delta, bits.RotateLeft32(order.Uint32(value)^order.Uint32(previous), int(mode>>4)))
	}
}

func (e *encoder) block(deltas []byte, stride int, version1 bool) {
	controlsAt := len(e.out)
	if version1 {
		e.out = append(e.out, make([]byte, stride/4)...)
	}
	for position := range stride {
		var lane []byte
		for at := position; at < len(deltas); at += stride {
			lane = append(lane, deltas[at])
		}
		if !version1 {
			e.lane(lane, []int{0, 2, 4, 8})
			continue
		}
		control := []byte{0, 1, 3}[e.random.IntN(3)]
		switch {
		case slices.Max(lane) == 0:
			control = 2
		case control == 3:
			e.out = append(e.out, lane...)
		default:
			e.lane(lane, []int{0, 1, 2, 4, 8}[control:])
		}
		e.out[controlsAt+position/4] |= control << (position % 4 * 2)
	}
}

func (e *encoder) lane(lane []byte, widths []int) {
	lane = append(lane, make([]byte, -len(lane)&15)...)
	headerAt := len(e.out)
	e.out = append(e.out, make([]byte, (len(lane)+63)/64)...)
	for g := range len(lane) / 16 {
		group, choice := lane[16*g:][:16], e.random.IntN(4)
		if widths[choice] == 0 && slices.Max(group) > 0 {
			choice++
		}
		e.out[headerAt+g/4] |= byte(choice) << (g % 4 * 2)
		width, packedAt := widths[choice], len(e.out)
		e.out = append(e.out, make([]byte, 2*width)...)
		for i := 0; i < 16 && width > 0; i++ {
			sentinel, shift := byte(1<<width-1), 8-width-i*width%8
			if width == 1 {
				shift = i % 8
			}
			e.out[packedAt+i*width/8] |= min(group[i], sentinel) << shift
			if group[i] >= sentinel && width < 8 {
				e.out = append(e.out, group[i])
			}
		}
	}
}

// walk returns elements whose bytes wander, each position at a pace of its own.
func walk(random *rand.Rand, count, stride int) []byte {
	elements := make([]byte, count*stride)
	for position := range stride {
		value, pace := byte(random.Uint32()), random.IntN(9)
		for at := position; at < len(elements); at += stride {
			value += byte(random.IntN(1<<pace) - 1<<pace/2)
			elements[at] = value
		}
	}
	return elements
}

func decoded(t *testing.T, stream []byte, layout Layout) []byte {
	t.Helper()
	elements, err := Decode(stream, layout)
	if err != nil {
		t.Fatalf("%+v: %v", layout, err)
	}
	return elements
}

func packed(values any) []byte {
	data, _ := binary.Append(nil, binary.LittleEndian, values)
	return data
}

func TestAttributesSurviveARoundTrip(t *testing.T) {
	e := encoder{random: rand.New(rand.NewPCG(3, 4))}
	for i := range 120 {
		count, stride := 1+e.random.IntN(600), []int{4, 12, 36, 64, 256}[i%5]
		want := walk(e.random, count, stride)
		if got := decoded(t, e.attributes(want, stride, i%2 == 1), Layout{"ATTRIBUTES", "", count, stride}); !bytes.Equal(got, want) {
			t.Fatalf("case %d, of %d elements of %d bytes, differs", i, count, stride)
		}
	}
}

func TestAttributesWorkedOut(t *testing.T) {
	// Byte 0 has the 2-bit codes 0, 2, sentinel, 1 and the sentinel's 200: +0, +1, +100, -1.
	stream := slices.Concat([]byte{0xa0, 1, 0b00_10_11_01, 0, 0, 0, 200, 0, 0, 0}, make([]byte, 28), []byte{250, 1, 2, 3})
	want := []byte{250, 1, 2, 3, 251, 1, 2, 3, 95, 1, 2, 3, 94, 1, 2, 3}
	if got := decoded(t, stream, Layout{"ATTRIBUTES", "NONE", 4, 4}); !bytes.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

var workedTriangles = []struct {
	code byte
	data []byte
	want [3]uint16
}{
	{0xf0, nil, [3]uint16{0, 1, 2}},                     // table entry 0: three fresh vertices
	{0x10, nil, [3]uint16{2, 1, 3}},                     // the edge before last, and a fresh vertex
	{0x03, nil, [3]uint16{2, 3, 0}},                     // the last edge, and the vertex of age 3
	{0x0f, []byte{0xd8, 0x04}, [3]uint16{2, 0, 300}},    // a delta of +300
	{0x0e, nil, [3]uint16{2, 300, 301}},                 // one above the last spelt out
	{0x1d, nil, [3]uint16{301, 300, 300}},               // and one below
	{0xf1, nil, [3]uint16{4, 301, 5}},                   // table entry 1: fresh, age 1, fresh
	{0xff, []byte{0xf1, 19, 4}, [3]uint16{290, 292, 5}}, // -10, +2, age 0
	{0xfe, []byte{0x0f, 1}, [3]uint16{6, 7, 291}},       // fresh, fresh, -1
	{0xfe, []byte{0x00}, [3]uint16{0, 1, 2}},            // a restart
}

func triangleSample() (stream []byte, layout Layout, want []byte) {
	var codes, data []byte
	for _, step := range workedTriangles {
		codes, data, want = append(codes, step.code), append(data, step.data...), append(want, packed(step.want)...)
	}
	return slices.Concat([]byte{0xe1}, codes, data, []byte{1: 0x20, 15: 0}), Layout{"TRIANGLES", "", 3 * len(codes), 2}, want
}

func TestTrianglesWorkedOut(t *testing.T) {
	stream, layout, want := triangleSample()
	if got := decoded(t, stream, layout); !bytes.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// indexSample has +5 on the first baseline, +70000 on the second, -2 on the first, +1 on the second.
var indexSample = []byte{0xd1, 20, 0xc1, 0x8b, 0x11, 6, 5, 0, 0, 0, 0}

func TestIndicesWorkedOut(t *testing.T) {
	if got, want := decoded(t, indexSample, Layout{"INDICES", "", 4, 4}), packed([]uint32{5, 70000, 3, 70001}); !bytes.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFiltersWorkedOut(t *testing.T) {
	for _, c := range []struct {
		filter       string
		stored, want any
	}{
		{"OCTAHEDRAL", []int8{3, 0, 7, 9}, []int8{76, 0, 102, 9}},                              // (3, 0, 4)/5
		{"OCTAHEDRAL", []int16{-3, 7, 7, -1}, []int16{0, 26214, -19660, -1}},                   // folded: (0, 4, -3)/5
		{"QUATERNION", []int16{2047, 0, 0, 2044 | 2}, []int16{0, 0, 23170, 23170}},             // z left out, w stored first
		{"COLOR", []uint8{100, 20, 256 - 10, 128 | 127}, []uint8{130, 90, 90, 255}},            // 8 bits
		{"COLOR", []int16{8, -2, 3, 8 | 2}, []uint16{3 * 4369, 11 * 4369, 7 * 4369, 4 * 4369}}, // 4 bits
		{"EXPONENTIAL", []uint32{0xfe000003, 0x02ffffff}, []float32{0.75, -4}},
	} {
		elements := packed(c.stored)
		e := encoder{random: rand.New(rand.NewPCG(1, 1))}
		got := decoded(t, e.attributes(elements, len(elements), true), Layout{"ATTRIBUTES", c.filter, 1, len(elements)})
		if !bytes.Equal(got, packed(c.want)) {
			t.Errorf("%s of %v is %v, want %v", c.filter, c.stored, got, packed(c.want))
		}
	}
}

func TestBadStreamsAreRefused(t *testing.T) {
	e := encoder{random: rand.New(rand.NewPCG(5, 6))}
	attributes := e.attributes(walk(e.random, 40, 12), 12, false)
	triangles, _, _ := triangleSample()
	for _, c := range []struct {
		stream []byte
		layout Layout
		cause  string
	}{
		{attributes, Layout{"ATTRIBUTES", "", math.MaxInt, 12}, "too short"},
		{attributes[:len(attributes)-1], Layout{"ATTRIBUTES", "", 40, 12}, "too short"},
		{append(slices.Clone(attributes), 0), Layout{"ATTRIBUTES", "", 40, 12}, "longer"},
		{attributes, Layout{"ATTRIBUTES", "", 40, 6}, "stride"},
		{attributes, Layout{"ATTRIBUTES", "QUATERNION", 40, 12}, "no filter"},
		{attributes, Layout{"INDICES", "", 40, 2}, "no known version"},
		{triangles, Layout{"TRIANGLES", "", 3 << 40, 2}, "too short"},
		{triangles, Layout{"TRIANGLES", "", 4, 2}, "whole triangles"},
		{indexSample, Layout{"INDICES", "", 5, 4}, "too short"},
		{indexSample, Layout{"STRIPS", "", 4, 4}, "unknown mode"},
	} {
		if _, err := Decode(c.stream, c.layout); err == nil || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%+v: got %v, want %q", c.layout, err, c.cause)
		}
	}
}

func FuzzDecode(f *testing.F) {
	modes, filters := []string{"ATTRIBUTES", "TRIANGLES", "INDICES"}, []string{"NONE", "OCTAHEDRAL", "QUATERNION", "EXPONENTIAL", "COLOR"}
	e := encoder{random: rand.New(rand.NewPCG(7, 8))}
	for filter := range filters {
		f.Add(e.attributes(walk(e.random, 20, 8), 8, filter%2 == 0), uint8(0), uint8(filter), 20, 8)
	}
	triangles, layout, _ := triangleSample()
	f.Add(triangles, uint8(1), uint8(0), layout.Count, layout.Stride)
	f.Add(indexSample, uint8(2), uint8(0), 4, 4)
	f.Fuzz(func(t *testing.T, stream []byte, mode, filter uint8, count, stride int) {
		elements, err := Decode(stream, Layout{modes[int(mode)%len(modes)], filters[int(filter)%len(filters)], count, stride})
		if err == nil && len(elements) != count*stride {
			t.Errorf("%d bytes for %d elements of %d", len(elements), count, stride)
		}
	})
}
