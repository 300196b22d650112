package decode

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"image/png"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
)

type flawedFile struct {
	name          string
	sound, flawed []byte
	// within is how many levels the two may differ by.
	within int
}

func ramp() *image.NRGBA {
	picture := image.NewNRGBA(image.Rect(0, 0, 21, 19))
	for i := range 21 * 19 {
		picture.SetNRGBA(i%21, i/21, color.NRGBA{uint8(i % 21 * 9), uint8(i / 21 * 11), 90, 255})
	}
	return picture
}

func inserted(data []byte, before string, extra []byte) []byte {
	at := bytes.Index(data, []byte(before))
	return slices.Concat(data[:at], extra, data[at:])
}

func flawedPNGs() []flawedFile {
	sound := encoded(png.Encode, ramp())
	start, end := len(pngSignature)+25, len(sound)-12
	with := func(chunks ...[]byte) []byte {
		return slices.Concat(sound[:start], slices.Concat(chunks...), sound[end:])
	}
	spoilt := func(data []byte) []byte { return append(slices.Clone(data[:len(data)-1]), ^data[len(data)-1]) }
	data, note := splitPNG(sound).compressed, appendChunk(nil, "tEXt", []byte("a\x00b"))
	chunk := func(name string, content []byte) []byte { return appendChunk(nil, name, content) }
	return []flawedFile{
		{"a bad checksum on text", sound, with(spoilt(note), chunk("IDAT", data)), 0},
		{"a bad checksum on the pixels' chunk", sound, with(spoilt(chunk("IDAT", data))), 0},
		{"a bad checksum in zlib", sound, with(chunk("IDAT", spoilt(data))), 0},
		{"no last chunk", sound, sound[:end], 0},
		{"text amid the pixels", sound, with(chunk("IDAT", data[:9]), note, chunk("IDAT", data[9:])), 0},
		{"transparency of the wrong length", sound, with(chunk("tRNS", []byte{1}), chunk("IDAT", data)), 0},
	}
}

func flawedJPEGs() []flawedFile {
	sound := encoded(asJPEG, ramp())
	tables, scan := bytes.Index(sound, []byte("\xff\xc4")), bytes.Index(sound, []byte("\xff\xda"))
	sameNames := bytes.Replace(sound, []byte("\x02\x11\x01\x03\x11\x01"), []byte("\x01\x11\x01\x01\x11\x01"), 1)
	sameNames = bytes.Replace(sameNames, []byte("\x02\x11\x03\x11\x00"), []byte("\x01\x11\x01\x11\x00"), 1)
	return []flawedFile{
		{"no end marker", sound, sound[:len(sound)-2], 0},
		{"no Huffman tables", sound, slices.Concat(sound[:tables], sound[scan:]), 3},
		{"components of one name", sound, sameNames, 3},
		{"a second start marker", sound, inserted(sound, "\xff\xc0", []byte("\xff\xd8")), 3},
	}
}

func flawedWebPs() []flawedFile {
	sound := webpOfOneColor()
	picture := riffChunk("VP8L", sound[20:])
	header := func(flags byte) []byte { return riffChunk("VP8X", []byte{flags, 0, 0, 0, 2, 0, 0, 1, 0, 0}) }
	file := func(chunks ...[]byte) []byte {
		return riffChunk("RIFF", slices.Concat([]byte("WEBP"), slices.Concat(chunks...)))
	}
	frame := riffChunk("ANMF", append(make([]byte, 16), picture...))
	return []flawedFile{
		{"an animation", sound, file(header(0x12), riffChunk("ANIM", make([]byte, 6)), frame, frame), 0},
		{"a wrong length", sound, slices.Concat(binary.LittleEndian.AppendUint32([]byte("RIFF"), 4), sound[8:]), 0},
	}
}

func flawedFiles() []flawedFile { return slices.Concat(flawedPNGs(), flawedJPEGs(), flawedWebPs()) }

func TestFlawsThatOtherProgramsPassOver(t *testing.T) {
	for _, file := range flawedFiles() {
		want, err := Image(file.sound, 1<<20)
		if err != nil {
			t.Fatal(err)
		}
		got, err := Image(file.flawed, 1<<20)
		if err != nil {
			t.Errorf("%s: %v", file.name, err)
			continue
		}
		near := cmp.Comparer(func(a, b uint8) bool { return int(max(a, b)-min(a, b)) <= file.within })
		if !cmp.Equal(got, want, near) {
			t.Errorf("%s: the pixels differ from the sound file's", file.name)
		}
	}
}

func TestStrictPNGTakesNoFlaw(t *testing.T) {
	for _, file := range flawedPNGs() {
		if _, err := StrictPNG(file.flawed, 1<<20); err == nil {
			t.Errorf("%s was accepted", file.name)
		}
	}
}
