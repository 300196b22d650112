package golden

import (
	"bytes"
	"image"
	"image/png"
	"io"

	"softrender/internal/app/disk"
	"softrender/internal/imagefile"
	"softrender/internal/sys/parallel"
)

// encodePNG keeps all the precision of a picture.
func encodePNG(picture image.Image) ([]byte, error) {
	var file bytes.Buffer
	var err error
	if narrow, ok := picture.(*image.NRGBA); ok {
		err = imagefile.WritePNG(&file, narrow, parallel.Team{})
	} else {
		err = png.Encode(&file, picture)
	}
	return file.Bytes(), err
}

func writeFile(path string, data []byte) error {
	return disk.Write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}
