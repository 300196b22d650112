package decode

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/adler32"
	"hash/crc32"
	"image"
	"image/png"
	"io"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/zlib"
)

const (
	pngSignature  = "\x89PNG\r\n\x1a\n"
	pngHeaderSize = 13
)

// The colour types of PNG.
const (
	pngGrey     = 0
	pngColor    = 2
	pngPaletted = 3
)

// pngParts are the chunks that make a PNG's pixels.
type pngParts struct {
	header, palette, transparency, compressed []byte
	// suspect says that a chunk of compressed data has a wrong checksum.
	suspect bool
}

// splitPNG takes the chunks in any order, and needs no last one.
func splitPNG(data []byte) (p pngParts) {
	for data = data[min(len(pngSignature), len(data)):]; len(data) >= 8; {
		end := 8 + int(min(int64(binary.BigEndian.Uint32(data)), int64(len(data)-8)))
		switch content := data[8:end]; string(data[4:8]) {
		case "PLTE":
			p.palette = content
		case "tRNS":
			p.transparency = content
		case "IDAT":
			p.compressed = append(p.compressed, content...)
			p.suspect = p.suspect || len(data) < end+4 ||
				crc32.ChecksumIEEE(data[4:end]) != binary.BigEndian.Uint32(data[end:])
		case "IEND":
			return p
		}
		data = data[min(end+4, len(data)):]
	}
	return p
}

func pngHeader(data []byte) ([]byte, error) {
	const start = len(pngSignature) + 8
	if len(data) < start+pngHeaderSize || !matches(data, pngSignature+"????IHDR") {
		return nil, errCutOff
	}
	return data[start:][:pngHeaderSize], nil
}

func laxPNGSize(data []byte) (image.Point, error) {
	header, err := pngHeader(data)
	if err != nil {
		return image.Point{}, err
	}
	return image.Pt(int(int32(binary.BigEndian.Uint32(header))), int(int32(binary.BigEndian.Uint32(header[4:])))), nil
}

// decodeLaxPNG writes the file again with only what the pixels need, in order and with right checksums.
func decodeLaxPNG(data []byte) (*image.NRGBA, error) {
	size, err := laxPNGSize(data)
	if err != nil {
		return nil, err
	}
	p := splitPNG(data)
	p.header, _ = pngHeader(data)
	compressed, err := p.recompress(size)
	if err != nil {
		return nil, err
	}
	file := appendChunk([]byte(pngSignature), "IHDR", p.header)
	switch depth, kind := min(p.header[8], 8), p.header[9]; {
	case kind == pngPaletted:
		entries := min(len(p.palette)/3, 1<<depth)
		file = appendChunk(file, "PLTE", p.palette[:3*entries])
		file = appendChunk(file, "tRNS", p.transparency[:min(len(p.transparency), entries)])
	case kind == pngGrey && len(p.transparency) == 2, kind == pngColor && len(p.transparency) == 6:
		file = appendChunk(file, "tRNS", p.transparency)
	}
	return decodeBy(png.Decode, appendChunk(appendChunk(file, "IDAT", compressed), "IEND", nil), &fullRange)
}

func appendChunk(file []byte, name string, content []byte) []byte {
	file = binary.BigEndian.AppendUint32(file, uint32(len(content)))
	start := len(file)
	file = append(append(file, name...), content...)
	return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(file[start:]))
}

// recompress keeps just the bytes of the rows. The data has two checksums, the chunks' and zlib's.
// Either vouches for it.
func (p *pngParts) recompress(size image.Point) ([]byte, error) {
	const zlibHeaderSize = 2
	var out bytes.Buffer
	w, _ := zlib.NewWriterLevel(&out, zlib.NoCompression)
	sum := adler32.New()
	rows := flate.NewReader(bytes.NewReader(p.compressed[min(zlibHeaderSize, len(p.compressed)):]))
	if _, err := io.CopyN(io.MultiWriter(w, sum), rows, p.rowBytes(size)); err != nil {
		return nil, err
	}
	if p.suspect && !bytes.HasSuffix(p.compressed, sum.Sum(nil)) {
		return nil, errors.New("its pixels are damaged")
	}
	err := w.Close()
	return out.Bytes(), err
}

// rowBytes counts the bytes of all rows, each with the one that names its filter.
func (p *pngParts) rowBytes(size image.Point) (total int64) {
	bits := int64(p.header[8]) * pngChannels[p.header[9]%8]
	// A pass is the place of its first pixel and its steps, across and down.
	passes := [][4]int{{0, 0, 1, 1}}
	if interlaced := p.header[12] != 0; interlaced {
		passes = [][4]int{
			{0, 0, 8, 8}, {4, 0, 8, 8}, {0, 4, 4, 8}, {2, 0, 4, 4}, {0, 2, 2, 4}, {1, 0, 2, 2}, {0, 1, 1, 2},
		}
	}
	for _, pass := range passes {
		width, height := (size.X-pass[0]+pass[2]-1)/pass[2], (size.Y-pass[1]+pass[3]-1)/pass[3]
		if width > 0 {
			total += int64(height) * (1 + (int64(width)*bits+7)/8)
		}
	}
	return total
}
