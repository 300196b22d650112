package render

import (
	"context"
	"image"
	"io"

	"softrender/internal/imagefile"
	"softrender/internal/sys/parallel"
)

// EncodePNG writes a picture as the command does: on all cores, several times as fast as image/png, and with the
// same bytes on every processor. A picture that is opaque throughout is written without its alpha channel.
func EncodePNG(ctx context.Context, w io.Writer, picture *image.NRGBA) error {
	if picture == nil || picture.Rect.Empty() {
		return invalid("the picture has no pixels")
	}
	row := 4 * picture.Rect.Dx()
	if picture.Stride < row || len(picture.Pix) < (picture.Rect.Dy()-1)*picture.Stride+row {
		return invalid("the picture's Pix is too short for its Rect and Stride")
	}
	return imagefile.WritePNG(w, picture, parallel.NewTeam(ctx, 0))
}
