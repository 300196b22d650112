package exr

import (
	"bytes"
	"compress/zlib"
	"image"
	"math"
	"slices"
)

// sample describes a file for the tests to write.
type sample struct {
	size, origin, tile image.Point
	method             method
	multipart          bool
	names              []string
	kinds              []sampleKind
	// bits gives a sample as it is stored.
	bits func(channel, x, y int) uint32
}

func longs(values ...int) (out []byte) {
	for _, v := range values {
		out = le.AppendUint32(out, uint32(v))
	}
	return out
}

func attribute(name, kind string, value []byte) []byte {
	return slices.Concat([]byte(name+"\x00"+kind+"\x00"), longs(len(value)), value)
}

func (s sample) header() []byte {
	var list []byte
	for i, name := range s.names {
		list = slices.Concat(list, []byte(name+"\x00"), longs(int(s.kinds[i]), 0, 1, 1))
	}
	last := s.origin.Add(s.size).Sub(image.Pt(1, 1))
	flags, part := 2, slices.Concat(
		attribute("channels", "chlist", append(list, 0)),
		attribute("compression", "compression", []byte{byte(s.method)}),
		attribute("dataWindow", "box2i", longs(s.origin.X, s.origin.Y, last.X, last.Y)))
	if s.tile.X > 0 {
		flags |= tiledFlag
		part = slices.Concat(part, attribute("type", "string", []byte("tiledimage")),
			attribute("tiles", "tiledesc", append(longs(s.tile.X, s.tile.Y), 0)))
	}
	part = append(part, 0)
	if s.multipart {
		flags, part = 2|multipartFlag, slices.Concat(part, attribute("name", "string", []byte("other")), []byte{0, 0})
	}
	return slices.Concat([]byte("v/1\x01"), longs(flags), part)
}

// file stores the blocks last first, so that only the table tells their order.
func (s sample) file() []byte {
	step := s.tile
	if step.X == 0 {
		step = image.Pt(s.size.X, []int{1, 1, 1, 16, 32}[s.method])
	}
	var blocks [][]byte
	for y := 0; y < s.size.Y; y += step.Y {
		for x := 0; x < s.size.X; x += step.X {
			label := longs(s.origin.Y + y)
			if s.tile.X > 0 {
				label = longs(x/step.X, y/step.Y, 0, 0)
			}
			if s.multipart {
				label = append(longs(0), label...)
			}
			packed := s.pack(image.Rect(x, y, min(x+step.X, s.size.X), min(y+step.Y, s.size.Y)))
			blocks = append(blocks, slices.Concat(label, longs(len(packed)), packed))
		}
	}
	header := s.header()
	out := slices.Concat(header, make([]byte, 8*len(blocks)))
	for i, block := range slices.Backward(blocks) {
		le.PutUint64(out[len(header)+8*i:], uint64(len(out)))
		out = append(out, block...)
	}
	return out
}

func (s sample) pack(area image.Rectangle) []byte {
	var raw, packed []byte
	planes := make([][]uint16, len(s.names))
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for c, kind := range s.kinds {
			for x := area.Min.X; x < area.Max.X; x++ {
				for half := range kind.bytes() / 2 {
					word := uint16(s.bits(c, x, y) >> (16 * half))
					raw, planes[c] = le.AppendUint16(raw, word), append(planes[c], word)
				}
			}
		}
	}
	switch s.method {
	case uncompressed:
		return raw
	case rle:
		packed = packRuns(shuffle(raw))
	case zips, zip:
		var buffer bytes.Buffer
		w, _ := zlib.NewWriterLevel(&buffer, zlib.HuffmanOnly)
		_, _ = w.Write(shuffle(raw))
		_ = w.Close()
		packed = buffer.Bytes()
	case piz:
		packed = packPIZ(planes, area.Size())
	}
	if len(packed) >= len(raw) {
		return raw
	}
	return packed
}

func shuffle(raw []byte) (out []byte) {
	before := byte(128)
	for parity := range 2 {
		for i := parity; i < len(raw); i += 2 {
			out, before = append(out, raw[i]-before+128), raw[i]
		}
	}
	return out
}

