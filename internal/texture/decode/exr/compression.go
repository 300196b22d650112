package exr

import (
	"bytes"
	"fmt"
	"image"
	"io"

	"github.com/klauspost/compress/zlib"
)

// method is a way of compressing blocks.
type method uint8

const (
	uncompressed method = iota
	rle
	zips
	zip
	piz
)

func (m method) check() error {
	if m <= piz {
		return nil
	}
	name := fmt.Sprint("type ", uint8(m))
	if others := []string{"PXR24", "B44", "B44A", "DWAA", "DWAB", "HTJ2K", "HTJ2K"}; int(m-piz) <= len(others) {
		name = others[m-piz-1]
	}
	return fmt.Errorf("%s compression is not read; save it with ZIP or PIZ", name)
}

// scanlines is the height of a block in a file without tiles.
func (m method) scanlines() int {
	switch m {
	case zip:
		return 16
	case piz:
		return 32
	default:
		return 1
	}
}

func (r *blockReader) unpack(h *header, packed []byte, size image.Point) (raw []byte, err error) {
	length := size.X * size.Y * h.pixelBytes
	if len(packed) >= length {
		return packed, nil // a block that compression would not shrink is stored as it is
	}
	if h.method == uncompressed || length/bestRatio > len(packed) {
		return nil, errCutOff
	}
	r.raw = resized(r.raw, length)
	if h.method == piz {
		if r.piz == nil {
			r.piz = &pizDecoder{}
		}
		return r.raw, r.piz.decode(r.raw, packed, h.channels, size)
	}
	r.shuffled = resized(r.shuffled, length)
	if h.method == rle {
		err = expandRuns(r.shuffled, packed)
	} else {
		err = r.inflate(r.shuffled, packed)
	}
	if err != nil {
		return nil, errDamaged
	}
	unshuffle(r.raw, r.shuffled)
	return r.raw, nil
}

func (r *blockReader) inflate(out, packed []byte) (err error) {
	if reusable, ok := r.inflater.(zlib.Resetter); ok {
		err = reusable.Reset(bytes.NewReader(packed), nil)
	} else {
		r.inflater, err = zlib.NewReader(bytes.NewReader(packed))
	}
	if err == nil {
		_, err = io.ReadFull(r.inflater, out)
	}
	return err
}

// expandRuns undoes RLE. A negative count n is followed by -n bytes, and any other by one byte to write n+1 times.
func expandRuns(out, packed []byte) error {
	for len(out) > 0 {
		if len(packed) < 2 {
			return errDamaged
		}
		switch count := int(int8(packed[0])); {
		case count < 0 && -count <= min(len(out), len(packed)-1):
			copy(out, packed[1:1-count])
			out, packed = out[-count:], packed[1-count:]
		case count >= 0 && count < len(out):
			for i := range count + 1 {
				out[i] = packed[1]
			}
			out, packed = out[count+1:], packed[2:]
		default:
			return errDamaged
		}
	}
	return nil
}

// unshuffle undoes what RLE and ZIP do to make data compressible: they put the even bytes before the odd ones, and
// store each as its difference from the one before, plus 128.
func unshuffle(out, shuffled []byte) {
	half, sum := len(out)/2, byte(128)
	for i, difference := range shuffled[:half] {
		sum += difference - 128
		out[2*i] = sum
	}
	for i, difference := range shuffled[half:] {
		sum += difference - 128
		out[2*i+1] = sum
	}
}
