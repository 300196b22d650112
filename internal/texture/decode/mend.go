package decode

import (
	"bytes"
	"errors"
	"image"
	"image/jpeg"

	"softrender/internal/texture/decode/laxjpeg"
)

// Go's decoders refuse some flaws that browsers and editors pass over, and that files in use therefore have. So a file
// that they refuse gets a second, more tolerant reading. A sound file pays nothing for that. A file that has lost
// pixels fails both, and keeps the library's error.

// orElse returns a step that tries second where first fails or panics.
func orElse[T any](first, second func([]byte) (T, error)) func([]byte) (T, error) {
	return func(data []byte) (T, error) {
		result, err := recovered(first, data)
		if err == nil {
			return result, nil
		}
		if mended, failure := recovered(second, data); failure == nil {
			return mended, nil
		}
		return result, err
	}
}

// tolerating adds a second reading to a library's format.
func (f *format) tolerating(size func([]byte) (image.Point, error), decode func([]byte) (*image.NRGBA, error)) *format {
	f.size = orElse(f.size, size)
	admitted := f.size
	f.decode = orElse(f.decode, func(data []byte) (*image.NRGBA, error) {
		// The limits were held against the first reading's size, if it gave one.
		checked, _ := admitted(data)
		if own, err := size(data); err != nil || own != checked {
			return nil, errors.New("its headers disagree about its size")
		}
		return decode(data)
	})
	return f
}

func decodeLaxJPEG(data []byte) (*image.NRGBA, error) {
	// The library reads a file that lacks only its end marker, and so gives the pixels of the sound one.
	decoded, err := jpeg.Decode(bytes.NewReader(append(data[:len(data):len(data)], 0xff, 0xd9)))
	if err != nil {
		decoded, err = laxjpeg.Decode(data)
	}
	if err != nil {
		return nil, err
	}
	return toNRGBA(decoded, &fullRange), nil
}