func runLength[T comparable](values []T, longest int) int {
	n := 1
	for n < min(len(values), longest) && values[n] == values[0] {
		n++
	}
	return n
}

func packRuns(data []byte) (out []byte) {
	for len(data) > 0 {
		n := runLength(data, 128)
		if n > 2 {
			out = append(out, byte(n-1), data[0])
		} else {
			n = min(len(data), 5)
			out = append(append(out, byte(-n)), data[:n]...)
		}
		data = data[n:]
	}
	return out
}

func packPIZ(planes [][]uint16, size image.Point) []byte {
	occurring := slices.Compact(slices.Sorted(slices.Values(append(slices.Concat(planes...), 0))))
	bitmap := make([]byte, occurring[len(occurring)-1]/8+1)
	for _, word := range occurring[1:] {
		bitmap[word/8] |= 1 << (word % 8)
	}
	for _, plane := range planes {
		for i, word := range plane {
			rank, _ := slices.BinarySearch(occurring, word)
			plane[i] = uint16(rank)
		}
		step := len(plane) / (size.X * size.Y)
		for half := range step {
			wavelet(func(x, y int) *uint16 { return &plane[(y*size.X+x)*step+half] }, size, len(occurring) <= 1<<14)
		}
	}
	coded := packHuffman(slices.Concat(planes...))
	return slices.Concat(le.AppendUint16([]byte{0, 0}, uint16(len(bitmap)-1)), bitmap, longs(len(coded)), coded)
}

func wavelet(at func(x, y int) *uint16, size image.Point, small bool) {
	pair := func(a, b *uint16) {
		if small {
			*a, *b = uint16((int(int16(*a))+int(int16(*b)))>>1), *a-*b
			return
		}
		shifted := int(*a + 1<<15)
		mean, difference := (shifted+int(*b))>>1, shifted-int(*b)
		if difference < 0 {
			mean += 1 << 15
		}
		*a, *b = uint16(mean), uint16(difference)
	}
	for span := 1; 2*span <= min(size.X, size.Y); span *= 2 {
		for y := 0; y+span <= size.Y; y += span {
			for x := 0; x+2*span <= size.X; x += 2 * span {
				pair(at(x, y), at(x+span, y))
			}
		}
		for y := 0; y+2*span <= size.Y; y += 2 * span {
			for x := 0; x+span <= size.X; x += span {
				pair(at(x, y), at(x, y+span))
			}
		}
	}
}

// packHuffman uses a complete code in which the symbols' lengths differ by at most one.
func packHuffman(words []uint16) []byte {
	used := slices.Compact(slices.Sorted(slices.Values(words)))
	lowest, runSymbol, count := int(used[0]), int(used[len(used)-1])+1, len(used)+1
	length := int(math.Ceil(math.Log2(float64(count))))
	long := 2*count - 1<<length
	code := func(rank int) (value, bits int) {
		if rank < long {
			return rank, length
		}
		return rank - long/2, length - 1
	}
	var out []byte
	written := 0
	put := func(value, bits int) {
		for i := bits - 1; i >= 0; i-- {
			if written%8 == 0 {
				out = append(out, 0)
			}
			out[written/8] |= byte(value>>i&1) << (7 - written%8)
			written++
		}
	}
	next := lowest
	for rank := range count {
		symbol := runSymbol
		if rank < len(used) {
			symbol = int(used[rank])
		}
		for next < symbol {
			gap := min(symbol-next, 261)
			switch {
			case gap >= 6:
				put(63<<8|(gap-6), 14)
			case gap >= 2:
				put(57+gap, 6)
			default:
				put(0, 6)
			}
			next += gap
		}
		_, bits := code(rank)
		put(bits, 6)
		next++
	}
	tableBytes := len(out)
	written = 8 * tableBytes
	for len(words) > 0 {
		rank, _ := slices.BinarySearch(used, words[0])
		put(code(rank))
		n := runLength(words, 256)
		if n > 1 {
			put(code(count - 1))
			put(n-1, 8)
		}
		words = words[n:]
	}
	return append(longs(lowest, runSymbol, tableBytes, written-8*tableBytes, 0), out...)
}
