package golden

import (
	"bytes"
	"errors"
	"image"
	"io"

	"softrender/internal/app/disk"
	"softrender/internal/imagefile"
)

// DecodePNG reads a picture to compare. It refuses an animation, of which it would see one frame.
func DecodePNG(data []byte) (image.Image, error) {
	header, _, _ := bytes.Cut(data, []byte("IDAT"))
	if bytes.Contains(header, []byte("\x00\x00\x00\x08acTL")) {
		return nil, errors.New("an animated PNG, and only still pictures can be compared")
	}
	return imagefile.ReadPNG(data)
}

func writeFile(path string, data []byte) error {
	return disk.Write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}
