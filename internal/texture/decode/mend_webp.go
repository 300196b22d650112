package decode

import (
	"encoding/binary"
	"errors"
	"image"
	"slices"

	"golang.org/x/image/webp"
)

// webPFrame is the first picture of a WebP file.
type webPFrame struct {
	// An animation's frame may cover only a part of its canvas, from a corner on.
	canvas, corner image.Point
	// still is a file of that picture alone, and size is the picture's.
	still []byte
	size  image.Point
}

func uint24(data []byte) int { return int(data[0]) | int(data[1])<<8 | int(data[2])<<16 }

// firstWebPFrame believes neither the length of the file nor the flags in its header, but goes by the chunks.
func firstWebPFrame(data []byte) (f webPFrame, err error) {
	const frameHeaderSize = 16
	var canvas image.Point
	var alpha []byte
	for data = data[12:]; len(data) >= 8; {
		length := int(min(int64(binary.LittleEndian.Uint32(data[4:])), int64(len(data)-8)))
		switch name, content := string(data[:4]), data[8:][:length]; {
		case name == "VP8X" && length >= 10:
			canvas = image.Pt(uint24(content[4:])+1, uint24(content[7:])+1)
		case name == "ANMF" && length >= frameHeaderSize:
			f.canvas, f.corner = canvas, image.Pt(2*uint24(content), 2*uint24(content[3:]))
			length = frameHeaderSize // the frame's own chunks follow
		case name == "ALPH":
			alpha = riffChunk(name, content)
		case name == "VP8 " || name == "VP8L":
			return f, f.wrap(riffChunk(name, content), alpha)
		}
		data = data[min(8+length+length%2, len(data)):]
	}
	return f, errCutOff
}

func riffChunk(name string, content []byte) []byte {
	chunk := append(binary.LittleEndian.AppendUint32([]byte(name), uint32(len(content))), content...)
	return append(chunk, make([]byte, len(content)%2)...)
}

func (f *webPFrame) wrap(picture, alpha []byte) (err error) {
	f.still = riffChunk("RIFF", slices.Concat([]byte("WEBP"), picture))
	f.size, err = sizeBy(webp.DecodeConfig, f.still)
	if alpha != nil && matches(picture, "VP8 ") {
		const hasAlpha = 0x10
		w, h := f.size.X-1, f.size.Y-1
		header := riffChunk("VP8X", []byte{hasAlpha, 0, 0, 0, byte(w), byte(w >> 8), 0, byte(h), byte(h >> 8), 0})
		f.still = riffChunk("RIFF", slices.Concat([]byte("WEBP"), header, alpha, picture))
	}
	if f.canvas == (image.Point{}) {
		f.canvas = f.size
	}
	if err == nil && (f.corner.X+f.size.X > f.canvas.X || f.corner.Y+f.size.Y > f.canvas.Y) {
		return errors.New("its first frame lies outside its canvas")
	}
	return err
}

func laxWebPSize(data []byte) (image.Point, error) {
	f, err := firstWebPFrame(data)
	return f.canvas, err
}

func decodeLaxWebP(data []byte) (*image.NRGBA, error) {
	f, err := firstWebPFrame(data)
	if err != nil {
		return nil, err
	}
	frame, err := decodeBy(webp.Decode, f.still, &videoRange)
	if err != nil || f.size == f.canvas {
		return frame, err
	}
	pixels := newPixels(f.canvas)
	for y := range f.size.Y {
		copy(rowOf(pixels, f.corner.Y+y)[4*f.corner.X:], rowOf(frame, y))
	}
	return pixels, nil
}
