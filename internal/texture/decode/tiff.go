package decode

import (
	"encoding/binary"
	"slices"
)

// hasSeparatePlanes finds the TIFF files that the library would take for interleaved, mixing up their colours.
func hasSeparatePlanes(data []byte) bool {
	const samplesPerPixel, planarConfiguration, separate = 277, 284, 2
	return tiffTag(data, planarConfiguration) == separate && tiffTag(data, samplesPerPixel) > 1
}

// tiffTag returns the 16-bit value of a tag of a TIFF file's first image, or 0.
func tiffTag(data []byte, tag uint16) uint16 {
	const headerSize, entrySize, valueOffset = 8, 12, 8
	if len(data) < headerSize {
		return 0
	}
	var order binary.ByteOrder = binary.LittleEndian
	if data[0] == 'M' {
		order = binary.BigEndian
	}
	directory := data[min(int(order.Uint32(data[4:])), len(data)-2):]
	count, entries := int(order.Uint16(directory)), directory[2:]
	for entry := range slices.Chunk(entries[:entrySize*min(count, len(entries)/entrySize)], entrySize) {
		if order.Uint16(entry) == tag {
			return order.Uint16(entry[valueOffset:])
		}
	}
	return 0
}
