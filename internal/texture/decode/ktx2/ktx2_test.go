package ktx2

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"image"
	"io"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
)

// picture is what Basis Universal's encoder was given, at 122x70 pixels, for the files in testdata. For the grey one,
// its red was made an opaque grey. The other two have mip levels, and the UASTC one has Zstandard.
func picture(x, y int) [4]int {
	if y >= 40 {
		return [4]int{40, 200, 90, 255}
	}
	return [4]int{2 * x, 6 * y, 100 + 60*((x/10+y/10)%2), 255 - x}
}

// samples has the CRC-32 of the pixels that Basis Universal's transcoder gives, and the mean error that is allowed.
var samples = map[string]struct {
	checksum  uint32
	meanError float64
}{"etc1s": {0xf6a1072, 5}, "etc1s-grey": {0xd6a4f371, 2}, "uastc": {0xdeeccbe, 1}}

func sample(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name + ".ktx2")
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func mustDecode(t *testing.T, data []byte) *image.NRGBA {
	t.Helper()
	pixels, err := Decode(data)
	if err != nil {
		t.Fatal(err)
	}
	return pixels
}

func TestSamplesShowThePicture(t *testing.T) {
	for name, want := range samples {
		pixels := mustDecode(t, sample(t, name))
		total := 0
		for i, level := range pixels.Pix {
			original := picture(i/4%122, i/4/122)
			if name == "etc1s-grey" {
				original = [4]int{original[0], original[0], original[0], 255}
			}
			total += max(original[i%4]-int(level), int(level)-original[i%4])
		}
		if mean := float64(total) / float64(len(pixels.Pix)); mean > want.meanError {
			t.Errorf("%s is off by %.2f levels on average", name, mean)
		}
		if got := crc32.ChecksumIEEE(pixels.Pix); got != want.checksum {
			t.Errorf("%s has checksum %#x, want %#x", name, got, want.checksum)
		}
	}
}

// recipe describes a file of one level.
type recipe struct {
	header
	model, flags, channel byte
	key, value            string
	level                 []byte
}

func (r recipe) file() []byte {
	descriptor := make([]byte, 44)
	descriptor[0], descriptor[8], descriptor[10] = 44, 2, 40
	descriptor[12], descriptor[15], descriptor[31] = r.model, r.flags, r.channel
	// The first entry needs padding.
	entries := []byte("\x05\x00\x00\x00a\x00bc\x00\x00\x00\x00")
	entries = binary.LittleEndian.AppendUint32(entries, uint32(len(r.key)+len(r.value)+2))
	entries = append(entries, r.key+"\x00"+r.value+"\x00"...)

	h := r.header
	copy(h.Identifier[:], identifier)
	h.TypeSize, h.Faces, h.Levels = 1, 1, 1
	h.Descriptor.Offset, h.Descriptor.Length = uint32(binary.Size(h)+8), uint32(len(descriptor))
	h.KeyValues.Offset, h.KeyValues.Length = h.Descriptor.Offset+h.Descriptor.Length, uint32(len(entries))
	h.Finest.Offset, h.Finest.Length = uint64(h.KeyValues.Offset+h.KeyValues.Length), uint64(len(r.level))
	data, _ := binary.Append(nil, binary.LittleEndian, h)
	return slices.Concat(data, make([]byte, 8), descriptor, entries, r.level)
}

func plain(vkFormat, width, height uint32, level ...byte) recipe {
	return recipe{header: header{VkFormat: vkFormat, Width: width, Height: height}, level: level}
}

func uastc(side uint32, channel byte, level []byte) recipe {
	return recipe{header: header{Width: side, Height: side}, model: modelUASTC, channel: channel, level: level}
}

func (r recipe) with(key, value string) recipe {
	r.key, r.value = key, value
	return r
}

func (r recipe) compressed(scheme uint32) recipe {
	var packed bytes.Buffer
	var w io.WriteCloser = zlib.NewWriter(&packed)
	if scheme == schemeZstd {
		w, _ = zstd.NewWriter(&packed, zstd.WithEncoderConcurrency(1))
	}
	_, _ = w.Write(r.level)
	_ = w.Close()
	r.Supercompression, r.level = scheme, packed.Bytes()
	return r
}

// uastcBlock lays pairs of a value and its number of bits end to end.
func uastcBlock(fields ...int) []byte {
	data, at := make([]byte, uastcBlockSize), 0
	for field := range slices.Chunk(fields, 2) {
		for bit := range field[1] {
			data[at/8] |= byte(field[0] >> bit & 1 << (at % 8))
			at++
		}
	}
	return data
}

type pixelCase struct {
	recipe
	want []byte
}

