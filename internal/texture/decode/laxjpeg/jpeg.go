// Package laxjpeg decodes the JPEG files that the standard library refuses but that other programs open: those with
// unusual sampling factors, no end marker, no Huffman tables, repeated component names or stray bytes.
//
// It reads sequential and progressive Huffman coding of 8 bits, as ITU-T T.81 describes them, in integer arithmetic.
// It is plain rather than fast, since it runs only after the library has failed.
package laxjpeg

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"io"
)

// The markers, each of which follows a byte of 0xff.
const (
	baselineFrame    = 0xc0
	extendedFrame    = 0xc1
	progressiveFrame = 0xc2
	huffmanTables    = 0xc4
	firstRestart     = 0xd0
	startOfImage     = 0xd8
	endOfImage       = 0xd9
	startOfScan      = 0xda
	quantTables      = 0xdb
	restartInterval  = 0xdd
	adobeSegment     = 0xee
)

// maxScans bounds the work, as a scan of a few bytes can cover the whole image. Real files have about ten.
const maxScans = 100

var errDamaged = errors.New("its data is damaged")

type decoder struct {
	// data is what is still to be read.
	data        []byte
	size        image.Point
	progressive bool
	components  []component
	// unit is the size of a minimum coded unit in blocks, and units is how many of those cover the image.
	unit, units image.Point

	quant    [4][64]int32
	huffman  [2][4]*huffman
	interval int
	scans    int
	// plainColors says that Adobe's segment declares RGB or CMYK, and not their luma and chroma.
	plainColors, adobe bool
}

type component struct {
	id, quant byte
	// sampling is how many blocks it has in each unit.
	sampling image.Point
	// blocks hold the coefficients in zigzag order.
	blocks  [][64]int16
	scanned bool
}

// Size returns the size that a file's frame header gives.
func Size(data []byte) (image.Point, error) {
	d := decoder{data: data}
	err := d.readUntil(func() bool { return d.components != nil })
	return d.size, err
}

// Decode returns the pixels, with every component at full size. The caller has checked the Size.
func Decode(data []byte) (image.Image, error) {
	d := decoder{data: data, huffman: typicalTables()}
	if err := d.readUntil(func() bool { return false }); err != nil {
		return nil, err
	}
	for _, c := range d.components {
		if !c.scanned {
			return nil, io.ErrUnexpectedEOF
		}
	}
	return d.image(), nil
}

// nextMarker passes over anything that is no marker. At the end of the data it gives endOfImage.
func (d *decoder) nextMarker() byte {
	for i := 1; i < len(d.data); i++ {
		if marker := d.data[i]; d.data[i-1] == 0xff && marker != 0 && marker != 0xff {
			d.data = d.data[i+1:]
			return marker
		}
	}
	d.data = nil
	return endOfImage
}

func (d *decoder) readUntil(done func() bool) error {
	for !done() {
		marker := d.nextMarker()
		switch {
		case marker == endOfImage && d.components == nil:
			return io.ErrUnexpectedEOF
		case marker == endOfImage:
			return nil
		case marker < baselineFrame, marker >= firstRestart && marker <= startOfImage:
			continue // these have no content
		case len(d.data) < 2 || int(binary.BigEndian.Uint16(d.data)) > len(d.data):
			return io.ErrUnexpectedEOF
		}
		length := max(int(binary.BigEndian.Uint16(d.data)), 2)
		content := d.data[2:length]
		d.data = d.data[length:]
		if err := d.readSegment(marker, content); err != nil {
			return err
		}
	}
	return nil
}

func (d *decoder) readSegment(marker byte, content []byte) error {
	switch {
	case marker == baselineFrame, marker == extendedFrame, marker == progressiveFrame:
		d.progressive = marker == progressiveFrame
		return d.readFrame(content)
	case marker == huffmanTables:
		return d.readHuffmanTables(content)
	case marker < firstRestart:
		return errors.New("its coding is not read")
	case marker == quantTables:
		return d.readQuantTables(content)
	case marker == restartInterval && len(content) >= 2:
		d.interval = int(binary.BigEndian.Uint16(content))
	case marker == adobeSegment && len(content) >= 12 && bytes.HasPrefix(content, []byte("Adobe")):
		d.adobe, d.plainColors = true, content[11] == 0
	case marker == startOfScan:
		return d.readScan(content)
	}
	return nil
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

func (d *decoder) readFrame(content []byte) error {
	if d.components != nil || len(content) < 6 || content[0] != 8 {
		return errDamaged
	}
	count := int(content[5])
	if count != 1 && count != 3 && count != 4 || len(content) < 6+3*count {
		return errDamaged
	}
	d.size = image.Pt(int(binary.BigEndian.Uint16(content[3:])), int(binary.BigEndian.Uint16(content[1:])))
	for i := range count {
		fields := content[6+3*i:]
		c := component{id: fields[0], sampling: image.Pt(int(fields[1]>>4), int(fields[1]&15)), quant: fields[2] % 4}
		if min(c.sampling.X, c.sampling.Y) < 1 || max(c.sampling.X, c.sampling.Y) > 4 {
			return errDamaged
		}
		d.unit = image.Pt(max(d.unit.X, c.sampling.X), max(d.unit.Y, c.sampling.Y))
		d.components = append(d.components, c)
	}
	d.units = image.Pt(ceilDiv(d.size.X, 8*d.unit.X), ceilDiv(d.size.Y, 8*d.unit.Y))
	return nil
}

// sizeOf returns a component's size in samples.
func (d *decoder) sizeOf(c *component) image.Point {
	return image.Pt(ceilDiv(d.size.X*c.sampling.X, d.unit.X), ceilDiv(d.size.Y*c.sampling.Y, d.unit.Y))
}

func (d *decoder) readQuantTables(content []byte) error {
	for len(content) > 0 {
		table, width := &d.quant[content[0]%4], 1+int(min(content[0]>>4, 1))
		if len(content) <= 64*width {
			return errDamaged
		}
		for i := range table {
			table[i] = 0
			for _, b := range content[1+i*width:][:width] {
				table[i] = table[i]<<8 | int32(b)
			}
		}
		content = content[1+64*width:]
	}
	return nil
}
