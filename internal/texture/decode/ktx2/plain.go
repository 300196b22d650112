package ktx2

import (
	"bytes"
	"compress/zlib"
	"fmt"
	"image"
	"io"
	"slices"

	"softrender/internal/texture/decode/zstd"
)

// inflate returns the first size bytes of a level, with Zstandard or zlib undone.
func (f *file) inflate(level []byte, size int) ([]byte, error) {
	switch f.Supercompression {
	case schemeNone:
		return section(level, 0, uint64(size))
	case schemeZstd:
		// A block of four bytes can repeat one byte 128 Ki times.
		const densest = 32 << 10
		if size/densest > len(level) {
			return nil, io.ErrUnexpectedEOF
		}
		return zstd.Decode(level, size)
	case schemeZlib:
		stream, err := zlib.NewReader(bytes.NewReader(level))
		if err != nil {
			return nil, err
		}
		return readGrowing(stream, size, len(level))
	}
	return nil, fmt.Errorf("its supercompression %d is not Zstandard or zlib", f.Supercompression)
}

// readGrowing reads size bytes, and allocates no more than a few times what is stored or has arrived.
func readGrowing(stream io.Reader, size, stored int) ([]byte, error) {
	var data []byte
	for len(data) < size {
		arrived := len(data)
		more := min(size-arrived, 4*max(arrived, stored, 1))
		data = slices.Grow(data, more)[:arrived+more]
		if _, err := io.ReadFull(stream, data[arrived:]); err != nil {
			return nil, err
		}
	}
	return data, nil
}

// plainLayout returns how many bytes a texel of a Vulkan format has, and the swizzle that makes RGBA of them.
func plainLayout(vkFormat uint32) (size int, pattern string) {
	// Each pair is a format's UNORM and SRGB forms.
	switch vkFormat {
	case 9, 15:
		return 1, "rrr1"
	case 16, 22:
		return 2, "rg01"
	case 23, 29:
		return 3, "rgb1"
	case 30, 36:
		return 3, "bgr1"
	case 37, 43, 51, 57: // R8G8B8A8, and A8B8G8R8 packed in a word
		return 4, "rgba"
	case 44, 50:
		return 4, "bgra"
	}
	return 0, ""
}

func (f *file) decodePlain(level []byte) (*image.NRGBA, error) {
	texelSize, pattern := plainLayout(f.VkFormat)
	if texelSize == 0 {
		return nil, notRead(fmt.Sprintf("VkFormat %d", f.VkFormat))
	}
	count := f.size().X * f.size().Y
	data, err := f.inflate(level, count*texelSize)
	if err != nil {
		return nil, err
	}
	pixels := newPixels(f.size())
	if texelSize == 4 {
		copy(pixels.Pix, data)
	} else {
		for i := range count {
			copy(pixels.Pix[4*i:], data[i*texelSize:][:texelSize])
		}
	}
	swizzle(pixels, pattern)
	return pixels, nil
}