func pixelCases() map[string]pixelCase {
	premultiplied := plain(37, 2, 1, 51, 20, 0, 51, 0, 0, 0, 0)
	premultiplied.flags = 1
	cube := plain(23, 1, 1, 1, 2, 3, 4, 5, 6)
	cube.Layers = 2
	solid := uastcBlock(0x17, 5, 10, 8, 20, 8, 30, 8, 40, 8)
	magenta := []byte{255, 0, 255, 255}
	return map[string]pixelCase{
		"R8":            {plain(9, 1, 0, 7), []byte{7, 7, 7, 255}},
		"R8G8":          {plain(16, 1, 1, 7, 8), []byte{7, 8, 0, 255}},
		"R8G8B8":        {plain(29, 1, 2, 1, 2, 3, 4, 5, 6), []byte{1, 2, 3, 255, 4, 5, 6, 255}},
		"B8G8R8":        {plain(30, 1, 1, 1, 2, 3), []byte{3, 2, 1, 255}},
		"B8G8R8A8":      {plain(50, 1, 1, 1, 2, 3, 4), []byte{3, 2, 1, 4}},
		"Zstandard":     {plain(43, 1, 1, 1, 2, 3, 4).compressed(schemeZstd), []byte{1, 2, 3, 4}},
		"zlib":          {plain(43, 1, 1, 1, 2, 3, 4).compressed(schemeZlib), []byte{1, 2, 3, 4}},
		"first layer":   {cube.compressed(schemeZstd), []byte{1, 2, 3, 255}},
		"swizzled":      {plain(16, 1, 1, 7, 8).with("KTXswizzle", "rrrg"), []byte{7, 7, 7, 8}},
		"bad swizzle":   {plain(37, 1, 1, 1, 2, 3, 4).with("KTXswizzle", "gxba"), []byte{1, 2, 3, 4}},
		"upwards":       {plain(9, 1, 2, 1, 2).with("KTXorientation", "ru"), []byte{2, 2, 2, 255, 1, 1, 1, 255}},
		"leftwards":     {plain(9, 2, 1, 1, 2).with("KTXorientation", "ld"), []byte{2, 2, 2, 255, 1, 1, 1, 255}},
		"premultiplied": {premultiplied, []byte{255, 100, 0, 51, 0, 0, 0, 0}},
		"solid block":   {uastc(1, 3, solid), []byte{10, 20, 30, 40}},
		"two channels":  {uastc(1, 5, solid), []byte{10, 40, 0, 255}},
		"reserved mode": {uastc(1, 0, uastcBlock(0x45, 7)), magenta},
		"no pattern 30": {uastc(1, 0, uastcBlock(0x1d, 5, 0, 15, 30, 5)), magenta},
		// Mode 17: grey runs from 0 to 192 with a weight of 21/64, and alpha from 200 with a weight of 0.
		"dual plane": {
			uastc(1, 3, uastcBlock(0x25, 6, 0, 23, 0, 8, 192, 8, 200, 8, 0, 8, 1, 1, 0, 1)), []byte{63, 63, 63, 200},
		},
	}
}

func TestPixels(t *testing.T) {
	for name, c := range pixelCases() {
		if got := mustDecode(t, c.file()).Pix; !bytes.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

// everyMode has blocks of random bits, in each mode and with each pattern.
func everyMode() []byte {
	const side = 512
	random := rand.NewPCG(1, 2)
	var level []byte
	for len(level) < side*side {
		b := blockBits{random.Uint64(), random.Uint64()}
		m := uastcModes()[b.low%128]
		if m.solid || b.low>>(m.codeBits+m.hintBits)%(1<<m.patternBits) < uint64(len(m.partitions)) {
			level, _ = binary.Append(level, binary.LittleEndian, []uint64{b.low, b.high})
		}
	}
	return uastc(side, 3, level).file()
}

func TestEveryModeMatchesTheReferenceTranscoder(t *testing.T) {
	if got := crc32.ChecksumIEEE(mustDecode(t, everyMode()).Pix); got != 0x952ee20b {
		t.Errorf("the checksum is %#x", got)
	}
}

func TestRefusals(t *testing.T) {
	unknownScheme := plain(9, 1, 1, 0)
	unknownScheme.Supercompression = 9
	for want, r := range map[string]recipe{
		"VkFormat 145 is not read": plain(145, 4, 4),
		"colour model 167":         {header: header{Width: 4}, model: 167},
		"supercompression 9":       unknownScheme,
		"EOF":                      plain(37, 2, 1, 1, 2, 3, 4).compressed(schemeZstd),
	} {
		if _, err := Decode(r.file()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestEveryTruncationIsAnError(t *testing.T) {
	for name := range samples {
		data := sample(t, name)
		for length := range data {
			if _, err := Decode(data[:length]); !errors.Is(err, io.ErrUnexpectedEOF) {
				t.Fatalf("%d bytes of %s: %v", length, name, err)
			}
		}
	}
}

func TestClaimsAllocateNothing(t *testing.T) {
	for name, data := range map[string][]byte{
		"ETC1S": sample(t, "etc1s"), "UASTC": sample(t, "uastc"),
		"plain": plain(37, 1, 1, 0).file(), "zlib": plain(37, 1, 1, 0).compressed(schemeZlib).file(),
	} {
		const widthAt = 20
		_, _ = binary.Encode(data[widthAt:], binary.LittleEndian, []uint32{8192, 8192})
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := Decode(data)
		runtime.ReadMemStats(&after)
		if spent := after.TotalAlloc - before.TotalAlloc; err == nil || spent > 1<<20 {
			t.Errorf("%s: %v, after allocating %d bytes", name, err, spent)
		}
	}
}

func FuzzKTX2(f *testing.F) {
	for name := range samples {
		f.Add(sample(f, name))
	}
	for _, c := range pixelCases() {
		f.Add(c.file())
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		size, err := Size(data)
		if err != nil || min(size.X, size.Y) < 1 || max(size.X, size.Y) > 256 {
			return
		}
		pixels, err := Decode(data)
		if err == nil && (pixels.Rect.Size() != size || len(pixels.Pix) != 4*size.X*size.Y) {
			t.Fatalf("%v with %d bytes, for a size of %v", pixels.Rect, len(pixels.Pix), size)
		}
	})
}

func BenchmarkDecode(b *testing.B) {
	for name, data := range map[string][]byte{"ETC1S": sample(b, "etc1s"), "UASTC": everyMode()} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := Decode(data); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
