package imagefile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"image"
	"image/draw"
	"image/gif"
	"slices"

	"softrender/internal/texture/decode"
)

// Frame is one picture of a file, as it is stored: a frame that only patches the one before is not laid over it.
type Frame struct {
	// Control is the same for frames that are placed, timed and cleared alike.
	Control string
	Decode  func() (image.Image, error)
}

// ReadFrames splits a PNG, APNG, GIF or JPEG file into its frames, of which there is at least one.
func ReadFrames(data []byte) ([]Frame, error) {
	switch {
	case bytes.HasPrefix(data, []byte("GIF8")):
		return gifFrames(data)
	case bytes.HasPrefix(data, []byte("\xff\xd8")):
		return []Frame{{Decode: func() (image.Image, error) { return decode.Image(data, maxSide*maxSide) }}}, nil
	}
	if bytes.HasPrefix(data, []byte(pngSignature)) && !IsStillPNG(data) {
		return apngFrames(data[len(pngSignature):])
	}
	return []Frame{{Decode: func() (image.Image, error) { return ReadPNG(data) }}}, nil
}

// IsStillPNG says whether a file is a PNG that is not animated.
func IsStillPNG(data []byte) bool {
	header, _, _ := bytes.Cut(data, []byte("IDAT"))
	return bytes.HasPrefix(data, []byte(pngSignature)) && !bytes.Contains(header, []byte("\x00\x00\x00\x08acTL"))
}

func gifFrames(data []byte) ([]Frame, error) {
	config, err := gif.DecodeConfig(bytes.NewReader(data))
	if err == nil {
		err = checkSize(image.Pt(config.Width, config.Height))
	}
	if err != nil {
		return nil, fmt.Errorf("unreadable GIF image: %w", err)
	}
	all, err := gif.DecodeAll(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("unreadable GIF image: %w", err)
	}
	frames := make([]Frame, len(all.Image))
	for i, stored := range all.Image {
		frames[i].Control = fmt.Sprint(stored.Rect.Min, all.Delay[i], all.Disposal[i], all.LoopCount)
		frames[i].Decode = func() (image.Image, error) {
			picture := image.NewNRGBA(image.Rectangle{Max: stored.Rect.Size()})
			draw.Draw(picture, picture.Rect, stored, stored.Rect.Min, draw.Src)
			return picture, nil
		}
	}
	return frames, nil
}

// apngFrames makes a still PNG of each frame: the file's header with the frame's size, and the frame's data.
func apngFrames(chunks []byte) ([]Frame, error) {
	const framing, headerLength, controlLength, sequenceLength, sizeLength = 12, 13, 26, 4, 8
	var (
		header, shared, plays []byte
		controls, pixels      [][]byte
	)
	broken := errors.New("unreadable APNG image: it is cut off or damaged")
	for ended := false; !ended; {
		if len(chunks) < framing || int64(binary.BigEndian.Uint32(chunks)) > int64(len(chunks)-framing) {
			return nil, broken
		}
		end := framing + int(binary.BigEndian.Uint32(chunks))
		kind, body, last := string(chunks[4:8]), chunks[8:end-4], len(pixels)-1
		switch {
		case kind == "IHDR":
			header = body
		case kind == "PLTE" || kind == "tRNS":
			shared = append(shared, chunks[:end]...)
		case kind == "acTL" && len(body) > 4:
			plays = body[4:]
		case kind == "fcTL" && len(body) == controlLength:
			controls, pixels = append(controls, body[sequenceLength:]), append(pixels, nil)
		case kind == "IDAT" && last >= 0:
			pixels[last] = append(pixels[last], body...)
		case kind == "fdAT" && last >= 0 && len(body) >= sequenceLength:
			pixels[last] = append(pixels[last], body[sequenceLength:]...)
		}
		chunks, ended = chunks[end:], kind == "IEND"
	}
	if len(header) != headerLength || len(controls) == 0 {
		return nil, broken
	}
	frames := make([]Frame, len(controls))
	for i, control := range controls {
		frames[i].Control = string(control[sizeLength:]) + string(plays)
		frames[i].Decode = func() (image.Image, error) {
			return ReadPNG(slices.Concat([]byte(pngSignature),
				wholeChunk("IHDR", slices.Concat(control[:sizeLength], header[sizeLength:])), shared,
				wholeChunk("IDAT", pixels[i]), wholeChunk("IEND", nil)))
		}
	}
	return frames, nil
}

func wholeChunk(kind string, body []byte) []byte {
	chunk := slices.Concat(bigEndian(len(body)), []byte(kind), body)
	return binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
}
