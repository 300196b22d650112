package environment

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"math"
	"strconv"
	"strings"

	"softrender/internal/sys/alloc"
	"softrender/internal/sys/parallel"
	"softrender/internal/texture"
	"softrender/internal/texture/decode"
)

var errCutOff = errors.New("the file is cut off")

// radiancePicture is a .hdr file, as in Ward, "Real Pixels" (Graphics Gems II): lines of text, an empty line, the size,
// and then scanlines whose pixels are three mantissas and an exponent of one byte each.
type radiancePicture struct {
	size image.Point
	// transposed says that the scanlines are columns, and flipX and flipY that an axis runs right to left or upwards.
	transposed, flipX, flipY bool
	xyz                      bool
	pixels                   [][4]byte
}

func isRadiance(data []byte) bool { return bytes.HasPrefix(data, []byte("#?")) }

func decodeRadiance(team parallel.Team, data []byte, maxPixels int64) (*radiancePicture, error) {
	p := new(radiancePicture)
	data, err := p.readHeader(data)
	if err != nil {
		return nil, err
	}
	count, length := int64(p.size.X)*int64(p.size.Y), p.size.X
	if p.transposed {
		length = p.size.Y
	}
	// At its densest, a run takes two bytes for each of the four components of 127 pixels.
	const densest = 16
	switch {
	case max(p.size.X, p.size.Y) > texture.MaxSide:
		return nil, fmt.Errorf("%w: %dx%d has a side longer than %d", decode.ErrTooLarge, p.size.X, p.size.Y,
			texture.MaxSide)
	case count > maxPixels:
		return nil, fmt.Errorf("%w: %dx%d is more than the %d pixels allowed", decode.ErrTooLarge, p.size.X, p.size.Y,
			maxPixels)
	case count > densest*int64(len(data)):
		return nil, fmt.Errorf("%d bytes cannot hold the %dx%d pixels it claims", len(data), p.size.X, p.size.Y)
	}
	p.pixels, err = alloc.TryReuse(p.pixels, int(count), "the environment")
	for rest := p.pixels; err == nil && len(rest) > 0; rest = rest[length:] {
		if data, err = readScanline(rest[:length], data); err == nil {
			err = team.Err()
		}
	}
	return p, err
}

// readHeader returns what follows the header. EXPOSURE lines are ignored, as other programs that light with these
// files ignore them.
func (p *radiancePicture) readHeader(data []byte) ([]byte, error) {
	for blank := false; ; {
		line, rest, found := bytes.Cut(data, []byte("\n"))
		if !found {
			return nil, errCutOff
		}
		line, data = bytes.TrimSpace(line), rest
		format, isFormat := bytes.CutPrefix(line, []byte("FORMAT="))
		switch {
		case len(line) == 0:
			blank = true
		case blank:
			return data, p.readSize(string(line[:min(len(line), 64)]))
		case isFormat:
			format = bytes.TrimSpace(format)
			p.xyz = string(format) == "32-bit_rle_xyze"
			if !p.xyz && string(format) != "32-bit_rle_rgbe" {
				return nil, fmt.Errorf("its format is %.40q, not RGBE or XYZE", format)
			}
		}
	}
}

// readSize takes a line such as "-Y 512 +X 1024", in which y points up and the first axis is the slower.
func (p *radiancePicture) readSize(line string) error {
	if words := strings.Fields(line); len(words) == 4 {
		for i := 0; i < len(words); i += 2 {
			count, _ := strconv.ParseUint(words[i+1], 10, 30)
			switch words[i] {
			case "+X", "-X":
				p.size.X, p.flipX, p.transposed = int(count), words[i] == "-X", i == 0
			case "+Y", "-Y":
				p.size.Y, p.flipY = int(count), words[i] == "+Y"
			}
		}
	}
	if p.size.X == 0 || p.size.Y == 0 {
		return fmt.Errorf("%q is no size", line)
	}
	return nil
}

// readScanline returns the data after the scanline. Most start with a mark and their length, and then hold each
// component apart, as runs of one byte and stretches of plain ones.
func readScanline(pixels [][4]byte, data []byte) ([]byte, error) {
	if len(pixels) < 8 || len(data) < 4 || data[0] != 2 || data[1] != 2 || data[2] >= 128 {
		return readPlainScanline(pixels, data)
	}
	if length := int(data[2])<<8 | int(data[3]); length != len(pixels) {
		return nil, fmt.Errorf("a scanline has %d pixels, not %d", length, len(pixels))
	}
	data = data[4:]
	for component := range 4 {
		for rest := pixels; len(rest) > 0; {
			if len(data) < 2 {
				return nil, errCutOff
			}
			count, used, step := int(data[0]), int(data[0]), 1
			if count > 128 {
				count, used, step = count-128, 1, 0
			}
			if count == 0 || count > len(rest) {
				return nil, errors.New("a run does not fit its scanline")
			}
			if len(data) <= used {
				return nil, errCutOff
			}
			for i := range rest[:count] {
				rest[i][component] = data[1+i*step]
			}
			rest, data = rest[count:], data[1+used:]
		}
	}
	return data, nil
}

// readPlainScanline reads whole pixels. In old files the mantissas 1, 1, 1 repeat the pixel before as many times as
// their exponent says, and each further such mark counts 256 times as much.
func readPlainScanline(pixels [][4]byte, data []byte) ([]byte, error) {
	for at, shift := 0, 0; at < len(pixels); data = data[4:] {
		if len(data) < 4 {
			return nil, errCutOff
		}
		if at == 0 || [3]byte(data) != [3]byte{1, 1, 1} {
			pixels[at], at, shift = [4]byte(data), at+1, 0
			continue
		}
		count := int(data[3]) << shift
		if shift > 16 || count > len(pixels)-at {
			return nil, errors.New("a run does not fit its scanline")
		}
		for range count {
			pixels[at], at = pixels[at-1], at+1
		}
		shift += 8
	}
	return data, nil
}

func (p *radiancePicture) row(y int, radiance [][3]float32) {
	if p.flipY {
		y = p.size.Y - 1 - y
	}
	at, step := y*p.size.X, 1
	if p.transposed {
		at, step = y, p.size.Y
	}
	if p.flipX {
		at, step = at+(p.size.X-1)*step, -step
	}
	for x := range radiance {
		pixel := &p.pixels[at+x*step]
		// A mantissa is worth 2^(exponent-136). What is too dark for a normal float32 counts as black.
		scale := math.Float32frombits(uint32(max(int(pixel[3])-136+127, 0)) << 23)
		c := &radiance[x]
		c[0], c[1], c[2] = float32(pixel[0])*scale, float32(pixel[1])*scale, float32(pixel[2])*scale
		if p.xyz {
			*c = xyzToRGB(*c)
		}
	}
}

// xyzToRGB applies the matrix of IEC 61966-2-1.
func xyzToRGB(c [3]float32) (rgb [3]float32) {
	matrix := [3][3]float32{{3.2406, -1.5372, -0.4986}, {-0.9689, 1.8758, 0.0415}, {0.0557, -0.2040, 1.0570}}
	for i, row := range matrix {
		rgb[i] = float32(row[0]*c[0]) + float32(row[1]*c[1]) + float32(row[2]*c[2])
	}
	return rgb
}
