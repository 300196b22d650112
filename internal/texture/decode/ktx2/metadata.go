package ktx2

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"slices"
	"strings"
)

// descriptor is what the data format descriptor says of the pixels. Its transfer function is not among that: as with
// any other image, the use of a texture decides whether it is sRGB.
type descriptor struct {
	model         byte
	premultiplied bool
	// greenInAlpha marks Basis Universal's layout for two channels, which spends red, green and blue on the first.
	greenInAlpha bool
}

func (f *file) descriptor() (descriptor, error) {
	const (
		modelAt, flagsAt, samplesAt = 12, 15, 28
		sampleSize, channelAt       = 16, 3
		etc1sGGG, uastcRRRG         = 4, 5
	)
	data, err := section(f.data, f.Descriptor.Offset, f.Descriptor.Length)
	if err != nil {
		return descriptor{}, err
	}
	if len(data) < samplesAt {
		return descriptor{}, errors.New("it has no data format descriptor")
	}
	hasChannel := func(sample int, channel byte) bool {
		at := samplesAt + sample*sampleSize + channelAt
		return at < len(data) && data[at]&15 == channel
	}
	d := descriptor{model: data[modelAt], premultiplied: data[flagsAt]&1 != 0}
	d.greenInAlpha = d.model == modelETC1S && hasChannel(1, etc1sGGG) ||
		d.model == modelUASTC && hasChannel(0, uastcRRRG)
	return d, nil
}

// value returns the text of a key, or "". Damage here loses no pixel, so it is passed over.
func (f *file) value(key string) string {
	entries, _ := section(f.data, f.KeyValues.Offset, f.KeyValues.Length)
	for len(entries) >= 4 {
		entry, err := section(entries, 4, binary.LittleEndian.Uint32(entries))
		if err != nil {
			break
		}
		if text, found := bytes.CutPrefix(entry, []byte(key+"\x00")); found {
			return strings.TrimRight(string(text), "\x00")
		}
		entries = entries[min(4+(len(entry)+3)&^3, len(entries)):]
	}
	return ""
}

// arrange puts the channels and the pixels where the file says that they belong.
func (f *file) arrange(pixels *image.NRGBA, d descriptor) {
	if d.greenInAlpha {
		swizzle(pixels, "ra01")
	}
	swizzle(pixels, f.value("KTXswizzle"))
	if d.premultiplied {
		straighten(pixels)
	}
	orientation := f.value("KTXorientation")
	if strings.HasPrefix(orientation, "l") {
		for row := range slices.Chunk(pixels.Pix, pixels.Stride) {
			reverse(row, 4)
		}
	}
	if strings.Contains(orientation, "u") {
		reverse(pixels.Pix, pixels.Stride)
	}
}

// swizzle fills each channel from the one that its letter names, or with 0 or 1. It ignores any other pattern.
func swizzle(pixels *image.NRGBA, pattern string) {
	const letters = "rgba01"
	if len(pattern) != 4 || pattern == "rgba" || strings.Trim(pattern, letters) != "" {
		return
	}
	var from [4]int
	for k := range from {
		from[k] = strings.IndexByte(letters, pattern[k])
	}
	for p := range slices.Chunk(pixels.Pix, 4) {
		was := [len(letters)]byte{p[0], p[1], p[2], p[3], 0, 255}
		p[0], p[1], p[2], p[3] = was[from[0]], was[from[1]], was[from[2]], was[from[3]]
	}
}

func straighten(pixels *image.NRGBA) {
	for p := range slices.Chunk(pixels.Pix, 4) {
		if alpha := int(p[3]); alpha > 0 {
			for k := range 3 {
				p[k] = byte(min((255*int(p[k])+alpha/2)/alpha, 255))
			}
		}
	}
}

// reverse turns round the order of items of a size in bytes.
func reverse(data []byte, size int) {
	for first, last := 0, len(data)-size; first < last; first, last = first+size, last-size {
		for k := range size {
			data[first+k], data[last+k] = data[last+k], data[first+k]
		}
	}
}
