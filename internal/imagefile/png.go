// Package imagefile writes pictures as PNG, APNG, GIF, JPEG and NPY files, and reads PNG files back.
// The bytes written depend on neither the processor nor the number of workers.
package imagefile

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"io"

	"softrender/internal/sys/parallel"
)

const pngSignature = "\x89PNG\r\n\x1a\n"

// Text is a note stored in a PNG file. Both parts are ASCII, and the key has at most 79 characters.
type Text struct {
	Key, Value string
}

// WritePNG writes an 8-bit picture, without its alpha channel if that is opaque throughout.
func WritePNG(w io.Writer, picture *image.NRGBA, team parallel.Team, notes ...Text) error {
	r := raster{picture.Pix, picture.Stride, picture.Rect.Size(), rgba8}
	if r.isOpaque(team) {
		r.layout = rgb8
	}
	return r.writePNG(w, team, notes)
}

// WriteRGBAPNG writes an 8-bit picture with its alpha channel, whatever that holds.
func WriteRGBAPNG(w io.Writer, picture *image.NRGBA, team parallel.Team) error {
	r := raster{picture.Pix, picture.Stride, picture.Rect.Size(), rgba8}
	return r.writePNG(w, team, nil)
}

// WriteGrayPNG writes an 8-bit grey picture.
func WriteGrayPNG(w io.Writer, picture *image.Gray, team parallel.Team, notes ...Text) error {
	r := raster{picture.Pix, picture.Stride, picture.Rect.Size(), grey8}
	return r.writePNG(w, team, notes)
}

// WriteGray16PNG writes a 16-bit grey picture.
func WriteGray16PNG(w io.Writer, picture *image.Gray16, team parallel.Team, notes ...Text) error {
	r := raster{picture.Pix, picture.Stride, picture.Rect.Size(), grey16}
	return r.writePNG(w, team, notes)
}

func (r *raster) writePNG(w io.Writer, team parallel.Team, notes []Text) error {
	if err := checkSize(r.size); err != nil {
		return err
	}
	out := chunkWriter{w: w}
	out.header(r.size, r.layout)
	for _, note := range notes {
		out.chunk("tEXt", []byte(note.Key+"\x00"+note.Value))
	}
	if err := r.compress(team, out.imageData); err != nil {
		return err
	}
	return out.end()
}

// maxSide is the longest side of a picture that is written or read.
const maxSide = 16384

func checkSize(size image.Point) error {
	if min(size.X, size.Y) < 1 || max(size.X, size.Y) > maxSide {
		return fmt.Errorf("a picture of %dx%d cannot be written: each side must be from 1 to %d", size.X, size.Y, maxSide)
	}
	return nil
}

// chunkWriter writes PNG chunks, until its first error, which it keeps.
type chunkWriter struct {
	w   io.Writer
	err error
}

func (c *chunkWriter) write(data []byte) {
	if c.err == nil {
		_, c.err = c.w.Write(data)
	}
}

func (c *chunkWriter) header(size image.Point, l layout) {
	c.write([]byte(pngSignature))
	// The three zeros are deflate, the five standard filters and no interlacing.
	c.chunk("IHDR", bigEndian(size.X, size.Y), []byte{l.depth, l.colorType, 0, 0, 0})
}

// chunk writes one chunk, whose data is the parts joined.
func (c *chunkWriter) chunk(kind string, parts ...[]byte) {
	length, sum := 0, crc32.ChecksumIEEE([]byte(kind))
	for _, part := range parts {
		length, sum = length+len(part), crc32.Update(sum, crc32.IEEETable, part)
	}
	c.write(append(bigEndian(length), kind...))
	for _, part := range parts {
		c.write(part)
	}
	c.write(binary.BigEndian.AppendUint32(nil, sum))
}

func (c *chunkWriter) imageData(data []byte) error {
	c.chunk("IDAT", data)
	return c.err
}

func (c *chunkWriter) end() error {
	c.chunk("IEND")
	return c.err
}

// bigEndian encodes each value in four bytes.
func bigEndian(values ...int) []byte {
	data := make([]byte, 0, 4*len(values)+4)
	for _, value := range values {
		data = binary.BigEndian.AppendUint32(data, uint32(value))
	}
	return data
}
