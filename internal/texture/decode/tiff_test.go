package decode

import (
	"encoding/binary"
	"image/color"
	"strings"
	"testing"
)

func TestTIFFWithSeparatePlanesIsRefused(t *testing.T) {
	for magic, order := range map[string]binary.ByteOrder{"II*\x00": binary.LittleEndian, "MM\x00*": binary.BigEndian} {
		file := func(planes uint16) []byte {
			const bitsAt, pixelAt, directoryAt, short = 8, 14, 18, 3
			data := []byte(magic)
			add := func(values ...any) {
				for _, value := range values {
					data, _ = binary.Append(data, order, value)
				}
			}
			add(uint32(directoryAt), []uint16{8, 8, 8}, []byte{1, 2, 3, 0}, uint16(8))
			for _, tag := range [][2]uint16{
				{256, 1}, {257, 1}, {258, 0}, {262, 2}, {273, pixelAt}, {277, 3}, {279, 3}, {284, planes},
			} {
				if add(tag[0], uint16(short)); tag[0] == 258 {
					add(uint32(3), uint32(bitsAt))
				} else {
					add(uint32(1), tag[1], uint16(0))
				}
			}
			return data
		}
		if pixels, err := Image(file(1), 1); err != nil || pixels.NRGBAAt(0, 0) != (color.NRGBA{1, 2, 3, 255}) {
			t.Errorf("interleaved: got %v, %v", pixels, err)
		}
		if _, err := Image(file(2), 1); err == nil || !strings.Contains(err.Error(), "a plane for each channel") {
			t.Errorf("separate planes: got %v", err)
		}
	}
}
