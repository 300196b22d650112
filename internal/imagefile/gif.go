package imagefile

import (
	"bytes"
	"compress/lzw"
	"encoding/binary"
	"errors"
	"image"
	"io"
	"slices"

	"github.com/klauspost/compress/flate"

	"softrender/internal/imagefile/palette"
	"softrender/internal/sys/parallel"
)

// NewGIF starts an animated GIF of so many frames, all with one palette so that no colour
// flickers. That takes every frame, so they wait in an empty scratch, compressed, until Close.
// Pixels that are less than half opaque become transparent, and the others opaque.
func NewGIF(w io.Writer, scratch Scratch, frames int, perSecond float64, team parallel.Team) Animation {
	return &gifFile{timeline: timeline{frames: frames, perSecond: perSecond}, w: w, scratch: scratch, team: team}
}

// Scratch keeps what is written to it, to be read back by several goroutines at once.
type Scratch interface {
	io.Writer
	io.ReaderAt
}

type gifFile struct {
	timeline
	w       io.Writer
	team    parallel.Team
	census  palette.Census
	packer  *flate.Writer
	scratch Scratch
	// kept finds each frame in the scratch, and end is where the next goes.
	kept []*io.SectionReader
	end  int64
}

func (g *gifFile) Add(frame *image.NRGBA) error {
	if err := g.add(frame); err != nil {
		return err
	}
	var packed bytes.Buffer
	if g.packer == nil {
		g.packer, _ = flate.NewWriter(nil, flate.BestSpeed) // fails only for an unknown level
	}
	g.packer.Reset(&packed)
	for y := range g.size.Y {
		row := frame.Pix[y*frame.Stride:][:4*g.size.X]
		g.census.Add(row)
		if _, err := g.packer.Write(row); err != nil {
			return err
		}
	}
	if err := g.packer.Close(); err != nil {
		return err
	}
	size, err := packed.WriteTo(g.scratch)
	g.kept, g.end = append(g.kept, io.NewSectionReader(g.scratch, g.end, size)), g.end+size
	return err
}

func (g *gifFile) Close() error {
	if err := g.finish(); err != nil {
		return err
	}
	colors := g.census.Palette(g.team)
	if _, err := g.w.Write(g.header(colors)); err != nil {
		return err
	}
	// A few frames for each worker keep them all busy, and only those are in memory at once.
	for first, batch := 0, 8*g.team.Workers(); first < len(g.kept); first += batch {
		count := min(batch, len(g.kept)-first)
		encoded, failures := make([][]byte, count), make([]error, count)
		err := g.team.Each(count, func(_, i int) { encoded[i], failures[i] = g.encodeFrame(first+i, colors) })
		if err = errors.Join(append(failures, err)...); err != nil {
			return err
		}
		if _, err := g.w.Write(slices.Concat(encoded...)); err != nil {
			return err
		}
	}
	const trailer = 0x3b
	_, err := g.w.Write([]byte{trailer})
	return err
}

func (g *gifFile) header(colors *palette.Palette) []byte {
	const (
		globalTableOf256 = 0xf7
		loopForever      = "\x21\xff\x0bNETSCAPE2.0\x03\x01\x00\x00\x00"
	)
	data := append(appendWords([]byte("GIF89a"), g.size.X, g.size.Y), globalTableOf256, palette.Transparent, 0)
	for _, c := range colors.Colors {
		data = append(data, c[:]...)
	}
	return append(data, loopForever...)
}

func (g *gifFile) encodeFrame(frame int, colors *palette.Palette) ([]byte, error) {
	const codeBits = 8
	var codes bytes.Buffer
	coder, pixels := lzw.NewWriter(&codes, lzw.LSB, codeBits), flate.NewReader(g.kept[frame])
	row, indices := make([]byte, 4*g.size.X), make([]byte, g.size.X)
	for y := range g.size.Y {
		if _, err := io.ReadFull(pixels, row); err != nil {
			return nil, err
		}
		colors.Dither(indices, row, y)
		if _, err := coder.Write(indices); err != nil {
			return nil, err
		}
	}
	err := coder.Close()
	data := append(g.frameHeader(frame, colors.HasTransparent), codeBits)
	for block := range slices.Chunk(codes.Bytes(), 255) {
		data = append(append(data, byte(len(block))), block...)
	}
	return append(data, 0), err
}

// frameHeader is the graphic control extension and the image descriptor.
func (g *gifFile) frameHeader(frame int, transparent bool) []byte {
	const (
		keepFrame, clearFrame, hasTransparent = 1 << 2, 2 << 2, 1
		// The clock counts hundredths of a second, and browsers slow down any delay under two.
		clockRate, shortestDelay = 100, 2
	)
	flags := byte(keepFrame)
	if transparent {
		flags = clearFrame | hasTransparent
	}
	data := appendWords([]byte{0x21, 0xf9, 4, flags}, max(g.ticks(frame, clockRate), shortestDelay))
	data = append(data, palette.Transparent, 0, 0x2c)
	return append(appendWords(data, 0, 0, g.size.X, g.size.Y), 0)
}

func appendWords(data []byte, words ...int) []byte {
	for _, word := range words {
		data = binary.LittleEndian.AppendUint16(data, uint16(word))
	}
	return data
}
